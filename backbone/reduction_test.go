package backbone

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A subdivision has a node for each node of a network, and then one for each link.
type subdivision struct {
	near   []uint
	weight []float64
}

func subdivide(p *problem) subdivision {
	s := subdivision{near: make([]uint, p.n+len(p.links))}
	for _, price := range p.price {
		s.weight = append(s.weight, float64(price))
	}
	for l, e := range p.links {
		s.weight, s.near[p.n+l] = append(s.weight, float64(e.Cost)), 1<<e.From|1<<e.To
		s.near[e.From] |= 1 << (p.n + l)
		s.near[e.To] |= 1 << (p.n + l)
	}
	return s
}

// lightest tries every set of nodes.
func (s subdivision) lightest(accept func(set uint) bool) (best uint, least float64) {
	least = math.Inf(1)
	for set := uint(1); set < 1<<len(s.near); set++ {
		sum := 0.0
		for rest := set; rest != 0; rest &= rest - 1 {
			sum += s.weight[bits.TrailingZeros(rest)]
		}
		if sum < least && accept(set) {
			best, least = set, sum
		}
	}
	return best, least
}

func dominates(set uint, near []uint) bool {
	return !slices.ContainsFunc(near, func(others uint) bool { return others&set == 0 })
}

// Lemma 6.5: the best backbone is the lightest connected set of the subdivision
// that has a neighbour of every original node.
func TestReductionToConnectedDomination(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	for range 300 {
		p := mustProblem(t, randomNetwork(t, rng, 3+rng.IntN(3), rng.IntN(5)), Options{})
		s := subdivide(p)
		_, got := s.lightest(func(set uint) bool { return dominates(set, s.near[:p.n]) && connected(s.near, set) })
		if want := bruteForce(p.net, p.Options); got != want {
			t.Fatalf("the set weighs %v, and the backbone costs %v\n%s", got, want, dump(p.net, p.Options))
		}
	}
}

func TestDominationAsPrintedFailsOnAPath(t *testing.T) {
	p := mustProblem(t, build(t, []float64{1, 1, 1}, []network.Link{link(0, 1, 0, 0), link(1, 2, 0, 0)}), Options{})
	s := subdivide(p)
	if _, got := s.lightest(func(set uint) bool { return dominates(set, s.near[:p.n]) }); got != 0 || bruteForce(p.net, p.Options) != 1 {
		t.Errorf("a set that need not be connected weighs %v, want 0 against an optimum of 1", got)
	}
}

// coverByStars runs greedy set cover. A set is a node with any of its links, or with all if whole is set.
func coverByStars(p *problem, whole bool) (centres uint, links []int32, cost int64) {
	g := p.g
	for covered := uint(0); covered != 1<<p.n-1; {
		var best ratio
		var centre int32
		var arcs uint
		for v := range int32(p.n) {
			for choice := range uint(1) << degree(g, v) {
				set, weight := uint(1)<<v, p.price[v]
				for rest := choice; rest != 0; rest &= rest - 1 {
					a := g.First[v] + int32(bits.TrailingZeros(rest))
					set, weight = set|1<<g.Head[a], weight+g.Cost[a]
				}
				if r := (ratio{weight, int64(bits.OnesCount(set &^ covered))}); r.below(best) && (!whole || choice+1 == 1<<degree(g, v)) {
					best, centre, arcs = r, v, choice
				}
			}
		}
		centres, covered, cost = centres|1<<centre, covered|1<<centre, cost+best.cost
		for ; arcs != 0; arcs &= arcs - 1 {
			a := g.First[centre] + int32(bits.TrailingZeros(arcs))
			covered, links = covered|1<<g.Head[a], append(links, g.Link[a])
		}
	}
	return centres, links, cost
}

// Lemma 6.6: a cover by stars, joined by a node-weighted Steiner tree in which the
// cover is free, is within f + H(Δ + 1). Here the Steiner tree is exact, so f is 1.
func TestReductionToNodeWeightedSteinerTree(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	for range 300 {
		p := mustProblem(t, randomNetwork(t, rng, 3+rng.IntN(4), rng.IntN(4)), Options{})
		centres, cover, coverCost := coverByStars(p, false)
		s, harmonic := subdivide(p), 0.0
		for v := range int32(p.n) {
			s.weight[v] *= float64(1 - centres>>v&1)
		}
		for _, l := range cover {
			s.weight[p.n+int(l)] = 0
		}
		steiner, steinerCost := s.lightest(func(set uint) bool { return set&centres == centres && connected(s.near, set) })
		trunks := slices.DeleteFunc(upTo(len(p.links)), func(l int32) bool {
			return steiner>>(p.n+int(l))&1 == 0 || s.near[p.n+int(l)]&^steiner != 0
		})
		d := p.priced(graph.KruskalInOrder(p.g, slices.Concat(trunks, cover)), nil)
		checkDesign(t, p, d)

		widest := slices.MaxFunc(upTo(p.n), func(u, v int32) int { return int(degree(p.g, u) - degree(p.g, v)) })
		for i := range degree(p.g, widest) + 1 {
			harmonic += 1 / float64(i+1)
		}
		optimum := bruteForce(p.net, p.Options)
		if float64(coverCost) > harmonic*optimum || steinerCost > optimum || float64(d.cost-coverCost) > steinerCost {
			t.Fatalf("cover %d, Steiner tree %v, backbone %d, optimum %v\n%s", coverCost, steinerCost, d.cost, optimum, dump(p.net, p.Options))
		}
	}
}

func TestCoverAsPrintedHasNoFactor(t *testing.T) {
	const dear = 1000
	net := build(t, make([]float64, 4), []network.Link{link(0, 1, 1, 0), link(1, 2, 1, 0), link(2, 3, 1, 0), link(0, 2, dear, 0), link(1, 3, dear, 0)})
	p := mustProblem(t, net, Options{})
	_, _, printed := coverByStars(p, true)
	_, _, repaired := coverByStars(p, false)
	if optimum := bruteForce(net, p.Options); optimum != 3 || printed != dear+2 || repaired > 3 {
		t.Errorf("the optimum is %v, the printed cover costs %d and the repaired one %d", optimum, printed, repaired)
	}
}

// With free links and nodes of cost 1, the hubs are a smallest connected
// dominating set, and so the tree has the most leaves.
func TestRecipeForDominatingSetsAndLeafyTrees(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	for range 200 {
		n := 3 + rng.IntN(10)
		shape := randomNetwork(t, rng, n, rng.IntN(n))
		s := subdivision{near: make([]uint, n), weight: slices.Repeat([]float64{1}, n)}
		var links []network.Link
		for i := range shape.NumLinks() {
			u, v := shape.Ends(i)
			links = append(links, link(u, v, 0, 0))
			s.near[u] |= 1<<u | 1<<v
			s.near[v] |= 1<<u | 1<<v
		}
		_, smallest := s.lightest(func(set uint) bool { return dominates(set, s.near) && connected(s.near, set) })
		if r := solved(t, build(t, s.weight, links), Options{}); r.Status != plan.Optimal || len(r.Inner) != int(smallest) {
			t.Fatalf("%s with the hubs %v, but the smallest set has %v nodes\n%s", r.Status, r.Inner, smallest, dump(shape, Options{}))
		}
	}
}
