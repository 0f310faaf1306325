package toxlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/routeproof/routeproof/internal/files/intake"
)

// odsContent returns the part of an OpenDocument archive that holds its cells, or nil.
func odsContent(data []byte) *zip.File {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil
	}
	for _, part := range archive.File {
		if part.Name == "content.xml" {
			return part
		}
	}
	return nil
}

// An odsReader takes the elements of content.xml as they come.
type odsReader struct {
	*book
	struck map[string]bool // by the name of a style
	named  string          // the style that is being defined

	title       string
	at, repeats int // the open row's number, and how many rows it stands for
	hidden      bool
	rowStyle    string
	column      int
	runs        []run // the open row's cells that are not empty

	open       *xml.StartElement // the open cell
	shown      []byte            // its text
	paragraphs int
	inText     bool
}

// A run is a cell that is repeated to the right.
type run struct {
	cell
	column, count, wide, high int
}

func (b *book) readODS(content *zip.File) error {
	if err := intake.CheckSize(int64(min(content.UncompressedSize64, 1<<50)), b.packed, b.limit); err != nil {
		return err
	}
	part, err := content.Open()
	if err != nil {
		return damaged(err)
	}
	defer part.Close()
	const deepest = 100
	r, decoder := odsReader{book: b, struck: map[string]bool{}}, xml.NewDecoder(part)
	depth, skipFrom := 0, 0
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) && depth == 0 {
			return nil
		} else if err != nil {
			return damaged("it is cut short, or has a password")
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			switch {
			case depth > deepest:
				return damaged("it nests too deep")
			case skipFrom > 0:
			case t.Name.Space == "draw" || slices.Contains([]string{"annotation", "shapes", "dde-links", "tracked-changes"}, t.Name.Local):
				skipFrom = depth // Their text is no cell's.
			default:
				r.start(t)
			}
		case xml.CharData:
			if r.inText && skipFrom == 0 {
				r.shown = append(r.shown, t...)
			}
		case xml.EndElement:
			switch skipFrom {
			case 0:
				err = r.end(t.Name.Local)
			case depth:
				skipFrom = 0
			}
			depth--
		}
		if err != nil {
			return err
		}
	}
}

func attr(e *xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// count reads an attribute that is at least 1, and at most just too many for a sheet.
func count(e *xml.StartElement, name string) int {
	n, _ := strconv.Atoi(attr(e, name))
	return min(max(n, 1), excelize.TotalRows+1)
}

func (r *odsReader) start(e xml.StartElement) {
	switch e.Name.Local {
	case "style":
		r.named = attr(&e, "name")
	case "text-properties":
		r.struck[r.named] = r.struck[r.named] || cmp.Or(attr(&e, "text-line-through-style"), "none") != "none"
	case "table":
		r.title, r.at = attr(&e, "name"), 1
	case "table-row":
		r.repeats, r.column, r.runs = count(&e, "number-rows-repeated"), 1, r.runs[:0]
		r.hidden, r.rowStyle = cmp.Or(attr(&e, "visibility"), "visible") != "visible", attr(&e, "default-cell-style-name")
	case "table-cell", "covered-table-cell":
		r.open, r.shown, r.paragraphs = &e, r.shown[:0], 0
	case "p":
		if r.paragraphs > 0 {
			r.shown = append(r.shown, '\n')
		}
		r.paragraphs++
		r.inText = r.open != nil
	case "s":
		const mostSpaces = 32
		r.shown = append(r.shown, strings.Repeat(" ", min(count(&e, "c"), mostSpaces))...)
	case "tab":
		r.shown = append(r.shown, '\t')
	case "line-break":
		r.shown = append(r.shown, '\n')
	}
}

func (r *odsReader) end(name string) error {
	switch name {
	case "p":
		r.inText = false
	case "table-cell", "covered-table-cell":
		return r.endCell(name == "table-cell")
	case "table-row":
		return r.endRows()
	case "table":
		return r.endSheet(r.title)
	}
	return nil
}

func (r *odsReader) endCell(visible bool) error {
	e := r.open
	if e == nil {
		return nil
	}
	c, repeats := odsCell(e, string(r.shown)), count(e, "number-columns-repeated")
	if visible && (c.value != "" || c.kind == uncomputed) {
		if r.column+repeats-1 > excelize.MaxColumns {
			return errOffSheet
		}
		c.style.struck = r.struck[cmp.Or(attr(e, "style-name"), r.rowStyle)]
		r.runs = append(r.runs, run{c, r.column, repeats, count(e, "number-columns-spanned"), count(e, "number-rows-spanned")})
	}
	r.open, r.column = nil, r.column+repeats
	return nil
}

func (r *odsReader) endRows() error {
	for row := r.at; row < r.at+r.repeats && len(r.runs) > 0; row++ {
		for _, run := range r.runs {
			for column := run.column; column < run.column+run.count; column++ {
				err := r.add(row, column, r.hidden, run.cell)
				if err == nil && run.wide+run.high > 2 {
					err = r.merge(row, column, row+run.high-1, column+run.wide-1)
				}
				if err != nil {
					return err
				}
			}
		}
	}
	r.at, r.runs = r.at+r.repeats, r.runs[:0]
	return nil
}

// odsCell takes a number's value, and not what is shown of it.
func odsCell(e *xml.StartElement, shown string) cell {
	valueType, value := attr(e, "value-type"), attr(e, "value")
	isError := slices.ContainsFunc(e.Attr, func(a xml.Attr) bool { return a.Name.Local == "value-type" && a.Value == "error" })
	switch {
	case isError && !strings.HasPrefix(shown, "#"): // LibreOffice has errors of its own, such as Err:502.
		return cell{kind: text, value: "#VALUE!"}
	case isError:
	case valueType == "" && shown == "" && attr(e, "formula") != "" && !strings.Contains(attr(e, "formula"), `""`):
		return cell{kind: uncomputed}
	case valueType == "percentage":
		return cell{number, value, style{format: "0.00%"}}
	case valueType == "float" || valueType == "currency":
		return cell{number, value, style{format: unitFormat(value, shown)}}
	case valueType == "date":
		day, _, _ := strings.Cut(attr(e, "date-value"), "T")
		return cell{kind: text, value: day}
	case valueType == "boolean":
		return cell{kind: text, value: attr(e, "boolean-value")}
	}
	return cell{kind: text, value: cmp.Or(attr(e, "string-value"), shown)}
}

// unitFormat returns a format with the unit that is shown after a number, or "" if there is none or the number is shown scaled.
func unitFormat(value, shown string) string {
	const longestUnit = 8
	unit := strings.TrimLeft(shown, "0123456789.,' \u00a0\u202f")
	digits := strings.Map(func(r rune) rune {
		if strings.ContainsRune("0123456789.,", r) {
			return r
		}
		return -1
	}, shown[:len(shown)-len(unit)])
	if unit == "" || len(unit) > longestUnit || strings.ContainsAny(unit, `"\0123456789`) {
		return ""
	}
	stored, _ := strconv.ParseFloat(value, 64)
	for _, plain := range [...]string{strings.ReplaceAll(digits, ",", ""), strings.ReplaceAll(strings.ReplaceAll(digits, ".", ""), ",", ".")} {
		if v, err := strconv.ParseFloat(plain, 64); err == nil && math.Abs(v-stored) <= 0.5 {
			return `0.00" ` + unit + `"`
		}
	}
	return ""
}
