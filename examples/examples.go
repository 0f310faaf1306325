// Package examples holds the sample networks that are built into the program.
package examples

import (
	"embed"
	"io/fs"
	"strings"
)

// FS has a folder for each sample, with its tables or its map, and a README.md.
//
//go:embed */*
var FS embed.FS

// A Sample describes one folder of FS.
type Sample struct {
	Name        string `json:"name"`
	Description string `json:"description"`
}

// List returns the samples in order of name. A description is the first
// paragraph after the title of the sample's README.md.
func List() []Sample {
	folders, _ := fs.ReadDir(FS, ".") // Embedded files are always readable.
	samples := make([]Sample, len(folders))
	for i, folder := range folders {
		readme, _ := FS.ReadFile(folder.Name() + "/README.md")
		_, body, _ := strings.Cut(strings.ReplaceAll(string(readme), "\r\n", "\n"), "\n\n")
		paragraph, _, _ := strings.Cut(body, "\n\n")
		samples[i] = Sample{folder.Name(), strings.Join(strings.Fields(paragraph), " ")}
	}
	return samples
}
