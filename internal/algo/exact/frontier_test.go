package exact

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// mesh returns a ring with so many chords for each node. Cheap links are slow, some are free, and with oneWay some are directed.
func mesh(t *testing.T, seed uint64, nodes, chords, span int, oneWay bool) *network.Network {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 1))
	var links []network.Link
	for i := range nodes * (chords + 1) {
		from, cost := i%nodes, rng.Int64N(30)
		to := (from + 1 + min(i/nodes, 1)*rng.IntN(span)) % nodes
		links = append(links, network.Link{
			From: strconv.Itoa(from), To: strconv.Itoa(to), Directed: oneWay && i%5 == 0,
			Cost: float64(cost), Delay: graph.Duration(30 - cost + rng.Int64N(30)),
		})
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func across(t *testing.T, s *Solver, paths int, bound int64) *Query {
	t.Helper()
	d := network.Demand{From: "0", To: strconv.Itoa(s.p.G.Nodes / 2), Paths: paths, MaxDelay: network.AtMost(graph.Duration(bound))}
	q := queryFor(t, s.p.G, []network.Demand{d})
	return &q
}

const looseBound = 1e6

// The frontier and the narrowed corridor share no search but the ball's, so each checks the other.
func TestOnePassFindsWhatEachBoundDoes(t *testing.T) {
	for seed := range uint64(12) {
		net := mesh(t, seed, 400, []int{1, 5}[seed%2], []int{20, 200}[seed%2], seed%3 == 0)
		s, points := solverFor(net, problem.DefaultTuning), 0
		each, bound := solverFor(net, problem.DefaultTuning), int64(looseBound)
		complete := s.Frontier(t.Context(), across(t, s, 1, bound), Limit{}, func(got *Answer) {
			want := each.Solve(t.Context(), across(t, each, 1, bound), Limit{})
			delay := graph.Sum(s.p.G.Delay, got.Paths[0])
			if got.Value != want.Value || graph.Sum(s.p.G.Cost, got.Paths[0]) != got.Value || delay > bound {
				t.Fatalf("seed %d, bound %d: got %+v, want %+v", seed, bound, got, want)
			}
			if points%16 == 1 {
				fresh := solverFor(net, problem.DefaultTuning)
				first := fresh.Solve(t.Context(), across(t, fresh, 1, bound), Limit{})
				if !slices.Equal(first.Paths[0], want.Paths[0]) {
					t.Fatalf("seed %d, bound %d: the path depends on earlier searches", seed, bound)
				}
			}
			bound, points = delay-1, points+1
		})
		rest := each.Solve(t.Context(), across(t, each, 1, bound), Limit{})
		if !complete || points < 2 || rest.Status != plan.Infeasible {
			t.Errorf("seed %d: %d points, complete %t, and then %s", seed, points, complete, rest.Status)
		}
	}
}

func TestTightenAgreesWithSolve(t *testing.T) {
	reused := 0
	for seed := range uint64(10) {
		net, paths := mesh(t, seed, 90, 2, 6, seed%3 == 0), 2+int(seed%4/3)
		s, fresh := solverFor(net, tunings["no shortcuts"]), solverFor(net, problem.DefaultTuning)
		for got := s.Solve(t.Context(), across(t, s, paths, looseBound), Limit{}); got.Status == plan.Optimal; {
			var bound int64
			for _, path := range got.Paths {
				bound = max(bound, graph.Sum(s.p.G.Delay, path)-1)
			}
			got = s.Tighten(t.Context(), across(t, s, paths, bound), Limit{}, got.Value)
			want := fresh.Solve(t.Context(), across(t, fresh, paths, bound), Limit{})
			if got.Status != want.Status || got.Value != want.Value {
				t.Fatalf("seed %d, bound %d: got %+v, want %+v", seed, bound, got, want)
			}
			reused += min(s.kept.uses, 1)
		}
	}
	if reused < 20 {
		t.Errorf("only %d searches used a model again", reused)
	}
}
