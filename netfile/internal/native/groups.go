package native

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

// readGroups reads a table of risk groups, with a row for each group or for each of its links.
func readGroups(d *draft.Draft, sheet *table.Sheet) error {
	schema := func() *table.Schema {
		return d.Schema(&table.Schema{What: "risk groups", Columns: nettable.GroupColumns()})
	}
	has := func(column int) bool {
		s := schema()
		s.Columns[column].Required = true
		return sheet.Has(s)
	}
	if !has(nettable.GroupLinks) && !has(nettable.GroupAvailability) && !has(nettable.GroupAvailability+nettable.MTBF) {
		d.Warn(intake.UnusedInput, sheet.Name, 0, `the table is ignored; give it the columns "srlg" and "links", or "srlg" and "availability"`)
		return nil
	}
	groups, err := sheet.Table(schema(), &d.Log)
	if err != nil {
		return err
	}
	rated := map[string]float64{}
	return groups.Each(func(row *table.Row) error {
		percent, isRated := d.RowAvailability(row, nettable.GroupAvailability).Get()
		for _, group := range row.List(nettable.GroupID) {
			addMembers(d, group, row)
			switch earlier, repeated := rated[group]; {
			case isRated && repeated && earlier != percent:
				return fmt.Errorf("risk group %q has another availability above; give each group one", words.Clip(group))
			case isRated && !repeated:
				rated[group] = percent
				row.Err = cmp.Or(row.Err, d.AddRiskGroups(network.RiskGroup{ID: group, Availability: percent}))
			}
			if err := draft.TooMany(len(d.Memberships)+len(rated), "links in risk groups"); err != nil {
				return err
			}
		}
		return row.Err
	})
}

func addMembers(d *draft.Draft, group string, row *table.Row) {
	for _, cell := range row.List(nettable.GroupLinks) {
		for link := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == ',' || r == '|' }) {
			d.Memberships = append(d.Memberships, draft.Membership{Group: group, Link: strings.TrimSpace(link), Origin: row.Origin()})
		}
	}
}

// Groups returns the availabilities of the risk groups as a table.
func Groups(net *network.Network) *table.Output {
	groups, columns := net.RiskGroups(), []table.Column{{Name: "id"}, {Name: "availability", Kind: table.Percent}}
	return output("srlgs", columns, len(columns), len(groups), func(i int, cells []string) []string {
		return append(cells, table.JoinList([]string{groups[i].ID}), decimal.Format(groups[i].Availability))
	})
}
