package approx

import (
	"math"
	"math/bits"
)

// A wide is a signed 128-bit integer, which a cost times a delay needs. With
// two numbers that are not negative as its halves, it orders them as a pair.
type wide struct {
	hi int64
	lo uint64
}

// unreached is above every sum of weights.
func unreached() wide { return wide{hi: math.MaxInt64} }

func pair(first, second int64) wide { return wide{first, uint64(second)} }

func mul(a, b int64) wide {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return wide{int64(hi) - a>>63&b - b>>63&a, lo}
}

func (a wide) add(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return wide{a.hi + b.hi + int64(carry), lo}
}

func (a wide) sub(b wide) wide {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return wide{a.hi - b.hi - int64(borrow), lo}
}

func (a wide) less(b wide) bool { return a.hi < b.hi || a.hi == b.hi && a.lo < b.lo }

// div rounds down. Neither number may be negative.
func (a wide) div(b int64) wide {
	lo, _ := bits.Div64(uint64(a.hi%b), a.lo, uint64(b))
	return wide{a.hi / b, lo}
}

// ceilDiv rounds up, for a quotient that fits an int64.
func (a wide) ceilDiv(b int64) int64 { return int64(a.add(pair(0, b-1)).div(b).lo) }

// A wideHeap is a binary min-heap of items with wide keys.
type wideHeap []wideEntry

type wideEntry struct {
	key  wide
	item int32
}

func (h *wideHeap) push(key wide, item int32) {
	*h = append(*h, wideEntry{})
	e := *h
	i := len(e) - 1
	for ; i > 0 && key.less(e[(i-1)/2].key); i = (i - 1) / 2 {
		e[i] = e[(i-1)/2]
	}
	e[i] = wideEntry{key, item}
}

func (h *wideHeap) pop() (key wide, item int32) {
	e, size := *h, len(*h)-1
	top, last := e[0], e[size]
	i := 0
	for child := 1; child < size; i, child = child, 2*child+1 {
		if child+1 < size && e[child+1].key.less(e[child].key) {
			child++
		}
		if !e[child].key.less(last.key) {
			break
		}
		e[i] = e[child]
	}
	e[i], *h = last, e[:size]
	return top.key, top.item
}
