package netfile

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/feature"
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

// stemOf returns a file's name without its extensions, if they are those of a table.
func stemOf(name string) (stem string, isTable bool) {
	name = strings.TrimSuffix(strings.ToLower(name), ".gz")
	extension := filepath.Ext(name)
	isHidden := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~")
	return strings.TrimSuffix(name, extension), !isHidden && slices.Contains([]string{".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods"}, extension)
}

// tableRole returns the table that a file in a folder holds, by its name, or "".
func tableRole(name string) string {
	role, _ := roleOf(name)
	return role
}

// roleOf also reports whether the name is plain. One such as "links (1).csv" or "Core - links.csv" is not.
func roleOf(name string) (role string, plain bool) {
	stem, isTable := stemOf(name)
	if !isTable {
		return "", false
	}
	if role = native.Role(stem); role != "" {
		return role, strings.Trim(stem, "abcdefghijklmnopqrstuvwxyz") == ""
	}
	if at := strings.LastIndex(stem, " - "); at >= 0 && native.Role(stem[at:]) != "" { // A sheet's name follows its workbook's.
		return native.Role(stem[at:]), false
	}
	for word := range strings.FieldsFuncSeq(stem, func(r rune) bool { return !unicode.IsLetter(r) }) {
		switch other := native.Role(word); {
		case other == "" || !strings.HasSuffix(word, "s"):
		case role != "" && role != other:
			return "", false
		default:
			role = other
		}
	}
	return role, false
}

// pickFile returns the file that holds a table, or "". A plain name beats all others.
func pickFile(d *draft.Draft, names []string, role string) (string, error) {
	if slices.Contains(names, role+".csv") {
		return role + ".csv", nil
	}
	var plain, others []string
	for _, name := range names {
		if r, isPlain := roleOf(name); r == role && isPlain {
			plain = append(plain, name)
		} else if r == role {
			others = append(others, name)
		}
	}
	// Beside a plain links.csv, a file such as orders-2026.csv may be there for --demands, so only a browser's copy counts.
	if slices.ContainsFunc(names, func(name string) bool { r, isPlain := roleOf(name); return r == "links" && isPlain }) {
		others = slices.DeleteFunc(others, func(name string) bool {
			stem, _ := stemOf(name)
			return native.Role(strings.TrimRight(stem, "(0123456789) ")) != role || !strings.HasSuffix(stem, ")")
		})
	}
	fits := plain
	if len(plain) == 0 && (len(others) == 1 || role == "links") {
		fits = others
	}
	if len(fits) > 1 {
		return "", d.Errorf(0, "both %s and %s could be the table of %s; call the right one %s.csv", fits[0], fits[1], role, role)
	}
	return strings.Join(fits, ""), nil
}

// tellOfUnread names the tables of a folder that were not read. Those whose name suggests a part that the network lacks get a warning.
func tellOfUnread(d *draft.Draft, names []string, sheets *native.Sheets) {
	var idle []string
	for _, name := range names {
		stem, isTable := stemOf(name)
		role := tableRole(name)
		isCopy := strings.HasSuffix(stem, ")") && role != ""
		switch {
		case !isTable, isBeside(d, name):
		case isCopy, native.SoundsLikeTable(stem) && role != "demands" && (role == "" || *sheets.Slot(role) == nil):
			d.Warn(intake.UnusedInput, "", 0, "the file %q is not read; to use it, call it %s", name, cmp.Or(role, "links.csv, nodes.csv, demands.csv or srlgs")+".csv")
		default:
			idle = append(idle, strconv.Quote(name))
		}
	}
	if len(idle) > 0 {
		d.Notef(intake.UnusedInput, "the folder's other tables are not part of the network: %s", words.First(idle, 10))
	}
}

// isBeside reports whether the caller reads a file of the folder itself.
func isBeside(d *draft.Draft, name string) bool {
	own, err := os.Stat(filepath.Join(d.Folder, name))
	return d.Folder != "" && err == nil && slices.ContainsFunc(strings.Split(d.Beside, "\n"), func(path string) bool {
		other, err := os.Stat(path)
		return err == nil && os.SameFile(own, other)
	})
}

// An opener opens a file of a folder, and returns the name that messages use.
type opener func(name string) (io.ReadCloser, string, error)

func readTables(d *draft.Draft, names []string, open opener) error {
	var sheets native.Sheets
	slices.Sort(names)
	unread := slices.Clone(names)
	for _, role := range [...]string{"nodes", "links", "demands", "srlgs"} {
		name, err := pickFile(d, names, role)
		if err == nil && name != "" {
			*sheets.Slot(role), err = openSheet(d, name, open)
			unread = slices.DeleteFunc(unread, func(other string) bool { return other == name })
		}
		if err != nil {
			return err
		}
	}
	if sheets.Links == nil {
		if err := readMapFiles(d, names, open); err != nil {
			return err
		}
	}
	if d.Maps != nil && (sheets.Nodes == nil || slices.ContainsFunc(d.Maps, func(f *feature.File) bool { return len(f.Lines.Features) > 0 })) {
		if sheets.Nodes != nil {
			d.Maps, sheets.Nodes = append(d.Maps, &feature.File{Name: sheets.Nodes.Name, NodeTable: sheets.Nodes}), nil
		}
		tellOfUnread(d, unread, &sheets)
		return native.Read(d, sheets)
	}
	if d.Maps = nil; sheets.Links == nil && sheets.Nodes == nil {
		return d.Errorf(0, "the folder has no links.csv and no map; add links.csv with the columns from and to, or name a network's file")
	}
	if sheets.Links == nil && sheets.Demands != nil {
		return d.Errorf(0, "the folder has nodes and demands but no links.csv; add one with the columns from and to")
	}
	d.Format = formatCSV
	tellOfUnread(d, unread, &sheets)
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
