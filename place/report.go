package place

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/apart"
	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// mostLinksNamed bounds the list of links in a reason.
const mostLinksNamed = 4

// A report turns the outcome of a run into a plan.
type report struct {
	*run
	load, room, blocked []int64 // by row; the load is without the deployed paths'
	offered, rejected   int64
	absent              int // demands left out
	impossible          bool
}

func (r *run) plan(ctx context.Context) *plan.Plan {
	t := &report{run: r, load: make([]int64, r.g.Arcs()+1), room: r.limits(whole(1), 0), blocked: make([]int64, r.g.Arcs())}
	for d, pieces := range r.pieces {
		d.addLoad(t.load, pieces, 1)
		d.addLoad(t.room, pieces, -1)
	}
	var unroutable []*demand
	for _, d := range r.demands {
		t.offered += d.size
		if pieces, ok := r.pieces[d]; ok {
			t.placed(d, pieces)
			continue
		}
		t.leaveOut(d)
		if d.obstacle == noRoute {
			unroutable = append(unroutable, d)
		}
	}
	t.explain(ctx, unroutable)
	p := plan.New(plan.KindPlace, r.g.Net, r.record(), r.results)
	p.Summary.PlaceSummary = t.summary()
	return p
}

func (t *report) placed(d *demand, pieces []piece) {
	var measure int64
	for _, part := range pieces {
		arcs := d.routes[part.route].paths
		for k, path := range answer.Paths(t.g, d.from, arcs...) {
			path.Amount = network.Some(t.amount(part.amount))
			if d.MaxLabels.IsSet() {
				path.Segments = t.index().Segments().Encode(arcs[k])
			}
			d.result.Paths, measure = append(d.result.Paths, path), measure+graph.Sum(t.weight, arcs[k])
		}
	}
	alike := d.result.Paths
	if len(pieces) == 1 && len(alike) > 1 {
		query := exact.NewQuery(t.g, d.unsized())
		alike = alike[len(alike)-query.Interchangeable():]
	}
	slices.SortStableFunc(alike, func(a, b plan.Path) int { return cmp.Compare(a.Delay, b.Delay) })
	if len(pieces) == 1 && apart.Reported(t.g.Net, &d.result.Demand) { // The pieces of a split demand do not protect each other.
		t.g.Map().Measure(d.result)
	}
	d.result.Status, d.result.Cost = plan.Feasible, answer.Measure(t.g, t.measure, measure)
	d.result.LowerBound = answer.Measure(t.g, t.measure, min(measure, t.leastMeasure(d)))
	answer.AddAvailability(t.g, d.result)
}

// leastMeasure returns a proven bound on the sum over the paths of a demand.
func (t *report) leastMeasure(d *demand) int64 {
	least := d.least
	switch {
	case d.BothWays && !t.g.Net.Symmetric():
		least = 0
	case d.BothWays:
		least /= 2
	}
	return least + graph.Sum(t.weight, d.kept)
}

func (t *report) leaveOut(d *demand) {
	t.rejected, t.absent, t.impossible = t.rejected+d.size, t.absent+1, t.impossible || d.obstacle != noObstacle
	result := d.result
	switch {
	case d.obstacle == noObstacle && t.failure != nil && t.failure.Code == plan.ReasonTime:
		result.Status, result.Reason = plan.Unknown, t.failure
	case d.obstacle == noObstacle && t.failure != nil:
		result.Status, result.Reason = plan.Rejected, &plan.Reason{Code: plan.ReasonCapacity, Message: "The method places all demands or none."}
	case d.obstacle == noRoute:
		result.Status, result.Reason = plan.Infeasible, &plan.Reason{Code: plan.ReasonLimits, Message: "No route meets its constraints, even in an empty network."}
	case d.obstacle == noRoom:
		result.Status, result.Reason = plan.Rejected, t.lackOfRoom(d, []route{d.wanted}, t.limits(whole(1), 0))
	case len(d.routes) == 1:
		result.Status, result.Reason = plan.Unknown, &plan.Reason{Code: plan.ReasonTime, Message: "No route was found in time."}
	default:
		result.Status, result.Reason = plan.Rejected, t.lackOfRoom(d, d.routes[1:], t.room)
	}
	if d.deployed {
		result.Paths = answer.Paths(t.g, d.from, d.kept)
		result.Paths[0].Amount = network.Some(d.Bandwidth)
	}
}

