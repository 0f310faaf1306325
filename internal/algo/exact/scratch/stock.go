package scratch

// Short is the room reserved for the arcs of a path, or another short list.
const Short = 24

// A Stock gives a new workspace its buffers from a few blocks that the system
// has already mapped, so that the first queries are as fast as later ones. The
// buffers are empty, and any of them still grows when a query needs more.
type Stock struct {
	Nodes, Arcs int // the room for a buffer by node, and for one by arc

	small  []int32
	large  []int64
	words  []uint64
	floats []float64
}

// NewStock returns the stock for a graph of this size.
func NewStock(nodes, arcs int) *Stock {
	return &Stock{Nodes: min(nodes, 1024) + 2, Arcs: min(arcs, 2048) + 2}
}

// Int32 gives each buffer so much room.
func (s *Stock) Int32(room int, buffers ...*[]int32) { cut(&s.small, room, buffers) }

// Int64 gives each buffer so much room.
func (s *Stock) Int64(room int, buffers ...*[]int64) { cut(&s.large, room, buffers) }

// Float64 gives each buffer so much room.
func (s *Stock) Float64(room int, buffers ...*[]float64) { cut(&s.floats, room, buffers) }

// Bitset returns an empty set with room for so many words.
func (s *Stock) Bitset(room int) Bitset {
	var words []uint64
	cut(&s.words, room, []*[]uint64{&words})
	return words
}

// Lists gives each sequence room for a list by arc.
func (s *Stock) Lists(lists ...*Lists) {
	for _, l := range lists {
		s.Int32(s.Arcs, &l.ends, &l.Items)
	}
}

// Paths returns room for the paths of one answer.
func (s *Stock) Paths() [][]int32 {
	paths := make([][]int32, 4)
	for i := range paths {
		s.Int32(2*Short, &paths[i])
	}
	return paths[:0]
}

func cut[T any](block *[]T, room int, buffers []*[]T) {
	for _, b := range buffers {
		if cap(*block) < room {
			*block = Room[T](max(room, 4096))
		}
		*b, *block = (*block)[:0:room], (*block)[room:room]
	}
}

// Room returns an empty buffer for n values, in memory that is mapped.
func Room[T any](n int) []T {
	x := make([]T, n)
	clear(x)
	return x[:0]
}
