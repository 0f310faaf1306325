// Package expand chooses the cheapest links to build so that every demand has its
// paths and all bandwidths fit, or serves the most value within a budget. A link
// with a BuildCost is a candidate, and exists only if it is built.
//
// Every plan comes with a proven lower bound. Annealing finds the plans. Branch and
// cut finds the bound, on a program that has a variable for each candidate and none
// for routes: the path engine supplies its rows, and so judges every demand field.
// The problem is NP-hard, and extends that of section 8.2 of Chao Peng's thesis (JAIST, 2006).
package expand

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Options are the settings of an expansion. The zero value is the best default.
type Options struct {
	// Budget is the most that may be spent. With one, the plan serves the most value, and leaves the rest out.
	Budget network.Optional[float64]
	// TimeLimit is the time for the whole run, and the search uses it unless it proves its answer.
	// Without one, the search does a fixed amount of work, so that runs repeat, and is cut off after 10 s.
	TimeLimit time.Duration
	// Threads is how many cores are used. The default is all, though the search itself has work for two.
	Threads int
	// Seed starts the random choices.
	Seed uint64
	// Progress, if not nil, is called on the caller's goroutine as the search advances.
	Progress func(Progress)
}

// Progress is the state of a search that is under way.
type Progress struct {
	// Objective is plan.ObjectiveBuildCost or plan.ObjectiveUnserved. Value is that of the best plan so far.
	Objective         string
	Value, LowerBound float64
}

const defaultTimeLimit = 10 * time.Second

// Check reports a setting that is out of range.
func (o Options) Check() error {
	if budget := o.Budget.Or(0); !(budget >= 0) || math.IsInf(budget, 1) {
		return fmt.Errorf("the budget is %v; give a finite number, 0 or more", budget)
	}
	return settings.CheckRun(o.TimeLimit, o.Threads)
}

// record returns the settings as a plan stores them.
func (o Options) record() plan.Options {
	saved := plan.Options{Seed: o.Seed, TimeLimit: settings.SavedLimit(o.TimeLimit)}
	saved.Budget = o.Budget
	return saved
}

// Solve chooses what to build, and returns a result for each demand in their order. A
// demand that is left out is an answer, and a bad one is an invalid result; neither is an error.
//
// The same input gives the same plan on any number of threads, unless a time
// limit cuts in. If ctx ends, the best plan so far comes with ctx.Err().
func Solve(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	if net == nil {
		return nil, errors.New("there is no network")
	}
	if err := options.Check(); err != nil {
		return nil, err
	}
	start, limit := time.Now(), cmp.Or(options.TimeLimit, defaultTimeLimit)
	whole, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	p, err := newProblem(net.WithPlanned(), demands, options.Budget)
	if err != nil {
		return nil, err
	}
	p.screen(whole, options.Threads)

	// Choosing cheap routes at the end takes about as long as the screening did.
	searching, stop := context.WithDeadline(whole, start.Add(limit-min(time.Since(start)+limit/50, limit/4)))
	defer stop()
	found := p.search(searching, options)
	return p.report(ctx, p.finish(whole, found.best), found, options), ctx.Err()
}
