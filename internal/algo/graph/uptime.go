package graph

import "github.com/routeproof/routeproof/internal/algo/uptime"

// Meter gives a meter of the graph's Uptime the service of some whole paths.
func (g *Graph) Meter(m *uptime.Meter, paths ...[]int32) {
	m.Reset(len(paths))
	for i, path := range paths {
		for hop, a := range path {
			m.Hold(i, g.Uptime.OfLink(g.Link[a]))
			if hop > 0 {
				m.Hold(i, g.Uptime.OfNode(g.Tail[a]))
			}
		}
	}
}
