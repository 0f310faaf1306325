// Package unionfind keeps disjoint sets of numbers.
package unionfind

// Sets holds disjoint sets of the numbers from 0. An entry is its
// parent, or at a root the negated size of the set.
type Sets []int32

// New returns n sets of one number each.
func New(n int) Sets {
	u := make(Sets, n)
	u.Reset()
	return u
}

// Reset parts all sets again.
func (u Sets) Reset() {
	for i := range u {
		u[i] = -1
	}
}

// Find returns the root of the set that holds x.
func (u Sets) Find(x int32) int32 {
	for u[x] >= 0 {
		if grandparent := u[u[x]]; grandparent >= 0 {
			u[x] = grandparent
		}
		x = u[x]
	}
	return x
}

// Size returns the size of the set that holds x.
func (u Sets) Size(x int32) int { return int(-u[u.Find(x)]) }

// Union joins two sets, and reports whether they were apart.
func (u Sets) Union(x, y int32) bool {
	x, y = u.Find(x), u.Find(y)
	if x == y {
		return false
	}
	if u[x] > u[y] {
		x, y = y, x
	}
	u[x] += u[y]
	u[y] = x
	return true
}
