package toxlsx

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
)

// The records that matter, by their names in [MS-XLS].
const (
	idFormula    = 0x06
	idEOF        = 0x0a
	idFilePass   = 0x2f
	idFont       = 0x31
	idBoundSheet = 0x85
	idMulRK      = 0xbd
	idXF         = 0xe0
	idMergeCells = 0xe5
	idSST        = 0xfc
	idLabelSST   = 0xfd
	idNumber     = 0x203
	idLabel      = 0x204
	idBoolErr    = 0x205
	idString     = 0x207
	idRow        = 0x208
	idRK         = 0x27e
	idFormat     = 0x41e
	idBOF        = 0x809
)

type xlsReader struct {
	*book
	titleAt map[int]string // by where the sheet starts in the stream
	shared  []string
	struck  []bool // by font
	formats map[int]string
	looks   []style // by XF

	cells   []placedCell // of the open sheet
	hidden  map[int]bool // by row
	awaited bool         // the last cell is a formula whose text follows
}

type placedCell struct {
	row, column int // from 0
	cell
}

func (b *book) readXLS(data []byte) error {
	stream, err := workbookStream(data)
	if err != nil {
		return err
	}
	x := xlsReader{book: b, titleAt: map[int]string{}, formats: map[int]string{}}
	end, err := eachRecord(stream, 0, x.readGlobal)
	if err != nil {
		return err
	}
	for _, start := range slices.Sorted(maps.Keys(x.titleAt)) {
		if start < end || start > len(stream) {
			return damaged("a sheet is out of place")
		}
		x.cells, x.hidden, x.awaited = x.cells[:0], map[int]bool{}, false
		if end, err = eachRecord(stream, start, x.readCell); err != nil {
			return err
		}
		if err := x.writeSheet(x.titleAt[start]); err != nil {
			return err
		}
	}
	return nil
}

// eachRecord visits the records from a BOF to its EOF, but not those of the charts within. It returns where they end.
func eachRecord(stream []byte, start int, visit func(*record) error) (end int, err error) {
	const biff8 = 0x600
	rest := stream[start:]
	for depth := 0; ; {
		var r *record
		r, rest = nextRecord(rest)
		switch {
		case r == nil || depth == 0 && r.id != idBOF:
			return 0, damaged("it is cut short")
		case r.id == idBOF && start == 0 && depth == 0 && r.word() != biff8:
			return 0, errTooOld
		case r.id == idBOF:
			depth++
		case r.id == idEOF && depth == 1:
			return len(stream) - len(rest), nil
		case r.id == idEOF:
			depth--
		case depth == 1:
			if err := visit(r); err != nil {
				return 0, err
			}
			if r.short {
				return 0, damaged("a record is cut short")
			}
		}
	}
}

func (x *xlsReader) readGlobal(r *record) error {
	switch r.id {
	case idFilePass:
		return errPassword
	case idBoundSheet:
		start, isWorksheet := int(r.whole(4)), r.word()>>8 == 0
		if isWorksheet {
			x.titleAt[start] = r.text(1)
		}
	case idSST:
		r.skip(4)
		for n := r.whole(4); n > 0 && len(r.data)+len(r.more) > 0; n-- {
			x.shared = append(x.shared, r.text(2))
		}
	case idFont:
		const missingFont, strikeOut = 4, 8 // No font has the number 4.
		if len(x.struck) == missingFont {
			x.struck = append(x.struck, false)
		}
		r.skip(2)
		x.struck = append(x.struck, r.word()&strikeOut != 0)
	case idFormat:
		id := r.word()
		x.formats[id] = r.text(2)
	case idXF:
		font, format := r.word(), r.word()
		x.looks = append(x.looks, style{format, x.formats[format], font < len(x.struck) && x.struck[font]})
	}
	return nil
}

func (x *xlsReader) readCell(r *record) error {
	switch r.id {
	case idRow:
		const zeroHeight = 0x20
		row := r.word()
		r.skip(10)
		x.hidden[row] = r.word()&zeroHeight != 0
	case idMergeCells:
		for n := r.word(); n > 0 && !r.short; n-- {
			top, bottom, left, right := r.word(), r.word(), r.word(), r.word()
			if err := x.merge(top+1, left+1, bottom+1, right+1); err != nil {
				return err
			}
		}
	case idString:
		if x.awaited {
			c := &x.cells[len(x.cells)-1]
			c.kind, c.value, x.awaited = text, r.text(2), false
		}
	case idMulRK:
		const itemSize = 6
		for row, column := r.word(), r.word(); len(r.data) >= itemSize; column++ {
			look := x.look(r.word())
			x.cells = append(x.cells, placedCell{row, column, cell{number, digits(r.packedNumber()), look}})
		}
	case idRK, idNumber, idLabel, idLabelSST, idBoolErr, idFormula:
		c := placedCell{row: r.word(), column: r.word()}
		c.style = x.look(r.word())
		c.kind, c.value = x.value(r)
		x.cells, x.awaited = append(x.cells, c), c.kind == uncomputed
	}
	return nil
}

func (x *xlsReader) look(xf int) style {
	if xf >= len(x.looks) {
		return style{}
	}
	return x.looks[xf]
}

func digits(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

// value reads what follows a cell's place and format.
func (x *xlsReader) value(r *record) (kind, string) {
	switch r.id {
	case idRK:
		return number, digits(r.packedNumber())
	case idLabel:
		return text, r.text(2)
	case idLabelSST:
		if i := r.whole(4); i < uint64(len(x.shared)) {
			return text, x.shared[i]
		}
		return text, "#REF!"
	case idBoolErr:
		code := r.whole(1)
		return truthOrError(code, r.whole(1) != 0)
	}
	const noNumber, isText, isError, isEmpty = 0xffff, 0, 2, 3
	bits := r.whole(8)
	switch result := bits & 0xff; {
	case bits>>48 != noNumber:
		return number, digits(math.Float64frombits(bits))
	case result == isText:
		return uncomputed, "" // until its String record
	case result == isEmpty:
		return text, ""
	default:
		return truthOrError(bits>>16&0xff, result == isError)
	}
}

func truthOrError(code uint64, isError bool) (kind, string) {
	if !isError {
		return boolean, strconv.FormatUint(min(code, 1), 10)
	}
	return text, cmp.Or(map[uint64]string{0: "#NULL!", 7: "#DIV/0!", 0x17: "#REF!", 0x1d: "#NAME?", 0x24: "#NUM!", 0x2a: "#N/A"}[code], "#VALUE!")
}

func (x *xlsReader) writeSheet(title string) error {
	order := func(a, b placedCell) int { return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column)) }
	slices.SortStableFunc(x.cells, order)
	for i, c := range x.cells {
		if i+1 < len(x.cells) && order(c, x.cells[i+1]) == 0 {
			continue // The last value of a cell counts.
		}
		if err := x.add(c.row+1, c.column+1, x.hidden[c.row], c.cell); err != nil {
			return err
		}
	}
	return x.endSheet(title)
}
