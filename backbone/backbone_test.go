package backbone

import (
	"context"
	"encoding/csv"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func triangle(t testing.TB, third network.Link) *network.Network {
	return build(t, []float64{5, 1, 5}, []network.Link{link(0, 1, 1, 100), link(1, 2, 2, 200), third})
}

// grid has side² nodes, with costs and delays that are unrelated.
func grid(t testing.TB, side int) *network.Network {
	rng := rand.New(rand.NewPCG(13, 13))
	prices := make([]float64, side*side)
	var links []network.Link
	for v := range prices {
		prices[v] = float64(50 + rng.IntN(200))
		for _, u := range []int{v - 1, v - side, v - side - 1} {
			if u >= 0 && u%side <= v%side {
				links = append(links, link(u, v, float64(1+rng.IntN(100)), 1+rng.IntN(1000)))
			}
		}
	}
	return build(t, prices, links)
}

func TestBadRequestsAreNamed(t *testing.T) {
	metric := triangle(t, link(0, 2, 3, 0))
	for _, c := range []struct {
		net     *network.Network
		options Options
		want    string
	}{
		{metric, Options{Method: "crabs"}, `did you mean "crab"?`},
		{metric, Options{Shape: "dualhomed"}, `did you mean "dual-homed"?`},
		{metric, Options{Method: "star", Shape: plan.ShapeRing}, "use the method auto or ring"},
		{metric, Options{Tradeoff: -1}, "give 1 or more"},
		{metric, Options{TimeLimit: -1}, "negative"},
		{metric, Options{MaxTotalDelay: network.AtMost(-time.Second)}, "negative"},
		{triangle(t, link(0, 2, 3.5, 0)), Options{Method: "metric"}, `"n0" to "n2" costs 3.5 but only 1 + 2 by way of "n1"`},
		{triangle(t, link(0, 1, 3, 0)), Options{Method: "ring"}, `"n0" and "n2" have none`},
		{build(t, []float64{1}, nil), Options{Method: "dual-homed"}, "needs 2 nodes or more"},
		{triangle(t, network.Link{From: "n0", To: "n2", Directed: true}), Options{}, `link "e3" leads only from "n0" to "n2"`},
		{triangle(t, network.Link{From: "n0", To: "n2", DelayUnknown: true}), Options{MaxTotalDelay: network.AtMost(time.Second)}, `link "e3" has none`},
	} {
		if _, err := Solve(t.Context(), c.net, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %s", c.options, err, c.want)
		}
	}
}

func TestEveryMethodListsTheComponents(t *testing.T) {
	net := build(t, make([]float64, 6), []network.Link{link(0, 4, 1, 1), link(1, 2, 1, 1), link(2, 3, 1, 1)})
	want := [][]string{{"n1", "n2", "n3"}, {"n0", "n4"}, {"n5"}}
	for _, m := range Methods() {
		r := solved(t, net, Options{Method: m.Name})
		if r.Status != plan.Infeasible || r.Reason.Code != plan.ReasonUnreachable || !reflect.DeepEqual(r.Reason.Components, want) {
			t.Errorf("%s: %s, %+v", m.Name, r.Status, r.Reason)
		}
	}
}

func TestDecimalsAndBudgetsAreExact(t *testing.T) {
	net := build(t, []float64{9, 0.7, 9}, []network.Link{link(0, 1, 0.1, 100), link(1, 2, 0.2, 200), link(0, 2, 5, 199)})
	for budget, want := range map[time.Duration]float64{300_000: 1, 299_999: 14.1} {
		if r := solved(t, net, Options{MaxTotalDelay: network.AtMost(budget)}); r.Status != plan.Optimal || r.Cost != want {
			t.Errorf("within %v: %s at %v, want %v", budget, r.Status, r.Cost, want)
		}
	}
	r := solved(t, net, Options{MaxTotalDelay: network.AtMost(298 * time.Microsecond)})
	if r.Status != plan.Infeasible || r.Reason.LeastMaxTotalDelay.Or(0) != 299*time.Microsecond {
		t.Errorf("got %s, %+v", r.Status, r.Reason)
	}
}

func TestTheDearerDirectionCounts(t *testing.T) {
	uneven := network.Link{From: "n0", To: "n1", Cost: 1, CostBack: network.Some(4.0), DelayBack: network.Some(time.Millisecond)}
	if r := solved(t, build(t, []float64{7, 7}, []network.Link{uneven}), Options{}); r.Cost != 4 || r.TotalDelay.Or(0) != time.Millisecond {
		t.Errorf("got %+v", r)
	}
}

func TestHugeCostsDoNotOverflow(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 14))
	for i := range 30 {
		small := metricNetwork(t, rng, 4+rng.IntN(6))
		const scale = 1e10
		var prices []float64
		var links []network.Link
		for _, node := range small.Nodes() {
			prices = append(prices, scale*node.Cost)
		}
		for _, l := range small.Links() {
			l.Cost, l.Delay = scale*l.Cost, 1e9*l.Delay
			links = append(links, l)
		}
		huge, options := build(t, prices, links), Options{}
		if i%2 == 1 {
			options.MaxTotalDelay = randomBudget(t, rng, small)
		}
		for _, m := range Methods() {
			options.Method = m.Name
			scaled := options
			if budget, ok := options.MaxTotalDelay.Get(); ok {
				scaled.MaxTotalDelay = network.AtMost(1e9 * budget)
			}
			got, want := solved(t, huge, scaled), solved(t, small, options)
			if exact := m.Name == "auto" || m.Name == "star" || m.Name == "crab"; exact && got.Cost != scale*want.Cost {
				t.Fatalf("cost %v, want %v\n%s", got.Cost, scale*want.Cost, dump(small, options))
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	net := grid(t, 5)
	for _, shape := range shapes {
		options := Options{Shape: shape, Seed: 3, Threads: 1}
		one := solved(t, net, options)
		options.Threads = 2
		if two := solved(t, net, options); !reflect.DeepEqual(one, two) || one.Status != plan.Optimal {
			t.Errorf("%s: one thread gives %+v, and two %+v", shape, one, two)
		}
	}
}

func TestAStoppedRunStillAnswers(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, net := range []*network.Network{grid(t, 4), metricNetwork(t, rand.New(rand.NewPCG(15, 15)), 20)} {
		for _, shape := range shapes {
			for _, budget := range []network.Optional[time.Duration]{{}, network.AtMost(time.Second)} {
				p, err := Compare(ctx, net, Options{Shape: shape, MaxTotalDelay: budget})
				if !errors.Is(err, context.Canceled) || verify.Plan(p).Err() != nil {
					t.Fatalf("%s: %v, %v", shape, err, verify.Plan(p).Err())
				}
				if r := p.Results[0]; !r.Status.Met() && (shape != plan.ShapeRing || r.Reason.Code != plan.ReasonTime) {
					t.Errorf("%s: %s, %+v", shape, r.Status, r.Reason)
				}
			}
		}
	}
}

func TestAutoIsNeverWorseThanAMethodThatFits(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 16))
	for i := range 12 {
		net := metricNetwork(t, rng, 17+rng.IntN(8))
		options := Options{Shape: shapes[i%3]}
		if i%4 == 3 {
			options.MaxTotalDelay = network.AtMost(4 * randomBudget(t, rng, net).Or(0))
		}
		p := mustProblem(t, net, options)
		s := newSearcher(t.Context(), p)
		s.offerMethods(t.Context(), false)
		for _, m := range Methods()[1:] {
			if options.Method = m.Name; options.Check() == nil {
				if r, _ := p.run(t.Context(), must(findMethod(m.Name)), false); r.Status.Met() && r.Cost < float64(p.costOf(s.best)) {
					t.Errorf("auto starts from %d, and %s costs %v", p.costOf(s.best), m.Name, r.Cost)
				}
			}
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestARingMustPassEveryCutNode(t *testing.T) {
	links := []network.Link{link(0, 1, 1, 0), link(1, 2, 1, 0), link(0, 2, 1, 0), link(2, 3, 1, 0), link(3, 4, 1, 0)}
	r := solved(t, build(t, make([]float64, 5), links), Options{Shape: plan.ShapeRing})
	if r.Status != plan.Infeasible || !reflect.DeepEqual(r.Reason.Nodes, []string{"n3"}) {
		t.Errorf("got %s, %+v", r.Status, r.Reason)
	}
}

func TestARingCannotReachIntoASecondBlock(t *testing.T) {
	var links []network.Link
	for _, cycle := range [][]int{{0, 1, 2, 3, 4}, {0, 5, 6, 7}} {
		for i, v := range cycle {
			links = append(links, link(v, cycle[(i+1)%len(cycle)], 1, 0))
		}
	}
	r := solved(t, build(t, make([]float64, 8), links), Options{Shape: plan.ShapeRing})
	if r.Status != plan.Infeasible || !reflect.DeepEqual(r.Reason.Nodes, []string{"n6"}) {
		t.Errorf("got %s, %+v", r.Status, r.Reason)
	}
}

func TestReferenceCases(t *testing.T) {
	const folder = "../../shared/cases/trees"
	file, err := os.Open(filepath.Join(folder, "expected.csv"))
	if err != nil {
		t.Skipf("the reference cases are absent: %v", err)
	}
	defer file.Close()
	for _, row := range must(csv.NewReader(file).ReadAll())[1:] {
		net, lower, upper := must(netfile.Read(filepath.Join(folder, row[0]))), must(strconv.ParseFloat(row[2], 64)), must(strconv.ParseFloat(row[3], 64))
		if net.NumNodes() > 150 { // The benchmark runs the larger ones.
			continue
		}
		if r := solved(t, net, Options{Shape: row[1], TimeLimit: time.Minute}); r.Status != plan.Optimal || r.Cost < lower || r.Cost > upper {
			t.Errorf("%v: %s at %v, bound %v", row, r.Status, r.Cost, r.LowerBound)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		method string
		side   int
	}{{"star", 100}, {"crab", 20}, {"auto", 10}, {"auto", 100}} {
		b.Run(c.method+"/"+strconv.Itoa(c.side*c.side), func(b *testing.B) {
			net := grid(b, c.side)
			b.ReportAllocs()
			for b.Loop() {
				solved(b, net, Options{Method: c.method})
			}
		})
	}
}
