// Package scratch holds the containers in which the engine's stages keep their
// memory from one query to the next, so that a query allocates nothing.
package scratch

// Sized returns x with length n, in new memory only if x has too little. The contents are arbitrary.
func Sized[T any](x []T, n int) []T {
	if cap(x) < n {
		return make([]T, n, n+n/2+16)
	}
	return x[:n]
}

// Filled is Sized with every entry set to value.
func Filled[T any](x []T, n int, value T) []T {
	x = Sized(x, n)
	for i := range x {
		x[i] = value
	}
	return x
}

// Zeroed is Sized with every entry cleared.
func Zeroed[T any](x []T, n int) []T {
	x = Sized(x, n)
	clear(x)
	return x
}

// An Arena hands out values whose memory is reused after a reset.
type Arena[T any] struct {
	items []*T
	Used  int // lower it to take back the latest values
}

// Reserve fills a new Arena with so many values.
func (p *Arena[T]) Reserve(n int, prepare func(*T)) {
	values := make([]T, n)
	for i := range values {
		prepare(&values[i])
		p.items = append(p.items, &values[i])
	}
}

// All returns the values that are in use.
func (p *Arena[T]) All() []*T { return p.items[:p.Used] }

// Take returns a value, with whatever its last user left in it.
func (p *Arena[T]) Take() *T {
	if p.Used == len(p.items) {
		p.items = append(p.items, new(T))
	}
	p.Used++
	return p.items[p.Used-1]
}

// A Marks is a set of small numbers that empties in constant time.
type Marks struct {
	stamps []uint32
	now    uint32
}

// Reset empties the set, and makes room for the numbers below n.
func (m *Marks) Reset(n int) {
	m.now++
	if m.now == 0 || len(m.stamps) < n {
		m.stamps, m.now = make([]uint32, max(n+n/2, len(m.stamps))), 1
	}
}

// Has reports whether a number is in the set.
func (m *Marks) Has(i int32) bool { return m.stamps[i] == m.now }

// Add puts a number in the set.
func (m *Marks) Add(i int32) { m.stamps[i] = m.now }

// A Lists is a sequence of lists of numbers in two flat arrays.
type Lists struct {
	ends  []int32 // ends[i+1] is where list i ends
	Items []int32
}

// Reset removes all lists.
func (l *Lists) Reset() { l.ends, l.Items = append(l.ends[:0], 0), l.Items[:0] }

// At returns list i.
func (l *Lists) At(i int32) []int32 { return l.Items[l.ends[i]:l.ends[i+1]] }

// Open returns the items added since the last call of Finish.
func (l *Lists) Open() []int32 { return l.Items[l.ends[len(l.ends)-1]:] }

// Discard drops the open items.
func (l *Lists) Discard() { l.Items = l.Items[:l.ends[len(l.ends)-1]] }

// Finish makes a list of the open items.
func (l *Lists) Finish() { l.ends = append(l.ends, int32(len(l.Items))) }

// Invert sets l to n lists, of which list j names the lists of src that hold j.
func (l *Lists) Invert(src *Lists, n int) {
	l.ends, l.Items = Zeroed(l.ends, n+2), Sized(l.Items, len(src.Items))
	for _, j := range src.Items {
		l.ends[j+2]++
	}
	for j := 2; j < n+2; j++ {
		l.ends[j] += l.ends[j-1]
	}
	for i := range int32(len(src.ends) - 1) {
		for _, j := range src.At(i) {
			l.Items[l.ends[j+1]] = i
			l.ends[j+1]++
		}
	}
}

// A Bitset is a set of small numbers.
type Bitset []uint64

// Has reports whether a number is in the set.
func (b Bitset) Has(i int32) bool { return b[i>>6]>>(i&63)&1 != 0 }

// Add puts a number in the set.
func (b Bitset) Add(i int32) { b[i>>6] |= 1 << (i & 63) }

// Remove takes a number from the set.
func (b Bitset) Remove(i int32) { b[i>>6] &^= 1 << (i & 63) }

// Bit is 1 for true and 0 for false, without a branch.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Paths returns n paths, with the memory of those that were there before.
func Paths(paths [][]int32, n int) [][]int32 {
	paths = paths[:cap(paths)]
	if len(paths) < n {
		paths = append(paths, make([][]int32, n-len(paths))...)
	}
	return paths[:n]
}
