package answer

import (
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// AddAllRoundTrips is AddRoundTrips for every result of a plan.
func AddAllRoundTrips(p *plan.Plan) {
	p.Options.RoundTrip = true
	for i := range p.Results {
		AddRoundTrips(p.Network, &p.Results[i])
	}
}

// AddRoundTrips gives each path of a result the time there and back over
// its own links. A path with a one-way link, or an unknown delay, has none.
func AddRoundTrips(net *network.Network, r *plan.Result) {
	addRoundTrips(net, r.Paths)
	if r.Moved != nil {
		addRoundTrips(net, r.Moved.Paths)
	}
	for i := range r.Alternatives {
		addRoundTrips(net, r.Alternatives[i].Paths)
	}
}

func addRoundTrips(net *network.Network, paths []plan.Path) {
	for i := range paths {
		path := &paths[i]
		// Twice the delay is right for the nodes, and for each link that is as fast both ways.
		total, known := 2*path.Delay, !path.DelayUnknown
		for hop, id := range path.Links {
			number, _ := net.LinkIndex(id)
			link := net.Link(number)
			slowerBack := link.DelayBack.Or(link.Delay) - link.Delay
			if link.From != path.Nodes[hop] {
				slowerBack = -slowerBack
			}
			total += slowerBack
			known = known && !link.Directed && !link.DelayUnknown
		}
		if known {
			path.RoundTrip = network.Some(total)
		}
	}
}
