package place_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/mip"
	"github.com/routeproof/routeproof/internal/testkit/highstest"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
)

// highsOptimum solves a plan's exported program.
func highsOptimum(t *testing.T, net *network.Network, p *plan.Plan, objective string) float64 {
	t.Helper()
	var program bytes.Buffer
	if err := mip.WritePlacement(&program, graph.Compile(net), p, objective); err != nil {
		t.Fatal(err)
	}
	return highstest.Optimum(t, program.Bytes())
}

// casesFrom returns how many cases to try: the usual number, or for a longer run that in an environment variable.
func casesFrom(variable string, usual uint64) uint64 {
	if cases, err := strconv.ParseUint(os.Getenv(variable), 10, 64); err == nil {
		return cases
	}
	return usual
}

func TestExportedProgramAgainstBruteForce(t *testing.T) {
	for seed := range casesFrom("MIP_CASES", 90) {
		net, demands := tinyCase(t, seed)
		for i := range demands { // A floating-point solver cannot tell a loss from the float64 just under it.
			if most, ok := demands[i].MaxLoss.Get(); ok {
				demands[i].MaxLoss = network.AtMost(math.Round(most*1e3) / 1e3)
			}
			for j, bound := range demands[i].MaxSums { // Nor a sum.
				demands[i].MaxSums[j].Most = math.Round(bound.Most*1e3)/1e3 + 1e-4
			}
		}
		o := place.Options{Objective: []string{"cost", "utilisation", "rejected"}[seed%3], Split: 1 + int(seed/3%2), Threads: 1}
		b := newBrute(net, demands, o.Split, o.Objective == "utilisation")
		if b.size() > 20_000 {
			continue
		}
		p := solve(t, net, demands, o)
		least := b.least(p.Summary.Rejected.Or(0))
		want := map[string]float64{"cost": least.cost, "utilisation": least.peak, "rejected": least.rejected}[o.Objective]
		if got := highsOptimum(t, net, p, o.Objective); math.Abs(got-want) > 1e-4*(1+want) {
			t.Errorf("seed %d, %+v: HiGHS gives %v, want %v\n%s", seed, o, got, want, oracle.Describe(net, demands...))
		}
	}
}

// halves returns a ring with chords, and more demands of about half a link than fit. A hop
// limit keeps them from branch and bound, so that only cuts can raise the bound past the linear program's.
func halves(t *testing.T, seed uint64) (*network.Network, []network.Demand) {
	const nodes = 6
	random, name := rand.New(rand.NewPCG(seed, 3)), func(v int) string { return fmt.Sprint("n", v%nodes) }
	var links []network.Link
	for v := range nodes + 2 {
		links = append(links, network.Link{From: name(v), To: name(v + 1 + 2*(v/nodes)), Cost: float64(1 + random.IntN(9)), Capacity: network.Some(100.0)})
	}
	demands := make([]network.Demand, 14)
	for i := range demands {
		from := random.IntN(nodes)
		demands[i] = network.Demand{
			From: name(from), To: name(from + 1 + random.IntN(nodes-1)), Bandwidth: float64(30 + random.IntN(40)),
			Paths: 1 + random.IntN(6)/5, BothWays: random.IntN(5) == 0, MaxHops: network.AtMost(4),
		}
	}
	return build(t, nil, links), demands
}

func TestCutsGiveTightBoundsThatHold(t *testing.T) {
	const cases = 4
	shortfall := map[string]float64{}
	for seed := range uint64(cases) {
		net, demands := halves(t, seed)
		p := solve(t, net, demands, place.Options{Threads: 1})
		for objective, bound := range map[string]float64{"cost": p.Summary.LowerBound.Or(0), "rejected": p.Summary.RejectedLowerBound.Or(0)} {
			optimum := highsOptimum(t, net, p, objective)
			if bound > optimum+1e-4 {
				t.Errorf("seed %d: the bound on %s is %v, above the optimum of %v", seed, objective, bound, optimum)
			}
			shortfall[objective] += (optimum - bound) / max(optimum, 1) / cases
		}
	}
	if t.Log(shortfall); shortfall["cost"] > 0.05 || shortfall["rejected"] > 0.08 {
		t.Errorf("on average, the bounds are short by %v", shortfall)
	}
}
