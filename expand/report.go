package expand

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// A report turns routes into a plan.
type report struct {
	*problem
	built []bool  // by candidate
	load  []int64 // by arc, with the deployed paths

	served, unserved, offered, rejected int64
	absent                              int // rows left out
}

func (p *problem) report(ctx context.Context, routes []*route, found outcome, options Options) *plan.Plan {
	t := &report{problem: p, built: make([]bool, len(p.price)), load: make([]int64, p.g.Arcs())}
	for i, o := range p.orders {
		t.offered += o.size
		t.book(o, t.loaded(o, o.deployed))
		if routes[i] != nil {
			t.serve(o, routes[i])
		}
	}
	for i, o := range p.orders {
		if routes[i] == nil {
			t.leaveOut(o)
		}
	}
	t.explain(ctx)
	made := plan.New(plan.KindExpand, p.g.Net, options.record(), p.results)
	t.summarise(&made.Summary, found)
	return made
}

func (t *report) book(o *order, arcs []int32) {
	for _, a := range arcs {
		t.load[a] += o.size
	}
}

func (t *report) serve(o *order, r *route) {
	t.served += t.valueOf(o)
	t.book(o, r.loads)
	mark(t.built, r.needs, true)
	for i, row := range o.rows {
		own := &route{paths: r.paths}
		if len(o.rows) > 1 {
			own.paths = r.paths[i : i+1]
		}
		row.Status, row.Paths = plan.Feasible, t.pathsOf(row, own.paths...)
		if len(o.rows) == 1 {
			alike := row.Paths[len(row.Paths)-o.asked.Interchangeable():]
			slices.SortStableFunc(alike, func(a, b plan.Path) int { return cmp.Compare(a.Delay, b.Delay) })
			row.LowerBound = answer.Measure(t.g, row.Demand.Minimize, o.proven(t.measure(o, r)))
		}
		row.Cost = answer.Measure(t.g, row.Demand.Minimize, t.measure(o, own))
		if r.shared != nil {
			row.Status, row.Shared = plan.Relaxed, r.shared
			row.Reason = &plan.Reason{Code: plan.ReasonShared, Message: "No disjoint paths fit even if every candidate is built, so these share as little as any can."}
		}
	}
}

// proven returns a bound on the measure of an order's routes, whatever is built.
func (o *order) proven(measure int64) int64 {
	if o.strict { // Fewer links may allow it a cheaper set.
		return 0
	}
	return min(o.least, measure)
}

func (t *report) pathsOf(row *plan.Result, arcs ...[]int32) []plan.Path {
	list := answer.Paths(t.g, t.g.Node(row.Demand.Sources()[0]), arcs...)
	for i := range list {
		list[i].Amount = network.Some(row.Demand.Bandwidth)
	}
	return list
}

func (t *report) leaveOut(o *order) {
	t.unserved, t.rejected, t.absent = t.unserved+t.valueOf(o), t.rejected+o.size, t.absent+len(o.rows)
	status, reason := t.obstacle(o)
	for _, row := range o.rows {
		if row.Status, row.Reason = status, reason; o.deployed != nil {
			row.Paths = t.pathsOf(row, o.deployed)
		}
	}
}

func (t *report) obstacle(o *order) (plan.Status, *plan.Reason) {
	needs := "It needs " + decimal.Format(o.demand().Bandwidth)
	switch {
	case o.fate == unscreened:
		return plan.Unknown, &plan.Reason{Code: plan.ReasonTime, Message: "No route was found in time."}
	case o.fate == overbooked:
		return plan.Rejected, &plan.Reason{Code: plan.ReasonCapacity, Message: needs + ", and its primary lacks that much beside the other deployed paths."}
	case o.fate == noRoute && o.size > 0:
		return plan.Infeasible, &plan.Reason{Code: plan.ReasonLimits, Message: needs + ", and no route within its constraints has that much, even if every candidate is built."}
	case o.fate == noRoute:
		return plan.Infeasible, &plan.Reason{Code: plan.ReasonLimits, Message: "No route meets its constraints, even if every candidate is built."}
	case t.hasBudget:
		return plan.Rejected, &plan.Reason{Code: plan.ReasonBudget, Message: "What is built within the budget does not carry it."}
	case !o.competes:
		return plan.Unknown, &plan.Reason{Code: plan.ReasonNotFound, Message: "No choice of links was found that meets it beside the others."}
	}
	reason := &plan.Reason{Code: plan.ReasonCapacity, Message: "It was left out to make room for others."}
	for _, a := range o.first.loads {
		if t.load[a]+o.size > t.bandwidth.within(t.g.Capacity[a]) && !slices.Contains(reason.Links, t.linkID(a)) {
			reason.Links = append(reason.Links, t.linkID(a))
		}
	}
	if len(reason.Links) > 0 {
		reason.Message = fmt.Sprintf("%s, and on its cheapest route the others leave too little of %s.", needs, words.First(reason.Links, 4))
	}
	return plan.Rejected, reason
}

