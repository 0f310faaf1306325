package native

import (
	"slices"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// listsDirections reports whether a table gives each direction of a link a row, as "A->Z" and "Z->A".
func listsDirections(links *table.Table) bool {
	return slices.ContainsFunc(links.Values(nettable.LinkDirection), func(cell string) bool {
		way := nettable.WayOf(cell)
		return way == nettable.There || way == nettable.Back
	})
}

// readDirections makes one link of the two rows that give its directions. The row of the way there names its ends.
func (r *reader) readDirections(links *table.Table) error {
	var rows []numberedLink
	var ways []nettable.Way
	err := links.Each(func(row *table.Row) error {
		l := r.rowLink(row)
		rows, ways = append(rows, numberedLink{l, row.Line}), append(ways, nettable.WayOf(row.Text(nettable.LinkDirection)))
		if row.Err != nil {
			return row.Err
		}
		return draft.TooMany(len(rows)/2, "links")
	})
	if err != nil {
		return err
	}
	partner := draft.Unpaired(len(rows))
	for _, byID := range [...]bool{true, false} {
		draft.Pair(partner, func(i int) (arc draft.Arc) {
			l := &rows[i]
			if byID {
				arc.Key = l.ID
			}
			switch ways[i] {
			case nettable.There:
				arc.From, arc.To = min(l.From, l.To), max(l.From, l.To)
			case nettable.Back:
				arc.From, arc.To = max(l.From, l.To), min(l.From, l.To)
			}
			return arc
		})
	}
	header, _ := links.Source(nettable.LinkDirection)
	warned := false
	for i, other := range partner {
		if int(other) > i && ways[i] == nettable.Back {
			rows[i], rows[other] = rows[other], rows[i]
		} else if other < 0 && ways[i] >= nettable.There && !warned {
			warned = true
			r.Warnf(intake.AssumedMeaning, rows[i].line, "%s: the row gives one direction, and none gives the other, so it holds for both; if the link is one-way, write one-way", header)
		}
	}
	return r.AddPaired(partner, func(i int) (draft.Link, int, error) { return rows[i].Link, rows[i].line, nil })
}
