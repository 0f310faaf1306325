package verify

import (
	"math/big"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A booking is the bandwidth that a service has on each direction of a link.
type booking map[step]*big.Rat

func (b booking) add(steps []step, amount *big.Rat) {
	for _, s := range steps {
		b[s] = new(big.Rat).Add(b.on(s), amount)
	}
}

func (b booking) on(s step) *big.Rat {
	if amount, ok := b[s]; ok {
		return amount
	}
	return new(big.Rat)
}

// A transition is a service that a replan serves, before and after.
type transition struct {
	*plan.Result
	held, final booking
	// needsMake says that it is moved, placed or grown.
	needsMake bool
}

// A replan is a placement with what was deployed before it.
type replan struct {
	*ledger
	services          map[string]*transition
	stuck             booking // of the services that neither are served nor may move
	moved, movedPaths int
}

// replanPlan checks the placement, then each change against what was deployed, and then replays the steps.
func (c *Checker) replanPlan(p *plan.Plan) {
	c.placing = true
	x := &replan{ledger: &ledger{Checker: c, plan: p, load: make([]big.Rat, 2*c.net.NumLinks())}, services: map[string]*transition{}, stuck: booking{}}
	listed := map[string]bool{}
	for i := range p.Results {
		r := &p.Results[i]
		if listed[r.ID] {
			c.fault(r, Broken, "another result has the same id")
		}
		listed[r.ID] = true
		c.checkFields(r, placeFields)
		x.enterChange(r)
	}
	for _, id := range p.Summary.Released {
		if listed[id] {
			c.fault(nil, Figure, "%s is listed as released, but is still ordered", id)
		}
	}
	x.checkReplanCapacities()
	x.checkLoads()
	x.checkTotals()
	x.checkReplanVerdict()
	x.checkSteps()
}

// stepsOf returns what those of some paths load that the network has, and whether it has all.
func (x *replan) stepsOf(paths []plan.Path, bothWays bool) (steps []step, whole bool) {
	whole = true
	var p route
	for _, path := range paths {
		if len(path.Nodes) == 0 {
			whole = false
			continue
		}
		alone := plan.Result{From: path.Nodes[0], To: path.Nodes[len(path.Nodes)-1], Paths: []plan.Path{path}}
		if problem, _ := x.walk(&alone, 0, &p); problem != "" {
			whole = false
			continue
		}
		for _, s := range p.steps {
			if steps = append(steps, s); bothWays && !x.link(s.link()).directed {
				steps = append(steps, s^1)
			}
		}
	}
	return steps, whole
}

func (x *replan) enterChange(r *plan.Result) {
	old := r.Deployed
	if old != nil && !finite(old.Bandwidth) {
		x.fault(r, Broken, "the deployed bandwidth is %v", old.Bandwidth)
		return
	}
	x.checkChange(r)
	alone := *r
	if old != nil && !r.Status.Answered() && (r.Demand.Pinned || r.Status == plan.Invalid) {
		x.bookStuck(r)
		alone.Paths = nil
	}
	x.enter(alone)
	if !r.Status.Met() || !finite(r.Demand.Bandwidth) {
		return
	}
	t := &transition{Result: r, held: booking{}, final: booking{}, needsMake: r.Change != plan.ChangeKept}
	steps, _ := x.stepsOf(r.Paths, r.Demand.BothWays)
	t.final.add(steps, decimal.Rat(r.Demand.Bandwidth))
	if old != nil {
		steps, _ = x.stepsOf(old.Paths, r.Demand.BothWays && old.BothWays)
		t.held.add(steps, decimal.Rat(min(old.Bandwidth, r.Demand.Bandwidth)))
		t.needsMake = t.needsMake || r.Demand.Bandwidth > old.Bandwidth || r.Demand.BothWays && !old.BothWays
	}
	x.services[r.ID] = t
}

// bookStuck books the surviving paths of a service that is pinned, or whose order is bad.
func (x *replan) bookStuck(r *plan.Result) {
	old := r.Deployed
	amount, bothWays := old.Bandwidth, old.BothWays
	if r.Status != plan.Invalid && finite(r.Demand.Bandwidth) {
		amount, bothWays = min(amount, r.Demand.Bandwidth), r.Demand.BothWays
		if !slices.EqualFunc(r.Paths, old.Paths, func(a, b plan.Path) bool { return samePath(a, b) && a.Amount.Or(0) == amount }) {
			x.fault(r, Broken, "it is pinned, but its surviving paths do not stay booked at %s", decimal.Format(amount))
		}
	}
	steps, _ := x.stepsOf(old.Paths, bothWays)
	x.stuck.add(steps, decimal.Rat(amount))
	measure, weight := network.MinCost, int64(0)
	if at := slices.IndexFunc(x.plan.Results, func(r plan.Result) bool { return r.Status != plan.Invalid }); at >= 0 {
		measure = x.plan.Results[at].Demand.Minimize
	}
	for _, s := range steps {
		x.load[s].Add(&x.load[s], decimal.Rat(amount))
		weight += x.weight(s, measure)
	}
	x.cost.Add(&x.cost, new(big.Rat).Mul(decimal.Rat(amount), decimal.Rat(x.value(measure, weight))))
}

func samePath(a, b plan.Path) bool {
	return slices.Equal(a.Links, b.Links) && slices.Equal(a.Nodes, b.Nodes)
}

// checkChange works out a result's change from its paths, and counts it.
func (x *replan) checkChange(r *plan.Result) {
	change, old := plan.ChangeNew, r.Deployed
	if old != nil {
		fresh := 0
		for _, path := range r.Paths {
			if !slices.ContainsFunc(old.Paths, func(had plan.Path) bool { return samePath(had, path) }) {
				fresh++
			}
		}
		switch {
		case !r.Status.Answered():
			change = plan.ChangeLost
		case fresh == 0 && len(old.Gone) == 0 && len(old.Paths) == len(r.Paths):
			change = plan.ChangeKept
		default:
			change, x.moved, x.movedPaths = plan.ChangeMoved, x.moved+1, x.movedPaths+fresh
		}
		if _, whole := x.stepsOf(old.Paths, false); !whole {
			x.fault(r, Figure, "a deployed path is listed as surviving, but the network does not have it")
		}
		if steps, _ := x.stepsOf(old.Gone, false); len(steps) > 0 {
			x.fault(r, Figure, "a deployed path is listed as gone, but the network has it")
		}
	}
	if change != r.Change {
		x.fault(r, Status, "its change is given as %q, but is %s", r.Change, change)
	}
	if change == plan.ChangeMoved && r.Demand.Pinned {
		x.fault(r, Primary, "it is pinned, but has moved")
	}
}

// checkReplanCapacities allows an overload only where all of the load is stuck.
func (x *replan) checkReplanCapacities() {
	known := len(x.faults)
	x.checkCapacities()
	overloads := slices.DeleteFunc(slices.Clone(x.faults[known:]), func(f Fault) bool {
		i, _ := x.net.LinkIndex(f.Links[0])
		return !slices.ContainsFunc([]step{step(2 * i), step(2*i + 1)}, func(s step) bool {
			return x.overbooks(s, &x.load[s]) && x.load[s].Cmp(x.stuck.on(s)) > 0
		})
	})
	x.faults = append(x.faults[:known], overloads...)
}

func (x *replan) checkReplanVerdict() {
	s := &x.plan.Summary
	for _, count := range []struct {
		name   string
		stated network.Optional[int]
		exact  int
	}{{"services moved", s.Moved, x.moved}, {"paths moved", s.MovedPaths, x.movedPaths}} {
		if stated, ok := count.stated.Get(); !ok || stated != count.exact {
			x.fault(nil, Figure, "the number of %s is given as %d, but is %d", count.name, stated, count.exact)
		}
	}
	most, limited := x.plan.Options.MaxMoves.Get()
	least, tooMany := s.MovedLowerBound.Or(0), limited && x.moved > most
	switch {
	case least < 0 || least > x.moved:
		x.fault(nil, Figure, "the plan moves %s, but the fewest possible is given as %d", words.Count(x.moved, "service"), least)
	case s.Status == plan.Optimal && !limited && least != x.moved:
		x.fault(nil, Figure, "the plan is marked optimal, but its lower bound %d is not its %s", least, words.Count(x.moved, "move"))
	case s.Status == plan.Relaxed:
		x.fault(nil, Status, "a replan is never relaxed")
	case tooMany && s.Status.Met():
		x.fault(nil, Status, "the plan is marked %s, but moves %s where %d may", s.Status, words.Count(x.moved, "service"), most)
	case tooMany && x.absent == 0 && s.Status == plan.Infeasible && least <= most:
		x.fault(nil, Status, "the plan is marked infeasible, but its lower bound allows %s", words.Count(most, "move"))
	}
	if tooMany && !s.Status.Answered() {
		x.absent++ // That is as good a cause for the status as an order left out.
	}
	x.checkVerdict()
}
