package backbone

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// randomOptions goes through the shapes, with and without a budget.
func randomOptions(t testing.TB, rng *rand.Rand, net *network.Network, i int) Options {
	options := Options{Shape: shapes[i%3]}
	if i%2 == 1 {
		options.MaxTotalDelay = randomBudget(t, rng, net)
	}
	return options
}

func TestAutoIsExactOnSmallNetworks(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for i := range 1800 {
		net := randomNetwork(t, rng, 1+rng.IntN(7), rng.IntN(9))
		options := randomOptions(t, rng, net, i)
		r, optimum := solved(t, net, options), bruteForce(net, options)
		if math.IsInf(optimum, 1) && r.Status == plan.Infeasible {
			continue
		}
		if r.Status != plan.Optimal || r.Cost != optimum {
			t.Fatalf("%s at %v, but the optimum is %v\n%s", r.Status, r.Cost, optimum, dump(net, options))
		}
	}
}

// eachMiddlingProblem visits problems that enumeration can still settle, with their optima.
func eachMiddlingProblem(t *testing.T, seed uint64, count int, visit func(p *problem, optimum int64)) {
	rng := rand.New(rand.NewPCG(seed, seed))
	for i := range count {
		n := 3 + rng.IntN(9)
		net := randomNetwork(t, rng, n, rng.IntN(3*n))
		if i%5 == 0 {
			net = metricNetwork(t, rng, n)
		}
		if p := mustProblem(t, net, randomOptions(t, rng, net, i)); p.ringObstacle() == nil && p.delayObstacle() == nil {
			best, _ := p.enumerate(t.Context(), nil, math.MaxInt64)
			visit(p, p.costOf(best))
		}
	}
}

func checkDesign(t *testing.T, p *problem, d *design) {
	t.Helper()
	if d == nil {
		return
	}
	if err := verify.Plan(p.plan(p.result(outcome{design: d}, false), 0)).Err(); err != nil || !p.fits(d) {
		t.Fatalf("a bad design: %v\n%s", err, dump(p.net, p.Options))
	}
}

// The prover gets no design to start from, so a bound that is too high cannot hide behind one.
func TestProverAloneReachesTheOptimum(t *testing.T) {
	tried, open := 0, 0
	eachMiddlingProblem(t, 8, 420, func(p *problem, optimum int64) {
		b := newProver(t.Context(), p)
		for round := 0; round < 30 && b.bound() < p.costOf(b.best); round++ {
			if b.bound() > optimum {
				break
			}
			b.advance(t.Context(), nil, 2e6)
			checkDesign(t, p, b.best)
		}
		if b.bound() > optimum || p.simpleBound() > optimum {
			t.Fatalf("the bound %d is above the optimum %d\n%s", b.bound(), optimum, dump(p.net, p.Options))
		}
		if tried++; b.bound() < optimum {
			open++
		}
	})
	if t.Log(open, tried); 20*open > tried {
		t.Errorf("%d of %d problems are left open", open, tried)
	}
}

func TestANarrowModelIsWidened(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 19))
	for range 20 {
		p := mustProblem(t, metricNetwork(t, rng, 9), Options{Shape: plan.ShapeTree})
		best, _ := p.enumerate(t.Context(), nil, math.MaxInt64)
		b := newModel(p, 1).prover(t.Context())
		if b.advance(t.Context(), nil, 1e8); b.bound() != best.cost {
			t.Fatalf("the bound is %d, and the optimum %d\n%s", b.bound(), best.cost, dump(p.net, p.Options))
		}
	}
}

func TestAModelThatLacksLinksStillBounds(t *testing.T) {
	tried, tight := 0, 0
	eachMiddlingProblem(t, 18, 300, func(p *problem, optimum int64) {
		b := newModel(p, int32(1+tried%3)).prover(t.Context())
		b.advance(t.Context(), nil, 4e6)
		checkDesign(t, p, b.best)
		if tried++; b.bound() > optimum {
			t.Fatalf("the bound %d is above the optimum %d\n%s", b.bound(), optimum, dump(p.net, p.Options))
		}
		if b.bound() == optimum && slices.ContainsFunc(b.m.far, func(far farArcs) bool { return far.trunk != graph.None }) {
			tight++
		}
	})
	if 20*tight < tried {
		t.Errorf("only %d of %d bounds reach the optimum with far arcs", tight, tried)
	}
}

