package expand

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/lp"
)

// A branch is a part of all plans: those with the choices of it and its ancestors.
type branch struct {
	parent  *branch
	choices []choice
	bound   int64
	// The parent's objective, and how far the first choice moves its variable.
	objective, distance float64
}

type choice struct {
	variable int32
	value    int8
}

// A tree proves a lower bound for a goal by branch and cut, lowest bound first. It can stop and go on at any point.
type tree struct {
	*relaxation
	routeRows *routeRows
	nodeSets  *nodeSets // nil unless orders compete
	lengths   *lengths  // nil unless a few do
	packer    *packer

	branches []*branch
	queue    graph.Heap // of numbers in branches
	current  *branch    // nil between branches
	rounds   int        // of cuts in it
	stalls   int        // rounds in a row that hardly raised its objective
	last     float64    // its objective
	fixed    []choice   // the choices that are in force in the program

	cutoff int64 // the least value of a known plan
	doubt  int64 // the least value that was set aside without a proof

	gains    [][2]gain // by variable and value
	rounding int64     // the work spent on making solutions of points
	began    int64
}

// A gain is the mean rise of the objective for each unit that a choice has moved its variable.
type gain struct{ sum, count float64 }

func newTree(b *builder, g goal) *tree {
	x := newRelaxation(b, g)
	t := &tree{
		relaxation: x, routeRows: newRouteRows(x), packer: newPacker(b), current: &branch{},
		cutoff: graph.Inf, doubt: graph.Inf, gains: make([][2]gain, len(x.costs)), began: b.work,
	}
	if len(b.sized) > 0 {
		t.nodeSets = newNodeSets(x)
	}
	if len(b.sized) > 0 && len(b.sized) <= mostSpread {
		t.lengths = newLengths(x)
	}
	return t
}

// bound returns a value that no plan within the goal's limit is below.
func (t *tree) bound() int64 {
	t.cutoff = min(t.cutoff, t.valueOf(t.best.score))
	bound := min(t.cutoff, t.doubt)
	if t.current != nil {
		bound = min(bound, t.current.bound)
	}
	if t.queue.Len() > 0 {
		bound = min(bound, t.queue.Min())
	}
	return bound
}

// mostBranches keeps the tree within some hundreds of megabytes, however long it runs.
const mostBranches = 1 << 20

// isOver reports whether there is nothing left to search.
func (t *tree) isOver() bool {
	return t.bound() == t.cutoff || t.current == nil && t.queue.Len() == 0 || len(t.branches)+2 > mostBranches
}

// run searches until the work has reached a total.
func (t *tree) run(until int64) {
	for t.work < until && !t.stopped() && !t.isOver() {
		if t.current == nil {
			t.enter()
		}
		if t.current.bound >= t.cutoff || !t.advance(until) {
			t.current = nil
		}
	}
}

// enter takes up the branch of least bound.
func (t *tree) enter() {
	_, number := t.queue.Pop()
	t.current, t.branches[number], t.rounds, t.stalls = t.branches[number], nil, 0, 0
	for _, c := range t.fixed {
		t.program.SetBounds(int(c.variable), 0, 1)
	}
	t.fixed = t.fixed[:0]
	for b := t.current; b != nil; b = b.parent {
		t.fixed = append(t.fixed, b.choices...)
	}
	for _, c := range t.fixed {
		t.program.SetBounds(int(c.variable), float64(c.value), float64(c.value))
	}
}

// advance solves the current branch's program and acts on the point. It reports whether the branch stays current.
func (t *tree) advance(until int64) bool {
	b := t.current
	t.tidy()
	status := t.solve(max(until, t.work+thoroughWork))
	b.bound = max(b.bound, wholeBound(t.program.Bound()))
	if status == lp.Unfinished && (t.work >= until || t.stopped()) {
		return true
	}
	t.noteRise(status)
	switch {
	case b.bound >= t.cutoff:
		return false
	case status == lp.Unfinished:
		t.doubt = min(t.doubt, b.bound)
		return false
	}
	isWhole := !slices.ContainsFunc(t.point, isFractional)
	if b.parent == nil && t.rounds%8 == 0 {
		t.round()
	}
	switch {
	case t.separate(isWhole):
		return true
	case isWhole:
		return t.judge()
	}
	t.round()
	t.split()
	return false
}

// noteRise learns what the branch's choice and its last cuts have done to the objective.
func (t *tree) noteRise(status lp.Status) {
	const leastRise = 0.02 // of the gap
	b, objective := t.current, float64(t.cutoff)
	if status == lp.Optimal {
		objective = min(objective, t.program.Objective())
	}
	if t.rounds == 0 && b.parent != nil {
		g := &t.gains[b.choices[0].variable][b.choices[0].value]
		g.sum, g.count = g.sum+max(objective-b.objective, 0)/b.distance, g.count+1
	}
	if t.stalls++; t.rounds == 0 || objective-t.last > leastRise*(float64(t.cutoff)-objective) {
		t.stalls = 0
	}
	t.rounds, t.last = t.rounds+1, objective
}

