package place

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A shape holds the sizes, in units, on which the guarantees of the thesis's methods depend.
type shape struct {
	smallest, largest, total int64
	narrowest                float64 // the smallest capacity above 0
}

func (r *run) shape() shape {
	s := shape{narrowest: math.Inf(1)}
	for _, d := range r.demands {
		if d.size > 0 && d.from != d.to {
			s.smallest, s.largest, s.total = min(cmp.Or(s.smallest, d.size), d.size), max(s.largest, d.size), s.total+d.size
		}
	}
	for _, capacity := range r.g.Capacity {
		if capacity > 0 {
			s.narrowest = min(s.narrowest, capacity/r.amount(1))
		}
	}
	return s
}

// imbalance is the thesis's ρ.
func (s shape) imbalance() float64 { return float64(s.largest) / s.narrowest }

// runThesis checks the preconditions of a method from the thesis and runs it.
// Such a method places all demands or none.
func (r *run) runThesis(ctx context.Context, m *method) error {
	if err := r.checkSimple(m); err != nil {
		return &unfitError{m.Name, err}
	}
	if m.solve == nil {
		m = r.choose()
		r.chosen = m.Name
	}
	if err := m.check(r); err != nil {
		return &unfitError{m.Name, err}
	}
	r.guarantee = network.Some(m.ratio(r.shape(), r.Split))
	ctx, cancel := context.WithDeadline(ctx, r.deadline)
	defer cancel()
	if m.bansNarrowArcs {
		r.admit(ctx, r.limits(whole(1), 0))
	} else {
		r.admit(ctx, r.peakGoal().limit)
	}
	err := ctx.Err()
	if slices.ContainsFunc(r.demands, func(d *demand) bool { return d.obstacle != noObstacle }) {
		err = &overflow{}
	}
	if err == nil && len(r.active) > 0 {
		err = m.solve(ctx, r)
	}
	if err != nil {
		r.fail(err)
	}
	return nil
}

// fail records why a method gave no placement.
func (r *run) fail(err error) {
	clear(r.pieces)
	var full *overflow
	if !errors.As(err, &full) {
		r.failure = &plan.Reason{Code: plan.ReasonTime, Message: "The method did not finish."}
		return
	}
	r.failure = &plan.Reason{Code: plan.ReasonLimits, Message: "Some demand has no route"}
	if len(full.arcs) > 0 {
		for _, a := range full.arcs {
			if id := r.linkID(a); !slices.Contains(r.failure.Links, id) {
				r.failure.Links = append(r.failure.Links, id)
			}
		}
		r.failure.Code, r.failure.Message = plan.ReasonCut, "The demands need more capacity than there is on "+words.List(words.Few(r.failure.Links, mostLinksNamed), "and")
	}
	r.failure.Message += ", so no placement holds them all. The method auto places as many as fit."
}

// choose returns the single-path method with the best guarantee for the demands.
func (r *run) choose() *method {
	var best *method
	s := r.shape()
	for i := range methods {
		if m := &methods[i]; m.ratio != nil && !m.splits && m.check(r) == nil && (best == nil || m.ratio(s, 1) < best.ratio(s, 1)) {
			best = m
		}
	}
	return best
}

// An unfitError says which precondition of a method fails.
type unfitError struct {
	method string
	need   error
}

func (e *unfitError) Error() string {
	return fmt.Sprintf("the method %s %v; the method auto takes any input", e.method, e.need)
}

// checkSimple reports why the demands are not those of the thesis: from one source, for one path each, with no constraint.
func (r *run) checkSimple(m *method) error {
	if r.objective() != plan.ObjectiveCost {
		return fmt.Errorf("lowers the cost, not the objective %s", r.objective())
	}
	if !r.g.Net.AllTransit() {
		return errors.New("needs a network without nodes whose transit is false")
	}
	for _, d := range r.demands {
		if first := r.demands[0]; d.from != first.from {
			return fmt.Errorf("needs one source, but %s starts at %q and %s at %q", first.ID, first.From, d.ID, d.From)
		}
		if err := m.refusal(d.Demand, r.Split); err != nil {
			return err
		}
	}
	return nil
}

// checkMultiples reports a demand whose size is not an allowed multiple of the smallest.
func (r *run) checkMultiples(rule string, allowed func(multiple int64) bool) error {
	smallest := r.shape().smallest
	for _, d := range r.demands {
		if d.size > 0 && d.from != d.to && (d.size%smallest != 0 || !allowed(d.size/smallest)) {
			return fmt.Errorf("needs every bandwidth to be %s, but the smallest is %s and %s has %s",
				rule, decimal.Format(r.amount(smallest)), d.ID, decimal.Format(d.Bandwidth))
		}
	}
	return nil
}
