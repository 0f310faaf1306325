package backbone

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

func checkFactor(t *testing.T, net *network.Network, options Options, optimum, factor float64) {
	t.Helper()
	r := solved(t, net, options)
	if !r.Status.Met() || r.LowerBound > optimum || r.Cost < optimum || r.Cost > factor*optimum {
		t.Fatalf("%s, cost %v, bound %v; the optimum is %v and the factor %v\n%s", r.Status, r.Cost, r.LowerBound, optimum, factor, dump(net, options))
	}
}

func TestGreedyTreesKeepTheirFactors(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 600 {
		n := 1 + rng.IntN(9)
		net := randomNetwork(t, rng, n, rng.IntN(9))
		optimum, log := bruteForce(net, Options{Shape: plan.ShapeTree}), math.Log(float64(n))
		checkFactor(t, net, Options{Method: "star"}, optimum, max(1, 2*log))
		checkFactor(t, net, Options{Method: "crab"}, optimum, max(1, 1.5*log))
	}
}

// The factors follow from this: with N components left, the best structure costs
// at most OPT/N for each component that it joins.
func TestEveryRoundIsCheapEnough(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 600 {
		net := randomNetwork(t, rng, 3+rng.IntN(7), rng.IntN(9))
		optimum, p := int64(bruteForce(net, Options{Shape: plan.ShapeTree})), mustProblem(t, net, Options{})
		for q := newStarQueue(newForest(p)); q.f.parts > 1; {
			least, limit := ratio{}, ratio{optimum, int64(q.f.parts)}
			for v := range int32(p.n) {
				if r, _ := q.f.bestStar(v, nil); r.below(least) {
					least = r
				}
			}
			if r := q.mergeBest(); limit.below(r) || r.compare(least) != 0 {
				t.Fatalf("a star of ratio %v, where the best is %v and the limit %v\n%s", r, least, limit, dump(net, p.Options))
			}
		}
		for f := newForest(p); f.parts > 2; {
			crab, least, limit := f.bestCrab(t.Context()), bestCrabOfAll(f), ratio{optimum, int64(f.parts)}
			if limit.below(crab.ratio) || crab.compare(least) != 0 {
				t.Fatalf("a crab of ratio %v, where the best is %v and the limit %v\n%s", crab.ratio, least, limit, dump(net, p.Options))
			}
			f.merge(crab)
		}
	}
}

// everyLeg returns the cost of the cheapest leg from v, by the components that it joins.
func everyLeg(f *forest, v int32) map[uint]int64 {
	g, legs := f.g, map[uint]int64{}
	offer := func(parts uint, cost int64) {
		if old, ok := legs[parts]; !ok || cost < old {
			legs[parts] = cost
		}
	}
	for a, h := range g.Head {
		if f.part[g.Tail[a]] != f.part[v] || f.part[h] == f.part[v] {
			continue
		}
		enter := g.Cost[a]
		if g.Tail[a] != v {
			enter += f.due(g.Tail[a])
		}
		offer(1<<f.part[h], enter+f.port(h))
		for b, z := range g.Head {
			if exit := g.Tail[b]; f.part[exit] == f.part[h] && f.part[z] != f.part[h] && f.part[z] != f.part[v] {
				cost := enter + f.due(h) + g.Cost[b] + f.port(z)
				if exit != h {
					cost += f.due(exit)
				}
				offer(1<<f.part[h]|1<<f.part[z], cost)
			}
		}
	}
	return legs
}

// bestCrabOfAll tries every set of legs at every centre.
func bestCrabOfAll(f *forest) (best ratio) {
	for v := range int32(f.p.n) {
		legs := everyLeg(f, v)
		crabs := make([]ratio, 1<<f.p.n)
		crabs[0] = ratio{f.due(v), 1}
		for set, crab := range crabs {
			if crab.joined >= 3 && crab.below(best) {
				best = crab
			}
			for parts, cost := range legs {
				larger := ratio{crab.cost + cost, crab.joined + 1 + int64(min(1, parts&(parts-1)))}
				if crab.joined > 0 && uint(set)&parts == 0 && larger.below(crabs[uint(set)|parts]) {
					crabs[uint(set)|parts] = larger
				}
			}
		}
	}
	return best
}

