package exact

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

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
		q := queryFor(t, s.p.G, rows[:200])
		for _, work := range []int64{20_000, 500_000} {
			if got := s.Solve(t.Context(), &q, Limit{Work: work}); got.Status != plan.Unknown || s.p.Work > work+10_000 {
				t.Errorf("with a limit of %d: %s after %d", work, got.Status, s.p.Work)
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
		q := queryFor(t, s.p.G, rows)
		if got := s.Solve(t.Context(), &q, Limit{Work: work}); !got.Cut || s.p.Work > work+grace {
			t.Errorf("seed %d: %s after %d", seed, got.Status, s.p.Work)
		}
	}
}
