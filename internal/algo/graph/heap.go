package graph

// A Heap is a 4-ary min-heap of items with int64 keys. It has no decrease-key:
// push the item again and skip the stale entry. The zero Heap is empty.
type Heap struct{ entries []heapEntry }

type heapEntry struct {
	key  int64
	item int32
}

// Len returns the number of entries.
func (h *Heap) Len() int { return len(h.entries) }

// Reset empties the heap and keeps its memory.
func (h *Heap) Reset() { h.entries = h.entries[:0] }

// Reserve empties the heap and gives it room for n entries.
func (h *Heap) Reserve(n int) { h.entries = make([]heapEntry, 0, n) }

// Min returns the least key of a heap that is not empty.
func (h *Heap) Min() int64 { return h.entries[0].key }

// Push adds an entry.
func (h *Heap) Push(key int64, item int32) {
	h.entries = append(h.entries, heapEntry{})
	e := h.entries
	i := len(e) - 1
	for i > 0 {
		parent := (i - 1) >> 2
		if e[parent].key <= key {
			break
		}
		e[i], i = e[parent], parent
	}
	e[i] = heapEntry{key, item}
}

// Pop removes and returns an entry of least key.
func (h *Heap) Pop() (key int64, item int32) {
	e := h.entries
	top, last := e[0], e[len(e)-1]
	e = e[:len(e)-1]
	h.entries = e
	i := 0
	for first := 1; first < len(e); first = i<<2 + 1 {
		least, leastKey := first, e[first].key
		if first+4 <= len(e) { // a tournament, with no branch to mispredict
			c := (*[4]heapEntry)(e[first:])
			low, high := min(c[0].key, c[1].key), min(c[2].key, c[3].key)
			left, right := less(c[1].key, c[0].key), 2+less(c[3].key, c[2].key)
			least, leastKey = first+left+(right-left)&-less(high, low), min(low, high)
		} else {
			for c := first + 1; c < len(e); c++ {
				if k := e[c].key; k < leastKey {
					least, leastKey = c, k
				}
			}
		}
		if last.key <= leastKey {
			break
		}
		e[i], i = e[least], least
	}
	if len(e) > 0 {
		e[i] = last
	}
	return top.key, top.item
}

// less returns 1 if a is less than b, and else 0.
func less(a, b int64) int {
	if a < b {
		return 1
	}
	return 0
}
