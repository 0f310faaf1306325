package problem

import (
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/uptime"
	"github.com/routeproof/routeproof/network"
)

// The availability of a demand's only path is a rule of its kind, and its risks make a sum, which
// is rounded like that of losses. The availability of several paths is a rule on the answer.

// targetOf returns the availability that a demand's paths must reach.
func targetOf(g *graph.Graph, d *network.Demand) uptime.Target {
	if g.Uptime == nil {
		return uptime.Target{}
	}
	return uptime.NewTarget(d.MinAvailability.Or(0))
}

// boundRisk holds a demand's only path to its availability.
func (k *Kind) boundRisk(g *graph.Graph, d *network.Demand) {
	if k.availability = targetOf(g, d); k.availability.Binds() {
		k.MaxSum[SumRisk] = int64(min(k.availability.Risk()*(1+lossMargin)*lossScale, graph.Inf/2)) + 1
	}
}

// riskAmount errs low: it spreads the risk groups, and leaves out any node at which some path ends.
func (p *Problem) riskAmount(arcs []int32) (amount int64) {
	table := p.G.Uptime
	for _, a := range arcs {
		risk, head := table.Spread(table.OfLink(p.G.Link[a])), p.G.Head[a]
		if own := table.OfNode(head); len(own) > 0 && !p.someEndsAt(head) {
			risk += table.Spread(own)
		}
		amount = min(graph.Inf, amount+int64(min(risk*(1-lossMargin)*lossScale, graph.Inf/2)))
	}
	return amount
}

func (p *Problem) someEndsAt(v int32) bool {
	for i := range p.Kinds {
		if p.Kinds[i].EndsAt(v) {
			return true
		}
	}
	return false
}

// AppendFallible appends the elements that can fail and that a path of one demand holds by using some arcs.
func (p *Problem) AppendFallible(held, arcs []int32) []int32 {
	for _, a := range arcs {
		held = append(held, p.G.Uptime.OfLink(p.G.Link[a])...)
		if head := p.G.Head[a]; !p.someEndsAt(head) {
			held = append(held, p.G.Uptime.OfNode(head)...)
		}
	}
	return held
}

// reaches reports, exactly, whether the paths of one service reach a target.
func (p *Problem) reaches(target uptime.Target, paths ...[]int32) bool {
	if !target.Binds() {
		return true
	}
	if p.meter == nil {
		p.meter = p.G.Uptime.Meter()
	}
	p.G.Meter(p.meter, paths...)
	meets, work := p.meter.Meets(target)
	p.Work += work
	return meets
}
