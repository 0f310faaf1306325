package graph

// A UnionFind keeps disjoint sets of the numbers from 0. An entry is its
// parent, or at a root the negated size of the set.
type UnionFind []int32

// NewUnionFind returns n sets of one number each.
func NewUnionFind(n int) UnionFind {
	u := make(UnionFind, n)
	u.Reset()
	return u
}

// Reset parts all sets again.
func (u UnionFind) Reset() {
	for i := range u {
		u[i] = -1
	}
}

// Find returns the root of the set that holds x.
func (u UnionFind) Find(x int32) int32 {
	for u[x] >= 0 {
		if grandparent := u[u[x]]; grandparent >= 0 {
			u[x] = grandparent
		}
		x = u[x]
	}
	return x
}

// Size returns the size of the set that holds x.
func (u UnionFind) Size(x int32) int { return int(-u[u.Find(x)]) }

// Union joins two sets, and reports whether they were apart.
func (u UnionFind) Union(x, y int32) bool {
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
