package answer

import (
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// AddAvailability gives an answered result and each of its paths their availability, if the network has any.
func AddAvailability(g *graph.Graph, r *plan.Result) {
	if g.Uptime == nil || !r.Status.Answered() || len(r.Paths) == 0 {
		return
	}
	meter := g.Uptime.Meter()
	defer meter.Release()
	arcs := make([][]int32, len(r.Paths))
	for i := range r.Paths {
		arcs[i] = g.Chain(g.Node(r.Paths[i].Nodes[0]), r.Paths[i].Links)
		g.Meter(meter, arcs[i])
		figure, _ := meter.Figure()
		r.Paths[i].Availability = network.Some(figure.Percent)
	}
	g.Meter(meter, arcs...)
	if figure, known := meter.Figure(); known {
		r.Availability, r.DowntimeMinutes = network.Some(figure.Percent), network.Some(figure.Minutes)
	}
}
