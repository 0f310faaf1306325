package verify

import (
	"math"
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A ledger adds up a placement exactly.
type ledger struct {
	*Checker
	plan                          *plan.Plan
	load                          []big.Rat // by step
	cost, offered, rejected, peak big.Rat
	absent                        int
}

// placePlan checks each demand's paths and amounts, then the loads against the capacities, then the summary.
func (c *Checker) placePlan(p *plan.Plan) {
	c.placing = true
	l := &ledger{Checker: c, plan: p, load: make([]big.Rat, 2*c.net.NumLinks())}
	for i := range p.Results {
		c.checkFields(&p.Results[i], placeFields)
		l.enter(p.Results[i])
	}
	l.checkCapacities()
	l.checkLoads()
	l.checkTotals()
	l.checkVerdict()
}

func finite(v float64) bool { return v >= 0 && !math.IsInf(v, 1) }

func (l *ledger) enter(r plan.Result) {
	if r.Status == plan.Invalid {
		l.checkUnanswered(&r)
		return
	}
	if !finite(r.Demand.Bandwidth) {
		l.fault(&r, Broken, "the bandwidth is %v", r.Demand.Bandwidth)
		return
	}
	bandwidth := decimal.Rat(r.Demand.Bandwidth)
	l.offered.Add(&l.offered, bandwidth)
	// Capacity is checked for all demands together, and a placement has no groups.
	r.Demand.Bandwidth, r.Demand.Group, r.Demand.Paths = 0, "", max(r.Demand.Paths, 1)
	switch r.Status {
	case plan.Optimal, plan.Feasible:
		l.checkPlaced(&r, bandwidth)
	case plan.Rejected, plan.Infeasible, plan.Unknown:
		l.rejected.Add(&l.rejected, bandwidth)
		l.absent++
		if len(r.Paths) == 1 && len(r.Demand.Keep) > 0 && slices.Equal(r.Paths[0].Links, r.Demand.Keep) {
			routes, _ := l.walkAll(&r)
			l.checkAmounts(&r, bandwidth)
			l.book(&r, routes)
			r.Paths = nil
		}
		l.checkUnanswered(&r)
	default:
		l.fault(&r, Status, "%q is not a status of a demand in a placement", r.Status)
	}
}

func (l *ledger) checkPlaced(r *plan.Result, bandwidth *big.Rat) {
	d := &r.Demand
	if d.Paths == 1 && len(r.Paths) > 1 {
		l.checkSplit(r)
	} else {
		l.checkPaths(r, d.Paths)
	}
	l.checkAmounts(r, bandwidth)
	l.checkLowerBound(r)
	known := len(l.faults)
	routes, whole := l.walkAll(r)
	l.faults = l.faults[:known]
	if whole { // This walk repeats the faults of the first.
		l.checkCost(r, routes)
	}
	l.book(r, routes)
}

// checkSplit checks a demand that is spread over several paths, each of which is a primary.
func (l *ledger) checkSplit(r *plan.Result) {
	if most := max(l.plan.Options.Split, 1); len(r.Paths) > most {
		l.fault(r, Broken, "it is spread over %d paths, but the plan allows %d", len(r.Paths), most)
	}
	if len(r.Demand.Keep) > 0 {
		l.fault(r, Primary, "it has a path to keep, but is spread over %d", len(r.Paths))
	}
	routes, _ := l.walkAll(r)
	for i := range routes {
		piece := *r
		piece.Paths = r.Paths[routes[i].index:]
		l.checkExclusions(r, &routes[i], 0)
		l.checkPrimary(&piece, &routes[i])
	}
	equals := *r
	equals.Demand.MaxBackupDelay = r.Demand.MaxDelay
	l.checkBounds(&equals, routes)
}

// checkAmounts checks that each path of a protected demand carries all of it, and that the pieces of any other add up to it.
func (l *ledger) checkAmounts(r *plan.Result, bandwidth *big.Rat) {
	var sum big.Rat
	for i, path := range r.Paths {
		amount, ok := path.Amount.Get()
		if !ok || !finite(amount) || (amount == 0 && bandwidth.Sign() > 0) {
			l.fault(r, Broken, "path %d has no amount above 0", i+1)
			return
		}
		sum.Add(&sum, decimal.Rat(amount))
		if r.Demand.Paths > 1 && decimal.Rat(amount).Cmp(bandwidth) != 0 {
			l.fault(r, Broken, "path %d of a protected set carries %s, not the whole bandwidth of %s", i+1, decimal.Format(amount), figureOf(bandwidth))
		}
	}
	if r.Demand.Paths == 1 && len(r.Paths) > 0 && sum.Cmp(bandwidth) != 0 {
		l.fault(r, Broken, "its paths carry %s, but its bandwidth is %s", figureOf(&sum), figureOf(bandwidth))
	}
}

// book adds the amounts of the routes to the loads and the cost.
func (l *ledger) book(r *plan.Result, routes []route) {
	for i := range routes {
		stated := r.Paths[routes[i].index].Amount.Or(0)
		if !finite(stated) {
			continue
		}
		amount, weight := decimal.Rat(stated), int64(0)
		carry := func(s step) {
			l.load[s].Add(&l.load[s], amount)
			weight += l.weight(s, r.Demand.Minimize)
		}
		for _, s := range routes[i].steps {
			carry(s)
			if r.Demand.BothWays {
				carry(s ^ 1)
			}
		}
		l.cost.Add(&l.cost, amount.Mul(amount, decimal.Rat(l.value(r.Demand.Minimize, weight))))
	}
}

// checkCapacities allows an overload only as far as a relaxed plan declares it.
func (l *ledger) checkCapacities() {
	summary := &l.plan.Summary
	for i, link := range l.net.Links() {
		for direction, ends := range [2][2]string{{link.From, link.To}, {link.To, link.From}} {
			load := &l.load[2*i+direction]
			capacity, limited := capacityOf(&link, direction == 1).Get()
			if !limited || load.Sign() == 0 {
				continue
			}
			if capacity > 0 {
				share := new(big.Rat).Quo(load, decimal.Rat(capacity))
				if share.Cmp(&l.peak) > 0 {
					l.peak.Set(share)
				}
				declared := summary.Status == plan.Relaxed && floatOf(share) <= summary.PeakUtilisation.Or(0)
				if declared || share.Cmp(big.NewRat(1, 1)) <= 0 {
					continue
				}
			}
			l.fault(nil, Capacity, "link %q carries %s from %q to %q, above its capacity of %s",
				link.ID, figureOf(load), ends[0], ends[1], decimal.Format(capacity)).Links = []string{link.ID}
		}
	}
}

// checkLoads compares the summary's table of loads, if it has one, with the paths.
func (l *ledger) checkLoads() {
	listed := make([]bool, len(l.load))
	for _, stated := range l.plan.Summary.Loads {
		i, known := l.net.LinkIndex(stated.Link)
		if !known {
			l.fault(nil, Figure, "a load is given for link %q, which is not in the network", stated.Link)
			continue
		}
		link := l.net.Link(i)
		s := step(2 * i)
		switch ends := [2]string{stated.From, stated.To}; ends {
		case [2]string{link.From, link.To}:
		case [2]string{link.To, link.From}:
			s++
		default:
			l.fault(nil, Figure, "a load is given for link %q from %q to %q, which are not its ends", link.ID, stated.From, stated.To).Links = []string{link.ID}
			continue
		}
		listed[s] = true
		capacity, share := capacityOf(&link, s.back()), 0.0
		if capacity.Or(0) > 0 {
			share = floatOf(new(big.Rat).Quo(&l.load[s], decimal.Rat(capacity.Or(0))))
		}
		switch {
		case !sameNumber(stated.Load, floatOf(&l.load[s])) || !sameNumber(stated.Utilisation.Or(0), share):
			l.fault(nil, Figure, "the load of link %q from %q is given as %s, at a utilisation of %.6g, but is %s, at %.6g",
				link.ID, stated.From, decimal.Format(stated.Load), stated.Utilisation.Or(0), figureOf(&l.load[s]), share).Links = []string{link.ID}
		case stated.Capacity != capacity:
			l.fault(nil, Figure, "the capacity given for link %q from %q is not that of the network", link.ID, stated.From).Links = []string{link.ID}
		}
	}
	for s := range l.load {
		if id := l.net.LinkID(step(s).link()); len(l.plan.Summary.Loads) > 0 && !listed[s] && l.load[s].Sign() > 0 {
			l.fault(nil, Figure, "link %q carries %s, but is missing from the loads", id, figureOf(&l.load[s])).Links = []string{id}
		}
	}
}

func (l *ledger) checkFigure(name string, stated network.Optional[float64], exact *big.Rat) {
	if value, ok := stated.Get(); ok && !sameNumber(value, floatOf(exact)) {
		l.fault(nil, Figure, "the %s is given as %s, but is %s", name, decimal.Format(value), figureOf(exact))
	}
}

func (l *ledger) checkTotals() {
	s, check := &l.plan.Summary, l.checkFigure
	check("cost", s.Cost, &l.cost)
	check("bandwidth offered", s.Offered, &l.offered)
	check("bandwidth rejected", s.Rejected, &l.rejected)
	check("peak utilisation", s.PeakUtilisation, &l.peak)
	if exact := map[string]*big.Rat{plan.ObjectiveCost: &l.cost, plan.ObjectiveUtilisation: &l.peak, plan.ObjectiveRejected: &l.rejected}[s.Objective]; exact != nil {
		check("value", s.Value, exact)
	} else {
		l.fault(nil, Figure, "%q is not an objective of a placement", s.Objective)
	}
	if s.RejectedLowerBound.Or(0) > s.Rejected.Or(math.Inf(1)) && s.Status != plan.Relaxed {
		l.fault(nil, Figure, "less bandwidth is rejected than the least that is said to be possible")
	}
}

// checkVerdict checks that the plan's status fits its figures.
func (l *ledger) checkVerdict() {
	s := &l.plan.Summary
	switch overloaded := l.peak.Cmp(big.NewRat(1, 1)) > 0; {
	case !s.Status.Answered() && s.Status != plan.Infeasible && s.Status != plan.Unknown:
		l.fault(nil, Status, "%q is not a status of a placement", s.Status)
	case s.Status == plan.Relaxed && !overloaded:
		l.fault(nil, Status, "the plan is marked relaxed, but no link is overloaded")
	case s.Status.Met() && l.absent > 0 && s.Objective != plan.ObjectiveRejected:
		l.fault(nil, Status, "the plan is marked %s, but leaves out %s", s.Status, words.Count(l.absent, "demand"))
	case !s.Status.Answered() && l.absent == 0:
		l.fault(nil, Status, "the plan is marked %s, but places every demand", s.Status)
	default:
		l.checkBound(s.Value.Or(0), overloaded && s.Objective == plan.ObjectiveCost)
	}
}

// checkBound checks that the lower bound and the gap fit the plan's value and status.
func (l *ledger) checkBound(value float64, mayBeAbove bool) {
	s := &l.plan.Summary
	bound := s.LowerBound.Or(0)
	switch {
	case s.Status == plan.Optimal && bound != value:
		l.fault(nil, Figure, "the plan is marked optimal, but its lower bound %s is not its value %s", decimal.Format(bound), decimal.Format(value))
	case !finite(bound) || (bound > value && !mayBeAbove):
		l.fault(nil, Figure, "the lower bound %s is above the value %s", decimal.Format(bound), decimal.Format(value))
	}
	if gap, ok := s.Gap.Get(); ok && math.Abs(bound*(1+gap)-value) > 1e-12*value {
		l.fault(nil, Figure, "the gap %v does not lead from the lower bound %s to the value %s", gap, decimal.Format(bound), decimal.Format(value))
	}
}

func floatOf(exact *big.Rat) float64 {
	value, _ := exact.Float64()
	return value
}

func figureOf(exact *big.Rat) string { return decimal.Format(floatOf(exact)) }
