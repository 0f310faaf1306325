package backbone

import (
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func (p *problem) plan(result plan.Result, elapsed time.Duration) *plan.Plan {
	if p.Timings {
		result.SolveSeconds = network.Some(elapsed.Seconds())
	}
	return plan.New(plan.KindBackbone, p.net, p.record(), []plan.Result{result})
}

// result words an outcome. stopped says that the time ran out.
func (p *problem) result(out outcome, stopped bool) plan.Result {
	d := out.design
	switch {
	case d == nil && out.bound >= p.ceiling:
		return plan.Result{Status: plan.Infeasible, Reason: p.exhausted()}
	case d == nil && stopped:
		return plan.Result{Status: plan.Unknown, LowerBound: p.value(out.bound), Reason: &plan.Reason{
			Code: plan.ReasonTime, Message: "The run ended before a backbone was found. Allow more time.",
		}}
	case d == nil:
		return plan.Result{Status: plan.Unknown, LowerBound: p.value(out.bound), Reason: &plan.Reason{
			Code: plan.ReasonNotFound, Message: "The search found no " + p.wanted() + ", and no proof that there is none. A time limit lets it go on.",
		}}
	}
	r := plan.Result{Status: plan.Feasible, Cost: p.value(d.cost), LowerBound: p.value(out.bound)}
	r.Backbone = p.describe(d)
	switch {
	case !p.fits(d):
		r.Status, r.LowerBound = plan.Relaxed, p.value(min(out.bound, p.ceiling))
		r.Reason = &plan.Reason{
			Code:    plan.ReasonExceeded,
			Message: fmt.Sprintf("The delays add up to %s ms, above the budget of %s ms.", millis(d.delay), millis(p.budget)),
			Excess:  []plan.Excess{{Field: "max_total_delay", Bound: float64(p.budget) / 1000, Value: float64(d.delay) / 1000}},
		}
	case out.bound >= d.cost:
		r.Status, r.LowerBound = plan.Optimal, r.Cost
	}
	return r
}

func (p *problem) describe(d *design) plan.Backbone {
	b := plan.Backbone{Links: make([]string, len(d.links)), Inner: []string{}}
	numbers := make([]int32, len(d.links))
	var linkCost, delay int64
	for i, l := range d.links {
		numbers[i] = p.origin[l]
		linkCost += p.links[l].Cost
	}
	slices.Sort(numbers)
	for i, number := range numbers {
		l := p.net.Link(int(number))
		b.Links[i] = l.ID
		delay += slowerWay(&l)
	}
	for v, paid := range d.core {
		if paid {
			b.Inner = append(b.Inner, p.net.NodeID(v))
		}
	}
	b.LinkCost, b.NodeCost = network.Some(p.value(linkCost)), network.Some(p.value(d.cost-linkCost))
	if p.net.HasDelays() {
		b.TotalDelay = network.Some(graph.Duration(delay))
	}
	return b
}

// wanted names what was asked for.
func (p *problem) wanted() string {
	what := "backbone"
	if p.Shape == plan.ShapeRing {
		what = "ring with every other node next to it"
	}
	if p.budgeted() {
		what += " within a total delay of " + millis(p.budget) + " ms"
	}
	return what
}

// exhausted is the reason when a search has ruled out every design.
func (p *problem) exhausted() *plan.Reason {
	code := plan.ReasonLimits
	if p.budgeted() && p.complete() { // Such a network has a ring.
		code = plan.ReasonDelay
	}
	return &plan.Reason{Code: code, Message: "The network has no " + p.wanted() + "."}
}

func millis(micros int64) string { return units.Millis(graph.Duration(micros)) }
