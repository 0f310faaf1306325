package table

import "strings"

// HasMoreRows reports whether more than so many rows are filled below the header. It holds none of them.
func (s *Sheet) HasMoreRows(schema *Schema, most int) bool {
	if len(s.grid)+strings.Count(s.text, "\n") <= most {
		return false
	}
	t, err := s.Table(schema, nil)
	if err != nil {
		return false
	}
	rows := 0
	_ = t.Each(func(*Row) error { // A fault is for the reader proper to report.
		rows++
		return nil
	})
	return rows > most
}
