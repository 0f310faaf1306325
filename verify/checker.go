package verify

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/check/ground"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Checker checks the results of protected paths one after another, without
// allocating for a sound one. It is not safe for concurrent use.
type Checker struct {
	view
	faults, notes []Fault

	routes  []route // of the result in hand
	placing bool    // the results are those of a placement

	survey   *ground.Survey // made when it is first needed
	deployed bool           // the results state no figures, and get them

	// unreadable says why a deployed path could not be completed.
	unreadable map[*plan.Path]string

	// The rows of groups wait here, since they need not come together.
	groups     map[string][]*plan.Result
	groupOrder []string

	proofs proofState
}

// NewChecker returns a checker for results on the network.
func NewChecker(net *network.Network) *Checker { return &Checker{view: newView(net)} }

// Check returns the faults of one result, or nil. What concerns several rows of
// a group is left for Finish.
func (c *Checker) Check(r *plan.Result) []Fault {
	c.faults, c.notes = nil, nil
	c.checkResult(r)
	c.checkProof(r)
	return c.faults
}

// Finish returns the faults between the rows of each group seen so far, and forgets those rows.
func (c *Checker) Finish() []Fault {
	c.faults, c.notes = nil, nil
	c.checkGroups()
	c.checkGroupProofs()
	return c.faults
}

// fault records a fault of r, or of the whole plan if r is nil. The caller may
// add elements to it until the next is recorded.
func (c *Checker) fault(r *plan.Result, code Code, format string, args ...any) *Fault {
	f := Fault{Code: code, Message: fmt.Sprintf(format, args...)}
	if r != nil {
		f.ID = r.ID
	}
	c.faults = append(c.faults, f)
	return &c.faults[len(c.faults)-1]
}

func (c *Checker) checkResult(r *plan.Result) {
	c.checkFields(r, pathsFields)
	switch r.Status {
	case plan.Optimal, plan.Feasible, plan.Relaxed:
		if routes, ok := c.checkPaths(r, wanted(&r.Demand)); ok {
			c.checkCost(r, routes)
		}
		c.checkLowerBound(r)
	case plan.Infeasible, plan.Unknown, plan.Invalid, plan.Rejected:
		c.checkUnanswered(r)
	default:
		c.fault(r, Status, "%q is not a status", r.Status)
	}
	if r.Reason != nil {
		c.checkBestAvailability(r)
	}
	if r.Demand.Group == "" && r.Alternatives != nil {
		c.checkAlternatives(r)
	}
	if r.Moved != nil {
		c.checkMove(r)
	}
}

// checkMove checks what a result offers in place of its kept primary. That is not in use, so a fault in it is a wrong figure.
func (c *Checker) checkMove(r *plan.Result) {
	moved := r.Moved.As(r)
	moved.Demand.Keep, moved.Demand.Group = nil, ""
	faults, notes := len(c.faults), len(c.notes)
	if moved.Status == plan.Relaxed { // It does not declare what it shares.
		routes, _ := c.walkAll(&moved)
		c.faults, moved.Shared = c.faults[:faults], &plan.Elements{}
		for _, x := range c.clashes(routes, moved.Demand.Disjoint) {
			*x.list(moved.Shared) = append(*x.list(moved.Shared), x.name)
		}
	}
	if routes, ok := c.checkPaths(&moved, wanted(&r.Demand)); ok {
		c.checkCost(&moved, routes)
	}
	if saving, ok := r.Moved.Saving.Get(); ok && !(math.Abs(r.Cost-moved.Cost-saving) <= 1e-15*max(r.Cost, moved.Cost)) {
		c.fault(r, Figure, "the saving is given as %s, which is not the difference of the costs", decimal.Format(saving))
	}
	for i := faults; i < len(c.faults); i++ {
		c.faults[i].Code, c.faults[i].Message = Figure, "with the primary moved, "+c.faults[i].Message
	}
	c.notes = c.notes[:notes]
}

// wanted returns how many protected paths answer a demand.
func wanted(d *network.Demand) int {
	const defaultPaths = 2
	if d.Group != "" {
		return 1
	}
	return cmp.Or(d.Paths, defaultPaths)
}