// separate adds rows that the point breaks, cheap ones first, and reports whether there were any.
// At a fractional point it stops once they no longer pay.
func (t *tree) separate(isWhole bool) bool {
	isRoot := t.current.parent == nil
	patience, sets, pricings := 1, 6, 0
	if isRoot {
		patience, sets, pricings = 15, 2*t.g.Nodes, 10
	}
	if !isWhole && t.stalls >= patience {
		return false
	}
	if t.revive() > 0 {
		return true
	}
	added := t.routeRows.separate(t.routeRows.flowCut)
	if t.nodeSets != nil {
		added += t.nodeSets.separate(min(sets, 200))
	}
	if added == 0 && (isRoot || isWhole) { // Elsewhere, branching gains more for the work.
		added = t.routeRows.separate(t.routeRows.core)
	}
	if isWhole {
		pricings = 30
	}
	return added > 0 || t.lengths != nil && t.take(t.lengths.separate(pricings))
}

// round makes a solution in which the links that the point builds are cheap. It keeps to a share of the work.
func (t *tree) round() {
	const share = 0.15
	start := t.work
	if float64(t.rounding) > share*float64(start-t.began) {
		return
	}
	t.quote(func(c int) float64 { return 1.01 - t.point[c] })
	t.construct(func(o *order) float64 { return t.urgency(o)*1e-3/(1+float64(o.value)) - t.presence(o) })
	t.rounding += t.work - start
}

// judge tries to route a whole point that breaks no row, and else adds a row against it. It reports whether the branch stays current.
func (t *tree) judge() bool {
	built := make([]bool, len(t.price))
	for c := range built {
		built[c] = t.point[c] > 0.5
	}
	outcome, isMonotone := t.realise(built)
	if outcome == fitting && t.cost <= t.budget {
		t.offer()
	}
	if t.bound(); t.current.bound >= t.cutoff {
		return false
	}
	// With less built or more served, what does not fit still does not. Otherwise the row rules out this point alone.
	r, value := &row{least: 1}, 0.0
	for v, x := range t.point {
		if x < 0.5 {
			r.add(int32(v), 1)
			continue
		}
		if value += t.costs[v]; outcome != unfit || !isMonotone {
			r.add(int32(v), -1)
			r.least--
		}
	}
	if outcome != unfit {
		t.doubt = min(t.doubt, int64(value))
	}
	if !t.take(r) {
		t.doubt = min(t.doubt, t.current.bound)
		return false
	}
	return true
}

// realise lays out the orders that the point serves, on the candidates that are built.
func (t *tree) realise(built []bool) (outcome verdict, isMonotone bool) {
	t.clear()
	for _, o := range t.open {
		if t.presence(o) < 0.5 {
			continue
		}
		found := t.routeWithin(o, built)
		if o.strict && found.route != nil {
			found = t.cheapest(o, thoroughWork, t.exists(built))
		}
		switch {
		case found.refuted():
			return unfit, !o.strict
		case found.route == nil || t.stopped():
			return undecided, false
		}
		t.assign(o, found.route)
	}
	return t.packer.pack(built, thoroughWork), true
}

// split replaces the current branch by two. They keep what its duals prove of the other variables.
func (t *tree) split() {
	b, v := t.current, t.choose()
	ends := t.program.BoundsAtEnds()
	for other, end := range ends {
		if lower, upper := t.program.Bounds(other); lower == upper || other == v {
			continue
		}
		if wholeBound(end[1]) >= t.cutoff {
			b.choices = append(b.choices, choice{int32(other), 0})
		} else if wholeBound(end[0]) >= t.cutoff {
			b.choices = append(b.choices, choice{int32(other), 1})
		}
	}
	t.work += 5 * int64(len(ends))
	for value := range int8(2) {
		child := &branch{
			parent: b, choices: []choice{{int32(v), value}}, bound: max(b.bound, wholeBound(ends[v][value])),
			objective: t.last, distance: math.Abs(float64(value) - t.point[v]),
		}
		t.queue.Push(child.bound, int32(len(t.branches)))
		t.branches = append(t.branches, child)
	}
}

// choose returns the fractional variable whose two choices promise most. Candidates come before orders.
func (t *tree) choose() (best int) {
	var all gain
	for _, pair := range t.gains {
		for _, g := range pair {
			if g.count > 0 {
				all.sum, all.count = all.sum+g.sum/g.count, all.count+1
			}
		}
	}
	most := -1.0
	for v, x := range t.point {
		if v == len(t.price) && most >= 0 {
			break
		}
		if !isFractional(x) {
			continue
		}
		guess := (all.sum + 1) / (all.count + 1)
		if v < len(t.price) {
			guess *= float64(t.price[v]) / t.usualPrice
		}
		promise := 1.0
		for value, g := range t.gains[v] {
			promise *= max((g.sum+guess)/(g.count+1)*math.Abs(float64(value)-x), tolerance)
		}
		if promise > most {
			best, most = v, promise
		}
	}
	return best
}
