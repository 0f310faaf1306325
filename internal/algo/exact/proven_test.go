package exact

import (
	"fmt"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/internal/testkit/proven"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A bound that is too high mostly does no harm, since a heuristic has found the
// optimum by then. So each case is also asked for nothing dearer than its
// optimum, which must then survive every bound at its tightest, and is stopped
// part of the way, to show the bounds themselves.
func TestProvenCases(t *testing.T) {
	cases := provenCases(t)
	for name, tuning := range tunings {
		t.Run(name, func(t *testing.T) {
			solvers := map[*network.Network]*Solver{}
			for _, c := range cases {
				if solvers[c.Net] == nil {
					solvers[c.Net] = solverFor(c.Net, tuning)
				}
				askEachWay(t, solvers[c.Net], &c, name == "default" || c.Seed%3 == 0)
			}
		})
	}
}

func askEachWay(t *testing.T, s *Solver, c *proven.Case, freely bool) {
	t.Helper()
	const enough = 2e6 // A tuning that cripples the engine may stop here.
	q := queryFor(t, s.p.G, c.Rows)
	ask := func(how string, work int64) {
		if err := soundness(s.Solve(t.Context(), &q, Limit{Work: work}), &c.Want); err != nil {
			t.Fatalf("%s: %v\n%v", how, err, c)
		}
	}
	ask("stopped early", 3000<<(c.Seed%5))
	if freely {
		ask("asked freely", enough)
	}
	if c.Want.Status == plan.Optimal {
		q.Below = c.Want.Units + 1
		ask("asked for the optimum or less", enough)
	}
}

func provenCases(t *testing.T) (all []proven.Case) {
	t.Helper()
	for _, family := range proven.Families {
		cases, err := family.Cases()
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, cases...)
	}
	return all
}

// soundness returns an error if an answer claims what is not so.
func soundness(got Answer, want *oracle.Answer) error {
	sound := got.Status == want.Status && got.Value == want.Units
	if got.Cut {
		sound = got.Status != plan.Optimal && got.Status != plan.Infeasible
		if want.Status.Answered() {
			sound = sound && got.Lower <= want.Units
		}
		if got.Paths != nil && want.Status != plan.Relaxed {
			sound = sound && got.Status == plan.Feasible && want.Status == plan.Optimal && got.Value >= want.Units
		}
	}
	if !sound {
		return fmt.Errorf("got %+v, want %s at %d", got, want.Status, want.Units)
	}
	return nil
}

// A link of infinite weight is as good as avoided.
func TestInfiniteWeightsAreNotUsed(t *testing.T) {
	tried := 0
	for _, c := range provenCases(t) {
		d := c.Rows[0]
		if len(c.Rows) > 1 || len(d.AvoidLinks) == 0 || d.Minimize != "" || len(d.Keep) > 0 {
			continue
		}
		s, avoided := solverFor(c.Net, tunings["default"]), d.AvoidLinks
		d.AvoidLinks = nil
		q := queryFor(t, s.p.G, []network.Demand{d})
		q.Weight = slices.Clone(q.Weight)
		for a, link := range s.p.G.Link {
			if slices.Contains(avoided, c.Net.LinkID(int(link))) {
				q.Weight[a] = graph.Inf
			}
		}
		tried++
		if err := soundness(s.Solve(t.Context(), &q, Limit{}), &c.Want); err != nil {
			t.Errorf("%v\n%v", err, &c)
		}
	}
	if tried == 0 {
		t.Error("no case avoids a link")
	}
}

// Where links are free, no weight breaks ties, so the bounds on what is shared are met exactly.
func TestLeastSharingOverFreeLinks(t *testing.T) {
	for _, c := range provenCases(t) {
		if c.Want.Status != plan.Relaxed || slices.ContainsFunc(c.Rows, func(d network.Demand) bool { return d.ShortestFirst }) {
			continue
		}
		s := solverFor(c.Net, tunings["no shortlists"])
		q := queryFor(t, s.p.G, c.Rows)
		q.Weight = make([]int64, len(q.Weight))
		if s.Solve(t.Context(), &q, Limit{Work: 1e6}).Cut {
			continue
		}
		shared := s.Shared()
		if got := [3]int{len(shared.SRLGs), len(shared.Nodes), len(shared.Links)}; got != c.Want.Sharing {
			t.Errorf("shares %v, want %v\n%v", got, c.Want.Sharing, &c)
		}
	}
}
