package routing

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Load is the bandwidth that is booked on each arc of one topology. It counts
// whole bits a second, so that adding and taking away leave no trace.
type Load struct {
	g      *graph.Graph
	booked []int64
}

// NewLoad returns a load with nothing booked.
func (t *Topology) NewLoad() *Load { return &Load{t.g, make([]int64, t.g.Arcs())} }

// bits turns Mbit/s into bit/s. The cap, of 17 Tbit/s, keeps the sum of half a million from overflowing.
func bits(bandwidth float64) int64 { return int64(math.Round(min(bandwidth*1e6, 1<<44))) }

// Add books Mbit/s on arcs.
func (l *Load) Add(arcs []int32, bandwidth float64) { l.change(arcs, bits(bandwidth)) }

// Remove undoes Add.
func (l *Load) Remove(arcs []int32, bandwidth float64) { l.change(arcs, -bits(bandwidth)) }

func (l *Load) change(arcs []int32, by int64) {
	for _, a := range arcs {
		l.booked[a] += by
	}
}

// Clone returns a copy.
func (l *Load) Clone() *Load { return &Load{l.g, slices.Clone(l.booked)} }

// room returns the Mbit/s that are left on an arc.
func (l *Load) room(a int32) float64 {
	if l.booked[a] == 0 {
		return min(l.g.Capacity[a], unlimited)
	}
	return min(max(0, math.Round(l.g.Capacity[a]*1e6)-float64(l.booked[a]))/1e6, unlimited)
}

// Short returns the id of the first link that lacks room for the bandwidth on one of the arcs, or "".
func (l *Load) Short(arcs []int32, bandwidth float64) (link string) {
	for _, a := range arcs {
		if l.room(a) < bandwidth {
			return l.g.Net.LinkID(int(l.g.Link[a]))
		}
	}
	return ""
}

// roomOn returns the Mbit/s that are left for a step of a plane.
func (l *Load) roomOn(p *Plane, s step) float64 {
	if len(p.carriers[s]) == 0 {
		return 0
	}
	room := unlimited
	for _, a := range p.carriers[s] {
		room = min(room, l.room(a))
	}
	return room
}
