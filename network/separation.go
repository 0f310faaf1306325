package network

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// DefaultEndRadius is the EndRadius, in metres, of a demand that gives none.
const DefaultEndRadius = 500

// A Separation is what a demand, or the rows of a group together, ask of their paths on the ground.
type Separation struct {
	// Metres is the least distance between two paths. 0 asks nothing.
	Metres float64
	// The parts of every path within EndRadius metres of one of the Ends are ignored.
	EndRadius float64
	Ends      []string
}

// SeparationOf returns the largest MinSeparation of the rows and their smallest EndRadius, about all their ends.
// A row that has neither field has no say in the radius.
func SeparationOf(rows ...*Demand) Separation {
	s := Separation{EndRadius: math.Inf(1)}
	for _, d := range rows {
		s.Metres, s.Ends = max(s.Metres, d.MinSeparation.value), slices.Concat(s.Ends, d.Sources(), d.Targets())
		if d.MinSeparation.value > 0 || d.EndRadius.set {
			s.EndRadius = min(s.EndRadius, d.EndRadius.Or(DefaultEndRadius))
		}
	}
	if math.IsInf(s.EndRadius, 1) {
		s.EndRadius = DefaultEndRadius
	}
	slices.Sort(s.Ends)
	s.Ends = slices.Compact(s.Ends)
	return s
}

// checkSeparation refuses a separation that the network cannot measure.
func (n *Network) checkSeparation(d *Demand) error {
	if err := errors.Join(amount("min_separation", d.MinSeparation.value), amount("end_radius", d.EndRadius.value)); err != nil || d.MinSeparation.value == 0 {
		return err
	}
	n.placeOnce.Do(func() {
		for _, link := range n.links {
			for _, node := range [...]int32{link.from, link.to} {
				if _, known := n.place(node); !known && n.unplaced == "" {
					n.unplaced = n.nodeIDs[node]
				}
			}
		}
	})
	if n.unplaced != "" {
		return fmt.Errorf("min_separation needs coordinates, but node %q has none; give each node a lon and a lat, or each link a geometry", n.unplaced)
	}
	return nil
}
