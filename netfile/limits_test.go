package netfile_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
)

func zipped(t *testing.T, name, content string) string {
	t.Helper()
	var out strings.Builder
	archive := zip.NewWriter(&out)
	part, err := archive.Create(name)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := io.WriteString(part, content); errors.Join(err, archive.Close()) != nil {
		t.Fatal("cannot make the archive")
	}
	return out.String()
}

func TestRefusals(t *testing.T) {
	filler, links := strings.Repeat(" ", 20<<20), string(packed([]byte(cleanLinks)))
	for name, c := range map[string]struct{ data, want string }{
		"gzip that balloons":     {string(packed([]byte(filler))), "limit on decompression"},
		"workbook that balloons": {zipped(t, "xl/workbook.xml", filler), "limit on decompression"},
		"deep JSON":              {`{"nodes":` + strings.Repeat("[", 1e6), "more than 100 levels"},
		"deep XML":               {"<graphml>" + strings.Repeat("<a>", 1e6), "more than 100 levels"},
		"deep GML":               {"graph [" + strings.Repeat("a [", 1e6), "more than 100 levels"},
		"wide row":               {"from,to\n" + strings.Repeat("a,", 20_000), "input:2: the row has more than 16384 cells"},
		"many nodes":             {"p sp 10000001 0\n", "more than 10000000 nodes"},
		"empty":                  {" \n", "the file is empty"},
		"gzip cut short":         {links[:len(links)-10], "cut short"},
		"gzip twice":             {string(packed([]byte(links))), "packed with gzip twice"},
		"zip of tables":          {zipped(t, "links.csv", cleanLinks), "not an XLSX workbook"},
		"damaged workbook":       {zipped(t, "xl/workbook.xml", "<workbook>")[:60], "the workbook is damaged"},
		"old workbook":           {"\xd0\xcf\x11\xe0\xa1\xb1", "save it again as .xlsx"},
		"binary":                 {strings.Repeat("\x01\x02\x03", 50), "neither text nor an XLSX workbook"},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := netfile.Decode(strings.NewReader(c.data), netfile.Options{Name: "input"})
			wantError(t, err, c.want)
		})
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestSizeLimit(t *testing.T) {
	size := int64(len(cleanLinks))
	for _, data := range [][]byte{[]byte(cleanLinks), packed([]byte(cleanLinks))} {
		if _, _, err := netfile.Decode(bytes.NewReader(data), netfile.Options{MaxBytes: size}); err != nil {
			t.Errorf("a file at the limit is refused: %v", err)
		}
		_, _, err := netfile.Decode(bytes.NewReader(data), netfile.Options{MaxBytes: size - 1})
		wantError(t, err, "size limit")
	}
	_, _, err := netfile.Decode(endless{}, netfile.Options{MaxBytes: 2 << 20})
	wantError(t, err, "more than 2 MiB")
}

func TestMissingFile(t *testing.T) {
	_, err := netfile.Read(filepath.Join(t.TempDir(), "gone.csv"))
	if wantError(t, err, "gone.csv: no such file"); !errors.Is(err, fs.ErrNotExist) {
		t.Error("the error is not fs.ErrNotExist")
	}
}
