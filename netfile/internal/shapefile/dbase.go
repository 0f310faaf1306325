package shapefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/routeproof/routeproof/netfile/internal/feature"
)

var errTable = errors.New("its .dbf file is cut short or damaged; copy it again, or save the map as a GeoPackage")

// A dbase is a table of rows of one width.
type dbase struct {
	fields   []field
	rows     []byte
	width    int
	encoding encoding.Encoding // of text that is not UTF-8
}

type field struct {
	name      string
	isNumber  bool
	from, end int // in a row
}

func openTable(data []byte, codePage string) (*dbase, error) {
	const descriptor, endOfFields = 32, 0x0d
	if len(data) < descriptor {
		return nil, errTable
	}
	start := int(binary.LittleEndian.Uint16(data[8:]))
	t := &dbase{width: int(binary.LittleEndian.Uint16(data[10:])), encoding: encodingOf(codePage)}
	if start > len(data) || t.width == 0 {
		return nil, errTable
	}
	t.rows = data[start:]
	for at, from := descriptor, 1; at+descriptor <= start && data[at] != endOfFields; at += descriptor {
		name, _, _ := bytes.Cut(data[at:at+11], []byte{0})
		f := field{t.text(name), data[at+11] == 'N' || data[at+11] == 'F', from, from + int(data[at+16])}
		if from = f.end; f.end > t.width || f.end == f.from {
			return nil, errTable
		}
		t.fields = append(t.fields, f)
	}
	return t, nil
}

// encodingOf knows names such as "1251", "ANSI 1251" and "ISO-8859-2".
func encodingOf(codePage string) encoding.Encoding {
	name := strings.TrimPrefix(strings.ToLower(strings.TrimSpace(codePage)), "ansi ")
	for _, spelling := range [...]string{name, "windows-" + name, "iso-8859-" + strings.TrimPrefix(name, "8859")} {
		if known, err := htmlindex.Get(spelling); err == nil {
			return known
		}
	}
	return charmap.Windows1252
}

func (t *dbase) text(data []byte) string {
	if !utf8.Valid(data) {
		data, _ = t.encoding.NewDecoder().Bytes(data) // Decoders replace what they cannot read.
	}
	return feature.Tidy(strings.Trim(string(data), "\x00"))
}

// next gives a feature the attributes of the next row.
func (t *dbase) next(f *feature.Feature) (deleted bool, err error) {
	if len(t.rows) < t.width {
		return false, errTable
	}
	row := t.rows[:t.width]
	t.rows = t.rows[t.width:]
	for _, field := range t.fields {
		value := t.text(row[field.from:field.end])
		if field.isNumber && strings.Contains(value, ".") && !strings.ContainsAny(value, "eE") {
			value = strings.TrimSuffix(strings.TrimRight(value, "0"), ".")
		}
		if field.isNumber && strings.HasPrefix(value, "*") { // Stars stand for no number.
			value = ""
		}
		f.Set(field.name, value)
	}
	return row[0] == '*', nil
}
