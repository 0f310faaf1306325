package table

import "slices"

// A Matrix is a table with names along its top and down its side.
type Matrix struct {
	Corner string // the cell where they meet, which may name a unit
	// Rows is the same table with a row for each cell that is neither empty, 0 nor on the diagonal.
	Rows [][3]string
	// Lines has the line of each.
	Lines []int
}

// Matrix returns the sheet as a matrix, if its first row with several cells names most of the rows below it.
func (s *Sheet) Matrix() (Matrix, bool) {
	for _, separator := range []byte(s.separators()) {
		if m, ok := matrixOf(s.cursor(separator)); ok {
			return m, true
		}
	}
	return Matrix{}, false
}

func matrixOf(rows cursor) (m Matrix, ok bool) {
	var top []string
	named, others := 0, 0
	for cells, line, err := rows.next(); line != 0; cells, line, err = rows.next() {
		switch {
		case err != nil || (top != nil && filled(cells[min(len(top), len(cells)):]) > 0):
			return m, false
		case top == nil && filled(cells) >= 2:
			top, m.Corner = slices.Clone(cells), cells[0]
		case top == nil || filled(cells) == 0 || isTotal(cells[0]):
		default:
			if others++; slices.Contains(top[1:], cells[0]) {
				named, others = named+1, others-1
			} else if others > named+len(top) {
				return m, false
			}
			for at, cell := range cells {
				if at > 0 && cell != "" && cell != "0" && !looksLikeNothing(cell) && top[at] != cells[0] && !isTotal(top[at]) {
					m.Rows, m.Lines = append(m.Rows, [3]string{cells[0], top[at], cell}), append(m.Lines, line)
				}
			}
		}
	}
	return m, named >= 2 && named > others
}

// Sheet returns the matrix as a table whose columns are from, to and the value.
func (m Matrix) Sheet(name string, kind Kind, value string) *Sheet {
	if _, unit := withoutUnit(kind, m.Corner); unit != "" {
		value += " (" + unit + ")"
	}
	s := &Sheet{Name: name, workbook: true, grid: [][]string{{"from", "to", value}}, lines: append([]int{1}, m.Lines...)}
	for i := range m.Rows {
		s.grid = append(s.grid, m.Rows[i][:])
	}
	return s
}
