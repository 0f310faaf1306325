package approx

import "github.com/routeproof/routeproof/internal/algo/graph"

// A residual graph holds the arcs outside a flow as they are, and those of the
// flow reversed, at cost 0.
type residual struct {
	*graph.Graph
	of     flow
	origin []int32 // by link: the arc that it stands for
}

// What a reversed arc's delay is multiplied by.
const (
	delayForgotten = 0
	delayRefunded  = -1
)

func (s *solver) residual(f flow, reversedDelay int64) residual {
	g, on := s.G, s.load(f)
	edges, origin := make([]graph.Edge, 0, g.Arcs()), make([]int32, 0, g.Arcs())
	for a, cost := range s.Cost {
		if cost >= graph.Inf {
			continue
		}
		e := graph.Edge{From: g.Tail[a], To: g.Head[a], Cost: cost, Delay: g.Delay[a], Directed: true}
		if on[a] == 1 {
			e = graph.Edge{From: e.To, To: e.From, Delay: reversedDelay * e.Delay, Directed: true}
		}
		edges, origin = append(edges, e), append(origin, int32(a))
	}
	return residual{graph.Build(g.Nodes, edges), f, origin}
}

// apply returns the residual graph's flow with a path or a cycle added to it.
func (s *solver) apply(r residual, arcs []int32) flow {
	on := s.load(r.of)
	for _, a := range arcs {
		on[r.origin[r.Link[a]]] ^= 1
	}
	return s.unload()
}
