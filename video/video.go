// Package video routes a video that is coded as two streams, one of the even
// frames and one of the odd, so that its expected distortion is least (section
// 5.6 of Chao Peng's thesis).
//
// A session is a demand with a Rate and a Deadline. Each stream gets a path that
// carries its full rate and whose mean delay is within MaxDelay, by default the
// deadline divided by ln 100. The two paths may share links unless the demand
// sets Disjoint. Sessions do not compete with each other for capacity.
package video

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/routeproof/routeproof/internal/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An Objective says how the distortions of the two streams count.
type Objective string

// The objectives.
const (
	Sum Objective = "sum"
	Max Objective = "max"
)

func (o Objective) of(a, b float64) float64 {
	if o == Max {
		return max(a, b)
	}
	return a + b
}

// Options are the settings of a run. The zero value is the best default.
type Options struct {
	// Method is a name from Methods. The default is "auto".
	Method string
	// Objective is what is minimised. The default is Sum.
	Objective Objective
	// Epsilon is the error that the thesis's methods allow each path search. The default is 0.1.
	Epsilon float64
	// TimeLimit is for the whole run. The default is 10 s, and each session's search
	// then stops after a fixed amount of work, so that runs repeat.
	TimeLimit time.Duration
	// Threads is how many sessions are solved at once. The default is all cores.
	Threads int
	// Timings adds the solver's time to each result.
	Timings bool
}

const (
	defaultEpsilon   = 0.1
	defaultTimeLimit = 10 * time.Second
)

func (o *Options) check() error {
	switch {
	case o.Objective != "" && o.Objective != Sum && o.Objective != Max:
		return fmt.Errorf("%q is not an objective for video; use sum or max", o.Objective)
	case !(o.Epsilon >= 0):
		return fmt.Errorf("epsilon is %v; give a number above 0", o.Epsilon)
	case o.TimeLimit < 0:
		return errors.New("the time limit is negative; give one such as 2s")
	case o.Threads < 0:
		return fmt.Errorf("threads is %d; give 1 or more", o.Threads)
	}
	return nil
}

func (o *Options) record() plan.Options {
	saved := plan.Options{Method: o.Method, Objective: string(cmp.Or(o.Objective, Sum)), Epsilon: o.Epsilon}
	if o.TimeLimit > 0 {
		saved.TimeLimit = network.Some(o.TimeLimit)
	}
	return saved
}

// Solve routes each session. A bad demand is an invalid result and no error. If
// ctx ends, the plan holds the best answers so far, and comes with ctx.Err().
func Solve(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	m, err := findMethod(options.Method)
	if err = cmp.Or(err, options.check()); err != nil {
		return nil, err
	}
	shared := newMedium(net)
	sessions := make([]*session, len(demands))
	for i := range demands {
		sessions[i] = newSession(shared, demands[i], &options)
	}
	limited, cancel := context.WithTimeout(ctx, cmp.Or(options.TimeLimit, defaultTimeLimit))
	defer cancel()
	// Every session has a quick answer before any gets a slow search.
	for _, stage := range m.stages {
		runStage(limited, stage, sessions, &options)
	}
	results := make([]plan.Result, len(sessions))
	for i, s := range sessions {
		if results[i] = s.result(); options.Timings {
			results[i].SolveSeconds = network.Some(s.spent.Seconds())
		}
	}
	p := plan.New(plan.KindVideo, net, options.record(), results)
	p.Summary.MeanDistortion = meanDistortion(results)
	return p, ctx.Err()
}

// runStage takes each open session through one stage.
func runStage(ctx context.Context, stage stage, sessions []*session, o *Options) {
	var open []*session
	for _, s := range sessions {
		if s.fault == nil && s.blocked == nil && s.from != s.to && (!stage.search || !s.proven()) {
			open = append(open, s)
		}
	}
	threads := min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), len(open))
	deadline, _ := ctx.Deadline()
	var next atomic.Int64
	var workers sync.WaitGroup
	for range threads {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < len(open) && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				start, until := time.Now(), deadline
				if stage.search && o.TimeLimit > 0 { // Share out the time that is left.
					until = start.Add(deadline.Sub(start) / time.Duration((len(open)-i+threads-1)/threads))
				}
				share, cancel := context.WithDeadline(ctx, until)
				stage.run(open[i], share)
				cancel()
				open[i].spent += time.Since(start)
			}
		})
	}
	workers.Wait()
}

func meanDistortion(results []plan.Result) (mean network.Optional[float64]) {
	var sum, count float64
	for i := range results {
		if distortion, ok := results[i].Distortion.Get(); ok {
			sum, count = sum+distortion, count+1
		}
	}
	if count > 0 {
		mean = network.Some(sum / count)
	}
	return mean
}

// Compare routes the sessions by every method, whatever options.Method is, each
// with the whole time limit. It returns the plan of auto, with a row for each
// method in Summary.Comparison. If ctx ends, the plan holds the rows that are
// complete, and comes with ctx.Err().
func Compare(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	timings := options.Timings
	options.Method, options.Timings = "", true
	p, err := Solve(ctx, net, demands, options)
	if p == nil {
		return nil, err
	}
	var best []plan.Result
	var valid []network.Demand
	for i := range p.Results {
		r := &p.Results[i]
		if r.Status != plan.Invalid {
			best, valid = append(best, *r), append(valid, r.Demand)
		}
		if !timings {
			r.SolveSeconds = network.Optional[float64]{}
		}
	}
	for i := 0; i < len(methods) && err == nil; i++ {
		other := &plan.Plan{Results: best}
		if options.Method = methods[i].Name; i > 0 {
			other, err = Solve(ctx, net, valid, options)
		}
		if err == nil {
			p.Summary.Comparison = append(p.Summary.Comparison, answer.Compare(methods[i].Method, other.Results, best))
		}
	}
	return p, err
}
