package exact

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func gridNode(x, y int) string { return fmt.Sprint(x, "_", y) }

func randomGrid(t *testing.T, side int, rng *rand.Rand) *network.Network {
	var links []network.Link
	for i := range side * side {
		x, y := i/side, i%side
		for _, to := range [][2]int{{x + 1, y}, {x, y + 1}} {
			if max(to[0], to[1]) < side {
				links = append(links, network.Link{From: gridNode(x, y), To: gridNode(to[0], to[1]), Cost: float64(1 + rng.IntN(9))})
			}
		}
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// With no room for a copy of the corridor on each leg, a search still finds paths, and claims no more than is true.
func TestNarrowedLayersKeepTheirBoundsTrue(t *testing.T) {
	const side = 12
	found := 0
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 2))
		net := randomGrid(t, side, rng)
		d := network.Demand{From: gridNode(0, 0), To: gridNode(side-1, side-1), Paths: 1 + int(seed%2)}
		for i := 2; i < side-1; i += 2 {
			d.Via = append(d.Via, gridNode(i, i+rng.IntN(3)-1))
		}
		tight := tunings["default"]
		tight.Memory = 1
		roomy, narrow := solverFor(net, tunings["default"]), solverFor(net, tight)
		q := queryFor(t, roomy.p.G, []network.Demand{d})
		want := roomy.Solve(t.Context(), &q, Limit{})
		q = queryFor(t, narrow.p.G, []network.Demand{d})
		got := narrow.Solve(t.Context(), &q, Limit{})
		if !narrow.parts.Model.Narrowed || roomy.parts.Model.Narrowed || want.Status != plan.Optimal {
			t.Fatalf("seed %d: the case tests nothing", seed)
		}
		if got.Status == plan.Infeasible || got.Lower > want.Value || got.Paths != nil && got.Value < want.Value {
			t.Errorf("seed %d: %s from %d to %d, but the best is %d", seed, got.Status, got.Lower, got.Value, want.Value)
		}
		if got.Paths != nil {
			found++
		}
	}
	if found < 30 {
		t.Errorf("only %d of 40 found paths", found)
	}
}

func TestAGroupStopsWhenItsCorridorsFillTheBudget(t *testing.T) {
	const side = 12
	tight := tunings["default"]
	tight.Memory = 1
	s := solverFor(randomGrid(t, side, rand.New(rand.NewPCG(1, 2))), tight)
	var rows []network.Demand
	for y := range side {
		rows = append(rows, network.Demand{From: gridNode(0, y), To: gridNode(side-1, y), Paths: 1})
	}
	q := queryFor(t, s.p.G, rows)
	if got := s.Solve(t.Context(), &q, Limit{}); got.Status != plan.Unknown || s.parts.Views.Arena.Used > side/2 {
		t.Errorf("%s with %d corridors", got.Status, s.parts.Views.Arena.Used)
	}
}
