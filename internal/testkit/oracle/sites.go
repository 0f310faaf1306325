package oracle

import (
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// This file has the lists of ends, the columns of nodes and links, and the fields that act on them.

var columnNames = []string{"jitter", "splices", "pmd"}

// furnish gives nodes delays and closes some to transit, and gives links lengths and columns.
func (g *Generator) furnish(nodes []network.Node, links []network.Link, s *style) {
	slow, closed := pick(g, 0, 0.3, 0.9), pick(g, 0, 0, 0.2)
	for i := range nodes {
		if g.chance(slow) {
			nodes[i].Delay = network.Some(time.Duration(g.rng.IntN(s.delays)) * pick(g, s.delayUnit, s.delayUnit, time.Microsecond))
		}
		if g.chance(closed) {
			nodes[i].Transit = network.Some(false)
		}
	}
	for i := range links {
		cells := make([]network.Cell, len(columnNames))
		for j, name := range columnNames {
			cells[j] = network.Cell{Name: name, Value: pick(g, "0", "0.1", "0.1", "0.2", "0.3", "0.30000000000000004", "1", "7")}
		}
		links[i].Columns = network.NewColumns(cells...)
		links[i].Km, links[i].ZeroKm = float64(g.rng.IntN(10))/1000, true
	}
}

func (g *Generator) siteFields() []string {
	return g.some(pick(g, 0.1, 0.3), "max_sums", "min_delay", "any_tags")
}

// listEnds turns one end of a demand into a list, or both, or neither.
func (g *Generator) listEnds(net *network.Network, d *network.Demand) {
	if !g.Sites || d.From == d.To {
		return
	}
	from, to := []string{d.From}, []string{d.To}
	for _, node := range net.Nodes() {
		if list := pick(g, &from, &to, &to); node.ID != d.From && node.ID != d.To && g.chance(0.5) {
			*list = append(*list, node.ID)
		}
	}
	if g.chance(0.25) {
		d.From, d.FromAny = "", from
	}
	if g.chance(0.4) {
		d.To, d.ToAny = "", to
	}
}

func (g *Generator) setSiteField(d *network.Demand, field string, p *path) (known bool) {
	switch field {
	case "any_tags":
		d.AnyTags = pick(g, []string{"lit", "sea"}, []string{"lit", "leased", "unused"}, []string{"lit"}, []string{"sea", "leased"})
	case "min_delay":
		d.MinDelay = network.Some(p.Delay/pick[time.Duration](g, 1, 1, 2) + pick(g, 0, 0, time.Microsecond))
	case "max_sums":
		for _, column := range append(g.some(pick(g, 0.1, 0.7), "km", "cost", "delay", "splices", "pmd"), "jitter") {
			sum, _ := columnSum(p.way, column).Float64()
			d.MaxSums = append(d.MaxSums, network.SumBound{Column: column, Most: pick(g, sum, sum, sum, 2*sum, math.Nextafter(sum, 0))})
		}
	default:
		return false
	}
	return true
}

func columnSum(links []network.Link, column string) *big.Rat {
	sum := new(big.Rat)
	for _, l := range links {
		value, _ := l.Number(column)
		sum.Add(sum, decimal.Rat(value))
	}
	return sum
}

func (q *question) node(id string) network.Node {
	i, _ := q.net.NodeIndex(id)
	return q.net.Node(i)
}

// passable reports whether a path may have a node as an inner one.
func (q *question) passable(d *network.Demand, id string) bool {
	return q.node(id).Transit.Or(true) && !slices.Contains(d.FromAny, id)
}

// meetsSums reports whether a path keeps max_sums and min_delay.
func meetsSums(d *network.Demand, p *path) bool {
	over := func(b network.SumBound) bool { return columnSum(p.way, b.Column).Cmp(decimal.Rat(b.Most)) > 0 }
	return p.Delay >= d.MinDelay.Or(0) && !slices.ContainsFunc(d.MaxSums, over)
}

// ownEnds takes from a path's ends, which other paths may share, those that it has chosen among several.
func (q *question) ownEnds(d *network.Demand, p *path) {
	for _, list := range [][]string{d.FromAny, d.ToAny} {
		for _, id := range list {
			if i, _ := q.net.NodeIndex(id); len(list) > 1 {
				p.ends &^= 1 << i
			}
		}
	}
}