// lackOfRoom names the arcs that lack room on the route that comes nearest to fitting.
func (t *report) lackOfRoom(d *demand, routes []route, room []int64) *plan.Reason {
	var short []int32
	least := math.Inf(1)
	for _, r := range routes {
		var lack float64
		for _, a := range r.rows {
			if room[a] < d.size {
				lack += float64(2*d.size - room[a])
			}
		}
		if lack < least {
			least, short = lack, slices.DeleteFunc(slices.Clone(r.rows), func(a int32) bool { return room[a] >= d.size })
		}
	}
	reason := &plan.Reason{Code: plan.ReasonCapacity, Message: "It was left out to make room for others."}
	var lacks []string
	for _, a := range short {
		t.blocked[a] += d.size
		if id := t.linkID(a); !slices.Contains(reason.Links, id) {
			reason.Links = append(reason.Links, id)
			lacks = append(lacks, fmt.Sprintf("%s has %s free", id, decimal.Format(t.amount(max(room[a], 0)))))
		}
	}
	needs := "It needs " + decimal.Format(d.Bandwidth)
	switch {
	case d.kept != nil && !d.deployed:
		reason.Message = fmt.Sprintf("%s, but beside the other deployed paths %s.", needs, words.List(words.Few(lacks, mostLinksNamed), "and"))
	case d.obstacle == noRoom && len(lacks) == 0:
		reason.Message = needs + ", and no route has that much, even without the other new demands."
	case d.obstacle == noRoom:
		reason.Message = fmt.Sprintf("%s, and no route has that much, even without the other new demands: on the cheapest, %s.", needs, words.List(words.Few(lacks, mostLinksNamed), "and"))
	case len(lacks) > 0:
		reason.Message = fmt.Sprintf("%s, and on the route nearest to fitting %s.", needs, words.List(words.Few(lacks, mostLinksNamed), "and"))
	}
	return reason
}

func (p *problem) linkID(a int32) string { return p.g.Net.LinkID(int(p.g.Link[a])) }

// explain asks the path router why demands have no route, for a moment at most.
func (t *report) explain(ctx context.Context, unroutable []*demand) {
	if len(unroutable) == 0 {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, max(time.Until(t.deadline), time.Second/4))
	defer cancel()
	router := paths.NewRouter(t.g.Net, paths.Options{})
	for _, d := range unroutable {
		if result, err := router.Route(ctx, *d.unsized()); err == nil && result.Status == plan.Infeasible {
			d.result.Reason = result.Reason
		}
	}
}

func (t *report) summary() plan.PlaceSummary {
	var cost total
	for a, weight := range t.weight {
		cost.add(t.load[a]+t.reserved[a], weight)
	}
	peak, objective := t.peak(t.load), t.objective()
	value := map[string]*big.Rat{plan.ObjectiveCost: cost.value(), plan.ObjectiveRejected: whole(t.rejected), plan.ObjectiveUtilisation: peak}[objective]
	s := plan.PlaceSummary{
		Objective: objective, Value: network.Some(t.inUserUnits(objective, value)), LowerBound: network.Some(t.inUserUnits(objective, t.bound)),
		Cost: network.Some(float(t.cost(cost.value()))), PeakUtilisation: network.Some(float(peak)),
		Offered: network.Some(t.amount(t.offered)), Rejected: network.Some(t.amount(t.rejected)),
		RejectedLowerBound: network.Some(float(t.bandwidth(larger(t.rejectedBound, whole(t.excluded))))),
	}
	if gap := new(big.Rat).Sub(value, t.bound); gap.Sign() > 0 {
		if t.bound.Sign() > 0 {
			s.Gap = network.Some(float(gap.Quo(gap, t.bound)))
		}
	} else if gap.Sign() == 0 {
		s.Gap = network.Some(0.0)
	}
	s.Loads, s.Bottlenecks, s.ChosenMethod, s.GuaranteedUtilisation = t.loadTable(), t.bottlenecks(), t.chosen, t.guarantee
	s.Status, s.Reason = t.verdict(&s)
	if t.failure != nil {
		var none network.Optional[float64]
		s.Status, s.Reason, s.Value, s.LowerBound, s.Gap = plan.Infeasible, t.failure, none, none, none
		if len(t.failure.Links) > 0 {
			s.Bottlenecks = t.failure.Links
		}
		if t.failure.Code == plan.ReasonTime {
			s.Status = plan.Unknown
		}
	}
	return s
}

