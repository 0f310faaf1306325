// Package apart measures how close cables come on the ground. It finds the closest
// approach of some paths (zone.go), the links that two paths may not use together
// under a min_separation (conflicts.go), and a network's shared corridors (ducts.go).
package apart

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"

	"github.com/routeproof/routeproof/network"
)

// A Map holds a network on the unit sphere. It reads a link when that is first
// used, and keeps what it learns. It is safe for concurrent use.
type Map struct {
	net   *network.Network
	lines []atomic.Pointer[[1]*line] // by link
	sites func() []s2.Point          // by node; the origin if it has no coordinates
	index func() (subtree, []int32)  // over the links that have a line, which it lists

	mu     sync.Mutex
	nearby map[s1.ChordAngle]*nearby
}

// NewMap returns the map of a network.
func NewMap(net *network.Network) *Map {
	m := &Map{net: net, lines: make([]atomic.Pointer[[1]*line], net.NumLinks()), nearby: map[s1.ChordAngle]*nearby{}}
	m.sites, m.index = sync.OnceValue(m.placeNodes), sync.OnceValues(m.indexLinks)
	return m
}

func pointOf(lon, lat float64) s2.Point { return s2.PointFromLatLng(s2.LatLngFromDegrees(lat, lon)) }

func (m *Map) placeNodes() []s2.Point {
	sites := make([]s2.Point, m.net.NumNodes())
	for i, node := range m.net.Nodes() {
		if node.Lon.IsSet() {
			sites[i] = pointOf(node.Lon.Or(0), node.Lat.Or(0))
		}
	}
	return sites
}

// whole returns a link as one piece: its geometry, or else the straight line. Without coordinates it has none.
func (m *Map) whole(link int32) []*line {
	if known := m.lines[link].Load(); known != nil {
		return known[:]
	}
	geometry := m.net.Geometry(int(link))
	points := make([]s2.Point, len(geometry))
	for i, at := range geometry {
		points[i] = pointOf(at[0], at[1])
	}
	if geometry == nil {
		from, to := m.net.Ends(int(link))
		points = []s2.Point{m.sites()[from], m.sites()[to]}
		if slices.Contains(points, s2.Point{}) {
			return nil
		}
	}
	pieces := &[1]*line{newLine(points)}
	m.lines[link].Store(pieces)
	return pieces[:]
}

// indexLinks orders the links along a space-filling curve, so that each range of them is compact.
func (m *Map) indexLinks() (subtree, []int32) {
	var links []int32
	cells := make([]s2.CellID, len(m.lines))
	for link := range int32(len(m.lines)) {
		for _, l := range m.whole(link) {
			links, cells[link] = append(links, link), s2.CellFromPoint(l.points[len(l.points)/2]).ID()
		}
	}
	if links == nil {
		return subtree{}, nil
	}
	slices.SortFunc(links, func(a, b int32) int { return cmp.Compare(cells[a], cells[b]) })
	return newTree(len(links), func(i int) box { return *m.whole(links[i])[0].bounds() }), links
}

// The cache holds so many distances, and so many pairs of links for each.
const (
	mostDistances = 8
	mostPairs     = 4 << 20
)

// A nearby lists, for each link, those that come closer to it than one distance.
type nearby struct {
	*Map
	limit  s1.ChordAngle
	byLink []atomic.Pointer[[]int32]
	pairs  atomic.Int64
}

func (m *Map) within(limit s1.ChordAngle) *nearby {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.nearby[limit] == nil {
		if len(m.nearby) == mostDistances {
			clear(m.nearby)
		}
		m.nearby[limit] = &nearby{Map: m, limit: limit, byLink: make([]atomic.Pointer[[]int32], len(m.lines))}
	}
	return m.nearby[limit]
}

// of returns the links near one, in order and with itself.
func (n *nearby) of(link int32) (near []int32) {
	if known := n.byLink[link].Load(); known != nil {
		return *known
	}
	tree, links := n.index()
	own := n.whole(link)
	for _, l := range own {
		tree.near(l.bounds(), n.limit, func(i int) {
			if other := links[i]; other == link || closer(own, n.whole(other), n.limit) {
				near = append(near, other)
			}
		})
	}
	slices.Sort(near)
	if n.pairs.Add(int64(len(near))) < mostPairs {
		n.byLink[link].Store(&near)
	}
	return near
}

// closer reports whether two sets of pieces come closer than the limit.
func closer(a, b []*line, limit s1.ChordAngle) bool {
	m := meeting{distance: limit, enough: limit}
	for _, x := range a {
		for _, y := range b {
			if m.lines(x, y) {
				return true
			}
		}
	}
	return false
}
