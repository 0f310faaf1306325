// Package backbone connects every node of a network at the least cost of links
// plus switching nodes.
//
// A tree pays for its links and for each node of degree 2 or more. The two other
// shapes pay for a core of nodes, joined by a tree or by a cycle, and for the
// links by which the other nodes hang on it. Any shape may have a budget on the
// sum of its links' delays.
package backbone

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/spell"
	"github.com/routeproof/routeproof/internal/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Options are the settings of a backbone. The zero value is the best default.
type Options struct {
	// Method is a name from Methods. The default is "auto".
	Method string
	// Shape is plan.ShapeTree, plan.ShapeDualHomed or plan.ShapeRing. The default
	// is the one that Method builds, and a tree for "auto".
	Shape string
	// MaxTotalDelay bounds the sum of the delays of all links in the backbone.
	MaxTotalDelay network.Optional[time.Duration]
	// Tradeoff is the k of "lag-2mst". The default is 4.
	Tradeoff int
	// TimeLimit is the time for a method. With one, "auto" goes on until it has
	// a proof or the time is up. Without, it does a fixed amount of work, so that
	// runs repeat, and every method is cut off in time to answer within 10 s.
	TimeLimit time.Duration
	// Threads set to 1 keeps the search and the bound of "auto" on one core.
	// Otherwise they take one each.
	Threads int
	// Seed varies the search of "auto".
	Seed uint64
	// Timings adds the solver's time to the result.
	Timings bool
}

const (
	defaultTradeoff = 4
	// defaultTimeLimit leaves room to read, check and write a large plan within 10 s.
	defaultTimeLimit = 8500 * time.Millisecond
)

// Check reports a setting that is out of range, an unknown method or shape, or
// a method that builds another shape.
func (o Options) Check() error {
	_, _, err := o.resolve()
	return err
}

// resolve returns the method, and the options as a plan records them.
func (o Options) resolve() (*method, Options, error) {
	m, err := findMethod(o.Method)
	if err != nil {
		return nil, o, err
	}
	o.Shape = cmp.Or(o.Shape, m.shape, plan.ShapeTree)
	shapes := []string{plan.ShapeTree, plan.ShapeDualHomed, plan.ShapeRing}
	switch {
	case !slices.Contains(shapes, o.Shape):
		hint := cmp.Or(spell.Hint(o.Shape, slices.Values(shapes)), "; use tree, dual-homed or ring")
		err = fmt.Errorf("no shape is named %q%s", o.Shape, hint)
	case !m.builds(o.Shape):
		err = fmt.Errorf("method %s builds the shape %s, not %s; use the method auto or %s", m.Name, m.shape, o.Shape, thesisMethodFor(o.Shape))
	case o.MaxTotalDelay.Or(0) < 0:
		err = errors.New("max_total_delay is negative; write 0 or more")
	case o.Tradeoff < 0:
		err = fmt.Errorf("the tradeoff is %d; give 1 or more", o.Tradeoff)
	case o.TimeLimit < 0:
		err = errors.New("the time limit is negative; give one such as 2s")
	case o.Threads < 0:
		err = fmt.Errorf("threads is %d; give 1 or more", o.Threads)
	}
	if budget, ok := o.MaxTotalDelay.Get(); ok {
		o.MaxTotalDelay = network.AtMost(min(budget, units.MaxDelay).Truncate(time.Microsecond))
	}
	return m, o, err
}

func (o *Options) record() plan.Options {
	saved := plan.Options{
		Method: o.Method, Tradeoff: o.Tradeoff, Seed: o.Seed,
		BackboneOptions: plan.BackboneOptions{Shape: o.Shape, MaxTotalDelay: o.MaxTotalDelay},
	}
	if o.TimeLimit > 0 {
		saved.TimeLimit = network.Some(o.TimeLimit)
	}
	return saved
}

// Solve returns a plan with one result: the backbone and a lower bound on its
// cost, or the reason why there is none.
//
// An error is for bad input, such as a one-way link, or a network that is not
// metric under a method that needs it. If ctx ends, Solve returns the best plan
// so far together with the error of ctx.
func Solve(ctx context.Context, net *network.Network, options Options) (*plan.Plan, error) {
	m, options, err := options.resolve()
	if err != nil {
		return nil, err
	}
	p, err := newProblem(net, options)
	if err != nil {
		return nil, err
	}
	start := time.Now()
	result, err := p.run(ctx, m, true)
	if err != nil {
		return nil, fmt.Errorf("method %s %w; the method auto takes any network", m.Name, err)
	}
	return p.plan(result, time.Since(start)), ctx.Err()
}

// Compare runs every method that fits, each with the whole time limit. It returns
// the plan of "auto" with a row for each method in Summary.Comparison, and
// ignores Options.Method.
func Compare(ctx context.Context, net *network.Network, options Options) (*plan.Plan, error) {
	options.Method = ""
	_, options, err := options.resolve()
	if err != nil {
		return nil, err
	}
	p, err := newProblem(net, options)
	if err != nil {
		return nil, err
	}
	var best *plan.Plan
	for _, m := range methods() {
		row := plan.Comparison{Method: m.Name, Guarantee: m.Guarantee}
		start := time.Now()
		if !m.builds(options.Shape) {
			row.Skipped = "builds the shape " + m.shape
		} else if result, err := p.run(ctx, &m, false); err != nil {
			row.Skipped = err.Error()
		} else {
			elapsed := time.Since(start)
			if best == nil {
				best = p.plan(result, elapsed)
			}
			score(&row, &result, &best.Results[0], options.MaxTotalDelay)
			row.Seconds = elapsed.Seconds()
		}
		best.Summary.Comparison = append(best.Summary.Comparison, row)
	}
	return best, ctx.Err()
}

// score fills in how a method's result compares with that of auto.
func score(row *plan.Comparison, r, auto *plan.Result, budget network.Optional[time.Duration]) {
	if r.Status.Met() && auto.Status.Met() && r.Cost == auto.LowerBound {
		r.Status = plan.Optimal
	}
	row.Status = r.Status
	switch {
	case r.Status.Met():
		row.Met = 1
	case r.Status == plan.Relaxed:
		row.Relaxed = 1
	case auto.Status.Met():
		row.Missed = 1
	}
	if !r.Status.Answered() {
		return
	}
	row.Value = network.Some(r.Cost)
	if auto.LowerBound > 0 {
		row.Gap = network.Some((r.Cost - auto.LowerBound) / auto.LowerBound)
	} else if r.Cost == 0 {
		row.Gap = network.Some(0.0)
	}
	if bound := budget.Or(0); bound > 0 {
		row.WorstDelayRatio = network.Some(float64(r.TotalDelay.Or(0)) / float64(bound))
	}
}
