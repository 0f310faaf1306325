package exact

// sized returns x with length n, in new memory only if x has too little. The contents are arbitrary.
func sized[T any](x []T, n int) []T {
	if cap(x) < n {
		return make([]T, n, n+n/2+16)
	}
	return x[:n]
}

// filled is sized with every entry set to value.
func filled[T any](x []T, n int, value T) []T {
	x = sized(x, n)
	for i := range x {
		x[i] = value
	}
	return x
}

// zeroed is sized with every entry cleared.
func zeroed[T any](x []T, n int) []T {
	x = sized(x, n)
	clear(x)
	return x
}

// A shelf hands out values whose memory is reused after a reset.
type shelf[T any] struct {
	items []*T
	used  int
}

// reserve fills a new shelf with so many values.
func (p *shelf[T]) reserve(n int, prepare func(*T)) {
	values := make([]T, n)
	for i := range values {
		prepare(&values[i])
		p.items = append(p.items, &values[i])
	}
}

func (p *shelf[T]) take() *T {
	if p.used == len(p.items) {
		p.items = append(p.items, new(T))
	}
	p.used++
	return p.items[p.used-1]
}

// A marks is a set of small numbers that empties in constant time.
type marks struct {
	stamps []uint32
	now    uint32
}

// reset empties the set, and makes room for the numbers below n.
func (m *marks) reset(n int) {
	if m.now++; m.now == 0 || len(m.stamps) < n {
		m.stamps, m.now = make([]uint32, max(n+n/2, len(m.stamps))), 1
	}
}

func (m *marks) has(i int32) bool { return m.stamps[i] == m.now }

// add reports whether the number is new to the set.
func (m *marks) add(i int32) bool {
	fresh := m.stamps[i] != m.now
	m.stamps[i] = m.now
	return fresh
}

// A lists is a sequence of lists of numbers in two flat arrays.
type lists struct {
	ends  []int32 // ends[i+1] is where list i ends
	items []int32
}

func (l *lists) reset()             { l.ends, l.items = append(l.ends[:0], 0), l.items[:0] }
func (l *lists) at(i int32) []int32 { return l.items[l.ends[i]:l.ends[i+1]] }

// open returns the items added since the last call of finish.
func (l *lists) open() []int32 { return l.items[l.ends[len(l.ends)-1]:] }

// finish makes a list of the open items.
func (l *lists) finish() { l.ends = append(l.ends, int32(len(l.items))) }

// invert sets l to n lists, of which list j names the lists of src that hold j.
func (l *lists) invert(src *lists, n int) {
	l.ends, l.items = zeroed(l.ends, n+2), sized(l.items, len(src.items))
	for _, j := range src.items {
		l.ends[j+2]++
	}
	for j := 2; j < n+2; j++ {
		l.ends[j] += l.ends[j-1]
	}
	for i := range int32(len(src.ends) - 1) {
		for _, j := range src.at(i) {
			l.items[l.ends[j+1]] = i
			l.ends[j+1]++
		}
	}
}

// A bitset is a set of small numbers.
type bitset []uint64

func (b bitset) has(i int32) bool { return b[i>>6]>>(i&63)&1 != 0 }
func (b bitset) add(i int32)      { b[i>>6] |= 1 << (i & 63) }
func (b bitset) remove(i int32)   { b[i>>6] &^= 1 << (i & 63) }

// bit is 1 for true and 0 for false, without a branch.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