func (p *problem) linkID(a int32) string { return p.g.Net.LinkID(int(p.g.Link[a])) }

// explain asks the path router why demands have no route, for a moment at most.
func (t *report) explain(ctx context.Context) {
	var router *paths.Router
	ctx, cancel := context.WithTimeout(ctx, time.Second/4)
	defer cancel()
	for _, o := range t.orders {
		if o.fate != noRoute || len(o.rows) > 1 || ctx.Err() != nil {
			continue
		}
		if router == nil {
			router = paths.NewRouter(t.g.Net, paths.Options{})
		}
		unsized := *o.demand()
		unsized.Bandwidth = 0
		if result, err := router.Route(ctx, unsized); err == nil && result.Status == plan.Infeasible {
			result.Reason.Message += " That is with every candidate built."
			o.rows[0].Reason = result.Reason
		}
	}
}

func (t *report) summarise(s *plan.Summary, found outcome) {
	var cost int64
	s.Built = []string{}
	for c, link := range t.links {
		if t.built[c] {
			s.Built, cost = append(s.Built, t.g.Net.LinkID(int(link))), cost+t.price[c]
		}
	}
	s.BuildCost, s.Served, s.Unserved = network.Some(t.money.amount(cost)), network.Some(t.worth.amount(t.served)), network.Some(t.worth.amount(t.unserved))
	s.Offered, s.Rejected = network.Some(t.bandwidth.amount(t.offered)), network.Some(t.bandwidth.amount(t.rejected))
	t.listLoads(s)

	_, impossible := t.lostValue()
	value, bound, in := cost, min(found.leastCost, cost), t.money
	if s.Objective = plan.ObjectiveBuildCost; t.hasBudget {
		s.Objective, value, bound, in = plan.ObjectiveUnserved, t.unserved, impossible+found.leastUnserved, t.worth
	}
	s.Value, s.LowerBound = network.Some(in.amount(value)), network.Some(in.amount(bound))
	if value == bound || bound > 0 {
		s.Gap = network.Some(float64(value-bound) / float64(max(bound, 1)))
	}
	short := fmt.Sprintf("This one leaves out %s.", words.Count(t.absent, "demand"))
	switch {
	case t.absent > 0 && !t.hasBudget && impossible+found.leastUnserved > 0:
		s.Status, s.Reason = plan.Infeasible, &plan.Reason{Code: plan.ReasonLimits, Message: "No plan serves every demand, whatever it builds. " + short}
	case t.absent > 0 && !t.hasBudget:
		s.Status, s.Reason = plan.Unknown, &plan.Reason{Code: plan.ReasonNotFound, Message: "No plan that serves every demand was found, though one may exist. " + short}
	case value == bound:
		s.Status = plan.Optimal
	default:
		s.Status = plan.Feasible
	}
}

// listLoads gives the load of each direction of the links that exist or are built.
func (t *report) listLoads(s *plan.Summary) {
	exists, peak := t.exists(t.built), 0.0
	for link := range int32(t.g.Links) {
		for _, a := range t.arcsOf(link) {
			if !exists(a) {
				continue
			}
			l := plan.Load{Link: t.linkID(a), From: t.g.Net.NodeID(int(t.g.Tail[a])), To: t.g.Net.NodeID(int(t.g.Head[a])), Load: t.bandwidth.amount(t.load[a])}
			if capacity, share := t.g.Capacity[a], 0.0; !math.IsInf(capacity, 1) {
				if l.Load > 0 {
					share, _ = new(big.Rat).Quo(decimal.Rat(l.Load), decimal.Rat(capacity)).Float64()
				}
				l.Capacity, l.Utilisation, peak = network.Some(capacity), network.Some(share), max(peak, share)
			}
			s.Loads = append(s.Loads, l)
		}
	}
	s.PeakUtilisation = network.Some(peak)
}
