// Package lp holds the project's simplex methods. Each keeps a dense inverse
// over just the rows that are tight, which is small in the programs here.
//
//   - [Program] is the general one, for cutting planes and branching: a dual simplex that goes on from its last basis after any change.
//   - [Grouped] is for column generation with thousands of groups, such as demands, which it keeps out of the inverse.
//   - [Master] is for the path engine, whose programs have a few groups and last microseconds. It allocates nothing, and gives the same bits on every processor.
//
// The arithmetic is floating point, so values and duals are only a guide. The
// exceptions are [Program.Bound] and the status [Infeasible], which allow for rounding.
package lp

import "slices"

const (
	none = -1

	leastPivot = 1e-7
	negligible = 1e-12
)

// An entry is a number of a sparse vector.
type entry struct {
	place int32
	value float64
}

// addMultiple adds times·from to to. The conversion rounds the product, so that every processor gives the same sum.
func addMultiple(to, from []float64, times float64) {
	from = from[:len(to)]
	i := 0
	for ; i+4 <= len(to); i += 4 {
		t, f := (*[4]float64)(to[i:]), (*[4]float64)(from[i:])
		t[0] += float64(times * f[0])
		t[1] += float64(times * f[1])
		t[2] += float64(times * f[2])
		t[3] += float64(times * f[3])
	}
	for ; i < len(to); i++ {
		to[i] += float64(times * from[i])
	}
}

// dot keeps four sums, so that no addition waits for the one before.
func dot(row []float64, entries []entry) float64 {
	var a, b, c, d float64
	for ; len(entries) >= 4; entries = entries[4:] {
		a += row[entries[0].place] * entries[0].value
		b += row[entries[1].place] * entries[1].value
		c += row[entries[2].place] * entries[2].value
		d += row[entries[3].place] * entries[3].value
	}
	for _, e := range entries {
		a += row[e.place] * e.value
	}
	return a + b + c + d
}

// zeroed returns n zeros, in the memory of s if it is large enough.
func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
