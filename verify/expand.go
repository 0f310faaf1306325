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

// An expansion is a placement on the links that exist and the candidates that it builds.
type expansion struct {
	ledger
	unbuilt          []string
	isUnbuilt, used  map[string]bool
	served, unserved tally
	price            tally
}

// A tally is a sum of prices or values. A solver may drop their digits past the
// ninth place, or past the fifteenth of all of them together.
type tally struct {
	sum, all float64
	exact    big.Rat
	terms    int
}

func (t *tally) add(amount float64) {
	if finite(amount) {
		t.exact.Add(&t.exact, decimal.Rat(amount))
		t.sum, t.terms = floatOf(&t.exact), t.terms+1
	}
}

func (t *tally) slack() float64 { return float64(t.terms) * max(1e-9, 1e-14*t.all) / 2 }

// expandPlan checks what is built, then each demand's paths, then the loads, then the summary.
func (c *Checker) expandPlan(p *plan.Plan) {
	e := &expansion{ledger: ledger{Checker: c, plan: p, load: make([]big.Rat, 2*c.net.NumLinks())}, isUnbuilt: map[string]bool{}, used: map[string]bool{}}
	e.readBuilt()
	for i := range p.Results {
		c.checkFields(&p.Results[i], pathsFields)
		e.enterDemand(p.Results[i])
	}
	c.checkGroups()
	for _, id := range p.Summary.Built {
		if !e.used[id] {
			c.fault(nil, Figure, "link %q is built, but no path uses it", id).Links = []string{id}
		}
	}
	e.checkCapacities()
	e.checkLoads()
	e.checkSums()
	e.checkOutcome()
}

func (e *expansion) readBuilt() {
	built := map[string]bool{}
	for _, id := range e.plan.Summary.Built {
		switch i, known := e.net.LinkIndex(id); {
		case built[id]:
			e.fault(nil, Figure, "link %q is built twice", id).Links = []string{id}
		case !known || !e.net.Link(i).BuildCost.IsSet():
			e.fault(nil, Figure, "link %q is built, but is not a candidate of the network", id).Links = []string{id}
		default:
			e.price.add(e.net.Link(i).BuildCost.Or(0))
		}
		built[id] = true
	}
	for _, link := range e.net.Links() {
		if e.price.all += link.BuildCost.Or(0); link.BuildCost.IsSet() && !built[link.ID] {
			e.unbuilt, e.isUnbuilt[link.ID] = append(e.unbuilt, link.ID), true
		}
	}
}

// enterDemand checks a demand with a bandwidth as in a placement, and any other as protected paths.
func (e *expansion) enterDemand(r plan.Result) {
	sound := true
	for i, path := range r.Paths {
		for _, id := range path.Links {
			if e.used[id] = true; e.isUnbuilt[id] {
				sound = false
				e.fault(&r, Broken, "path %d uses link %q, which is a candidate that the plan does not build", i+1, id).Links = []string{id}
			}
		}
	}
	switch value := r.Demand.Value.Or(1); {
	case r.Status.Answered():
		e.served.add(value)
	case r.Status != plan.Invalid:
		e.unserved.add(value)
	}
	if r.Demand.Paths = wanted(&r.Demand); r.Demand.Bandwidth != 0 {
		e.enter(r)
		return
	}
	if r.Demand.ShortestFirst && r.Status.Answered() && sound { // Its rivals cannot use what is not built.
		r.Demand.AvoidLinks = slices.Concat(r.Demand.AvoidLinks, e.unbuilt)
	}
	if e.checkResult(&r); !r.Status.Answered() && r.Status != plan.Invalid {
		e.absent++
	}
}

func (e *expansion) checkSums() {
	s := &e.plan.Summary
	e.served.all = e.served.sum + e.unserved.sum
	e.unserved.all = e.served.all
	check := func(name string, stated network.Optional[float64], t *tally) {
		if value, ok := stated.Get(); !ok {
			e.fault(nil, Figure, "the summary does not give the %s", name)
		} else if !(math.Abs(value-t.sum) <= t.slack()) {
			e.fault(nil, Figure, "the %s is given as %s, but is %s", name, decimal.Format(value), decimal.Format(t.sum))
		}
	}
	check("build cost", s.BuildCost, &e.price)
	check("value served", s.Served, &e.served)
	check("value unserved", s.Unserved, &e.unserved)
	e.checkFigure("bandwidth offered", s.Offered, &e.offered)
	e.checkFigure("bandwidth rejected", s.Rejected, &e.rejected)
	e.checkFigure("peak utilisation", s.PeakUtilisation, &e.peak)
	if budget, ok := e.plan.Options.Budget.Get(); ok && e.price.sum > budget+e.price.slack() {
		e.fault(nil, Bound, "the links built cost %s, above the budget of %s", decimal.Format(e.price.sum), decimal.Format(budget))
	}
}

// checkOutcome checks that the plan's status and bound fit its figures.
func (e *expansion) checkOutcome() {
	s, hasBudget := &e.plan.Summary, e.plan.Options.Budget.IsSet()
	objective, value := plan.ObjectiveBuildCost, s.BuildCost.Or(0)
	if hasBudget {
		objective, value = plan.ObjectiveUnserved, s.Unserved.Or(0)
	}
	switch {
	case !s.Status.Met() && s.Status != plan.Infeasible && s.Status != plan.Unknown:
		e.fault(nil, Status, "%q is not a status of an expansion", s.Status)
	case s.Status.Met() && e.absent > 0 && !hasBudget:
		e.fault(nil, Status, "the plan is marked %s, but leaves out %s without a budget", s.Status, words.Count(e.absent, "demand"))
	case !s.Status.Met() && e.absent == 0:
		e.fault(nil, Status, "the plan is marked %s, but serves every demand", s.Status)
	case s.Objective != "" && s.Objective != objective || s.Value.Or(value) != value:
		e.fault(nil, Figure, "the objective and its value should be %s and %s", objective, decimal.Format(value))
	default:
		e.checkBound(value, false)
	}
}
