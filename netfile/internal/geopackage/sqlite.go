package geopackage

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file reads whole tables from the bytes of an SQLite database, as
// https://sqlite.org/fileformat2.html lays them out. It runs no SQL, so a file's
// views and triggers do nothing, and it reads no page twice, so its time is linear.

var errDamaged = errors.New("the GeoPackage is cut short or damaged; copy or export it again")

type database struct {
	data             []byte
	pageSize, usable int
	seen             []bool // by page
	tables           map[string]schema
}

// A schema is a table's first page, and the statement that made it.
type schema struct {
	root int64
	sql  string
}

const fileHeader = 100

func open(data []byte) (*database, error) {
	if len(data) < fileHeader {
		return nil, errDamaged
	}
	db := &database{data: data, pageSize: int(binary.BigEndian.Uint16(data[16:])), tables: map[string]schema{}}
	if db.pageSize == 1 {
		db.pageSize = 1 << 16
	}
	const leastUsable, utf8 = 480, 1
	db.usable = db.pageSize - int(data[20])
	countIsKnown := string(data[24:28]) == string(data[92:96])
	if db.usable < leastUsable || (countIsKnown && int64(binary.BigEndian.Uint32(data[28:])) > int64(len(data)/db.pageSize)) {
		return nil, errDamaged
	}
	if binary.BigEndian.Uint32(data[56:]) > utf8 {
		return nil, errors.New("the GeoPackage is in UTF-16; save it again with QGIS or ogr2ogr, which write UTF-8")
	}
	db.seen = make([]bool, len(data)/db.pageSize+1)
	return db, db.walk(1, 0, func(_ int64, values []any) error {
		if len(values) >= 5 && values[0] == "table" {
			root, _ := values[3].(int64)
			db.tables[strings.ToLower(text(values[1]))] = schema{root, text(values[4])}
		}
		return nil
	})
}

func (db *database) page(number int64) ([]byte, error) {
	if number < 1 || number >= int64(len(db.seen)) || db.seen[number] {
		return nil, errDamaged
	}
	db.seen[number] = true
	return db.data[int(number-1)*db.pageSize:][:db.usable], nil
}

// A row has a value for each column: nil, an int64, a float64, a string or a []byte.
type row struct {
	id      int64
	columns []string
	values  []any
}

func (r row) get(column string) any {
	if at := slices.IndexFunc(r.columns, func(name string) bool { return strings.EqualFold(name, column) }); at >= 0 {
		return r.values[at]
	}
	return nil
}

// each visits the rows of a table, which can be read once.
func (db *database) each(name string, visit func(row) error) error {
	table, ok := db.tables[strings.ToLower(name)]
	if !ok {
		return fmt.Errorf("%q is not a plain table of the GeoPackage; export the layers to a new one", name)
	}
	columns, key := columnsOf(table.sql)
	return db.walk(table.root, 0, func(id int64, values []any) error {
		values = append(values, make([]any, max(0, len(columns)-len(values)))...) // Columns were added later.
		if key >= 0 && values[key] == nil {
			values[key] = id
		}
		return visit(row{id, columns, values})
	})
}

func (db *database) walk(number int64, depth int, visit func(id int64, values []any) error) error {
	const interior, leaf, deepest = 5, 13, 20
	page, err := db.page(number)
	if err != nil || depth > deepest {
		return errDamaged
	}
	header := page
	if number == 1 {
		header = page[fileHeader:]
	}
	kind, count, pointers := header[0], int(binary.BigEndian.Uint16(header[3:])), header[8:]
	if kind == interior {
		pointers = header[12:]
	}
	if (kind != interior && kind != leaf) || 2*count > len(pointers) {
		return errDamaged
	}
	room := len(page) // Cells that overlap would multiply the work.
	for i := 0; i < count && err == nil; i++ {
		switch at := int(binary.BigEndian.Uint16(pointers[2*i:])); {
		case at+4 > len(page):
			err = errDamaged
		case kind == interior:
			err = db.walk(int64(binary.BigEndian.Uint32(page[at:])), depth+1, visit)
		default:
			err = db.readCell(page[at:], &room, visit)
		}
	}
	if err == nil && kind == interior {
		return db.walk(int64(binary.BigEndian.Uint32(header[8:])), depth+1, visit)
	}
	return err
}

