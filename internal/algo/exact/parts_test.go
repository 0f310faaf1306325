package exact

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func TestQueuePopsInOrder(t *testing.T) {
	rng, q := rand.New(rand.NewPCG(1, 2)), new(queue)
	for round := range 200 {
		// Spans that are far too small or large send keys to the heap, or crowd one list.
		last, stride := rng.Int64N(2000)-1000, int64(1)<<rng.IntN(24)
		q.reset(last, int64(1)<<rng.IntN(30))
		var keys, waiting []int64
		for range 400 {
			if len(waiting) == 0 || rng.IntN(5) < 3 {
				key := last + rng.Int64N(stride+stride/8+1) - stride/8
				q.push(key, int32(len(keys)))
				keys, waiting = append(keys, key), append(waiting, key)
				continue
			}
			slices.Sort(waiting)
			key, item := q.pop()
			if key != waiting[0] || keys[item] != key {
				t.Fatalf("round %d: popped key %d with the item of key %d, want %d", round, key, keys[item], waiting[0])
			}
			if last, waiting = key, waiting[1:]; q.empty() != (len(waiting) == 0) {
				t.Fatalf("round %d: empty is %t with %d keys left", round, q.empty(), len(waiting))
			}
		}
	}
}

func TestHierarchyAgreesWithBall(t *testing.T) {
	for seed := range uint64(200) {
		gen := oracle.NewGenerator(seed)
		gen.MaxNodes, gen.MaxLinks = 40, 90
		g := graph.Compile(gen.Network())
		x, h := NewIndex(g), newHierarchy(g, g.Cost)
		got, want := make([]int64, g.Nodes), &ball{own: filled([]int64(nil), g.Nodes, inf)}
		for root := range int32(g.Nodes) {
			for i, arcs := range []adjacency{x.out, x.in} {
				h.distances([]*side{h.from, h.to}[i], root, got)
				want.start(root, stride(g.Cost))
				want.grow(&reach{adjacency: arcs, weight: g.Cost, limit: inf - 1}, none)
				if !slices.Equal(got, want.dist) {
					t.Fatalf("seed %d, node %d, inward %t: got %v, want %v", seed, root, i == 1, got, want.dist)
				}
			}
		}
	}
}

// Preparing a row takes a pass over its corridor, so a large group must heed its limit even then.
func TestALargeGroupStopsWhileItIsPrepared(t *testing.T) {
	const nodes = 40
	var links []network.Link
	var rows []network.Demand
	for i := range nodes * nodes {
		from, to := strconv.Itoa(i/nodes), strconv.Itoa(i%nodes)
		if from < to {
			links, rows = append(links, network.Link{From: from, To: to, Cost: 1}), append(rows, network.Demand{From: from, To: to, Paths: 1})
		}
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	s := solverFor(net, tunings["default"])
	for _, shortest := range []bool{false, true} {
		for i := range rows {
			rows[i].ShortestFirst = shortest
		}
		q := queryFor(t, s.g, rows[:200])
		for _, work := range []int64{20_000, 500_000} {
			if got := s.Solve(t.Context(), &q, Limit{Work: work}); got.Status != plan.Unknown || s.work > work+10_000 {
				t.Errorf("with a limit of %d: %s after %d", work, got.Status, s.work)
			}
		}
	}
}

// With many paths, one linear program or one round of combinations is long.
func TestManyPathsStopSoonAfterTheLimit(t *testing.T) {
	const nodes, work, grace = 50, 1_000_000, 200_000
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 1))
		node := func() string { return strconv.Itoa(rng.IntN(nodes)) }
		links := make([]network.Link, 8*nodes)
		for i := range links {
			links[i] = network.Link{From: node(), To: node(), Cost: float64(1 + rng.IntN(10))}
		}
		net, err := network.New(nil, links)
		if err != nil {
			t.Fatal(err)
		}
		rows := []network.Demand{{From: "0", To: "1", Paths: 60, Fallback: true}}
		if seed%2 == 0 {
			rows = make([]network.Demand, 60)
			for i := range rows {
				rows[i] = network.Demand{From: node(), To: node(), Paths: 1, Fallback: true, Disjoint: network.NodeDisjoint}
			}
		}
		s := solverFor(net, tunings["default"])
		q := queryFor(t, s.g, rows)
		if got := s.Solve(t.Context(), &q, Limit{Work: work}); !got.Cut || s.work > work+grace {
			t.Errorf("seed %d: %s after %d", seed, got.Status, s.work)
		}
	}
}

func TestALooseSkewRaisesNoBound(t *testing.T) {
	s := &Solver{rules: rules{maxSkew: 1e15}, slots: make([]int32, 2)}
	for s.lister.rate = 1; s.lister.rate < 1e15; s.lister.rate *= 3 {
		if own, rest := s.raiseBySkew(&level{}, sums{weight: 5, delay: 2}, 3, 7, 9, nil); own != 7 || rest != 9 {
			t.Fatalf("at the rate %d, the bounds 7 and 9 became %d and %d", s.lister.rate, own, rest)
		}
	}
}
