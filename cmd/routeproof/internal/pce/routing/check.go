package routing

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// Check returns the first constraint that a path breaks. It does not look at what others have booked.
func (q *Query) Check(p *Path) error {
	d := q.Demand
	if most, limited := q.maxLabels.Get(); limited && len(p.Route) > most {
		return fmt.Errorf("it has %d labels, above the limit of %d", len(p.Route), most)
	}
	if p.Segments == nil { // Its labels are the router's own, and have been counted.
		d.MaxLabels = network.Optional[int]{}
	}
	if d.To == "" && !q.To.IsValid() { // A router need not say where labels end.
		d.To = p.Nodes[len(p.Links)]
	} else if d.To == "" {
		return fmt.Errorf("no node has the address %s", q.To)
	}
	if err := q.Plane.verify(resultOf(d, p)); err != nil {
		return err
	}
	_, err := q.checkRest(p)
	return err
}

func resultOf(d network.Demand, p *Path) plan.Result {
	return plan.Result{ID: d.ID, From: d.From, To: d.To, Demand: d, Status: plan.Feasible, Cost: p.Cost, Paths: []plan.Path{p.Path}}
}

func (p *Plane) verify(results ...plan.Result) error {
	checker, ok := p.checkers.Get().(*verify.Checker)
	if !ok {
		checker = verify.NewChecker(p.Network())
	}
	defer p.checkers.Put(checker)
	var faults []verify.Fault
	for i := range results {
		faults = append(faults, checker.Check(&results[i])...)
	}
	if faults = append(faults, checker.Finish()...); len(faults) > 0 {
		return errors.New(faults[0].Message)
	}
	return nil
}

// checkRest checks what a demand cannot say. If a bound on a sum is broken, it also returns that measure.
func (q *Query) checkRest(p *Path) (network.Measure, error) {
	// A bound has the precision of a float32, which also absorbs a sum's rounding.
	above := func(value float64, bound network.Optional[float64]) bool {
		return float32(value) > float32(bound.Or(value))
	}
	if p.Cost > q.maxCost.Or(p.Cost) {
		return network.MinCost, fmt.Errorf("it costs %s, above the bound", decimal.Format(p.Cost))
	}
	if q.maxIGP.IsSet() && above(q.Value(p, pcep.MetricIGP), q.maxIGP) {
		return minIGP, fmt.Errorf("its IGP metric is %v, above the bound", float32(q.Value(p, pcep.MetricIGP)))
	}
	for _, i := range q.strict {
		before, node := q.strictPair(i)
		if before != node && slices.Index(p.Nodes, node) != slices.Index(p.Nodes, before)+1 {
			return "", fmt.Errorf("it does not go straight from %q to %q", before, node)
		}
	}
	if !q.BothWays {
		return "", nil
	}
	delay := q.Plane.innerDelay(p)
	var cost, igp float64
	for _, hop := range q.Plane.Hops(p) { // RFC 5440, 7.4.1
		back := hop.Reversed()
		metric, _ := back.Metrics()
		delay, cost, igp = delay+back.Delay, cost+back.Cost, igp+metric
	}
	if delay > q.Demand.MaxDelay.Or(delay) || above(cost, q.maxCost) || above(igp, q.maxIGP) {
		return "", errors.New("its way back breaks a bound")
	}
	return "", nil
}

// strictPair returns a strict stop, and the node that it must follow directly.
func (q *Query) strictPair(i int) (before, node string) {
	if i == 0 {
		return q.Demand.From, q.Demand.Via[0]
	}
	return q.Demand.Via[i-1], q.Demand.Via[i]
}

// Apart says what paths of this plane share that they may not, or returns nil.
func (p *Plane) Apart(kinds network.Disjointness, paths ...*Path) error {
	if len(paths) < 2 || kinds&^(network.LinkDisjoint|network.NodeDisjoint) == 0 && plainlyApart(kinds, paths) {
		return nil
	}
	rows := make([]plan.Result, len(paths))
	for i, path := range paths {
		d := keeping(path)
		d.ID, d.Group, d.Disjoint, d.Keep = "path "+strconv.Itoa(i+1), "group", kinds, nil
		rows[i] = resultOf(d, path)
		rows[i].Paths[0].Segments = nil
	}
	return p.verify(rows...)
}

// plainlyApart reports whether no two paths have a link in common, nor, if that is asked, a node that is not an end
// of both. Every group is looked at after each change of topology, and this spares most of them the verifier.
func plainlyApart(kinds network.Disjointness, paths []*Path) bool {
	for i, a := range paths {
		for _, b := range paths[:i] {
			if a.sharesLink(b) || kinds&network.NodeDisjoint != 0 && (a.passesThrough(b) || b.passesThrough(a)) {
				return false
			}
		}
	}
	return true
}

func (p *Path) sharesLink(other *Path) bool {
	return slices.ContainsFunc(p.steps, func(s step) bool { return slices.Contains(other.steps, s) || slices.Contains(other.steps, s^1) })
}

// passesThrough reports whether one of the path's inner nodes is any node of the other.
func (p *Path) passesThrough(other *Path) bool {
	return slices.ContainsFunc(p.Nodes[1:len(p.Links)], func(node string) bool { return slices.Contains(other.Nodes, node) })
}

// keeping returns the demand for just this path.
func keeping(p *Path) network.Demand {
	return network.Demand{From: p.Nodes[0], To: p.Nodes[len(p.Links)], Paths: 1, Keep: p.Links}
}

// CheckJoint checks the bounds that a demand puts on all of its paths together. It may be nil.
func CheckJoint(d *network.Demand, paths []*Path) error {
	if d == nil || len(paths) == 0 {
		return nil
	}
	total, fastest, slowest := time.Duration(0), paths[0].Delay, paths[0].Delay
	for _, p := range paths {
		total, fastest, slowest = total+p.Delay, min(fastest, p.Delay), max(slowest, p.Delay)
	}
	if total > d.MaxTotalDelay.Or(total) {
		return fmt.Errorf("the paths together take %s ms, above max_total_delay", units.Millis(total))
	}
	if skew := slowest - fastest; skew > d.MaxSkew.Or(skew) {
		return fmt.Errorf("the paths' delays differ by %s ms, above max_skew", units.Millis(skew))
	}
	return nil
}

// Disjointness returns what the flags of a set or an association forbid.
func Disjointness(flags uint32) (kinds network.Disjointness) {
	if flags&pcep.Diverse != 0 {
		kinds = network.LinkDisjoint
	}
	if flags&pcep.NodeDiverse != 0 {
		kinds |= network.NodeDisjoint
	}
	if flags&pcep.SRLGDiverse != 0 {
		kinds |= network.SRLGDisjoint
	}
	return kinds
}
