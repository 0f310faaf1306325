package table

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/routeproof/routeproof/internal/base/words"
)

// An Output is a table to write.
type Output struct {
	Title  string // the name of its sheet
	Header []string
	// Numeric says which columns hold numbers. The rest are text, whatever they
	// look like. It is read after each row is taken.
	Numeric []bool
	// Exact saves a number as text if it has more than the 15 digits that a workbook keeps.
	Exact bool
	// Rows yields cells without guards. It may reuse the slice.
	Rows iter.Seq[[]string]
}

// WriteCSV writes the table with its text guarded.
func (o *Output) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	guarded := make([]string, len(o.Header))
	for i, header := range o.Header {
		guarded[i] = Guard(header)
	}
	_ = out.Write(guarded) // Error reports it.
	for cells := range o.Rows {
		for i, cell := range cells {
			if guarded[i] = cell; !o.Numeric[i] {
				guarded[i] = Guard(cell)
			}
		}
		if err := out.Write(guarded); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// WriteWorkbook writes each table as a sheet. Text goes in cells of the text
// type, which a spreadsheet never evaluates.
func WriteWorkbook(w io.Writer, tables ...*Output) error {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	if err := file.SetSheetName(file.GetSheetName(0), tables[0].Title); err != nil {
		return err
	}
	for _, o := range tables {
		if err := o.writeSheet(file); err != nil {
			return fmt.Errorf("sheet %q: %w", o.Title, err)
		}
	}
	archive, err := file.WriteToBuffer()
	if err != nil {
		return err
	}
	return copySorted(w, archive.Bytes())
}

// copySorted copies a zip archive with its parts in order of name. excelize
// writes sheets in the order of a map, and the same tables must give the same bytes.
func copySorted(w io.Writer, archive []byte) error {
	in, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	slices.SortFunc(in.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	out := zip.NewWriter(w)
	for _, part := range in.File {
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	return out.Close()
}

func (o *Output) writeSheet(file *excelize.File) error {
	const textFormat = 49 // "@": what is typed in the cell stays text
	if _, err := file.NewSheet(o.Title); err != nil {
		return err
	}
	text, err := file.NewStyle(&excelize.Style{NumFmt: textFormat})
	if err != nil {
		return err
	}
	sheet, err := o.startSheet(file)
	if err != nil {
		return err
	}
	line, values := 1, make([]any, len(o.Header))
	for cells := range o.Rows {
		if err := CheckSheetRows(line); err != nil {
			return err
		}
		line++
		for i, cell := range cells {
			if values[i], err = o.sheetValue(cell, o.Numeric[i], text); err != nil {
				return fmt.Errorf("row %d, %s: %w", line, o.Header[i], err)
			}
		}
		if err := sheet.SetRow("A"+strconv.Itoa(line), values[:len(cells)]); err != nil {
			return err
		}
	}
	return sheet.Flush()
}

// CheckSheetRows refuses more rows than fit below a sheet's header.
func CheckSheetRows(rows int) error {
	if rows >= excelize.TotalRows {
		return fmt.Errorf("it needs more than the %d rows that a sheet holds; write CSV", excelize.TotalRows)
	}
	return nil
}

// NotInXML reports whether XML has no way to hold a character.
func NotInXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
}

// startSheet sizes the columns for the first rows, and writes a bold header that stays in view.
func (o *Output) startSheet(file *excelize.File) (*excelize.StreamWriter, error) {
	sheet, err := file.NewStreamWriter(o.Title)
	if err != nil {
		return nil, err
	}
	bold, err := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return nil, err
	}
	header := make([]any, len(o.Header))
	for i, width := range o.widths() {
		header[i] = excelize.Cell{StyleID: bold, Value: o.Header[i]}
		if err := sheet.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return nil, err
		}
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return nil, err
	}
	return sheet, sheet.SetRow("A1", header)
}

func (o *Output) widths() []int {
	const sampled, margin, widest = 200, 3, 60
	widths, seen := make([]int, len(o.Header)), 0
	fit := func(cells []string) {
		for i, cell := range cells {
			widths[i] = max(widths[i], min(len(cell)+margin, widest))
		}
	}
	fit(o.Header)
	for cells := range o.Rows {
		if fit(cells); seen == sampled {
			break
		}
		seen++
	}
	return widths
}

func (o *Output) sheetValue(cell string, numeric bool, textStyle int) (any, error) {
	if cell == "" {
		return nil, nil // excelize writes no cell for nil.
	}
	if v, err := strconv.ParseFloat(cell, 64); numeric && err == nil {
		if kept, _ := strconv.ParseFloat(asDisplayed(cell), 64); kept == v || !o.Exact {
			return kept, nil
		}
	}
	if len(cell) > excelize.TotalCellChars && len(utf16.Encode([]rune(cell))) > excelize.TotalCellChars {
		return nil, fmt.Errorf("%q is longer than the %d characters that a cell holds; write CSV", words.Clip(cell), excelize.TotalCellChars)
	}
	if strings.ContainsFunc(cell, NotInXML) {
		return nil, fmt.Errorf("%q has a control character, which a workbook cannot hold; rename it, or write CSV or JSON", words.Clip(cell))
	}
	if Unguard(trim(cell)) != cell || isSheetError(cell) { // Only so does it read back unchanged.
		cell = Guard(cell)
	}
	return excelize.Cell{StyleID: textStyle, Value: cell}, nil
}
