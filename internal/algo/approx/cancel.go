package approx

import (
	"context"
	"errors"
	"math/bits"
)

// CancelCycles finds two paths. It starts from Augment's, and trades cost for
// delay along residual cycles.
//
// Their delays add up to at most 2D(1+1/k), and their costs to at most
// (4 lg k + 3.5)·OPTF.
//
// The number of cycles can grow with OPTF, so the time is pseudo-polynomial. It
// is the thesis's 2DisjointPaths-1 (section 3.2).
func CancelCycles(ctx context.Context, p *Problem) (Answer, error) {
	return (&solver{Problem: *p}).run(ctx, canceller{precision: 1}.search)
}

// CancelScaled is CancelCycles on rounded costs.
//
// The cost bound grows by the factor 1+ε, and the time is polynomial. It is the
// thesis's 2DisjointPaths-2 (section 3.3).
func CancelScaled(ctx context.Context, p *Problem) (Answer, error) {
	return (&solver{Problem: *p}).run(ctx, canceller{precision: 1, scale: true}.search)
}

// CancelFinely is CancelScaled with a finer search for its last cycles.
//
// The costs add up to at most (2 lg k + 3.5 + 1/lg k)(1+ε)·OPTF. It is the
// thesis's 2QoSDP (section 3.4).
func CancelFinely(ctx context.Context, p *Problem) (Answer, error) {
	return (&solver{Problem: *p}).run(ctx, canceller{precision: ceilLog2(p.Tradeoff), scale: true}.search)
}

func ceilLog2(k int64) int64 { return int64(bits.Len64(uint64(k - 1))) }

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

// A canceller lowers the delay of a flow cycle by cycle.
type canceller struct {
	*solver
	// precision is q: a cycle found under a guess G at OPTF costs at most (1+1/q)·G.
	precision int64
	scale     bool
}

func (c canceller) search(ctx context.Context, s *solver, fastest, _ flow) (flow, error) {
	n := int64(s.G.Nodes)
	start, err := s.addPaths(ctx, 1/float64(n))
	if c.scale && errors.Is(err, ErrMemory) {
		// The bounds need only a start within 3·OPTF, which any ε up to 1/2 gives.
		start, err = s.addPaths(ctx, min(s.Epsilon, 0.5))
	}
	if err != nil || s.nearBound(start) { // It always is for k ≤ 2.
		return start, err
	}
	c.solver = s
	if c.scale {
		lower, within, err := s.bottleneck(ctx, fastest)
		if err != nil || lower == 0 {
			return within, err
		}
		if unit := scaleUnit(s.Epsilon, lower, 2*n); unit > 1 {
			// The bounds that this solver proves are on the rounded costs, and end with it.
			c.solver = &solver{Problem: s.Problem, onCycle: s.onCycle}
			c.Cost = scaled(s.Cost, unit)
		}
	}
	return c.minDelay(ctx, start)
}

// minDelay is the thesis's MINDELAY. It applies the cycles that save the most
// delay for their cost, until one would make the flow too dear.
func (c *canceller) minDelay(ctx context.Context, start flow) (flow, error) {
	f, err := c.tidy(ctx, start)
	for err == nil && !c.nearBound(f) {
		next, w, err := c.applyBestCycle(ctx, f)
		if err != nil {
			return nil, err
		}
		// The cycles that lead to the optimum shed the excess, and at no better rate than w.
		lower := mul(c.delay(f)-c.Total, w.cost).ceilDiv(-w.delay)
		c.lower = max(c.lower, lower)
		if c.cost(next) > max(2*c.cost(f), c.cost(start), lower) {
			return c.finalImprove(ctx, f, max(lower, ceilDiv(c.cost(start), 3), ceilDiv(c.cost(f), 2*ceilLog2(c.Tradeoff)+2)))
		}
		f = next
	}
	return f, err
}

// applyBestCycle applies to a tidy flow the residual cycle with the least ratio
// of delay to cost, and tidies the result. If no cycle lowers the delay, the
// error is ErrNotFound.
func (s *solver) applyBestCycle(ctx context.Context, f flow) (flow, cycle, error) {
	r := s.residual(f, delayRefunded)
	w, err := r.bestRatioCycle(ctx)
	if err != nil {
		return nil, w, err
	}
	f, err = s.tidy(ctx, s.apply(r, w.arcs))
	return f, w, err
}

// finalImprove is the thesis's FINALIMPROVE. It applies only cycles that cost
// little more than a guess at OPTF, which starts from below.
func (c *canceller) finalImprove(ctx context.Context, f flow, guess int64) (flow, error) {
	for !c.nearBound(f) {
		search := boundedSearch{residual: c.residual(f, delayRefunded), precision: c.precision, excess: c.delay(f) - c.Total}
		w, enough, err := search.raiseGuess(ctx, guess)
		if err != nil {
			return nil, err
		}
		if c.onCycle != nil {
			c.onCycle(c, w, enough, search.excess)
		}
		if f, err = c.tidy(ctx, c.apply(search.residual, w.arcs)); err != nil {
			return nil, err
		}
		guess = ceilDiv(enough, 2)
	}
	return f, nil
}

// CancelUntilEachFits finds two paths that are each within D. It starts from
// Augment's, and applies the cycles that save the most delay for their cost.
//
// It is a heuristic, and may give ErrNotFound although such paths exist.
//
// It is the core of the thesis's NCCRouting (section 5.6).
func CancelUntilEachFits(ctx context.Context, p *Problem) (Answer, error) {
	return (&solver{Problem: *p}).run(ctx, func(ctx context.Context, s *solver, _, _ flow) (flow, error) {
		fits := func(f flow) bool { return s.delay(s.split(f)[s.Paths-1]) <= s.Bound }
		f, err := s.addPaths(ctx, s.Epsilon)
		if err == nil && !fits(f) {
			f, err = s.tidy(ctx, f)
		}
		for err == nil && !fits(f) {
			f, _, err = s.applyBestCycle(ctx, f)
		}
		return f, err
	})
}
