package splice

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/arc"
)

// findMisses lists the lone sites and the loose ends. Each is measured to the nearest thing that a wider "near" could join it to.
func (s *splicer) findMisses(sites int) {
	degree, neighbour := make([]int, len(s.Nodes)), make([]int, len(s.Nodes))
	for _, p := range s.Pieces {
		degree[p.From], degree[p.To] = degree[p.From]+1, degree[p.To]+1
		neighbour[p.From], neighbour[p.To] = p.To, p.From
	}
	nodes := indexOf(s.at)
	canSplit := slices.ContainsFunc(s.lines, func(l Line) bool { return slices.Contains(l.Ends[:], None) })
	for node, links := range degree {
		if links > 1 || (links == 1 && node < sites) {
			continue
		}
		miss := Miss{node, math.Inf(1)}
		if node >= sites {
			look := s.around(s.at[node], miss.Metres)
			if other := look.nearest(nodes, func(other int) bool { return other != node && (links == 0 || other != neighbour[node]) }); other != None {
				miss.Metres = arc.Chord(s.at[node], s.at[other])
			}
		}
		if canSplit {
			for _, c := range s.approaches(node, miss.Metres, func(line int) bool { return !s.isWhole(line) && !s.endsAt(line, node) }) {
				miss.Metres = min(miss.Metres, c.metres)
			}
		}
		if s.work < 0 { // The search was cut short.
			miss.Metres = math.Inf(1)
		}
		if node < sites {
			s.LoneSites = append(s.LoneSites, miss)
		} else {
			s.LooseEnds = append(s.LooseEnds, miss)
		}
	}
}