func (t *report) verdict(s *plan.PlaceSummary) (plan.Status, *plan.Reason) {
	full := plan.Elements{Links: s.Bottlenecks}
	short := fmt.Sprintf("%d of %d demands, with a bandwidth of %s", t.absent, len(t.demands), decimal.Format(t.amount(t.rejected)))
	switch {
	case slices.Min(t.room) < 0:
		peak := s.PeakUtilisation.Or(0)
		return plan.Relaxed, &plan.Reason{
			Code: plan.ReasonCapacity, Elements: full, Excess: []plan.Excess{{Field: "capacity", Bound: 1, Value: peak}},
			Message: fmt.Sprintf("The load is above capacity on %s, at up to %.4g times the capacity.", words.List(words.Few(s.Bottlenecks, mostLinksNamed), "and"), peak),
		}
	case t.absent > 0 && s.Objective != plan.ObjectiveRejected && (t.impossible || t.rejectedBound.Sign() > 0):
		return plan.Infeasible, &plan.Reason{Code: plan.ReasonLimits, Elements: full, Message: "No placement holds every demand. This one leaves out " + short + "."}
	case t.absent > 0 && s.Objective != plan.ObjectiveRejected:
		return plan.Unknown, &plan.Reason{
			Code: plan.ReasonNotFound, Elements: full,
			Message: "No placement of every demand was found, though one may exist. This one leaves out " + short + ".",
		}
	case s.Gap.Or(1) == 0:
		return plan.Optimal, nil
	}
	return plan.Feasible, nil
}

func (t *report) loadTable() []plan.Load {
	loads := make([]plan.Load, 0, t.g.Arcs())
	for _, forward := range t.g.Forward {
		if forward == graph.None {
			continue
		}
		for _, a := range [...]int32{forward, t.g.Twin[forward]} {
			if a == graph.None {
				continue
			}
			l := plan.Load{
				Link: t.linkID(a), From: t.g.Net.NodeID(int(t.g.Tail[a])), To: t.g.Net.NodeID(int(t.g.Head[a])),
				Load: t.amount(t.load[a] + t.reserved[a]), Blocked: t.amount(t.blocked[a]),
			}
			if t.capacity[a] != nil {
				l.Capacity, l.Utilisation = network.Some(t.g.Capacity[a]), network.Some(t.utilisation(a))
			}
			loads = append(loads, l)
		}
	}
	return loads
}

func (t *report) utilisation(a int32) float64 {
	load := t.load[a] + t.reserved[a]
	if load == 0 || t.capacity[a] == nil || t.capacity[a].Sign() == 0 {
		return 0
	}
	return float(new(big.Rat).Quo(whole(load), t.capacity[a]))
}

// bottlenecks names the overloaded links, fullest first, and then those that keep out the most bandwidth.
func (t *report) bottlenecks() []string {
	var arcs []int32
	overload := map[int32]float64{}
	for a := range int32(t.g.Arcs()) {
		if t.room[a] < 0 {
			overload[a] = t.utilisation(a)
		}
		if t.room[a] < 0 || t.blocked[a] > 0 {
			arcs = append(arcs, a)
		}
	}
	slices.SortStableFunc(arcs, func(a, b int32) int {
		return cmp.Or(cmp.Compare(overload[b], overload[a]), cmp.Compare(t.blocked[b], t.blocked[a]))
	})
	var ids []string
	named := map[int32]bool{}
	for _, a := range arcs {
		if !named[t.g.Link[a]] {
			named[t.g.Link[a]], ids = true, append(ids, t.linkID(a))
		}
	}
	return ids
}
