package table

import (
	"slices"
	"strings"
)

// spread returns a row in which a cell that is merged sideways stands in each of its columns.
func (s *Sheet) spread(cells []string, line int) []string {
	cells = slices.Clone(cells)
	for _, span := range s.spans[line] {
		if first, last := span[0], min(span[1], mostWorded); first < len(cells) && first < last {
			cells = append(cells, make([]string, max(0, last+1-len(cells)))...)
			for at := first + 1; at <= last; at++ {
				cells[at] = cells[first]
			}
		}
	}
	return cells
}

// spreadLists returns a header in which that of a list stands over all the columns that it is merged over.
func (s *Sheet) spreadLists(schema *Schema, cells []string, line int) []string {
	if len(s.spans[line]) == 0 {
		return cells
	}
	wide := s.spread(cells, line)
	cells = append(slices.Clone(cells), make([]string, len(wide)-len(cells))...)
	for at := range cells {
		if cells[at] == "" && slices.ContainsFunc(schema.claims(schema.index(), wide[at]), func(c claim) bool { return schema.Columns[c.column].Many }) {
			cells[at] = wide[at]
		}
	}
	return cells
}

// stack reads two rows as one header, as "Cost" over "EUR". The upper cell counts only where it adds a meaning.
func (s *Schema) stack(names nameIndex, upper, lower []string) []string {
	cells := append(slices.Clone(lower), make([]string, max(0, len(upper)-len(lower)))...)
	for at, above := range upper {
		below := cells[at]
		if above == "" || above == below {
			continue
		}
		own := s.claims(names, below)
		joined := s.claims(names, strings.TrimSpace(above+" "+below))
		isDelay := len(own) > 0 && s.Columns[own[0].column].Kind == Delay
		switch {
		case len(joined) > 0 && (len(own) == 0 || joined[0].column != own[0].column || joined[0].rank < own[0].rank || joined[0].unit != own[0].unit):
			cells[at] = strings.TrimSpace(above + " " + below)
		case isDelay && isRoundTrip(above):
			cells[at] = below + " (round trip)"
		case len(own) == 0 && below != "" && len(s.claims(names, above)) > 0:
			cells[at] = above + " " + below
		}
	}
	return cells
}

// canStack reports whether a row may be the upper half of the header below it, and is not a title.
func canStack(upper, lower header) bool {
	hasNumber := slices.ContainsFunc(lower.cells, func(cell string) bool { return len(cell) > 1 && onlyPoint(cell) })
	isTitle := upper.filled == 1 && upper.cells[0] != ""
	return upper.line > 0 && upper.line == lower.line-1 && !isTitle && !hasNumber && len(upper.cells) <= mostWorded &&
		(upper.missing != "" || upper.matched < lower.matched)
}
