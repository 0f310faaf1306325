package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

const (
	tailLimit    = time.Second
	tailSeeds    = 6
	tailRequests = 15 // of each seed
	tailWideGap  = 0.01
)

// A tailScore sums up the requests of one family.
type tailScore struct {
	requests, proven, wide, unknown int
	worstGap, seconds               float64
}

func (b *bench) tailSection() error {
	header("Family", "Requests", "Proven in 1 s", "Gap over 1 %", "Unknown", "Worst gap", "Mean")
	for _, family := range []string{"tradeoff", "many", "via", "group", "fallback", "skew"} {
		if !b.wants(family) {
			continue
		}
		var score tailScore
		for seed := 1; seed <= tailSeeds; seed++ {
			p, err := b.solveFamily(family, seed)
			if err != nil {
				return fmt.Errorf("%s, seed %d: %w", family, seed, err)
			}
			score.add(p.Results)
		}
		row(family, score.requests, score.proven, score.wide, score.unknown, fmt.Sprintf("%.1f %%", 100*score.worstGap), duration(score.seconds/float64(score.requests)))
	}
	return nil
}

// solveFamily draws a network with its requests, answers them on one thread, and verifies the plan.
func (b *bench) solveFamily(family string, seed int) (*plan.Plan, error) {
	folder := filepath.Join(b.scratch, fmt.Sprint(family, seed))
	if _, err := output(b.python, "bench/families.py", family, fmt.Sprint(seed), folder, fmt.Sprint(tailRequests)); err != nil {
		return nil, err
	}
	net, err := netfile.Read(folder)
	if err != nil {
		return nil, err
	}
	p, err := paths.Solve(context.Background(), net, net.Demands(), paths.Options{Threads: 1, Timings: true, TimeLimit: tailLimit})
	if err != nil {
		return nil, err
	}
	return p, verify.Plan(p).Err()
}

// add counts the rows of a group as one request. Each of them states the gap of the whole.
func (s *tailScore) add(results []plan.Result) {
	type request struct {
		status             plan.Status
		cost, gap, seconds float64
	}
	requests := map[string]request{}
	for i := range results {
		r := &results[i]
		name := cmp.Or(r.Demand.Group, r.ID)
		sum := requests[name]
		requests[name] = request{r.Status, sum.cost + r.Cost, max(sum.gap, r.Cost-r.LowerBound), sum.seconds + r.SolveSeconds.Or(0)}
	}
	for _, r := range requests {
		s.requests++
		s.seconds += r.seconds
		switch {
		case !r.status.Answered():
			s.unknown++
		case r.gap == 0:
			s.proven++
		default:
			s.addGap(r.gap, r.cost-r.gap)
		}
	}
}

// addGap notes an open answer. A fallback whose sharing is still open has no bound on its cost, so its gap is wide, but has no size.
func (s *tailScore) addGap(gap, bound float64) {
	if gap > tailWideGap*bound {
		s.wide++
	}
	if bound > 0 {
		s.worstGap = max(s.worstGap, gap/bound)
	}
}
