package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra/doc"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/cli"
)

// writeManuals writes the docs, the man pages and the completions into root.
func writeManuals(root, version string) error {
	man, completions := filepath.Join(root, "man", "man1"), filepath.Join(root, "completions")
	if err := errors.Join(os.MkdirAll(man, 0o755), os.MkdirAll(completions, 0o755)); err != nil {
		return err
	}
	cmd := cli.Command()
	return errors.Join(
		copyFile(filepath.Join(root, "README.md"), "README.md"),
		copyFile(filepath.Join(root, "LICENSE"), "LICENSE"),
		copyFile(filepath.Join(root, "licences", "world-atlas", "LICENSE"), "internal/render/atlas/LICENSE"),
		copyFile(filepath.Join(root, "licences", "signals-core", "LICENSE"), "internal/render/picture/page/signals/LICENSE"),
		os.CopyFS(filepath.Join(root, "docs"), os.DirFS("docs")),
		os.CopyFS(filepath.Join(root, "deploy"), os.DirFS("deploy")),
		doc.GenManTree(cmd, &doc.GenManHeader{Section: "1", Date: &fileTime, Source: "routeproof " + version, Manual: "routeproof manual"}, man),
		cmd.GenBashCompletionFileV2(filepath.Join(completions, "routeproof.bash"), true),
		cmd.GenZshCompletionFile(filepath.Join(completions, "_routeproof")),
		cmd.GenFishCompletionFile(filepath.Join(completions, "routeproof.fish"), true),
		cmd.GenPowerShellCompletionFileWithDesc(filepath.Join(completions, "routeproof.ps1")),
	)
}

// writeLicences copies the licence and notices of Go and of each module that the program links.
func writeLicences(root string, env []string) error {
	modules, err := goTool(env, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", program)
	if err != nil {
		return err
	}
	goRoot, err := goTool(env, "env", "GOROOT")
	if err != nil {
		return err
	}
	lines := strings.FieldsFunc(modules+"\ngo "+goRoot, func(r rune) bool { return r == '\n' })
	slices.Sort(lines)
	for _, line := range slices.Compact(lines) {
		module, dir, _ := strings.Cut(line, " ")
		entries, err := os.ReadDir(dir)
		if err != nil {
			return err
		}
		entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return e.IsDir() || !isNotice(e.Name()) })
		if len(entries) == 0 {
			return fmt.Errorf("found no licence of %s in %s", module, dir)
		}
		for _, entry := range entries {
			if err := copyFile(filepath.Join(root, "licences", module, entry.Name()), filepath.Join(dir, entry.Name())); err != nil {
				return err
			}
		}
	}
	return nil
}

func isNotice(name string) bool {
	return slices.ContainsFunc([]string{"LICEN", "UNLICEN", "COPYING", "NOTICE"}, func(prefix string) bool {
		return strings.HasPrefix(strings.ToUpper(name), prefix)
	})
}

func copyFile(to, from string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o755); err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o644)
}