func (db *database) readCell(cell []byte, room *int, visit func(id int64, values []any) error) error {
	size, cell := varint(cell)
	id, cell := varint(cell)
	if size < 0 || size > int64(len(db.data)) {
		return errDamaged
	}
	whole, local := int(size), int(size) // The format fixes how much of a long record stays on its page.
	if most := db.usable - 35; whole > most {
		least := (db.usable-12)*32/255 - 23
		if local = least + (whole-least)%(db.usable-4); local > most {
			local = least
		}
	}
	if *room -= local; *room < 0 || local > len(cell) {
		return errDamaged
	}
	record, next := slices.Clip(cell[:local]), cell[local:]
	for len(record) < whole {
		if len(next) < 4 {
			return errDamaged
		}
		var err error
		if next, err = db.page(int64(binary.BigEndian.Uint32(next))); err != nil {
			return err
		}
		record = append(record, next[4:min(len(next), 4+whole-len(record))]...)
	}
	values, err := decode(record)
	if err != nil {
		return err
	}
	return visit(id, values)
}

// varint returns -1 if the data ends first.
func varint(data []byte) (value int64, rest []byte) {
	for i, b := range data {
		if i == 8 {
			return value<<8 | int64(b), data[9:]
		}
		if value = value<<7 | int64(b&0x7f); b < 0x80 {
			return value, data[i+1:]
		}
	}
	return -1, nil
}

func decode(record []byte) (values []any, err error) {
	const mostColumns = 2000 // as in SQLite
	headerSize, rest := varint(record)
	if start := int64(len(record) - len(rest)); headerSize < start || headerSize > int64(len(record)) {
		return nil, errDamaged
	}
	types, body := record[len(record)-len(rest):headerSize], record[headerSize:]
	for len(types) > 0 {
		var code int64
		code, types = varint(types)
		size := (code - 12) / 2
		if code >= 0 && code < 12 {
			size = [...]int64{0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0}[code]
		}
		if code < 0 || size > int64(len(body)) || len(values) == mostColumns {
			return nil, errDamaged
		}
		values, body = append(values, valueOf(code, body[:size])), body[size:]
	}
	return values, nil
}

func valueOf(code int64, data []byte) any {
	switch {
	case code >= 12 && code%2 == 0:
		return data
	case code >= 12:
		return string(data)
	case code == 7:
		return math.Float64frombits(binary.BigEndian.Uint64(data))
	case code == 8 || code == 9:
		return code - 8
	case len(data) == 0:
		return nil
	}
	value := int64(int8(data[0]))
	for _, b := range data[1:] {
		value = value<<8 | int64(b)
	}
	return value
}

// columnsOf returns the columns of a CREATE TABLE statement, and the position of the primary key or -1.
func columnsOf(sql string) (columns []string, key int) {
	key = -1
	depth, atStart, inColumn := 0, false, false
	for sql != "" {
		var word string
		var quoted bool
		word, quoted, sql = nextWord(sql)
		bare := strings.ToUpper(word)
		if quoted {
			bare = ""
		}
		switch {
		case bare == "(":
			depth++
			atStart = depth == 1
		case bare == ")":
			depth--
		case depth != 1 || (word == "" && !quoted):
		case bare == ",":
			atStart = true
		case atStart:
			atStart, inColumn = false, !slices.Contains([]string{"CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"}, bare)
			if inColumn {
				columns = append(columns, word)
			}
		case bare == "PRIMARY" && inColumn:
			key = len(columns) - 1
		}
	}
	return columns, key
}

// nextWord returns a name, a keyword or a mark. Space and comments give an empty word.
func nextWord(sql string) (word string, quoted bool, rest string) {
	const opening, closing = "\"'`[", "\"'`]"
	switch at := strings.IndexByte(opening, sql[0]); {
	case at >= 0:
		mark := closing[at : at+1]
		end := 1
		for end < len(sql) && (sql[end] != mark[0] || strings.HasPrefix(sql[end+1:], mark)) {
			if sql[end] == mark[0] { // It is doubled.
				end++
			}
			end++
		}
		return strings.ReplaceAll(sql[1:end], mark+mark, mark), true, sql[min(end+1, len(sql)):]
	case strings.HasPrefix(sql, "--"):
		_, rest, _ = strings.Cut(sql, "\n")
		return "", false, rest
	case strings.HasPrefix(sql, "/*"):
		_, rest, _ = strings.Cut(sql, "*/")
		return "", false, rest
	}
	end := strings.IndexAny(sql, " \t\r\n(),"+opening)
	if end < 0 {
		end = len(sql)
	}
	end = max(end, 1)
	return strings.TrimSpace(sql[:end]), false, sql[end:]
}
