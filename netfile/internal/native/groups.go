package native

import (
	"strings"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// readGroups reads a table of risk groups, with a row for each group or for each of its links.
func readGroups(d *draft.Draft, sheet *table.Sheet) error {
	schema := d.Schema(&table.Schema{What: "risk groups", Columns: nettable.GroupColumns()})
	if !sheet.Has(schema) {
		d.Warn(intake.UnusedInput, sheet.Name, 0, `the table is ignored; to put links in risk groups, give it the columns "srlg" and "links"`)
		return nil
	}
	groups, err := sheet.Table(schema, &d.Log)
	if err != nil {
		return err
	}
	return groups.Each(func(row *table.Row) error {
		for _, group := range row.List(nettable.GroupID) {
			for _, cell := range row.List(nettable.GroupLinks) {
				for link := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == ',' || r == '|' }) {
					d.Memberships = append(d.Memberships, draft.Membership{Group: group, Link: strings.TrimSpace(link), Origin: row.Origin()})
				}
			}
			if err := draft.TooMany(len(d.Memberships), "links in risk groups"); err != nil {
				return err
			}
		}
		return row.Err
	})
}
