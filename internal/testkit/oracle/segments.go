package oracle

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// This file has the routers' metrics and labels, and max_labels.

// number gives a network some of: metrics with ties and zeros, node SIDs and link labels.
func (g *Generator) number(nodes []network.Node, links []network.Link) {
	metrics := pick(g, nil, nil, []float64{1}, []float64{1, 2, 3}, []float64{0.1, 0.2, 0.3, 0.30000000000000004}, []float64{0, 1, 1, 2}, []float64{1, 2, 4, 8, 16})
	uneven, sids, labels := pick(g, 0, 0, 0.3), pick(g, 0, 0, 0.8, 1), pick(g, 0, 0, 0.3, 0.8, 1)
	for i := range nodes {
		if g.chance(sids) {
			nodes[i].SID = network.Some(uint32(16000 + i))
		}
	}
	for i := range links {
		l := &links[i]
		if metrics != nil {
			l.IGP = network.Some(pick(g, metrics...))
		}
		if metrics != nil && g.chance(uneven) {
			l.IGPBack = network.Some(pick(g, metrics...))
		}
		if g.chance(labels) {
			l.Label = uint32(24000 + 2*i)
		}
		if g.chance(labels) {
			l.LabelBack = uint32(24001 + 2*i)
		}
	}
}

// An igp is how routers forward.
type igp struct {
	net              *network.Network
	ways             []network.Link // each direction of each link
	distance         map[[2]string]int64
	anySID, anyLabel bool
}

const noSegments = math.MaxInt32

func metric(l network.Link) int64 {
	const places = 6
	there, _ := l.Metrics()
	return decimal.Units(there, places)
}

func newIGP(net *network.Network) *igp {
	g := &igp{net: net, distance: map[[2]string]int64{}}
	for _, l := range net.Links() {
		g.anyLabel = g.anyLabel || l.Label != 0 || l.LabelBack != 0
		for i, way := range []network.Link{l, l.Reversed()} {
			if l.From != l.To && (i == 0 || !l.Directed) {
				g.ways = append(g.ways, way)
			}
		}
	}
	for _, target := range net.Nodes() {
		g.anySID, g.distance[[2]string{target.ID, target.ID}] = g.anySID || target.SID.IsSet(), 0
		for changed := true; changed; {
			changed = false
			for _, l := range g.ways {
				old, known := g.distance[[2]string{l.From, target.ID}]
				if sum, leads := g.over(l, target.ID); leads && (!known || sum < old) {
					g.distance[[2]string{l.From, target.ID}], changed = sum, true
				}
			}
		}
	}
	return g
}

// over returns the length of the shortest known way to a target that starts with a link.
func (g *igp) over(l network.Link, target string) (length int64, leads bool) {
	rest, leads := g.distance[[2]string{l.To, target}]
	return metric(l) + rest, leads
}

// forced reports whether a node segment holds every packet to a stretch.
func (g *igp) forced(stretch []network.Link) bool {
	target := stretch[len(stretch)-1].To
	for _, taken := range stretch {
		var nextHops []string
		for _, l := range g.ways {
			if l.From != taken.From {
				continue
			}
			if length, leads := g.over(l, target); leads && length == g.distance[[2]string{l.From, target}] {
				nextHops = append(nextHops, l.ID)
			}
		}
		head, _ := g.net.NodeIndex(taken.To)
		if !slices.Equal(nextHops, []string{taken.ID}) || g.anySID && !g.net.Node(head).SID.IsSet() {
			return false
		}
	}
	return true
}

// fewestSegments returns the fewest segments that name a path, by trying every way to cut it, or noSegments.
func (q *question) fewestSegments(way []network.Link) int {
	if q.igp == nil {
		q.igp = newIGP(q.net)
	}
	fewest := []int{0} // by the length of a start of the path
	for end := 1; end <= len(way); end++ {
		least := noSegments
		for start := range end {
			byLink := start == end-1 && (way[start].Label != 0 || !q.igp.anyLabel)
			if fewest[start]+1 < least && (byLink || q.igp.forced(way[start:end])) {
				least = fewest[start] + 1
			}
		}
		fewest = append(fewest, least)
	}
	return fewest[len(way)]
}
