package exact

import (
	"fmt"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/plan"
)

// The flag seeds counts plain cases, and these take the oracle far longer.
const fewerSeeds = 3

func TestAvailabilityAndAlternativesAgreeWithBruteForce(t *testing.T) {
	const alternatives = 4
	bound := 0
	for seed := range *seeds / fewerSeeds {
		gen := oracle.NewGenerator(seed + 2e6)
		gen.Sites = seed%3 == 0
		net := gen.Fallible(gen.Network())
		solvers := map[string]*Solver{}
		for name, tuning := range tunings {
			solvers[name] = solverFor(net, tuning)
		}
		for turn := range 3 {
			rows := gen.Rows(net)
			plain := oracle.Solve(net, rows...)
			if turn > 0 {
				gen.Promise(net, rows)
			}
			want := oracle.Ranked(net, alternatives, rows...)
			if len(want) > 0 && want[0].Units != plain.Units {
				bound++
			}
			for name, s := range solvers {
				q := queryFor(t, s.p.G, rows)
				if err := checkRanking(t, s, &q, want, alternatives); err != nil {
					t.Fatalf("seed %d, %s: %v\n%s", seed, name, err, oracle.Describe(net, rows...))
				}
			}
		}
	}
	if bound == 0 {
		t.Error("min_availability changed no answer")
	}
}

func checkRanking(t *testing.T, s *Solver, q *Query, ranked []oracle.Answer, count int) error {
	best := s.Solve(t.Context(), q, Limit{})
	if len(ranked) == 0 {
		ranked = []oracle.Answer{{Status: plan.Infeasible}}
	}
	if best.Status != ranked[0].Status || best.Value != ranked[0].Units {
		return fmt.Errorf("got %+v, want %s at %d", best, ranked[0].Status, ranked[0].Units)
	}
	var want []int64
	for _, a := range ranked[1:] {
		want = append(want, a.Units)
	}
	for _, work := range []int64{0, 300, 2500} {
		if best = s.Solve(t.Context(), q, Limit{}); !best.Status.Answered() {
			break
		}
		next, cut := s.Alternatives(t.Context(), q, &best, count, Limit{Work: work})
		var got []int64
		for _, a := range next {
			got = append(got, a.Value)
		}
		if whole := !cut || work == 0; len(got) > len(want) || !slices.Equal(got, want[:len(got)]) || whole && len(got) < len(want) {
			return fmt.Errorf("within %d steps, got the alternatives %v (cut: %t), want %v", work, got, cut, want)
		}
	}
	return nil
}
