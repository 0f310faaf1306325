package exact

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

type plenty struct{ borrowed, returned atomic.Int64 }

func (c *plenty) Borrow() bool { return c.borrowed.Add(1) > 0 }
func (c *plenty) Return()      { c.returned.Add(1) }

func TestRivalsChangeNoFinishedAnswer(t *testing.T) {
	var cores plenty
	tuning := problem.DefaultTuning
	tuning.Patience = 100
	for _, c := range provenCases(t) {
		s := solverFor(c.Net, tuning)
		q := queryFor(t, s.p.G, c.Rows)
		alone := s.Solve(t.Context(), &q, Limit{Work: 1e6})
		if alone.Cut || s.p.Work < 40_000 {
			continue
		}
		got := s.x.NewSolver().Race(t.Context(), &q, Limit{}, &cores)
		if got.Status != alone.Status || got.Lower != alone.Lower || got.Cut || !slices.EqualFunc(got.Paths, alone.Paths, slices.Equal) {
			t.Fatalf("got %+v with rivals, and %+v alone\n%v", got, alone, &c)
		}
	}
	if cores.borrowed.Load() == 0 || cores.borrowed.Load() != cores.returned.Load() {
		t.Errorf("%d cores were borrowed and %d returned", cores.borrowed.Load(), cores.returned.Load())
	}
}

func TestAStoppedSearchTakesWhatItsRivalProved(t *testing.T) {
	tried := 0
	for i, c := range provenCases(t) {
		if c.Want.Status == plan.Relaxed || i%4 != 0 || slices.ContainsFunc(c.Rows, isStaged) {
			continue
		}
		s := solverFor(c.Net, problem.DefaultTuning)
		q := queryFor(t, s.p.G, c.Rows)
		stopped := s.Solve(t.Context(), &q, Limit{Work: 3000})
		if !stopped.Cut {
			continue
		}
		r, below := race{s: s, ctx: t.Context(), query: q, cores: &plenty{}}, q.Below
		if stopped.Paths != nil {
			below = stopped.Value
		}
		r.start(below)
		r.collect()
		tried++
		if got := r.merge(stopped); got.Cut || got.Status != c.Want.Status || got.Value != c.Want.Units {
			t.Fatalf("got %+v, want %s at %d\n%v", got, c.Want.Status, c.Want.Units, &c)
		}
		r.end()
	}
	if tried == 0 {
		t.Error("no search was stopped")
	}
}

func isStaged(d network.Demand) bool { return d.Fallback || d.ShortestFirst }
