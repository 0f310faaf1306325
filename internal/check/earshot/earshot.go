// Package earshot says which nodes lie within a radius of which. It serves the
// verifier and the replay of failures, so no solver may use it.
package earshot

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/routeproof/routeproof/network"
)

// A Map holds the positions of a network's nodes, in metres.
type Map struct {
	// Slack is how far rounding can put a distance out.
	Slack float64

	at [][3]float64
	// tree is a k-d tree: the middle node of a span splits it on the axis noted for that place.
	tree []int
	axis []uint8
}

// New reads x and y if every node has them, and otherwise lon and lat, which it
// puts on a sphere of the Earth's mean radius. Distances are straight lines.
func New(net *network.Network) (*Map, error) {
	const earth, degree = 6371008.8, math.Pi / 180
	planar, global := true, true
	for _, node := range net.Nodes() {
		planar, global = planar && node.X.IsSet(), global && node.Lon.IsSet()
	}
	if net.NumNodes() == 0 || !planar && !global {
		return nil, errors.New("a broadcast needs nodes that all have x and y, or all have lon and lat")
	}
	m := &Map{axis: make([]uint8, net.NumNodes())}
	for i, node := range net.Nodes() {
		at := [3]float64{node.X.Or(0), node.Y.Or(0)}
		if lon, lat := node.Lon.Or(0)*degree, node.Lat.Or(0)*degree; !planar {
			ring := earth * math.Cos(lat)
			at = [3]float64{ring * math.Cos(lon), ring * math.Sin(lon), earth * math.Sin(lat)}
		}
		m.at, m.tree = append(m.at, at), append(m.tree, i)
		m.Slack = max(m.Slack, 4e-15*length(at[0], at[1], at[2]))
	}
	m.build(0, len(m.tree))
	return m, nil
}

func length(x, y, z float64) float64 { return math.Sqrt(x*x + y*y + z*z) }

// leaf is the longest span that is not split.
const leaf = 16

func (m *Map) build(lo, hi int) {
	if hi-lo <= leaf {
		return
	}
	span, mid, widest := m.tree[lo:hi], (lo+hi)/2, -1.0
	for axis := range uint8(3) {
		least, most := math.Inf(1), math.Inf(-1)
		for _, v := range span {
			least, most = min(least, m.at[v][axis]), max(most, m.at[v][axis])
		}
		if most-least > widest {
			m.axis[mid], widest = axis, most-least
		}
	}
	axis := m.axis[mid]
	slices.SortFunc(span, func(u, v int) int { return cmp.Compare(m.at[u][axis], m.at[v][axis]) })
	m.build(lo, mid)
	m.build(mid+1, hi)
}

// Distance returns the distance between two nodes.
func (m *Map) Distance(u, v int) float64 {
	p, q := &m.at[u], &m.at[v]
	return length(p[0]-q[0], p[1]-q[1], p[2]-q[2])
}

// Within appends the nodes at most radius from u, which may include u.
func (m *Map) Within(list []int, u int, radius float64) []int {
	return m.search(list, u, radius, 0, len(m.tree))
}

func (m *Map) search(list []int, u int, radius float64, lo, hi int) []int {
	if hi-lo <= leaf {
		for _, v := range m.tree[lo:hi] {
			if m.Distance(u, v) <= radius {
				list = append(list, v)
			}
		}
		return list
	}
	mid := (lo + hi) / 2
	past := m.at[u][m.axis[mid]] - m.at[m.tree[mid]][m.axis[mid]]
	if past <= radius {
		list = m.search(list, u, radius, lo, mid)
	}
	if -past <= radius {
		list = m.search(list, u, radius, mid+1, hi)
	}
	return m.search(list, u, radius, mid, mid+1)
}

// Flood reports which nodes get a message from source, when each passes it on as
// far as its radius says. A node with a negative radius is silent.
func (m *Map) Flood(source int, radius func(node int) float64) []bool {
	has, order := make([]bool, len(m.at)), []int{source}
	has[source] = true
	var disc []int
	for i := 0; i < len(order) && len(order) < len(has); i++ {
		r := radius(order[i])
		if r < 0 {
			continue
		}
		disc = m.Within(disc[:0], order[i], r)
		for _, v := range disc {
			if !has[v] {
				has[v], order = true, append(order, v)
			}
		}
	}
	return has
}
