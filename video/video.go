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
	"time"

	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Solve routes each session. A bad demand is an invalid result and no error. If
// ctx ends, the plan holds the best answers so far, and comes with ctx.Err().
func Solve(ctx context.Context, net *network.Network, demands []network.Demand, options Options) (*plan.Plan, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	m, _ := findMethod(options.Method)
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
		results[i] = s.result()
		if options.Timings {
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
	threads := parallel.Threads(o.Threads, len(open))
	deadline, _ := ctx.Deadline()
	parallel.Each(threads, len(open), func(_, i int) {
		if ctx.Err() != nil {
			return
		}
		start, until := time.Now(), deadline
		if stage.search && o.TimeLimit > 0 { // Share out the time that is left.
			until = start.Add(deadline.Sub(start) / time.Duration((len(open)-i+threads-1)/threads))
		}
		share, cancel := context.WithDeadline(ctx, until)
		defer cancel()
		stage.run(open[i], share)
		open[i].spent += time.Since(start)
	})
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