// checkPaths checks that an answered result has count paths that meet every
// field of its demand, or declare what they break. It does not look at the
// result's cost. The routes are valid until the next call of walkAll, and ok is
// false if they could not be walked.
func (c *Checker) checkPaths(r *plan.Result, count int) (routes []route, ok bool) {
	d := &r.Demand
	if d.Fault != nil {
		c.fault(r, Broken, "the demand cannot be read: %v", d.Fault)
	}
	if len(r.Paths) != count && (len(r.Paths) > 0 || !c.goesNowhere(r)) {
		c.fault(r, Broken, "it has %s, but the demand asks for %d", words.Count(len(r.Paths), "path"), count)
	}
	if routes, ok = c.walkAll(r); !ok {
		c.checkSurvivors(r, routes)
		return nil, false
	}
	c.hold(r)
	if staysPut(r) || len(routes) == 0 {
		return routes, true
	}
	for i := range routes {
		c.checkExclusions(r, &routes[i], d.Bandwidth)
	}
	c.checkPrimary(r, &routes[0])
	exceeds := c.checkBounds(r, routes)
	if d.Group != "" {
		return routes, true
	}
	c.checkOwnSeparation(r, routes)
	if shares := c.checkDisjoint(r, routes); r.Status == plan.Relaxed && !exceeds && !shares {
		c.fault(r, Status, "it is marked relaxed, but breaks no constraint")
	}
	return routes, true
}

// goesNowhere reports whether both ends are one node of the network, which needs no path.
func (v *view) goesNowhere(r *plan.Result) bool {
	_, known := v.net.NodeIndex(r.From)
	return known && staysPut(r)
}

// checkSurvivors checks the paths that are whole when others are not.
func (c *Checker) checkSurvivors(r *plan.Result, routes []route) {
	for i := range routes {
		c.checkExclusions(r, &routes[i], r.Demand.Bandwidth)
	}
	if len(routes) > 0 && routes[0].index == 0 {
		c.checkPrimary(r, &routes[0])
	}
	c.checkBounds(r, routes)
	if len(routes) > 1 && !r.Demand.Fallback {
		c.checkDisjoint(r, routes)
	}
	if len(routes) > 1 {
		survivor := *r
		survivor.Separation = nil // It is of all the paths.
		c.checkOwnSeparation(&survivor, routes)
	}
}

// hold keeps a row of a group for checkGroups.
func (c *Checker) hold(r *plan.Result) {
	name := r.Demand.Group
	if name == "" {
		return
	}
	if c.groups == nil {
		c.groups = map[string][]*plan.Result{}
	}
	if c.groups[name] == nil {
		c.groupOrder = append(c.groupOrder, name)
	}
	if !c.deployed { // The caller may reuse it.
		r = new(*r)
		r.Paths = slices.Clone(r.Paths)
	}
	c.groups[name] = append(c.groups[name], r)
}

// checkCost compares the result's cost with the sum of its routes in the demand's measure.
func (c *Checker) checkCost(r *plan.Result, routes []route) {
	var sum int64
	for i := range routes {
		sum += routes[i].measure(r.Demand.Minimize)
	}
	if value := c.value(r.Demand.Minimize, sum); !sameNumber(r.Cost, value) {
		c.fault(r, Figure, "the cost is given as %s, but the paths add up to %s", decimal.Format(r.Cost), decimal.Format(value))
	}
}

// checkLowerBound checks that an answered result's lower bound fits its cost and status.
func (c *Checker) checkLowerBound(r *plan.Result) {
	switch {
	case !(r.LowerBound >= 0) || math.IsInf(r.LowerBound, 0):
		c.fault(r, Figure, "the lower bound is %v", r.LowerBound)
	case r.Status == plan.Optimal && r.LowerBound != r.Cost:
		c.fault(r, Figure, "it is marked optimal, but its lower bound %s is not its cost %s", decimal.Format(r.LowerBound), decimal.Format(r.Cost))
	case (r.Status == plan.Feasible || r.Shared != nil) && r.LowerBound > r.Cost:
		c.fault(r, Figure, "the lower bound %s is above the cost %s", decimal.Format(r.LowerBound), decimal.Format(r.Cost))
	}
}

// checkUnanswered checks a result that has no answer, and its reason as far as that is a certificate.
func (c *Checker) checkUnanswered(r *plan.Result) {
	if len(r.Paths) > 0 {
		c.fault(r, Status, "it is marked %s, but has paths", r.Status)
	}
	if r.Status != plan.Infeasible {
		return
	}
	switch {
	case r.Reason == nil:
		c.fault(r, Status, "it is marked infeasible without a reason")
	case r.Demand.Group != "":
		c.hold(r)
	case staysPut(r):
		c.fault(r, Status, "it is marked infeasible, but its two ends are the same node")
	default:
		c.checkReason(r, []*plan.Result{r})
	}
}

// sameNumber allows for nothing but noise in the last digit of a float64.
func sameNumber(stated, exact float64) bool { return math.Abs(stated-exact) <= exact*4e-16 }
