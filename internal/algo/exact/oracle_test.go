package exact

import (
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

var seeds = flag.Uint64("seeds", 700, "random networks for each comparison with brute force")

// tunings make tiny graphs take the ways of large ones.
var tunings = map[string]problem.Tuning{
	"default":       {HugeNodes: 1000, WideNodes: 300, BallArcs: 1000, LargeNodes: 64, Sweeps: 6, ListRoom: 100, PairSteps: 8000, DirectLabels: 3, Patience: 100_000},
	"no shortcuts":  {HugeNodes: 1000, WideNodes: 300, BallArcs: 1000, LargeNodes: 64, Sweeps: 6, ListRoom: 100, Patience: 100_000},
	"no shortlists": {BallArcs: 12, HugeNodes: 1000, LargeNodes: 0, Sweeps: 1, ListRoom: 0},
	"huge":          {HugeNodes: 0, LargeNodes: 0, Sweeps: 0, ListRoom: 2, PairSteps: 150, Patience: 30},
}

func solverFor(net *network.Network, t problem.Tuning) *Solver {
	x := NewIndex(graph.Compile(net))
	x.tuning = t
	return x.NewSolver()
}

func queryFor(t *testing.T, g *graph.Graph, rows []network.Demand) Query {
	t.Helper()
	resolved := make([]*network.Demand, len(rows))
	for i := range rows {
		d, err := g.Net.Resolve(rows[i])
		if err != nil {
			t.Fatal(err)
		}
		resolved[i] = &d
	}
	return NewQuery(g, resolved...)
}

// eachCase calls check with random requests and their true answers, under every tuning.
func eachCase(t *testing.T, check func(*Solver, *Query, *oracle.Answer) error) {
	t.Helper()
	eachDrawn(t, (*oracle.Generator).Rows, check)
}

func eachDrawn(t *testing.T, draw func(*oracle.Generator, *network.Network) []network.Demand, check func(*Solver, *Query, *oracle.Answer) error) {
	t.Helper()
	for seed := range *seeds {
		gen := oracle.NewGenerator(seed + 1e6)
		gen.Sites, gen.Segments = seed%2 == 1, seed%5 == 0
		net := gen.Network()
		solvers := map[string]*Solver{}
		for name, tuning := range tunings {
			solvers[name] = solverFor(net, tuning)
		}
		for range 4 {
			rows := draw(gen, net)
			want := oracle.Solve(net, rows...)
			for name, s := range solvers {
				q := queryFor(t, s.p.G, rows)
				if err := check(s, &q, &want); err != nil {
					t.Fatalf("seed %d, %s: %v\n%s", seed, name, err, oracle.Describe(net, rows...))
				}
			}
		}
	}
}

func TestEveryStageAgreesWithBruteForce(t *testing.T) {
	count := 0
	plainWith := func(set func(*network.Demand)) func(*oracle.Generator, *network.Network) []network.Demand {
		return func(g *oracle.Generator, net *network.Network) []network.Demand {
			d := g.Plain(net)
			count++
			d.Paths = 2 + count%2
			set(&d)
			return []network.Demand{d}
		}
	}
	for name, draw := range map[string]func(*oracle.Generator, *network.Network) []network.Demand{
		"any fields": (*oracle.Generator).Rows,
		"fallback":   plainWith(func(d *network.Demand) { d.Fallback = true }),
		"skew": plainWith(func(d *network.Demand) {
			d.MaxSkew = network.AtMost(d.MaxDelay.Or(time.Millisecond) / time.Duration(2+count%9))
		}),
	} {
		t.Run(name, func(t *testing.T) {
			count = 0
			eachDrawn(t, draw, func(s *Solver, q *Query, want *oracle.Answer) error {
				got := s.Solve(t.Context(), q, Limit{})
				if got.Status != want.Status || got.Value != want.Units || got.Lower != got.Value {
					return fmt.Errorf("got %+v, want %s at %d", got, want.Status, want.Units)
				}
				return nil
			})
		})
	}
}

func TestAStoppedSearchClaimsNothingFalse(t *testing.T) {
	cut := 0
	eachCase(t, func(s *Solver, q *Query, want *oracle.Answer) error {
		for _, work := range []int64{1, 60, 200, 700, 2500} {
			got := s.Solve(t.Context(), q, Limit{Work: work})
			proven := got.Status == want.Status && got.Value == want.Units
			sound := got.Status != plan.Optimal && got.Status != plan.Infeasible && (got.Paths == nil || want.Status.Answered()) &&
				(want.Status != plan.Optimal || got.Status != plan.Relaxed && (got.Paths == nil || got.Value >= want.Units)) &&
				(!want.Status.Answered() || got.Lower <= want.Units)
			if got.Cut && !sound || !got.Cut && !proven {
				return fmt.Errorf("after work %d: got %+v, want %s at %d", work, got, want.Status, want.Units)
			}
			cut += scratch.Bit(got.Cut)
		}
		return nil
	})
	if cut == 0 {
		t.Error("no search was stopped")
	}
}

func TestBelowAsksOnlyForBetterAnswers(t *testing.T) {
	eachCase(t, func(s *Solver, q *Query, want *oracle.Answer) error {
		if !want.Status.Answered() {
			return nil
		}
		q.Below = want.Units
		if got := s.Solve(t.Context(), q, Limit{}); got.Status != plan.Infeasible {
			return fmt.Errorf("got %+v below the optimum %d", got, want.Units)
		}
		q.Below++
		if got := s.Solve(t.Context(), q, Limit{}); got.Status != want.Status || got.Value != want.Units {
			return fmt.Errorf("got %+v, want %d", got, want.Units)
		}
		return nil
	})
}

// Weights at the top of their range leave no bits for fractions of a price.
func TestHugeWeightsDoNotOverflow(t *testing.T) {
	eachCase(t, func(s *Solver, q *Query, want *oracle.Answer) error {
		if g := s.p.G; g.NodeDelay != nil && &q.Weight[0] == &g.Delay[0] {
			return nil // the delays of the ends would not be scaled
		}
		total := int64(1)
		for _, w := range q.Weight {
			total += w
		}
		factor := MaxWeightSum / total
		q.Weight = slices.Clone(q.Weight)
		for a := range q.Weight {
			q.Weight[a] *= factor
		}
		if got := s.Solve(t.Context(), q, Limit{Work: 1e8}); got.Status != want.Status || got.Value != want.Units*factor || got.Cut {
			return fmt.Errorf("got %+v, want %s at %d", got, want.Status, want.Units*factor)
		}
		return nil
	})
}

func TestPathsDoNotDependOnEarlierQueries(t *testing.T) {
	eachCase(t, func(s *Solver, q *Query, _ *oracle.Answer) error {
		used, fresh := s.Solve(t.Context(), q, Limit{}), s.x.NewSolver().Solve(t.Context(), q, Limit{})
		if !slices.EqualFunc(used.Paths, fresh.Paths, slices.Equal) {
			return fmt.Errorf("a used solver gives %v and a new one %v", used.Paths, fresh.Paths)
		}
		return nil
	})
}
