package oracle

import (
	"cmp"
	"math/big"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A set holds numbers below setSize.
type set uint64

const setSize = 64

func (s set) names(name func(int) string) (names []string) {
	for i := range setSize {
		if s&(1<<i) != 0 {
			names = append(names, name(i))
		}
	}
	return names
}

type path struct {
	plan.Path
	way                       []network.Link // each as it is passed
	value                     int64
	bounded                   time.Duration // the delay of the slower way, if the demand runs both
	links, nodes, ends, risks set
}

func riskNames(net *network.Network) (names []string) {
	for _, l := range net.Links() {
		names = union(names, l.SRLGs)
	}
	for _, n := range net.Nodes() {
		names = union(names, n.SRLGs)
	}
	return names
}

// listPaths returns every loop-free path that meets the demand's exclusions and
// its bounds on hops and loss, best first.
func (q *question) listPaths(d *network.Demand) (found []*path) {
	out := map[string][]network.Link{}
	for _, l := range q.net.Links() {
		for i, way := range []network.Link{l, l.Reversed()} {
			if (i == 0 || !l.Directed) && usable(d, &way) {
				out[way.From] = append(out[way.From], way)
			}
		}
	}
	var walk func(nodes []string, links []network.Link)
	walk = func(nodes []string, links []network.Link) {
		at := nodes[len(nodes)-1]
		if slices.Contains(d.Targets(), at) {
			p := q.newPath(nodes, links)
			q.ownEnds(d, p)
			if p.bounded = p.Delay; d.BothWays {
				p.bounded = max(p.Delay, p.Delay+slowerBack(links))
			}
			if len(links) == 0 || q.admits(d, p, links) {
				found = append(found, p)
			}
			return
		}
		if len(links) > 0 && !q.passable(d, at) {
			return
		}
		for _, l := range out[at] {
			if !slices.Contains(nodes, l.To) {
				walk(append(nodes, l.To), append(links, l))
			}
		}
	}
	for _, source := range d.Sources() {
		walk([]string{source}, nil)
	}
	slices.SortStableFunc(found, func(a, b *path) int { return cmp.Compare(a.value, b.value) })
	return found
}

func slowerBack(links []network.Link) (sum time.Duration) {
	for _, l := range links {
		sum += l.Reversed().Delay - l.Delay
	}
	return sum
}

func meet(a, b []string) bool {
	return slices.ContainsFunc(a, func(name string) bool { return slices.Contains(b, name) })
}

func usable(d *network.Demand, l *network.Link) bool {
	fits := func(l network.Link) bool { return l.Capacity.Or(d.Bandwidth) >= d.Bandwidth }
	return fits(*l) && (!d.BothWays || (!l.Directed && fits(l.Reversed()))) &&
		!slices.Contains(d.AvoidLinks, l.ID) && !meet(d.AvoidTags, l.Tags) && (len(d.AnyTags) == 0 || meet(d.AnyTags, l.Tags)) &&
		!slices.ContainsFunc(d.NeedTags, func(tag string) bool { return !slices.Contains(l.Tags, tag) })
}

func (q *question) newPath(nodes []string, links []network.Link) *path {
	p := &path{Path: plan.Path{Nodes: slices.Clone(nodes), Links: []string{}}, way: slices.Clone(links)}
	var risks []string
	var cost int64
	for _, l := range links {
		i, _ := q.net.LinkIndex(l.ID)
		p.Links, p.links, risks = append(p.Links, l.ID), p.links|1<<i, append(risks, l.SRLGs...)
		cost, p.Delay = cost+decimal.Units(l.Cost, q.net.CostDecimals()), p.Delay+l.Delay
	}
	for at, id := range nodes {
		i, _ := q.net.NodeIndex(id)
		if p.nodes |= 1 << i; at == 0 || at == len(links) {
			p.ends |= 1 << i
		} else {
			risks, p.Delay = append(risks, q.net.Node(i).SRLGs...), p.Delay+q.net.Node(i).Delay.Or(0)
		}
	}
	for _, name := range risks {
		p.risks |= 1 << slices.Index(q.risks, name)
	}
	p.Cost = decimal.Value(cost, q.net.CostDecimals())
	switch q.measure {
	case network.MinDelay:
		p.value = int64(p.Delay / time.Microsecond)
	case network.MinHops:
		p.value = int64(len(links))
	default:
		p.value = cost
	}
	return p
}

func (q *question) admits(d *network.Demand, p *path, links []network.Link) bool {
	if meet(d.AvoidNodes, p.Nodes) || !meetsSums(d, p) || len(links) > d.MaxHops.Or(len(links)) ||
		meet(d.AvoidSRLGs, p.risks.names(func(i int) string { return q.risks[i] })) {
		return false
	}
	if most, bounded := d.MaxLabels.Get(); bounded && q.fewestSegments(links) > most {
		return false
	}
	most, bounded := d.MaxLoss.Get()
	return !bounded || loss(links).Cmp(decimal.Rat(most)) <= 0
}

// loss returns the percentage that the links lose together.
func loss(links []network.Link) *big.Rat {
	lost := new(big.Rat)
	for _, l := range links {
		if l.Loss > 0 {
			more := new(big.Rat).Sub(big.NewRat(100, 1), lost)
			lost.Add(lost, more.Mul(more, decimal.Rat(l.Loss)).Mul(more, big.NewRat(1, 100)))
		}
	}
	return lost
}

// visits reports whether the nodes hold the waypoints in order. A waypoint may repeat.
func visits(nodes, via []string) bool {
	last := 0
	for _, id := range via {
		at := slices.Index(nodes, id)
		if at < last {
			return false
		}
		last = at
	}
	return true
}
