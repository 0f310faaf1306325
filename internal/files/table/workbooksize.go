package table

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/routeproof/routeproof/internal/files/intake"
)

// A few bytes of a workbook can stand for a row of 16,384 empty cells, so its size alone bounds neither time nor memory.
const (
	// strayGap is how many empty columns set a cell apart from the table.
	strayGap = 256
	// Empty cells that are held may number freeBlanks, and blanksPerCell more for each cell that is not empty.
	freeBlanks    = 4 << 20
	blanksPerCell = 16
)

// A room counts the cells of a workbook before they are held.
type room struct {
	most, held   int
	blanks       int // how many more may be held
	widest       int // of the sheet's rows so far
	strays       int
	firstStrayAt string
}

// newRoom allows a cell for each 4 bytes of the limit on size, and 50 million at most.
func newRoom(limit int64) room {
	return room{most: int(min(50_000_000, max(cmp.Or(limit, intake.MaxBytes)/4, 1<<16))), blanks: freeBlanks}
}

// take counts cells, of which some are filled.
func (r *room) take(cells, filled int) error {
	r.held += cells
	r.blanks += blanksPerCell*filled - (cells - filled)
	switch {
	case r.held > r.most:
		return fmt.Errorf("the workbook spans more than %d cells, which is the limit; save the sheets as CSV", r.most)
	case r.blanks < 0:
		return fmt.Errorf("the workbook spans over %d empty cells, which is the limit; clear the cells far from the table, or copy it to a new sheet", freeBlanks)
	}
	return nil
}

// keep counts a row, numbered from 0, and returns it without any stray cells far to the right of the table.
func (r *room) keep(row int, cells []string) ([]string, error) {
	end := min(len(cells), r.widest)
	for i := end; i < len(cells); i++ {
		if cells[i] == "" {
			continue
		}
		if i-end >= strayGap {
			if r.strays == 0 {
				r.firstStrayAt, _ = excelize.CoordinatesToCellName(i+1, row+1) // It is a cell of the sheet.
			}
			r.strays++
			break
		}
		end = i + 1
	}
	r.widest = max(r.widest, end)
	if len(cells)-end >= strayGap {
		cells = slices.Clone(cells[:end])
	}
	return cells, r.take(len(cells)+1, filled(cells))
}

// endSheet tells of the sheet's stray cells.
func (r *room) endSheet(name string, log *intake.Log) {
	if r.strays > 0 {
		log.Warn(intake.UnusedInput, name, 0, "cells far to the right of the table, such as %s, are not read; clear them, or move them beside it", r.firstStrayAt)
	}
	r.widest, r.strays = 0, 0
}

// A span measures the XML of sheets by its references to cells, such as r="B7".
type span struct {
	cells   int64 // those that are written
	covered int64 // with those before them in their rows
}

func (s *span) add(xml []byte) {
	last := int64(0) // the column of the cell before
	for {
		at := bytes.Index(xml, []byte("r="))
		if at < 0 || at+3 > len(xml) {
			return
		}
		isReference := at > 0 && xml[at-1] <= ' '
		xml = xml[at+3:]
		column := int64(0)
		for i := 0; i < min(len(xml), 3) && xml[i]|0x20 >= 'a' && xml[i]|0x20 <= 'z'; i++ {
			column = 26*column + int64(xml[i]|0x20-'a') + 1
		}
		if !isReference {
			continue
		}
		if column <= last { // A row begins.
			last = 0
		}
		s.cells++
		s.covered += column - last
		last = column
	}
}

// check refuses sheets that excelize would take too long to walk or, if
// they are to be loaded whole, would fill with too many empty cells.
func (s *span) check(limit int64, loadedWhole bool) error {
	const wholeBlanks = 1 << 20 // Each takes some 200 bytes.
	most := max(cmp.Or(limit, intake.MaxBytes)/4, freeBlanks)
	if loadedWhole {
		most = min(most, wholeBlanks+4*s.cells)
	}
	if s.covered > most {
		return fmt.Errorf("its rows span %d cells, most of them empty, and the limit is %d; clear the cells far from the table, or copy it to a new sheet", s.covered, most)
	}
	return nil
}
