package netfile

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/native"
)

func readFolder(d *draft.Draft, path string) error {
	entries, err := os.ReadDir(path)
	if err != nil {
		return d.Errorf(0, "cannot list the folder: %w", err)
	}
	if whole, err := filepath.Abs(path); err == nil {
		d.Builder.Name = strings.ToValidUTF8(filepath.Base(whole), "?")
	}
	d.Folder = path
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return readTables(d, names, func(name string) (io.ReadCloser, string, error) { return intake.Open(filepath.Join(path, name)) })
}

// tableRole returns the table that a file in a folder holds, by its name, or "".
func tableRole(name string) string {
	stem, extension, _ := strings.Cut(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".")
	if !slices.Contains([]string{"csv", "tsv", "txt", "xlsx"}, extension) || strings.Trim(stem, "abcdefghijklmnopqrstuvwxyz") != "" {
		return ""
	}
	return native.Role(stem)
}

// pickFile returns the file that holds a table, or "". The plain name beats all others.
func pickFile(d *draft.Draft, names []string, role string) (string, error) {
	if slices.Contains(names, role+".csv") {
		return role + ".csv", nil
	}
	fits := slices.DeleteFunc(slices.Sorted(slices.Values(names)), func(name string) bool { return tableRole(name) != role })
	if len(fits) > 1 {
		return "", d.Errorf(0, "both %s and %s could be the table of %s; call the right one %s.csv", fits[0], fits[1], role, role)
	}
	return strings.Join(fits, ""), nil
}

// An opener opens a file of a folder, and returns the name that messages use.
type opener func(name string) (io.ReadCloser, string, error)

func readTables(d *draft.Draft, names []string, open opener) error {
	var sheets native.Sheets
	for _, role := range [...]string{"nodes", "links", "demands"} {
		name, err := pickFile(d, names, role)
		if err == nil && name != "" {
			*sheets.Slot(role), err = openSheet(d, name, open)
		}
		if err != nil {
			return err
		}
	}
	if sheets.Links == nil && sheets.Nodes == nil {
		return d.Errorf(0, "the folder has no links.csv; add one with the columns from and to, or name a network's file")
	}
	if sheets.Links == nil && sheets.Demands != nil {
		return d.Errorf(0, "the folder has nodes and demands but no links.csv; add one with the columns from and to")
	}
	d.Format = formatCSV
	return native.Read(d, sheets)
}

func openSheet(d *draft.Draft, name string, open opener) (*table.Sheet, error) {
	r, name, err := open(name)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	data, err := intake.ReadAll(r, d.MaxBytes)
	if err != nil {
		return nil, intake.At(name, 0, err)
	}
	sheets, err := table.Open(name, data, d.MaxBytes, &d.Log)
	if err != nil {
		return nil, err
	}
	if len(sheets) > 1 {
		d.Warn(intake.UnusedInput, name, 0, "only its first sheet, %q, is read", sheets[0].Title)
	}
	return sheets[0], nil
}