func TestMetricMethodsKeepTheirFactors(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range 300 {
		n := 3 + rng.IntN(3)
		optimum := bruteForce
		if i%2 == 0 { // Larger networks rest on enumeration, which has its own test.
			n, optimum = 6+rng.IntN(4), func(net *network.Network, options Options) float64 { return solved(t, net, options).Cost }
		}
		net := metricNetwork(t, rng, n)
		checkFactor(t, net, Options{Method: "metric"}, optimum(net, Options{Shape: plan.ShapeTree}), 3.11)
		checkFactor(t, net, Options{Method: "dual-homed"}, optimum(net, Options{Shape: plan.ShapeDualHomed}), 5.22)
		checkFactor(t, net, Options{Method: "ring"}, optimum(net, Options{Shape: plan.ShapeRing}), 4.61)
	}
}

func TestFacilityLocationKeepsItsFactor(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for i := range 400 {
		p := mustProblem(t, metricNetwork(t, rng, 2+rng.IntN(7)), Options{Shape: shapes[i%2]})
		distance := p.costMatrix()
		cost := func(open func(int) bool) (sum float64) {
			for client := range p.n {
				near := [2]float64{math.Inf(1), math.Inf(1)}
				for site, c := range distance[client] {
					if open(site) {
						near = [2]float64{min(near[0], float64(c)), min(near[1], max(near[0], float64(c)))}
					}
				}
				for _, c := range near[:p.homes] {
					sum += c
				}
				if open(client) {
					sum += float64(p.price[client])
				}
			}
			return sum
		}
		optimum, sites := math.Inf(1), p.openSites(t.Context(), 1)
		for set := range 1 << p.n {
			optimum = min(optimum, cost(func(v int) bool { return set>>v&1 == 1 }))
		}
		if got := cost(func(v int) bool { return sites[v] }); got > 1.61*optimum {
			t.Fatalf("the sites cost %v, and the optimum %v\n%s", got, optimum, dump(p.net, p.Options))
		}
	}
}

func TestChristofidesKeepsItsFactor(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 200 {
		p := mustProblem(t, metricNetwork(t, rng, 3+rng.IntN(6)), Options{Shape: plan.ShapeRing})
		cost, shortest := p.costMatrix(), int64(graph.Inf)
		var extend func(at int, visited uint, length int64)
		extend = func(at int, visited uint, length int64) {
			if visited == 1<<p.n-1 {
				shortest = min(shortest, length+cost[at][0])
			}
			for v := range p.n {
				if visited>>v&1 == 0 {
					extend(v, visited|1<<v, length+cost[at][v])
				}
			}
		}
		extend(0, 1, 0)
		tour := p.christofides(t.Context(), p.everyNode())
		if got := p.linkCost(p.cheapest.onTour(tour)); len(tour) != p.n || 2*got > 3*shortest {
			t.Fatalf("the tour %v costs %d, and the shortest %d\n%s", tour, got, shortest, dump(p.net, p.Options))
		}
	}
}

func TestLagrangianTreeKeepsBothFactors(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	statuses := map[plan.Status]int{}
	for range 1500 {
		n := 2 + rng.IntN(6)
		net := randomNetwork(t, rng, n, rng.IntN(10))
		k := []int{1, 2, 4, 10, 100, math.MaxInt32}[rng.IntN(6)]
		options := Options{Method: "lag-2mst", Shape: plan.ShapeTree, Tradeoff: k, MaxTotalDelay: randomBudget(t, rng, net)}
		var links []network.Link
		for _, l := range net.Links() {
			links = append(links, l)
		}
		r, cheapestLinks := solved(t, net, options), bruteForce(build(t, make([]float64, n), links), options)
		statuses[r.Status]++
		budget, delay, linkCost := options.MaxTotalDelay.Or(0), r.TotalDelay.Or(0), r.LinkCost.Or(0)
		switch {
		case r.Status.Answered() == math.IsInf(cheapestLinks, 1), r.LowerBound > bruteForce(net, options),
			time.Duration(k)*delay > time.Duration(k+1)*budget, linkCost > float64(1+k)*cheapestLinks,
			delay > budget && linkCost > cheapestLinks:
			t.Fatalf("got %+v; the cheapest links cost %v\n%s", r, cheapestLinks, dump(net, options))
		}
	}
	if len(statuses) != 4 {
		t.Errorf("the cases lack a status: %v", statuses)
	}
}
