// Soak solves, proves and checks seeded random demands on networks of 50 to 4,000
// nodes, where brute force cannot go. The engine, the prover and the checker must agree.
//
//	go run ./bench/soak -demands 1000000
//
// It uses one thread, prints running totals, and exits with 1 if they ever disagree.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/algo/prove"
	"github.com/routeproof/routeproof/internal/testkit/proven"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A size is a shape of network, and how many of each thousand questions are asked on it.
type size struct{ width, height, share int }

var sizes = []size{{10, 5, 800}, {10, 10, 150}, {25, 10, 40}, {40, 25, 7}, {80, 50, 3}}

// renewal is the number of questions, on all sizes together, after which there are new networks.
const renewal = 20_000

// A soak is a run and its totals.
type soak struct {
	seed  uint64
	limit time.Duration
	out   io.Writer

	asked, faults int
	byNodes       map[int]int
	byOutcome     map[string]int
}

// A site is a network with what is asked on it.
type site struct {
	net            *network.Network
	plain, proving *paths.Router
	checker        *verify.Checker
}

func main() {
	s := &soak{out: os.Stdout}
	demands := flag.Int("demands", 10_000, "ask so many demands, counting a group as one")
	first := flag.Int("first", 0, "start at the demand with this `number`")
	flag.Uint64Var(&s.seed, "seed", 1, "the seed of the networks and demands")
	flag.DurationVar(&s.limit, "time-limit", 500*time.Millisecond, "the processor time for each answer with its proof")
	flag.Parse()
	s.run(*first, *demands)
	if s.faults > 0 {
		os.Exit(1)
	}
}

func (s *soak) run(first, demands int) {
	s.byNodes, s.byOutcome = map[int]int{}, map[string]int{}
	sites := map[size]*site{}
	for number := first; number < first+demands; number++ {
		rng := rand.New(rand.NewPCG(s.seed, uint64(number)))
		shape := drawSize(rng)
		if sites[shape] == nil {
			sites[shape] = s.newSite(shape, uint64(number/renewal))
		}
		at := sites[shape]
		rows := drawRows(rng, at)
		ctx, cancel := withCPULimit(s.limit)
		outcome, err := at.ask(ctx, rows)
		cancel()
		if err != nil {
			s.faults++
			fmt.Fprintf(s.out, "FAULT in demand %d, on %d nodes: %v\n%s\n", number, at.net.NumNodes(), err, describe(rows))
		}
		s.asked++
		s.byNodes[at.net.NumNodes()]++
		s.byOutcome[outcome]++
		if (number+1)%renewal == 0 || s.asked == demands {
			s.report()
			clear(sites)
		}
	}
}

// withCPULimit returns a context that ends after some processor time, so that a busy machine proves as much as an idle one.
func withCPULimit(limit time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.Background())
	end := cpuTime() + limit
	go func() {
		defer cancel()
		for left := limit; left > 0 && ctx.Err() == nil; left = end - cpuTime() {
			select {
			case <-ctx.Done():
			case <-time.After(left):
			}
		}
	}()
	return ctx, cancel
}

func drawSize(rng *rand.Rand) size {
	ticket, i := rng.IntN(1000), 0
	for ; ticket >= sizes[i].share; i++ {
		ticket -= sizes[i].share
	}
	return sizes[i]
}

func (s *soak) newSite(shape size, round uint64) *site {
	net := proven.Lattice(s.seed<<32+round, shape.width, shape.height)
	plain := paths.NewRouter(net, paths.Options{})
	return &site{net, plain, plain.With(paths.Options{Prove: true, Threads: 1, TimeLimit: time.Hour}), verify.NewChecker(net)}
}

// ask returns how a question came out, and an error if the three disagree.
func (at *site) ask(ctx context.Context, rows []network.Demand) (outcome string, err error) {
	p, err := at.proving.Solve(ctx, rows)
	switch {
	case err != nil && ctx.Err() == nil:
		return "faulty", err
	case len(p.Results) < len(rows):
		return "unknown", nil
	}
	var faults []verify.Fault
	for i := range p.Results {
		faults = append(faults, at.checker.Check(&p.Results[i])...)
	}
	if faults = append(faults, at.checker.Finish()...); len(faults) > 0 {
		at.checker = verify.NewChecker(at.net) // It checks no more proofs once some were too hard.
	}
	switch r := &p.Results[0]; {
	case len(faults) == 1 && strings.Contains(faults[0].Message, "more work"):
		return "too hard to check", nil
	case len(faults) > 0:
		return "faulty", verify.Report{Faults: faults}.Err()
	case r.Status == plan.Invalid:
		return "faulty", errors.New(r.Reason.Message)
	case r.Status == plan.Unknown:
		return "unknown", nil
	case r.Status != plan.Optimal && r.Status != plan.Infeasible && err != nil:
		return "cut short", nil
	case errors.Is(r.Unproven, prove.ErrLimit):
		return "not proven in time", nil
	case r.Unproven != nil:
		return "faulty", r.Unproven
	default:
		return "proven " + string(r.Status), nil
	}
}

func (s *soak) report() {
	fmt.Fprintf(s.out, "%d demands, %d faults.", s.asked, s.faults)
	for _, outcome := range slices.Sorted(maps.Keys(s.byOutcome)) {
		fmt.Fprintf(s.out, " %s: %d.", outcome, s.byOutcome[outcome])
	}
	for _, nodes := range slices.Sorted(maps.Keys(s.byNodes)) {
		fmt.Fprintf(s.out, " On %d nodes: %d.", nodes, s.byNodes[nodes])
	}
	fmt.Fprintln(s.out)
}
