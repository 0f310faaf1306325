package table

import (
	"errors"
	"fmt"
	"strings"
)

// MaxColumns is the widest row of a table, as in Excel.
const MaxColumns = 16384

// A cursor walks the rows of a sheet. The cells last until the next call.
type cursor interface {
	// next returns a row's trimmed cells and its first line, or line 0 at the end.
	next() (cells []string, line int, err error)
}

// A scanner splits delimited text. Unlike encoding/csv, it accepts spaces around
// quotes and a quote inside a bare cell, and still reports a quote that is
// never closed, which would swallow the rows below it.
type scanner struct {
	text      string // what is left
	separator byte
	line      int // how many are behind
	cells     []string
}

func (s *scanner) next() (cells []string, line int, err error) {
	if s.text == "" {
		return nil, 0, nil
	}
	s.cells, line = s.cells[:0], s.line+1
	for more := true; more; {
		var cell string
		if cell, more, err = s.cell(); err != nil {
			return nil, line, err
		}
		if len(s.cells) == MaxColumns {
			return nil, line, fmt.Errorf("the row has more than %d cells, which is the limit; check the file's line ends", MaxColumns)
		}
		s.cells = append(s.cells, trim(cell))
	}
	return s.cells, line, nil
}

// cell reads one cell, and reports whether the row has more.
func (s *scanner) cell() (cell string, more bool, err error) {
	start := s.skipSpaces(0)
	if start == len(s.text) || s.text[start] != '"' {
		cell, more = s.bare()
		return cell, more, nil
	}
	end := start + 1
	for {
		quote := strings.IndexByte(s.text[end:], '"')
		if quote < 0 {
			return "", false, errors.New(`a cell opens a quote (") that is never closed; close it, and write a quote inside a cell as ""`)
		}
		if end += quote + 1; !strings.HasPrefix(s.text[end:], `"`) {
			break
		}
		end++
	}
	cell, end = strings.ReplaceAll(s.text[start+1:end-1], `""`, `"`), s.skipSpaces(end)
	if end < len(s.text) && s.text[end] != s.separator && s.text[end] != '\n' {
		return "", false, errors.New(`a cell goes on after its closing quote ("); quote the whole cell, and write a quote inside it as ""`)
	}
	s.line += strings.Count(cell, "\n")
	return cell, s.advance(end), nil
}

func (s *scanner) bare() (cell string, more bool) {
	text, separator, end := s.text, s.separator, 0
	for end < len(text) && text[end] != separator && text[end] != '\n' {
		end++
	}
	return trim(text[:end]), s.advance(end)
}

func (s *scanner) skipSpaces(at int) int {
	for at < len(s.text) && s.text[at] != s.separator && (s.text[at] == ' ' || s.text[at] == '\t') {
		at++
	}
	return at
}

// advance moves past the separator or line end at position end.
func (s *scanner) advance(end int) (more bool) {
	more = end < len(s.text) && s.text[end] == s.separator
	if !more {
		s.line++
	}
	s.text = s.text[min(end+1, len(s.text)):]
	return more
}

// A gridCursor walks cells that are split already.
type gridCursor struct {
	rows  [][]string
	lines []int // by row, if that is not its number
	line  int
}

func (g *gridCursor) next() (cells []string, line int, err error) {
	if g.line == len(g.rows) {
		return nil, 0, nil
	}
	if g.line++; g.lines != nil {
		return g.rows[g.line-1], g.lines[g.line-1], nil
	}
	return g.rows[g.line-1], g.line, nil
}
