package broadcast

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func at(id string, x, y float64) network.Node {
	return network.Node{ID: id, X: network.Some(x), Y: network.Some(y)}
}

func TestDecimalDistancesMeetTheRangeExactly(t *testing.T) {
	net := build(t, at("a", 0.1, 500000.7), at("b", 0.4, 500001.1))
	r := solveVerified(t, net, Options{Range: network.Some(0.5)})
	if r.Status != plan.Optimal || r.Cost != 0.25 || r.Transmissions[0].Radius != 0.5 {
		t.Errorf("got %+v", r)
	}
	r = solveVerified(t, net, Options{Range: network.Some(0.49999)})
	if r.Status != plan.Infeasible || r.Reason.Code != plan.ReasonUnreachable || !slices.Equal(r.Reason.Nodes, []string{"b"}) {
		t.Errorf("got %+v", r)
	}
}

func TestWrittenRadiiNeverFallShort(t *testing.T) {
	for _, scale := range []float64{1, 1000} {
		for d2 := range 3000 {
			r := (&layout{scale: scale}).metres(float64(d2))
			units := new(big.Rat).Mul(decimal.Rat(r), decimal.Rat(scale))
			if units.Mul(units, units).Cmp(big.NewRat(int64(d2), 1)) < 0 || r*scale > math.Sqrt(float64(d2))*(1+1e-14) {
				t.Fatalf("the radius for %d at scale %v is %v", d2, scale, r)
			}
		}
	}
}

func TestCoincidentNodesPayTheOverhead(t *testing.T) {
	for _, m := range Methods() {
		r := solveVerified(t, build(t, at("a", 5, 5), at("b", 5, 5)), Options{Method: m.Name, Overhead: 7})
		if r.Cost != 7 && m.Name != "rtcp" || r.Transmissions[0].Radius != 0 {
			t.Errorf("%s: %+v", m.Name, r)
		}
	}
}

func TestAwkwardCoordinates(t *testing.T) {
	for name, position := range map[string]func(x, y float64) network.Node{
		"all digits":    func(x, y float64) network.Node { return at("", 900*x, 900*y) },
		"far from zero": func(x, y float64) network.Node { return at("", -5e9+900*x, 5e6+900*y) },
		"on a line":     func(x, _ float64) network.Node { return at("", 7, math.Round(1500*x)) },
		"tiny":          func(x, y float64) network.Node { return at("", 1e-12*x, 1e-12*y) },
		"date line": func(x, y float64) network.Node {
			return network.Node{Lon: network.Some(math.Remainder(179.995+x/100, 360)), Lat: network.Some(y/100 - 17)}
		},
	} {
		rng, nodes := rand.New(rand.NewPCG(10, 10)), make([]network.Node, 18)
		for i := range nodes {
			nodes[i] = position(rng.Float64(), rng.Float64())
			nodes[i].ID = strconv.Itoa(i)
		}
		options := Options{Range: network.Some(700.0), Alpha: 2.7, Speed: 1, Runs: 2}
		if r := solveVerified(t, build(t, nodes...), options); r.Status != plan.Optimal || r.Cost <= 0 {
			t.Errorf("%s: %s at %v", name, r.Status, r.Cost)
		}
	}
}

func TestDegreesBecomeMetres(t *testing.T) {
	net := build(t, network.Node{ID: "a", Lon: network.Some(10.0), Lat: network.Some(60.0)}, network.Node{ID: "b", Lon: network.Some(10.002), Lat: network.Some(60.0)})
	if got := solveVerified(t, net, Options{}).Transmissions[0].Radius; math.Abs(got-111.195) > 0.001 {
		t.Errorf("the radius is %v m, want 111.195", got)
	}
}

