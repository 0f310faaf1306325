package catalog

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A stamp is the state of a network's files. An element is nil for a file that is missing.
type stamp []fs.FileInfo

// stampOf follows symbolic links, which is how Kubernetes swaps the files of a volume.
func (c *Catalog) stampOf(e *Entry) stamp {
	if e.path == "-" {
		return nil
	}
	files := filesOf(e.path)
	for merged := range strings.Lines(c.options.Merge) {
		files = append(files, filesOf(strings.TrimRight(merged, "\r\n"))...)
	}
	if c.options.DelayFile != "" {
		files = append(files, c.options.DelayFile)
	}
	s := make(stamp, len(files))
	for i, file := range files {
		s[i], _ = os.Stat(file)
	}
	return s
}

// filesOf returns those that the reader of a path may open.
func filesOf(path string) []string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return inputsIn(path)
	}
	if stem, isShapefile := strings.CutSuffix(path, ".shp"); isShapefile {
		return []string{path, stem + ".dbf"}
	}
	return []string{path}
}

// inputsIn leaves out all but a folder's tables and maps. A log among them would never let it settle.
func inputsIn(folder string) (files []string) {
	entries, _ := os.ReadDir(folder) // The reader reports the error.
	var maps []string
	hasLinks := false
	for _, entry := range entries {
		extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(entry.Name()), ".gz"))
		switch file := filepath.Join(folder, entry.Name()); extension {
		case ".csv", ".tsv", ".txt", ".xlsx":
			files = append(files, file)
			hasLinks = hasLinks || strings.HasPrefix(strings.ToLower(entry.Name()), "links.")
		case ".geojson", ".geojsonl", ".json", ".kml", ".kmz", ".gpkg", ".shp", ".dbf":
			maps = append(maps, file)
		}
	}
	if hasLinks { // Its maps are not read, and may be plans that are written there.
		return files
	}
	return append(files, maps...)
}

// once reports whether the network came from standard input or a pipe, which cannot be read again.
func (s stamp) once() bool {
	return s == nil || slices.ContainsFunc(s, func(info fs.FileInfo) bool { return info != nil && !info.Mode().IsRegular() && !info.IsDir() })
}

func (s stamp) equal(other stamp) bool {
	return slices.EqualFunc(s, other, func(a, b fs.FileInfo) bool {
		if a == nil || b == nil {
			return a == b
		}
		return os.SameFile(a, b) && a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
	})
}
