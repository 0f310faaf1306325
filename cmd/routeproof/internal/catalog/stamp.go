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
	files := []string{e.path}
	if info, err := os.Stat(e.path); err == nil && info.IsDir() {
		files = tablesIn(e.path)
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

// tablesIn leaves out a folder's other files. A log among them would never let it settle.
func tablesIn(folder string) (files []string) {
	entries, _ := os.ReadDir(folder) // The reader reports the error.
	for _, entry := range entries {
		extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(entry.Name()), ".gz"))
		if slices.Contains([]string{".csv", ".tsv", ".txt", ".xlsx"}, extension) {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	return files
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
