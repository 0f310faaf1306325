// Package layout gives every node of a network a place on the page.
package layout

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/network"
)

// A Basis says where the positions of a Layout come from.
type Basis string

// The bases.
const (
	Geography Basis = "geography" // the nodes' lon and lat
	Plane     Basis = "plane"     // the nodes' x and y
	Schematic Basis = "schematic" // the links alone
)

// A Layout places nodes on a plane whose y axis points down. The same network
// always gets the same layout.
type Layout struct {
	Basis  Basis
	Points []orb.Point // by node
	// Guessed counts the nodes without coordinates that were put near their neighbours.
	Guessed int
	// Projection made the points, if the basis is Geography.
	Projection Projection
}

// New lays the network out. Unless the basis is Schematic, some node must have its coordinates.
func New(net *network.Network, basis Basis) *Layout {
	if basis == Schematic {
		return &Layout{Basis: basis, Points: schematic(neighbours(net))}
	}
	l := &Layout{Basis: basis, Points: make([]orb.Point, net.NumNodes())}
	known := make([]bool, net.NumNodes())
	var given []orb.Point
	for i, node := range net.Nodes() {
		x, y := node.X, node.Y
		if basis == Geography {
			x, y = node.Lon, node.Lat
		}
		if known[i] = x.IsSet() && y.IsSet(); known[i] {
			l.Points[i] = orb.Point{x.Or(0), y.Or(0)}
			given = append(given, l.Points[i])
		}
	}
	if basis == Geography {
		l.Projection = projectionFor(given)
	}
	for i, p := range l.Points {
		if basis == Geography {
			l.Points[i] = l.Projection.Place(p)
		} else {
			l.Points[i][1] = -p[1]
		}
	}
	if l.Guessed = len(known) - len(given); l.Guessed > 0 {
		guess(l.Points, known, neighbours(net))
	}
	return l
}

// Coordinates returns the position of a node in the terms of the basis: lon and
// lat, or x and y with y pointing up.
func (l *Layout) Coordinates(node int) orb.Point {
	if l.Basis == Geography {
		return l.Projection.Invert(l.Points[node])
	}
	return orb.Point{l.Points[node][0], 0 - l.Points[node][1]}
}

// neighbours returns each node's neighbours, whatever the direction of the links.
func neighbours(net *network.Network) [][]int32 {
	next := make([][]int32, net.NumNodes())
	for i := range net.NumLinks() {
		if a, b := net.Ends(i); a != b {
			next[a], next[b] = append(next[a], int32(b)), append(next[b], int32(a))
		}
	}
	return next
}

// guess puts each node that is not known beside the mean of its placed
// neighbours. Nodes with no way to a known one go in rows below the rest.
func guess(points []orb.Point, known []bool, next [][]int32) {
	var queue []int32
	var placed orb.MultiPoint
	for v := range known {
		if known[v] {
			queue, placed = append(queue, int32(v)), append(placed, points[v])
		}
	}
	box := placed.Bound()
	step := Span(box) / 30
	if step == 0 {
		step = 1
	}
	for at := 0; at < len(queue); at++ {
		for _, v := range next[queue[at]] {
			if !known[v] {
				points[v] = around(meanOfKnown(points, known, next[v]), step, len(queue))
				known[v], queue = true, append(queue, v)
			}
		}
	}
	const perRow = 16
	stray := 0
	for v := range known {
		if !known[v] {
			row, column := stray/perRow+1, stray%perRow
			points[v] = orb.Point{box.Min[0] + 2*step*float64(column), box.Max[1] + 2*step*float64(row)}
			stray++
		}
	}
}

func meanOfKnown(points []orb.Point, known []bool, nodes []int32) orb.Point {
	var x, y, count float64
	for _, v := range nodes {
		if known[v] {
			x, y, count = x+points[v][0], y+points[v][1], count+1
		}
	}
	return orb.Point{x / count, y / count}
}

// around returns the i-th of a series of points that spread evenly over a circle.
func around(centre orb.Point, radius float64, i int) orb.Point {
	const goldenAngle = 2.399963229728653
	sin, cos := math.Sincos(goldenAngle * float64(i))
	return orb.Point{centre[0] + radius*cos, centre[1] + radius*sin}
}

// Separate moves nodes that share a point slightly apart, so that zooming in
// shows each of them.
func (l *Layout) Separate() {
	step := Span(orb.MultiPoint(l.Points).Bound()) / 400
	if step == 0 {
		step = 0.01
	}
	seen := make(map[orb.Point]int, len(l.Points))
	for i, p := range l.Points {
		if before := seen[p]; before > 0 {
			l.Points[i] = around(p, step*math.Sqrt(float64(before)), before)
		}
		seen[p]++
	}
}

// Span returns the longer side of a box.
func Span(box orb.Bound) float64 { return max(box.Max[0]-box.Min[0], box.Max[1]-box.Min[1]) }
