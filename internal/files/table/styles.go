package table

import (
	"bytes"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// looks says which parts of a workbook carry meaning outside its values.
type looks struct {
	dates, strikes bool
	// A script that writes formulas saves 0 for each, and asks that they be worked out on opening.
	recalculate     bool
	formulas, zeros int
}

func (l *looks) inspect(xml []byte) {
	has := func(text string) bool { return bytes.Contains(xml, []byte(text)) }
	l.recalculate = l.recalculate || has(`fullCalcOnLoad="1"`) || has(`fullCalcOnLoad="true"`)
	l.formulas += bytes.Count(xml, []byte("</f>"))
	l.zeros += bytes.Count(xml, []byte("</f><v>0</v>"))
	if !has("cellXfs") {
		return
	}
	l.strikes = bytes.Count(xml, []byte("<strike")) > bytes.Count(xml, []byte(`<strike val="0"`))+bytes.Count(xml, []byte(`<strike val="false"`))
	l.dates = slices.ContainsFunc([]string{"14", "15", "16", "17", "22"}, func(id string) bool { return has(`numFmtId="` + id + `"`) })
	for _, rest := range bytes.Split(xml, []byte(`formatCode="`))[1:] {
		code, _, _ := bytes.Cut(rest, []byte(`"`))
		l.dates = l.dates || (bytes.ContainsAny(code, "mM") && bytes.ContainsAny(code, "dDyY"))
	}
}

func (l *looks) zerosAreUncomputed() bool {
	return l.recalculate && l.zeros > 0 && l.zeros == l.formulas
}

// asDate returns the day that a number stands for, if the cell shows it as one.
func asDate(serial float64, shown string) (string, bool) {
	const year1982, year2118 = 30000, 80000
	isDayAndMonth := serial > year1982 && serial < year2118 && len(shown) <= len("31/12") && strings.ContainsAny(shown, "/-.") && strings.Trim(shown, "0123456789/-.") == ""
	if !isDayAndMonth && !IsDate(shown) {
		return "", false
	}
	day, err := excelize.ExcelDateToTime(serial, false)
	return day.Format(time.DateOnly), err == nil
}

// struckRows returns the lines on which some value is struck through.
func (w *workbook) struckRows(title string, grid [][]string) map[int]bool {
	struck, styles := map[int]bool{}, map[int]bool{}
	for row, cells := range grid {
		for column, cell := range cells {
			if cell == "" {
				continue
			}
			name, _ := excelize.CoordinatesToCellName(column+1, row+1) // It is a cell of the sheet.
			id, _ := w.GetCellStyle(title, name)
			if _, known := styles[id]; !known {
				style, err := w.GetStyle(id)
				styles[id] = err == nil && style.Font != nil && style.Font.Strike
			}
			if styles[id] {
				struck[row+1] = true
				break
			}
		}
	}
	return struck
}
