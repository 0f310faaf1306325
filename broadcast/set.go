package broadcast

import "math/bits"

// setSize is the number of members that a set can hold.
const setSize = 128

// A set holds numbers below setSize, in two registers.
type set struct{ lo, hi uint64 }

func single(i int) set {
	if i < 64 {
		return set{lo: 1 << (i & 63)}
	}
	return set{hi: 1 << (i & 63)}
}

func (s set) or(t set) set      { return set{s.lo | t.lo, s.hi | t.hi} }
func (s set) and(t set) set     { return set{s.lo & t.lo, s.hi & t.hi} }
func (s set) without(t set) set { return set{s.lo &^ t.lo, s.hi &^ t.hi} }
func (s set) empty() bool       { return s.lo|s.hi == 0 }
func (s set) has(i int) bool    { return s.meets(single(i)) }
func (s set) meets(t set) bool  { return !s.and(t).empty() }
func (s set) within(t set) bool { return s.without(t).empty() }

// all yields the members in rising order.
func (s set) all(yield func(int) bool) {
	for base, word := range [2]uint64{s.lo, s.hi} {
		for ; word != 0; word &= word - 1 {
			if !yield(base<<6 | bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// appendTo appends the members in rising order.
func (s set) appendTo(list []int) []int {
	for i := range s.all {
		list = append(list, i)
	}
	return list
}
