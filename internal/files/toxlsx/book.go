// Package toxlsx restates XLS and ODS workbooks as XLSX, in memory. One reader
// then judges the units, dates, merged cells and hidden rows of all three alike.
package toxlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/routeproof/routeproof/internal/files/intake"
)

// A kind is a cell's type, as XLSX spells it.
type kind string

const (
	number     kind = "n"
	text       kind = "str"
	boolean    kind = "b"
	uncomputed kind = "" // a formula with no saved value
)

type cell struct {
	kind  kind
	value string
	style style
}

// A style is what matters of a cell's look.
type style struct {
	builtIn int    // a number format that every spreadsheet knows
	format  string // or else the code of one
	struck  bool
}

// A book is XLSX in the making. Its rows and cells must come in order.
type book struct {
	packed, limit int64 // the size of the original, and the limit on what it unpacks to
	size          int64 // of the finished sheets

	titles, sheets []string
	styles         []style
	styleIndex     map[style]int

	rows, merges strings.Builder // of the open sheet
	row          int             // the last that was started, from 1
}

func newBook(packed int, limit int64) *book {
	return &book{packed: int64(packed), limit: limit, styles: []style{{}}, styleIndex: map[style]int{{}: 0}}
}

var errOffSheet = errors.New("a cell lies beyond 1,048,576 rows or 16,384 columns, which is the limit; move it, or save the sheet as CSV")

// add writes a cell. Rows and columns count from 1.
func (b *book) add(row, column int, hidden bool, c cell) error {
	name, err := excelize.CoordinatesToCellName(column, row)
	if err != nil {
		return errOffSheet
	}
	if row != b.row {
		b.endRow()
		b.row = row
		fmt.Fprintf(&b.rows, `<row r="%d" hidden="%t">`, row, hidden)
	}
	index, known := b.styleIndex[c.style]
	if !known {
		index = len(b.styles)
		b.styles, b.styleIndex[c.style] = append(b.styles, c.style), index
	}
	if c.kind == uncomputed {
		fmt.Fprintf(&b.rows, `<c r="%s"><f>0</f></c>`, name)
	} else {
		fmt.Fprintf(&b.rows, `<c r="%s" s="%d" t="%s"><v>%s</v></c>`, name, index, c.kind, escaped(c.value))
	}
	return b.checkSize()
}

func (b *book) checkSize() error {
	return intake.CheckSize(b.size+int64(b.rows.Len()+b.merges.Len()), b.packed, b.limit)
}

func (b *book) endRow() {
	if b.row > 0 {
		b.rows.WriteString("</row>")
	}
	b.row = 0
}

func (b *book) merge(top, left, bottom, right int) error {
	first, err1 := excelize.CoordinatesToCellName(left, top)
	last, err2 := excelize.CoordinatesToCellName(right, bottom)
	if err1 != nil || err2 != nil {
		return errOffSheet
	}
	fmt.Fprintf(&b.merges, `<mergeCell ref="%s:%s"/>`, first, last)
	return b.checkSize()
}

const (
	space     = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	// mostSheets keeps the look-up of each sheet by its name quick.
	mostSheets = 1000
)

func (b *book) endSheet(title string) error {
	if len(b.sheets) == mostSheets {
		return fmt.Errorf("it has more than %d sheets, which is the limit; copy the tables to a new workbook", mostSheets)
	}
	b.endRow()
	sheet := "<worksheet" + space + "><sheetData>" + b.rows.String() + "</sheetData><mergeCells>" + b.merges.String() + "</mergeCells></worksheet>"
	b.titles, b.sheets, b.size = append(b.titles, legalTitle(title)), append(b.sheets, sheet), b.size+int64(len(sheet))
	b.rows.Reset()
	b.merges.Reset()
	return nil
}

// legalTitle fits a title of ODS, which may be long, to the rules of XLSX.
func legalTitle(title string) string {
	chars := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) {
			return '_'
		}
		return r
	}, title))
	return string(chars[:min(len(chars), excelize.MaxSheetNameLength)])
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // A Builder takes everything.
	return out.String()
}

func (b *book) stylesXML() string {
	const firstCustom = 164
	var formats, cells strings.Builder
	for i, s := range b.styles {
		id, font := s.builtIn, 0
		if s.format != "" {
			id = firstCustom + i
			fmt.Fprintf(&formats, `<numFmt numFmtId="%d" formatCode="%s"/>`, id, escaped(s.format))
		}
		if s.struck {
			font = 1
		}
		fmt.Fprintf(&cells, `<xf numFmtId="%d" fontId="%d" applyFont="1" applyNumberFormat="1"/>`, id, font)
	}
	fonts := "<font/>"
	if strings.Contains(cells.String(), `fontId="1"`) {
		fonts += "<font><strike/></font>"
	}
	return "<styleSheet" + space + "><numFmts>" + formats.String() + "</numFmts><fonts>" + fonts + "</fonts><cellXfs>" + cells.String() + "</cellXfs></styleSheet>"
}

// archive returns the XLSX file, not compressed.
func (b *book) archive() ([]byte, error) {
	var out bytes.Buffer
	var failure error
	w := zip.NewWriter(&out)
	part := func(name, content string) {
		file, err := w.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = io.WriteString(file, content)
		}
		failure = errors.Join(failure, err)
	}
	const list, relation = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`, `<Relationship Id="r%d" Type="%s/%s" Target="%s"/>`
	var sheets, targets strings.Builder
	for i, sheet := range b.sheets {
		name := fmt.Sprintf("worksheets/sheet%d.xml", i+1)
		part("xl/"+name, sheet)
		fmt.Fprintf(&sheets, `<sheet name="%s" sheetId="%d" r:id="r%[2]d"/>`, escaped(b.titles[i]), i+1)
		fmt.Fprintf(&targets, relation, i+1, relations, "worksheet", name)
	}
	part("_rels/.rels", list+fmt.Sprintf(relation, 1, relations, "officeDocument", "xl/workbook.xml")+"</Relationships>")
	part("xl/_rels/workbook.xml.rels", list+targets.String()+"</Relationships>")
	part("xl/workbook.xml", "<workbook"+space+` xmlns:r="`+relations+`"><sheets>`+sheets.String()+"</sheets></workbook>")
	part("xl/styles.xml", b.stylesXML())
	failure = errors.Join(failure, w.Close())
	return out.Bytes(), failure
}

func damaged(cause any) error {
	return fmt.Errorf("the workbook is damaged (%v); open it in a spreadsheet and save it again as .xlsx", cause)
}

// Convert returns an XLS or ODS workbook as XLSX, and any other data as it is. A limit of 0 on the unpacked size is the default.
func Convert(data []byte, limit int64) ([]byte, error) {
	b := newBook(len(data), limit)
	var err error
	if IsXLS(data) {
		err = b.readXLS(data)
	} else if content := odsContent(data); content != nil {
		err = b.readODS(content)
	} else {
		return data, nil
	}
	if err != nil {
		return nil, err
	}
	return b.archive()
}
