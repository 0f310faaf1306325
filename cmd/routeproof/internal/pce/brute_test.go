package pce

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
)

// A walk is a loop-free path as a router would follow it.
type walk struct {
	nodes  []string
	links  []network.Link
	labels []uint32
	cost   float64
	delay  time.Duration
}

// A need is what one request of a set asks.
type need struct {
	from, to  string
	delay     time.Duration
	bandwidth float64
}

// walks lists every path that meets the need with at most so many labels.
func (n need) walks(links []network.Link, labels int) (found []walk) {
	var extend func(w walk)
	extend = func(w walk) {
		at := w.nodes[len(w.nodes)-1]
		if at == n.to {
			found = append(found, w)
			return
		}
		for _, link := range links {
			for _, l := range []network.Link{link, link.Reversed()} {
				if l.From == at && l.Label != 0 && len(w.labels) < labels && !slices.Contains(w.nodes, l.To) &&
					w.delay+l.Delay <= n.delay && l.Capacity.Or(n.bandwidth) >= n.bandwidth {
					extend(walk{append(slices.Clip(w.nodes), l.To), append(slices.Clip(w.links), l), append(slices.Clip(w.labels), l.Label), w.cost + l.Cost, w.delay + l.Delay})
				}
			}
		}
	}
	extend(walk{nodes: []string{n.from}})
	return found
}

// apart reports whether two walks are as diverse as the flags of an SVEC ask.
func apart(a, b walk, flags uint32) bool {
	for _, x := range a.links {
		for _, y := range b.links {
			if x.ID == y.ID || flags&byRisk != 0 && slices.ContainsFunc(x.SRLGs, func(g string) bool { return slices.Contains(y.SRLGs, g) }) {
				return false
			}
		}
	}
	isEnd := func(w walk, node string) bool { return node == w.nodes[0] || node == w.nodes[len(w.nodes)-1] }
	return flags&byNode == 0 || !slices.ContainsFunc(a.nodes, func(node string) bool {
		return slices.Contains(b.nodes, node) && (!isEnd(a, node) || !isEnd(b, node))
	})
}

// randomLinks has parallel links, directions that differ, and some that lack a label.
func randomLinks(random *rand.Rand, nodes []string) []network.Link {
	links := make([]network.Link, 14)
	for i := range links {
		from := i % len(nodes)
		links[i] = network.Link{
			ID: fmt.Sprint("e", i), From: nodes[from], To: nodes[(from+1+random.IntN(len(nodes)-1))%len(nodes)],
			Cost: float64(1 + random.IntN(9)), Delay: time.Duration(1+random.IntN(5)) * ms, DelayBack: network.Some(time.Duration(1+random.IntN(5)) * ms),
			Capacity: network.Some(float64(1 + random.IntN(9))), SRLGs: []string{fmt.Sprint(random.IntN(12))},
		}
	}
	labelled(links...)
	links[0].Label, links[1].LabelBack = 0, 0
	return links
}

// cheapestPair returns the least cost of two diverse walks, or infinity.
func cheapestPair(choices [2][]walk, flags uint32) float64 {
	best := math.Inf(1)
	for _, a := range choices[0] {
		for _, b := range choices[1] {
			if apart(a, b, flags) {
				best = min(best, a.cost+b.cost)
			}
		}
	}
	return best
}

func TestDiverseSetsAgainstBruteForce(t *testing.T) {
	const rounds, labels = 400, 3
	random, nodes := rand.New(rand.NewPCG(1, 2)), []string{"a", "b", "c", "d", "e", "f"}
	c := serve(t, fan(), Config{}).dial().shake(opening(labels))
	routed := 0
	for round := range rounds {
		links, flags := randomLinks(random, nodes), 1+random.Uint32N(7)
		c.load(links)
		request, order := svec(flags, 1, 2), random.Perm(len(nodes))
		var choices, given [2][]walk
		for i := range choices {
			n := need{nodes[order[0]], nodes[order[1]], time.Duration(4+random.IntN(9)) * ms, float64(random.IntN(4))}
			request = slices.Concat(request, segments(uint32(i+1)), ends(n.from, n.to), bound(delay, float32(n.delay.Microseconds())), mbits(n.bandwidth))
			if choices[i] = n.walks(links, labels); round%2 == 0 {
				order = random.Perm(len(nodes))
			}
		}
		c.ask(request)
		want := cheapestPair(choices, flags)
		for range choices {
			r := c.read()
			if none := r.String() == fmt.Sprintf("%d: no path", r.id); none != math.IsInf(want, 1) {
				t.Fatalf("round %d: got %q, and the least cost is %v", round, r, want)
			}
			given[r.id-1] = slices.DeleteFunc(choices[r.id-1], func(w walk) bool { return !slices.Equal(w.labels, r.labels) })
		}
		if got := cheapestPair(given, flags); got != want {
			t.Fatalf("round %d: got %v at a cost of %v, want %v", round, given, got, want)
		} else if !math.IsInf(want, 1) {
			routed++
		}
	}
	if routed < rounds/4 || routed > rounds*9/10 {
		t.Errorf("%d of %d sets have paths, so one kind of answer is barely tested", routed, rounds)
	}
}

// TestParallelLinksOfExplicitRoutes checks that a hop by address holds on whichever link the router takes.
func TestParallelLinksOfExplicitRoutes(t *testing.T) {
	c := serve(t, labelled(
		network.Link{ID: "fast", From: "s", To: "t", Cost: 2, Delay: ms, Capacity: network.Some(10.0), Tags: []string{"admin-group-0"}},
		network.Link{ID: "slow", From: "t", To: "s", Cost: 1, Delay: 9 * ms, SRLGs: []string{"7"}},
		network.Link{From: "s", To: "a", Cost: 5, Delay: 2 * ms}, network.Link{From: "a", To: "t", Cost: 5, Delay: 2 * ms},
	), Config{}).connect()
	c.answers(bound(delay, 9000), "t m12=9000")
	c.answers(bound(delay, 8999), "a t m12=4000")
	for _, constraint := range [][]byte{mbits(11), colours(1, 0, 0), exclude(riskHop(7))} {
		c.answers(constraint, "a t")
	}
	c.ask(segments(1), ends("s", "t"), bound(delay, 1000)) // A label names one link.
	c.want("1: 1000 m12=1000")
}
