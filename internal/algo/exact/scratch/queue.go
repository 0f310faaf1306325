package scratch

import (
	"math/bits"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

const (
	ringSize    = 4096
	maxRingWalk = 6
)

// A Queue pops items in the order of their keys, and is fast when new keys lie
// a little above the last one popped. Those go to a ring of short sorted lists
// (Dial, 1969); the rest, and those for a crowded list, go to a heap.
type Queue struct {
	shift   uint
	now     int64 // the ring holds the keys whose bucket is now up to now + ringSize
	summary uint64
	used    [ringSize / 64]uint64
	first   [ringSize]int32 // valid where used
	entries []queued
	heap    graph.Heap
}

type queued struct {
	key        int64
	item, next int32
}

// Reserve gives a new queue its memory.
func (q *Queue) Reserve(s *Stock) {
	q.entries = Room[queued](s.Arcs)
	q.heap.Reserve(s.Nodes)
	clear(q.first[:])
}

// Reset empties the queue for keys from low on, most of which will be less than span ahead of the last one popped.
func (q *Queue) Reset(low, span int64) {
	for ; q.summary != 0; q.summary &= q.summary - 1 {
		q.used[bits.TrailingZeros64(q.summary)%64] = 0
	}
	q.shift = uint(bits.Len64(uint64(span) / ringSize))
	q.now, q.entries = low>>q.shift, q.entries[:0]
	q.heap.Reset()
}

// Empty reports whether no item is left.
func (q *Queue) Empty() bool { return q.summary == 0 && q.heap.Len() == 0 }

// Push adds an item.
func (q *Queue) Push(key int64, item int32) {
	bucket := key >> (q.shift & 63)
	if uint64(bucket-q.now) >= ringSize {
		q.heap.Push(key, item)
		return
	}
	slot := uint(bucket) % ringSize
	link, next := &q.first[slot], int32(graph.None)
	if word := &q.used[slot/64]; *word>>(slot%64)&1 == 0 {
		*word |= 1 << (slot % 64)
		q.summary |= 1 << (slot / 64)
	} else {
		steps := 0
		for next = *link; next != graph.None && q.entries[next].key < key; next = *link {
			steps++
			if steps > maxRingWalk {
				q.heap.Push(key, item)
				return
			}
			link = &q.entries[next].next
		}
	}
	*link = int32(len(q.entries))
	q.entries = append(q.entries, queued{key, item, next})
}

// Pop removes an item of least key from a queue that is not empty.
func (q *Queue) Pop() (key int64, item int32) {
	if q.summary == 0 {
		return q.popHeap()
	}
	slot := uint(q.now) % ringSize
	if rest := q.used[slot/64] >> (slot % 64); rest != 0 {
		slot += uint(bits.TrailingZeros64(rest))
	} else {
		after := slot/64 + 1
		word := (after + uint(bits.TrailingZeros64(bits.RotateLeft64(q.summary, -int(after))))) % 64
		slot = word*64 + uint(bits.TrailingZeros64(q.used[word]))
	}
	slot %= ringSize
	e := q.entries[q.first[slot]]
	if q.heap.Len() > 0 && q.heap.Min() < e.key {
		return q.popHeap()
	}
	q.first[slot], q.now = e.next, e.key>>(q.shift&63)
	word := q.used[slot/64] &^ (uint64(Bit(e.next == graph.None)) << (slot % 64))
	q.used[slot/64] = word
	q.summary &^= uint64(Bit(word == 0)) << (slot / 64)
	return e.key, e.item
}

func (q *Queue) popHeap() (key int64, item int32) {
	key, item = q.heap.Pop()
	q.now = max(q.now, key>>(q.shift&63))
	return key, item
}
