package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/toxlsx"
)

// uncomputed stands in for a formula whose value the workbook does not hold.
const uncomputed = "#UNCOMPUTED!"

// A workbook is an open file, with the features that need a second, slower look.
type workbook struct {
	*excelize.File
	merges, unitFormats bool
	bareFormulas        bool // a formula has no value element
	blankFormulas       bool // a formula has an empty one, which is a value only if it is text
	looks               looks
	room                room
	span                span
	limit               int64
}

func openWorkbook(name string, data []byte, limit int64, log *intake.Log) (sheets []*Sheet, err error) {
	defer func() {
		if fault := recover(); fault != nil { // excelize trusts the indices in a file.
			sheets, err = nil, damaged(fmt.Errorf("%v", fault))
		}
	}()
	if data, err = toxlsx.Convert(data, limit); err != nil {
		return nil, err
	}
	if err := checkArchive(data, limit); err != nil {
		return nil, err
	}
	// With no limit of its own, excelize keeps every part in memory and makes no temporary files.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: math.MaxInt64, UnzipXMLSizeLimit: math.MaxInt64})
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = file.Close() }()
	book := workbook{File: file, room: newRoom(limit), limit: limit}
	book.inspect()
	if err := book.span.check(limit, book.merges || book.hasUncomputed() || book.looks.strikes); err != nil {
		return nil, err
	}
	for _, title := range file.GetSheetList() {
		sheet := &Sheet{Name: name + "[" + title + "]", Title: title, workbook: true}
		if sheet.grid, err = book.read(sheet, log); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", title, err)
		}
		if slices.ContainsFunc(sheet.grid, func(row []string) bool { return filled(row) > 0 }) {
			sheets = append(sheets, sheet)
		}
	}
	if len(sheets) == 0 {
		return nil, errors.New("the workbook is empty; check the export that made it")
	}
	return sheets, nil
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged (%w); open it in a spreadsheet and save it again as .xlsx", err)
}

// checkArchive may trust the sizes in the directory, since archive/zip holds each part to its own.
func checkArchive(data []byte, limit int64) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	size, isBook := int64(0), false
	for _, part := range archive.File {
		size += int64(min(part.UncompressedSize64, 1<<50))
		if err := intake.CheckSize(size, int64(len(data)), limit); err != nil {
			return err
		}
		name := strings.ToLower(part.Name)
		isBook = isBook || (strings.Contains(name, "workbook") && strings.HasSuffix(name, ".xml"))
	}
	if !isBook {
		return errors.New("this zip archive is not an XLSX workbook; unpack it, or if it is a spreadsheet, save it as .xlsx")
	}
	return nil
}