func TestBadInput(t *testing.T) {
	net := build(t, at("gateway", 0, 0), at("b", 1, 1))
	for want, options := range map[string]Options{
		`did you mean "gateway"`: {Source: "gatewey"},
		"targets: no node":       {Targets: []string{"nobody"}},
		`did you mean "dnft"`:    {Method: "dnfr"},
		"the range is 0":         {Range: network.Some(0.0)},
		"the range is NaN":       {Range: network.Some(math.NaN())},
		"alpha is 400":           {Alpha: 400},
		"the overhead is -1":     {Overhead: -1},
		"percent is 101":         {Loss: 101},
		"no node has a battery":  {Objective: plan.ObjectiveLifetime},
		"bip ignores batteries":  {Objective: plan.ObjectiveLifetime, Method: "bip"},
		"the objective is":       {Objective: "cost"},
	} {
		if _, err := Solve(t.Context(), net, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
	if _, err := Solve(t.Context(), build(t, at("a", 0, 0), network.Node{ID: "b"}), Options{}); err == nil || !strings.Contains(err.Error(), `"b" has no position`) {
		t.Errorf("error %v for a node without a position", err)
	}
}

func TestADenseField(t *testing.T) {
	p := &placement{at: make([][2]int, 5000)}
	if r := p.solve(t, ""); r.Status != plan.Unknown || r.Reason.Code != plan.ReasonMemory {
		t.Errorf("got %+v", r)
	}
	for i := range p.at {
		p.at[i] = [2]int{i % 100 * 30, i / 100 * 40}
	}
	if r := p.solve(t, "bip"); r.Status != plan.Unknown || !strings.HasSuffix(r.Reason.Message, "A range of 40 m is enough.") {
		t.Errorf("got %+v", r.Reason)
	}
	p.Alpha, p.Targets = 1, []string{"n202"} // It is 100 m from the source.
	if r := p.solve(t, "auto"); !r.Status.Met() || r.Cost != 100 {
		t.Errorf("got %s at %v", r.Status, r.Cost)
	}
}

func TestAStoppedRunStillAnswers(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	ctx, stop := context.WithCancel(t.Context())
	stop()
	p := randomPlacement(rng, 300, 25)
	for range 2 {
		answer, err := Solve(ctx, p.network(t), p.Options)
		if !errors.Is(err, context.Canceled) || answer.Results[0].Status != plan.Feasible || verify.Plan(answer).Err() != nil {
			t.Fatalf("error %v, plan %+v", err, answer)
		}
		p.addTargets(rng)
	}
	p.TimeLimit = time.Nanosecond
	if got := []plan.Status{p.solve(t, "auto").Status, p.solve(t, "dnft").Status}; got[0] != plan.Feasible || got[1] != plan.Unknown {
		t.Errorf("with no time, auto and dnft are %v", got)
	}
}

func sameForAnyThreads(t *testing.T, solve func(threads int) (*plan.Plan, error)) {
	t.Helper()
	var saved [2][]byte
	for i := range saved {
		answer, err := solve(i + 1)
		if err == nil {
			saved[i], err = json.Marshal(answer)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(saved[0], saved[1]) {
		t.Errorf("one thread gives\n%s\nand two\n%s", saved[0], saved[1])
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	p := randomPlacement(rand.New(rand.NewPCG(12, 12)), 26, 14)
	p.Loss, p.Speed = 5, 3
	sameForAnyThreads(t, func(threads int) (*plan.Plan, error) {
		p.Threads = threads
		return Solve(t.Context(), p.network(t), p.Options)
	})
}

func TestCompare(t *testing.T) {
	p := randomPlacement(rand.New(rand.NewPCG(13, 13)), 16, 25)
	answer, err := Compare(t.Context(), p.network(t), p.Options)
	if err != nil || len(answer.Summary.Comparison) != len(Methods()) {
		t.Fatalf("error %v, plan %+v", err, answer)
	}
	best := answer.Results[0].Cost
	for _, row := range answer.Summary.Comparison {
		want := p.solve(t, row.Method).Cost
		if row.Value.Or(-1) != want || row.Gap.Or(-1) != want/best-1 || (row.Status == plan.Optimal) != (want == best) {
			t.Errorf("%+v, want the value %v beside an optimum of %v", row, want, best)
		}
	}
	p.Targets = []string{"n1"}
	if answer, err = Compare(t.Context(), p.network(t), p.Options); err != nil {
		t.Fatal(err)
	}
	for _, row := range answer.Summary.Comparison[1:] {
		if row.Guarantee != "none" {
			t.Errorf("%s promises %q for a multicast", row.Method, row.Guarantee)
		}
	}
}

func TestDeliveryMatchesWorkedCases(t *testing.T) {
	chain := build(t, at("a", 0, 0), at("b", 100, 0), at("c", 200, 0))
	for name, c := range map[string]struct {
		options         Options
		reached, energy float64
	}{
		// b hears with chance 0.8, and c with 0.64.
		"loss": {Options{Loss: 20}, 72, 18000},
		// Each hop is exactly a radius long, and lengthens half the time. Both shorten one time in six.
		"movement":        {Options{Speed: 0.01}, 100 * (0.5 + 1.0/6) / 2, 15000},
		"movement within": {Options{Speed: 1, Age: 2 * time.Second, Margin: 4}, 100, 2 * 104 * 104},
		"margin to range": {Options{Margin: 1000}, 100, 2 * 150 * 150},
	} {
		c.options.Range, c.options.Runs, c.options.TimeLimit = network.Some(150.0), 8000, time.Hour
		d := solveVerified(t, chain, c.options).Delivery
		if math.Abs(d.Reached-c.reached) > 1.5 || math.Abs(d.Energy/c.energy-1) > 0.02 || d.Runs != 8000 {
			t.Errorf("%s: %+v, want %v%% for %v", name, d, c.reached, c.energy)
		}
	}
}
