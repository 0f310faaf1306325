package network

import (
	"encoding/binary"
	"iter"
	"strings"
)

// Columns holds the cells of a link or a node that have no field of their own,
// such as its owner or its jitter. It is read-only, and cheap to copy.
type Columns struct {
	names *[]string // shared by the rows of a table
	cells string    // each after its length, as a varint
}

// NewColumns returns the cells, in their order.
func NewColumns(cells ...Cell) Columns {
	names, values := make([]string, len(cells)), make([]string, len(cells))
	for i, cell := range cells {
		names[i], values[i] = cell.Name, cell.Value
	}
	return NewColumnTable(names).Row(values)
}

// IsZero reports whether no cell has a value.
func (c Columns) IsZero() bool { return c.names == nil }

// All yields the name and value of each cell, empty ones included.
func (c Columns) All() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for i, rest := 0, c.cells; rest != ""; i++ {
			size, width := binary.Uvarint([]byte(rest[:min(len(rest), binary.MaxVarintLen64)]))
			end := width + int(size)
			if !yield((*c.names)[i], rest[width:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// Get returns the cell with exactly this name, or "".
func (c Columns) Get(name string) string {
	for own, value := range c.All() {
		if own == name {
			return value
		}
	}
	return ""
}

// A ColumnTable makes the Columns of many rows with hardly any allocation.
type ColumnTable struct {
	names *[]string
	block strings.Builder
}

// NewColumnTable returns a table with these columns. It takes the slice over.
func NewColumnTable(names []string) *ColumnTable { return &ColumnTable{names: &names} }

// Row copies the values of one row, of which there is one for each column.
func (t *ColumnTable) Row(values []string) Columns {
	const largestBlock = 1 << 18
	size := 0
	for _, value := range values {
		size += len(value)
	}
	if size == 0 {
		return Columns{}
	}
	if size += len(values) * binary.MaxVarintLen32; t.block.Len()+size > t.block.Cap() {
		room := max(size, min(2*t.block.Cap(), largestBlock))
		t.block = strings.Builder{}
		t.block.Grow(room)
	}
	start := t.block.Len()
	var length [binary.MaxVarintLen64]byte
	for _, value := range values {
		t.block.Write(binary.AppendUvarint(length[:0], uint64(len(value))))
		t.block.WriteString(value)
	}
	return Columns{t.names, t.block.String()[start:]}
}

// keepColumns notes the columns of the link that is being added.
func (n *Network) keepColumns(c Columns) {
	if c.IsZero() {
		return
	}
	if n.linkColumns == nil {
		n.linkColumns = make([]Columns, 0, cap(n.links))
	}
	n.linkColumns = append(n.linkColumns, make([]Columns, len(n.links)-len(n.linkColumns))...)
	n.linkColumns = append(n.linkColumns, c)
}
