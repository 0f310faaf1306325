// Package arborescence bounds the cost of a Steiner arborescence: the cheapest
// set of arcs by which a root reaches every terminal.
//
// The bounds come from the linear programme that asks for one arc into every
// set of nodes that holds a terminal and not the root. Dual ascent gives a first
// dual solution. Cutting planes then raise it towards the programme's optimum.
// Every bound is computed from a dual solution with its rounding allowed for, so
// none depends on how far an iteration has converged.
package arborescence

import (
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Problem is a graph of one-way arcs with costs, a root and terminals.
type Problem struct {
	Graph     *graph.Graph
	Root      int32
	Terminals []int32
	// Rows are further constraints that an answer meets.
	Rows []Row
}

// A Row demands that the factors of the chosen arcs add up to Least or more.
type Row struct {
	Arcs    []int32
	Factors []float64 // nil if all are 1
	Least   float64
}

func (r *Row) factor(i int) float64 {
	if r.Factors == nil {
		return 1
	}
	return r.Factors[i]
}

// A constraint is a row of the programme with its dual value.
type constraint struct {
	*Row
	dual float64
	idle int8 // rounds for which a cut has been slack; permanent for a row of the Problem
}

const permanent = -1

// patience is how many rounds in a row may gain little before a relaxation has stalled.
const patience = 15

// What is known of an arc in the answers that a Relaxation still covers.
const (
	free int8 = iota
	forbidden
	required
)

// A Relaxation is a lower bound that can be tightened step by step. It and its
// clones share scratch memory, so they belong to one goroutine.
type Relaxation struct {
	*workspace
	terminals []int32
	rows      []constraint
	value     []float64 // by arc
	state     []int8    // by arc
	bound     float64
	balance   float64 // the size of a dual step over that of a primal step
	reach     int     // how many nodes a search for a cut may visit
	cursor    int     // the terminal at which the next search for cuts starts
	checked   int     // terminals searched since the reach last had a chance to grow
	found     int     // and the cuts that they gave
	flat      int     // grows with each round in a row that gains little
}

type workspace struct {
	g    *graph.Graph
	root int32
	unit int64 // divides every cost
	lp   programme
	cuts separator

	reduced []float64 // by arc
	duals   []float64 // by row
	bends   []bend
}

// Relax returns the bound of dual ascent, which ignores the problem's Rows. It
// stops early, with a weaker bound, when ctx ends or after about work steps.
//
// The method is Wong's (Mathematical Programming 28, 1984), smallest cut first.
func Relax(ctx context.Context, p *Problem, work int64) *Relaxation {
	g := p.Graph
	r := &Relaxation{
		workspace: &workspace{g: g, root: p.Root, unit: commonUnit(g.Cost)},
		terminals: slices.Clip(p.Terminals), value: make([]float64, g.Arcs()), state: make([]int8, g.Arcs()), reach: firstReach,
	}
	a := newAscent(p)
	a.run(ctx, p.Terminals, work)
	r.rows = make([]constraint, 0, len(p.Rows)+len(a.cuts))
	for i := range p.Rows {
		r.rows = append(r.rows, constraint{Row: normalised(&p.Rows[i]), idle: permanent})
	}
	r.rows, r.bound = append(r.rows, a.cuts...), float64(a.bound)
	r.balance = max(caution*r.bound/float64(len(p.Terminals)+1), float64(r.unit))
	return r
}

func commonUnit(costs []int64) int64 {
	var unit int64
	for _, c := range costs {
		for c != 0 {
			unit, c = c, unit%c
		}
	}
	return max(unit, 1)
}

// normalised scales a row by a power of two, which is exact, so that its mean factor is near 1.
func normalised(row *Row) *Row {
	sum := 0.0
	for _, f := range row.Factors {
		sum += math.Abs(f)
	}
	if sum <= 2*float64(len(row.Factors)) {
		return row
	}
	_, exponent := math.Frexp(sum / float64(len(row.Factors)))
	scaled := &Row{Arcs: row.Arcs, Factors: make([]float64, len(row.Factors)), Least: math.Ldexp(row.Least, -exponent)}
	for i, f := range row.Factors {
		scaled.Factors[i] = math.Ldexp(f, -exponent)
	}
	return scaled
}

// Bound returns a cost that no answer is below, or graph.Inf if there is no
// answer. After Tighten it holds only for the answers cheaper than upper, so the
// caller's bound is the smaller of the two.
func (r *Relaxation) Bound() int64 { return r.roundUp(r.bound) }

func (w *workspace) roundUp(bound float64) int64 {
	if bound >= 1<<53 { // No sum of costs is this large.
		return graph.Inf
	}
	return (int64(math.Ceil(max(bound, 0))) + w.unit - 1) / w.unit * w.unit
}

// Value returns how much of an arc, from 0 to 1, the fractional answer uses.
func (r *Relaxation) Value(arc int32) float64 { return r.value[arc] }

// Free reports whether an arc is still neither ruled in nor ruled out.
func (r *Relaxation) Free(arc int32) bool { return r.state[arc] == free }

// Stalled reports whether the last rounds of Tighten closed little of the gap.
func (r *Relaxation) Stalled() bool { return r.flat >= patience }

// Size returns about how many bytes a clone takes.
func (r *Relaxation) Size() int { return 9*len(r.value) + 64*len(r.rows) }

// Tighten runs one round of cutting planes, given that an answer of cost upper
// is known. It returns the work done, in steps of about a nanosecond.
func (r *Relaxation) Tighten(ctx context.Context, upper int64) (work int64) {
	if r.Bound() >= upper {
		return 1
	}
	before := r.bound
	work = r.lp.load(r)
	work += r.lp.iterate(ctx, r.balance)
	r.lp.store(r)
	duals, polishing := r.polish()
	work += polishing
	priced := r.price(duals, upper)
	if r.Bound() < upper {
		r.dropIdleCuts()
		work += r.cuts.separate(ctx, r, work/3)
	}
	r.judge(priced, before, upper)
	return work
}

// judge notes whether a round gained little. That counts for more if the round came
// close to solving its programme, since otherwise it may just need more rounds.
func (r *Relaxation) judge(priced, before float64, upper int64) {
	const little, near = 0.02, 0.2 // shares of the gap
	cost := 0.0
	for a, x := range r.value {
		cost += x * float64(r.g.Cost[a])
	}
	switch gap := min(float64(upper), 1.05*r.bound) - before; {
	case r.bound-before > little*gap:
		r.flat = 0
	case max(cost, r.bound)-priced < near*gap:
		r.flat += patience / 3
	default:
		r.flat++
	}
}

// Branch splits the answers in two. It keeps those without the arc, and returns
// a relaxation of those in which the root reaches and uses it.
func (r *Relaxation) Branch(arc int32) *Relaxation {
	r.flat = 0
	with := *r
	with.rows, with.value, with.state = slices.Clone(r.rows), slices.Clone(r.value), slices.Clone(r.state)
	with.state[arc], with.value[arc] = required, 1
	if tail := r.g.Tail[arc]; tail != r.root {
		with.terminals = slices.Clip(append(with.terminals, tail))
	}
	r.state[arc], r.value[arc] = forbidden, 0
	return &with
}

// rowDuals returns a copy of the rows' duals, in scratch memory.
func (r *Relaxation) rowDuals() []float64 {
	r.duals = r.duals[:0]
	for _, row := range r.rows {
		r.duals = append(r.duals, row.dual)
	}
	return r.duals
}

// reducedCosts returns what the duals leave of each arc's cost, in scratch memory.
// It also returns their own value, and the size of all the terms that it added.
func (r *Relaxation) reducedCosts(duals []float64) (reduced []float64, bound, magnitude float64) {
	r.reduced = resized(r.reduced, len(r.value))
	reduced = r.reduced
	for a, c := range r.g.Cost {
		reduced[a] = float64(c)
	}
	for i, row := range r.rows {
		dual := duals[i]
		if dual == 0 {
			continue
		}
		bound += dual * row.Least
		magnitude += dual * math.Abs(row.Least)
		for k, a := range row.Arcs {
			share := dual * row.factor(k)
			reduced[a] -= share
			magnitude += math.Abs(share)
		}
	}
	return reduced, bound, magnitude
}

// price raises the bound to the Lagrangian value of the duals, and forbids the
// arcs that no answer cheaper than upper can afford.
func (r *Relaxation) price(duals []float64, upper int64) float64 {
	reduced, bound, magnitude := r.reducedCosts(duals)
	for a, state := range r.state {
		if state == required || (state == free && reduced[a] < 0) {
			bound += reduced[a]
			magnitude += float64(r.g.Cost[a])
		}
	}
	// A sum of k terms is off by at most k·2⁻⁵³ times the sum of their sizes.
	bound -= (magnitude + float64(min(upper, 1<<53))) * float64(len(r.rows)+len(r.value)+4) * 0x1p-51
	if !(bound < math.Inf(1)) {
		return 0
	}
	r.bound = max(r.bound, bound)
	for a, state := range r.state {
		if state == free && reduced[a] > 0 && r.roundUp(bound+reduced[a]) >= upper {
			r.state[a], r.value[a] = forbidden, 0
		}
	}
	return bound
}

func (r *Relaxation) dropIdleCuts() {
	const longest = 3
	for i := range r.rows {
		switch row := &r.rows[i]; {
		case row.idle == permanent:
		case row.dual > 0:
			row.idle = 0
		default:
			row.idle++
		}
	}
	r.rows = slices.DeleteFunc(r.rows, func(row constraint) bool { return row.idle >= longest })
}

// resized returns n zeros, in the memory of s if it is large enough.
func resized[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
