package failures_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// floodWithout follows a broadcast from node 0 by trying every pair.
func floodWithout(nodes []network.Node, sends []plan.Transmission, down []string) []bool {
	has := make([]bool, len(nodes))
	has[0] = !slices.Contains(down, nodes[0].ID)
	for grown := true; grown; {
		grown = false
		for u, from := range nodes {
			for v, to := range nodes {
				if has[u] && !has[v] && !slices.Contains(down, to.ID) && math.Hypot(from.X.Or(0)-to.X.Or(0), from.Y.Or(0)-to.Y.Or(0)) <= sends[u].Radius {
					has[v], grown = true, true
				}
			}
		}
	}
	return has
}

func TestBroadcastAgainstAPlainFlood(t *testing.T) {
	rng, cuts := rand.New(rand.NewPCG(1, 2)), 0
	for round := range 20 {
		var nodes []network.Node
		var r plan.Result
		var options plan.Options
		for i := range 60 {
			id := strconv.Itoa(i)
			nodes = append(nodes, network.Node{ID: id, X: network.Some(rng.Float64()), Y: network.Some(rng.Float64()), SRLGs: []string{"mast" + strconv.Itoa(i%20)}})
			r.Transmissions = append(r.Transmissions, plan.Transmission{Node: id, Radius: 0.1 + 0.2*rng.Float64()})
			if round%2 == 1 && i%3 == 0 {
				options.Targets = append(options.Targets, id)
			}
		}
		net, err := network.New(nodes, nil)
		if err != nil {
			t.Fatal(err)
		}
		report, err := failures.Replay(t.Context(), plan.New(plan.KindBroadcast, net, options, []plan.Result{r}), failures.Options{})
		if err != nil {
			t.Fatal(err)
		}
		before := floodWithout(nodes, r.Transmissions, nil)
		for _, out := range report.Outcomes {
			down, want := slices.Clone(out.Nodes), []string(nil)
			for _, node := range nodes {
				if slices.Equal(out.SRLGs, node.SRLGs) {
					down = append(down, node.ID)
				}
			}
			for v, has := range floodWithout(nodes, r.Transmissions, down) {
				if id := nodes[v].ID; before[v] && !has && !slices.Contains(down, id) && (options.Targets == nil || slices.Contains(options.Targets, id)) {
					want = append(want, id)
				}
			}
			if cuts += len(want); !slices.Equal(out.CutOff, want) {
				t.Fatalf("round %d, %s: cut off %v, want %v", round, out.Name, out.CutOff, want)
			}
		}
	}
	if cuts == 0 {
		t.Error("no failure cut anything off")
	}
}