func (w *workbook) inspect() {
	w.Pkg.Range(func(_, part any) bool {
		xml, _ := part.([]byte)
		w.span.add(xml)
		w.looks.inspect(xml)
		has := func(text string) bool { return bytes.Contains(xml, []byte(text)) }
		w.merges = w.merges || has("mergeCell ")
		w.bareFormulas = w.bareFormulas || has("</f></c>")
		w.blankFormulas = w.blankFormulas || has("</f><v></v>") || has("</f><v/>") || has("</f><v />")
		w.unitFormats = w.unitFormats || has(`numFmtId="9"`) || has(`numFmtId="10"`) ||
			(has("formatCode=") && (has("%") || has("&quot;") || has("&#34;") || has(`\`)))
		return true
	})
}

func (w *workbook) read(sheet *Sheet, log *intake.Log) ([][]string, error) {
	var grid [][]string
	hidden := 0
	err := w.eachRow(sheet.Title, true, func(row int, cells []string, isHidden bool) error {
		cells, err := w.room.keep(row, cells)
		if err != nil {
			return err
		}
		for i, cell := range cells {
			cells[i] = trim(cell)
		}
		if grid = append(grid, cells); isHidden && filled(cells) > 0 {
			hidden++
		}
		return nil
	})
	w.room.endSheet(sheet.Name, log)
	if hidden > 0 {
		log.Warn(intake.AssumedMeaning, sheet.Name, 0, "hidden or filtered rows are read too, and there are %d; delete those that should not count", hidden)
	}
	if err == nil {
		sheet.typed, err = w.typedNumbers(sheet.Title, grid)
	}
	if err == nil && (w.unitFormats || w.looks.dates) {
		err = w.addUnits(sheet.Title, grid)
	}
	if err == nil && w.hasUncomputed() {
		w.markUncomputed(sheet.Title, grid)
	}
	if err == nil && w.looks.strikes {
		sheet.struck = w.struckRows(sheet.Title, grid)
	}
	if err == nil && w.merges {
		err = w.fillMerged(sheet, grid)
	}
	return grid, err
}

func (w *workbook) eachRow(title string, raw bool, visit func(row int, cells []string, hidden bool) error) error {
	rows, err := w.Rows(title)
	if err != nil {
		return damaged(err)
	}
	for row := 0; rows.Next(); row++ {
		hidden := rows.GetRowOpts().Hidden
		cells, err := rows.Columns(excelize.Options{RawCellValue: raw})
		if err != nil {
			return damaged(err)
		}
		if err := visit(row, cells, hidden); err != nil {
			return err
		}
	}
	if err := errors.Join(rows.Error(), rows.Close()); err != nil {
		return damaged(err)
	}
	return nil
}

// typedNumbers finds the cells like 1.234 that are text, if the sheet has a
// decimal comma too, in which case the point may mark thousands.
func (w *workbook) typedNumbers(title string, grid [][]string) (map[[2]int]bool, error) {
	hasComma := func(cell string) bool {
		if !strings.Contains(cell, ",") {
			return false
		}
		_, isNumber := splitNumber(cell)
		return isNumber
	}
	if !slices.ContainsFunc(grid, func(row []string) bool { return slices.ContainsFunc(row, hasComma) }) {
		return nil, nil
	}
	if err := w.span.check(w.limit, true); err != nil {
		return nil, err
	}
	typed := map[[2]int]bool{}
	for row, cells := range grid {
		for column, cell := range cells {
			if n, ok := splitNumber(cell); ok && twoWays(n.digits) {
				name, _ := excelize.CoordinatesToCellName(column+1, row+1) // It is a cell of the sheet.
				kind, _ := w.GetCellType(title, name)
				typed[[2]int{row + 1, column}] = kind != excelize.CellTypeNumber && kind != excelize.CellTypeUnset
			}
		}
	}
	return typed, nil
}

// addUnits gives a number the unit that only its format shows: 0.005 as 0.5%, or 800 as 800 µs. A date becomes one.
func (w *workbook) addUnits(title string, grid [][]string) error {
	return w.eachRow(title, false, func(row int, shown []string, _ bool) error {
		for i, text := range shown[:min(len(shown), len(grid[row]))] {
			stored := grid[row][i]
			hundredfold, isNumber := decimal.Parse(stored, 2)
			day, isDate := "", false
			if isNumber && w.looks.dates && text != stored {
				day, isDate = asDate(hundredfold/100, text)
			}
			switch n, _ := splitNumber(text); {
			case !isNumber:
			case isDate:
				grid[row][i] = day
			case n.unit == "%" && shownAs(n.digits, hundredfold):
				grid[row][i] = decimal.Format(hundredfold) + "%"
			case (isUnit(Delay, n.unit) || isUnit(Bandwidth, n.unit) || isUnit(Length, n.unit)) && shownAs(n.digits, hundredfold/100):
				grid[row][i] = stored + " " + n.unit
			}
		}
		return nil
	})
}

// shownAs reports whether digits are v, rounded. A format may also scale a number, as in 1.2M.
func shownAs(digits string, v float64) bool {
	plain, _ := withMark(digits, '.')
	shown, ok := decimal.Parse(plain, 0)
	_, fraction, _ := strings.Cut(plain, ".")
	return ok && math.Abs(shown-math.Abs(v)) <= 0.51*math.Pow10(-len(fraction))
}

func (w *workbook) hasUncomputed() bool {
	return w.bareFormulas || w.blankFormulas || w.looks.zerosAreUncomputed()
}

// markUncomputed keeps a formula that no spreadsheet has worked out from passing as an empty cell.
func (w *workbook) markUncomputed(title string, grid [][]string) {
	for row, cells := range grid {
		for column, cell := range cells {
			if cell != "" && (cell != "0" || !w.looks.zerosAreUncomputed()) {
				continue
			}
			name, _ := excelize.CoordinatesToCellName(column+1, row+1) // It is a cell of the sheet.
			if formula, _ := w.GetCellFormula(title, name); formula == "" {
				continue
			}
			if kind, _ := w.GetCellType(title, name); w.bareFormulas || cell == "0" || kind != excelize.CellTypeFormula {
				cells[column] = uncomputed
			}
		}
	}
}

// fillMerged repeats the value of a cell that is merged downwards, as the eye
// does. Where that is a header beside a second row of headers, the upper row is
// the poorer one and is passed over.
func (w *workbook) fillMerged(sheet *Sheet, grid [][]string) error {
	merges, err := w.GetMergeCells(sheet.Title, true)
	if err != nil {
		return damaged(err)
	}
	sheet.spans = map[int][][2]int{}
	for _, merge := range merges {
		column, top, err1 := excelize.CellNameToCoordinates(merge.GetStartAxis())
		right, bottom, err2 := excelize.CellNameToCoordinates(merge.GetEndAxis())
		if err1 != nil || err2 != nil || top > len(grid) || column > len(grid[top-1]) {
			continue
		}
		if right > column {
			sheet.spans[top] = append(sheet.spans[top], [2]int{column - 1, right - 1})
		}
		for row := top; row < min(bottom, len(grid)); row++ {
			if filled(grid[row]) == 0 {
				continue
			}
			if err := w.room.take(max(1, column-len(grid[row])), 0); err != nil {
				return err
			}
			grid[row] = append(grid[row], make([]string, max(0, column-len(grid[row])))...)
			grid[row][column-1] = grid[top-1][column-1]
		}
	}
	return nil
}
