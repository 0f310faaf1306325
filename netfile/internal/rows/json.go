// Package rows restates other spellings of a table as delimited text, with each
// row on its own line as before, so that the reader of tables does the rest.
package rows

import (
	"fmt"
	"iter"
	"strings"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
)

const mostColumns = 1000

// List returns the rows of a document, whose members are top: itself, or the one list of objects that an API has wrapped.
func List(document markup.Value, top markup.Object) (list markup.Value, found bool) {
	if document.IsList() {
		return document, startsWithObject(document)
	}
	for _, member := range top {
		if !startsWithObject(member) {
			continue
		}
		if found {
			return list, false
		}
		list, found = member, true
	}
	return list, found
}

func startsWithObject(list markup.Value) bool {
	for first := range list.Items() {
		return first.IsObject()
	}
	return false
}

// FromJSON returns a table with a row for each object, and a column for each key.
func FromJSON(d *draft.Draft, objects iter.Seq[markup.Value]) (string, error) {
	var header []string
	column, size := map[string]int{}, int64(0)
	for object := range objects {
		if !object.IsObject() {
			return "", d.Errorf(object.Line, `a row is an object, such as {"from": "A", "to": "B"}; mend this one`)
		}
		size += int64(len(object.Raw()))
		object.Cells(func(name, _ string) {
			if _, known := column[name]; !known && len(header) <= mostColumns {
				column[name], header = len(header), append(header, strings.TrimSuffix(name, ".name"))
			}
		})
		if len(header) > mostColumns {
			return "", d.At(object.Line, fmt.Errorf("the rows have more than %d keys, which is the limit; leave out those that are not needed", mostColumns))
		}
	}
	var out strings.Builder
	writeRow(&out, header)
	cells, line := make([]string, len(header)), 2
	for object := range objects {
		for ; line < object.Line; line++ {
			out.WriteByte('\n')
		}
		clear(cells)
		object.Cells(func(name, cell string) { cells[column[name]] = cell })
		writeRow(&out, cells)
		line++
		if err := intake.CheckSize(int64(out.Len()), size, d.MaxBytes); err != nil {
			return "", d.At(0, err)
		}
	}
	return out.String(), nil
}

func writeRow(out *strings.Builder, cells []string) {
	for i, cell := range cells {
		if i > 0 {
			out.WriteByte('\t')
		}
		if strings.ContainsAny(cell, "\"\t\n") {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		out.WriteString(cell)
	}
	out.WriteByte('\n')
}