func TestSearchAloneReachesTheOptimum(t *testing.T) {
	tried, missed := 0, 0
	eachMiddlingProblem(t, 9, 420, func(p *problem, optimum int64) {
		s := newSearcher(t.Context(), p)
		for round := 0; round < 12 && (round == 0 || p.costOf(s.best) > optimum); round++ {
			s.advance(t.Context(), nil, nil, 1e6)
			checkDesign(t, p, s.best)
		}
		if tried++; p.costOf(s.best) != optimum {
			missed++
		}
	})
	if t.Log(missed, tried); 30*missed > tried {
		t.Errorf("the search missed %d of %d optima", missed, tried)
	}
}

// Each network has a ring by construction, hidden among other links.
func TestGrowthFindsAPlantedRing(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 17))
	nets := []*network.Network{grid(t, 60)}
	for range 60 {
		n := 3 + rng.IntN(200)
		size, names := 3+rng.IntN(n-2), rng.Perm(n)
		var links []network.Link
		for v := range n {
			next := (v + 1) % size
			if v >= size {
				next = rng.IntN(size)
			}
			for _, u := range []int{next, rng.IntN(n), rng.IntN(n)} {
				links = append(links, link(names[v], names[u], float64(rng.IntN(9)), 0))
			}
		}
		nets = append(nets, build(t, randomPrices(rng, n, 9), links))
	}
	for _, net := range nets {
		p := mustProblem(t, net, Options{Shape: plan.ShapeRing})
		tour := newRingGrowth(p.cheapest, newSchedule(rng, 0, 1e8)).run(t.Context())
		d := p.cheapest.onTour(tour)
		if d == nil {
			t.Fatalf("no ring\n%s", dump(net, p.Options))
		}
		checkDesign(t, p, d)
	}
}

// Where each link's cost and delay add up to the same, no label beats another, and fronts grow without end.
func TestEndlessFrontsHeedTheTimeLimit(t *testing.T) {
	const most = 1_000_000
	rng := rand.New(rand.NewPCG(3, 3))
	for _, n := range []int{quickNodes, exactNodes} {
		links := make([]network.Link, 12*n)
		for i := range links {
			cost := rng.IntN(most)
			links[i] = network.Link{From: strconv.Itoa(i % n), To: strconv.Itoa(rng.IntN(n)), Cost: float64(cost), Delay: time.Duration(most-cost) * time.Microsecond}
		}
		net, err := network.New(nil, links)
		if err != nil {
			t.Fatal(err)
		}
		options := Options{TimeLimit: 200 * time.Millisecond, MaxTotalDelay: network.AtMost(time.Duration(n*most/2) * time.Microsecond)}
		if _, proven := mustProblem(t, net, options).enumerate(t.Context(), nil, 1e6); proven {
			t.Errorf("%d nodes: the enumeration is said to be complete", n)
		}
		if r := solved(t, net, options); !r.Status.Met() {
			t.Errorf("%d nodes: %s", n, r.Status)
		}
	}
}

func TestTheSearchGoesOnFromAnEnumeratedDesign(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for i := range 60 {
		net := randomNetwork(t, rng, 8, 16)
		if p := mustProblem(t, net, randomOptions(t, rng, net, i)); p.ringObstacle() == nil && p.delayObstacle() == nil {
			best, _ := p.enumerate(t.Context(), nil, math.MaxInt64)
			s := newSearcher(t.Context(), p)
			s.advance(t.Context(), best, nil, 1e5)
			newProver(t.Context(), p).advance(t.Context(), best, 1e5)
			if checkDesign(t, p, s.best); p.costOf(s.best) != p.costOf(best) {
				t.Fatalf("the search has %d, and the optimum is %d\n%s", p.costOf(s.best), p.costOf(best), dump(net, p.Options))
			}
		}
	}
}
