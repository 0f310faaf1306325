package network

import (
	"errors"
	"fmt"
	"math"

	"github.com/routeproof/routeproof/internal/base/globe"
)

// HasGeometry reports whether any link has a Geometry.
func (n *Network) HasGeometry() bool { return n.geometry != nil }

// Geometry returns that of link number i, which is nil if it has none.
func (n *Network) Geometry(i int) [][2]float64 {
	if i >= len(n.geometry) {
		return nil
	}
	return n.geometry[i]
}

func checkGeometry(line [][2]float64) error {
	if len(line) == 1 {
		return errors.New("its geometry has one point; give two or more, or none")
	}
	for _, p := range line {
		if !(math.Abs(p[0]) <= 360 && math.Abs(p[1]) <= 90) {
			return fmt.Errorf("its geometry has the point %v, %v, which is not on Earth; give degrees, longitude first", p[0], p[1])
		}
	}
	return nil
}

// setGeometry gives a copy of a line to the link that is added next.
func (n *Network) setGeometry(line [][2]float64) {
	if len(line) > 0 {
		n.geometry = append(n.geometry, make([][][2]float64, len(n.links)-len(n.geometry))...)
		n.geometry = append(n.geometry, append(make([][2]float64, 0, len(line)), line...))
	}
}

// fitGeometry makes each line run from its link's first node to its second. A node
// without coordinates takes them from the first line that ends at it, and a link without a length takes its line's.
func (n *Network) fitGeometry() {
	for i, line := range n.geometry {
		if line == nil {
			continue
		}
		from, hasFrom := n.place(n.links[i].from)
		to, hasTo := n.place(n.links[i].to)
		first, last := line[0], line[len(line)-1]
		switch {
		case hasFrom && !hasTo && globe.Metres(from, last) < globe.Metres(from, first),
			hasTo && !hasFrom && globe.Metres(to, first) < globe.Metres(to, last):
			first, last = last, first
		}
		n.geometry[i] = globe.Reach(line, n.placeOr(n.links[i].from, first), n.placeOr(n.links[i].to, last))
		if n.links[i].km == 0 {
			n.links[i].km = globe.Km(n.geometry[i])
		}
	}
}

func (n *Network) place(node int32) (at globe.Point, known bool) {
	rest := n.nodeRest[node]
	if rest == nil {
		return at, false
	}
	return globe.Point{rest.Lon.value, rest.Lat.value}, rest.Lon.set
}

// placeOr returns where a node is, after putting it at a point if it was nowhere.
func (n *Network) placeOr(node int32, at globe.Point) globe.Point {
	if own, known := n.place(node); known {
		return own
	}
	if n.nodeRest[node] == nil {
		n.nodeRest[node] = &Node{ID: n.nodeIDs[node]}
	}
	n.nodeRest[node].Lon, n.nodeRest[node].Lat = Some(at[0]), Some(at[1])
	return at
}
