package expand_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/expand"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/internal/testkit/highstest"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// tinyCase draws a network with up to six candidates, and demands with any fields. Most have a route.
// For odd seeds they compete for capacity, and every third case has a budget.
func tinyCase(t *testing.T, seed uint64) (*network.Network, []network.Demand, expand.Options) {
	t.Helper()
	g, random, crowded := oracle.NewGenerator(seed), rand.New(rand.NewPCG(seed, 21)), seed%2 == 1
	g.MaxNodes, g.MaxLinks, g.Sites = 6, 11, seed%5 < 2
	drawn := g.Network()
	var nodes []network.Node
	var links []network.Link
	for _, node := range drawn.Nodes() {
		nodes = append(nodes, node)
	}
	for i, link := range drawn.Links() {
		if i < 6 && random.IntN(6) > 0 {
			link.BuildCost = network.Some(float64(random.IntN(20)) / 2)
		}
		if crowded {
			link.Capacity = network.Some(float64(3 + random.IntN(4)))
		}
		links = append(links, link)
	}
	net := build(t, nodes, links)
	var demands []network.Demand
	for i := range 2 + random.IntN(4) {
		rows := g.Rows(net)
		for try := 0; try < 5 && !oracle.Solve(net, rows...).Status.Answered(); try++ {
			rows = g.Rows(net)
		}
		for j, d := range rows {
			d.ID, d.Value = fmt.Sprint("d", i, "-", j), network.Some(float64(1+random.IntN(8))/2)
			if d.Group != "" {
				d.Group = fmt.Sprint("g", i)
			} else if crowded && !d.Fallback && !d.ShortestFirst {
				d.Bandwidth = float64(2+random.IntN(7)) / 2
			}
			if most, ok := d.MaxLoss.Get(); ok { // A floating-point solver cannot tell a loss from the float64 just under it.
				d.MaxLoss = network.AtMost(math.Round(most*1e3) / 1e3)
			}
			demands = append(demands, d)
		}
	}
	options := expand.Options{Threads: 1, Seed: seed}
	if seed%3 == 0 {
		options.Budget = network.Some(float64(random.IntN(50)) / 4)
	}
	return net, demands, options
}

func TestAgainstBruteForce(t *testing.T) {
	var served network.FieldSet
	for seed := range uint64(800) {
		net, demands, options := tinyCase(t, seed)
		fail := func(format string, args ...any) {
			t.Fatalf("seed %d, budget %v: %s\n%s", seed, options.Budget, fmt.Sprintf(format, args...), oracle.Describe(net, demands...))
		}
		p := solve(t, net, demands, options)
		b := newBrute(net, p)
		if b.size() > 20_000 {
			continue
		}
		s := &p.Summary
		unserved, price := b.best(options.Budget.Or(math.Inf(1)))
		value, status := price, plan.Optimal
		if options.Budget.IsSet() {
			value = unserved
		} else if unserved > 0 {
			status = plan.Infeasible
		}
		if s.Unserved.Or(-1) != unserved || s.BuildCost.Or(-1) != price || s.LowerBound.Or(-1) != value || s.Status != status {
			fail("%s, with %v left out for %v and a bound of %v; want %s, with %v left out for %v", s.Status, s.Unserved, s.BuildCost, s.LowerBound, status, unserved, price)
		}
		for _, r := range p.Results {
			if r.Status.Answered() && len(s.Built) > 0 {
				served = served.With(expand.Methods()[0].Honours.UsedBy(&r.Demand))
			}
			o := slices.IndexFunc(b.orders, func(o bruteOrder) bool {
				return slices.ContainsFunc(o.rows, func(d network.Demand) bool { return d.ID == r.ID })
			})
			switch {
			case r.Status == plan.Invalid && r.Demand.Group == "" && oracle.Solve(net, r.Demand).Status != plan.Invalid && !strings.Contains(r.Reason.Message, "with a bandwidth"):
				fail("%s is refused: %s", r.ID, r.Reason.Message)
			case r.Status == plan.Infeasible && len(r.Paths) == 0 && len(b.orders[o].ways) > 0 && len(b.deployed) == 0:
				fail("%s is called infeasible, but has a route", r.ID)
			}
		}
	}
	for field := range expand.Methods()[0].Honours.Without(served).All() {
		t.Errorf("no demand with %s was served", field.Name)
	}
}

func TestExportedProgramAgainstBruteForce(t *testing.T) {
	solved := 0
	for seed := range uint64(100) {
		net, demands, options := tinyCase(t, seed)
		p := solve(t, net, demands, options)
		var program bytes.Buffer
		if err := mip.WriteExpansion(&program, graph.Compile(net), p); err != nil {
			if !strings.Contains(err.Error(), "cannot state") {
				t.Errorf("seed %d: %v", seed, err)
			}
			continue
		}
		b := newBrute(net, p)
		if b.size() > 20_000 {
			continue
		}
		unserved, want := b.best(options.Budget.Or(math.Inf(1)))
		if solved++; options.Budget.IsSet() {
			want = unserved
		}
		if got := highstest.Optimum(t, program.Bytes()); math.Abs(got-want) > 1e-4 {
			t.Errorf("seed %d, budget %v: HiGHS gives %v, want %v\n%s", seed, options.Budget, got, want, oracle.Describe(net, demands...))
		}
	}
	if solved < 30 {
		t.Errorf("only %d programs were written", solved)
	}
}

// These cases are too large for brute force, and need the rows of node sets and lengths.
func TestCrowdedRingsAgainstHiGHS(t *testing.T) {
	for seed := range uint64(4) {
		net, demands := crowdedRing(t, seed, 6, 7)
		var options expand.Options
		if seed%2 == 1 {
			options.Budget = network.Some(50.0)
		}
		p := solve(t, net, demands, options)
		var program bytes.Buffer
		if err := mip.WriteExpansion(&program, graph.Compile(net), p); err != nil {
			t.Fatal(err)
		}
		if want := math.Round(highstest.Optimum(t, program.Bytes())); p.Summary.Value.Or(-1) != want || p.Summary.LowerBound.Or(-1) != want {
			t.Errorf("seed %d: the value is %v and the bound %v; HiGHS has %v", seed, p.Summary.Value, p.Summary.LowerBound, want)
		}
	}
}
