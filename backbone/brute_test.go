package backbone

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

var shapes = []string{plan.ShapeTree, plan.ShapeDualHomed, plan.ShapeRing}

func build(t testing.TB, prices []float64, links []network.Link) *network.Network {
	t.Helper()
	nodes := make([]network.Node, len(prices))
	for v, price := range prices {
		nodes[v] = network.Node{ID: id(v), Cost: price}
	}
	net, err := network.New(nodes, links)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func id(v int) string { return fmt.Sprint("n", v) }

func link(u, v int, cost float64, micros int) network.Link {
	return network.Link{From: id(u), To: id(v), Cost: cost, Delay: time.Duration(micros) * time.Microsecond}
}

func randomPrices(rng *rand.Rand, n, scale int) []float64 {
	prices, most := make([]float64, n), 1+scale*rng.IntN(4)
	for v := range prices {
		prices[v] = float64(rng.IntN(most))
	}
	return prices
}

// randomNetwork is connected, with parallel links, self loops, ties and zeros.
func randomNetwork(t testing.TB, rng *rand.Rand, n, extra int) *network.Network {
	scale := []int{3, 20, 1000}[rng.IntN(3)]
	var links []network.Link
	for v := 1; v < n+extra; v++ {
		from, to := v, rng.IntN(min(v, n))
		if v >= n {
			from = rng.IntN(n)
		}
		links = append(links, link(from, to, float64(rng.IntN(scale)), rng.IntN(scale)))
	}
	return build(t, randomPrices(rng, n, scale), links)
}

// metricNetwork is complete, with distances on a grid rounded up.
func metricNetwork(t testing.TB, rng *rand.Rand, n int) *network.Network {
	scale := []int{4, 30, 1000}[rng.IntN(3)]
	var links []network.Link
	at := make([][2]float64, n)
	for v := range at {
		at[v] = [2]float64{float64(rng.IntN(scale)), float64(rng.IntN(scale))}
		for u := range v {
			links = append(links, link(u, v, math.Ceil(math.Hypot(at[u][0]-at[v][0], at[u][1]-at[v][1])), rng.IntN(scale)))
		}
	}
	return build(t, randomPrices(rng, n, scale), links)
}

func dump(net *network.Network, options Options) string {
	var text strings.Builder
	for _, node := range net.Nodes() {
		fmt.Fprintf(&text, "%s:%v ", node.ID, node.Cost)
	}
	for _, l := range net.Links() {
		fmt.Fprintf(&text, "%s-%s:%v/%v ", l.From, l.To, l.Cost, l.Delay)
	}
	return fmt.Sprintf("%s%+v", text.String(), options)
}

// solved returns a result that has passed the verifier.
func solved(t testing.TB, net *network.Network, options Options) plan.Result {
	t.Helper()
	p, err := Solve(t.Context(), net, options)
	if err == nil {
		err = verify.Plan(p).Err()
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, dump(net, options))
	}
	return p.Results[0]
}

func connected(near []uint, members uint) bool {
	reached := members & -members
	for range near {
		for v := range near {
			if reached>>v&1 == 1 {
				reached |= near[v] & members
			}
		}
	}
	return reached == members
}

// isCore reports whether a set of links, given by each node's neighbours, has the shape around the core.
func isCore(shape string, near []uint, core uint) bool {
	ends := 0
	for v, others := range near {
		in, all := bits.OnesCount(others&core), bits.OnesCount(others)
		switch inner := core>>v&1 == 1; {
		case inner && shape == plan.ShapeRing && in != 2, !inner && in != all:
			return false
		case !inner && shape == plan.ShapeRing && in != 1, !inner && shape == plan.ShapeDualHomed && in != 2:
			return false
		case inner:
			ends += in
		}
	}
	return connected(near, core) && (shape == plan.ShapeRing || ends/2 == bits.OnesCount(core)-1)
}

// bruteForce tries every set of links with every core. It returns +Inf if there is no backbone.
func bruteForce(net *network.Network, options Options) float64 {
	n, best := net.NumNodes(), math.Inf(1)
	near := make([]uint, n)
	price := func(core uint) (sum float64) {
		for v, node := range net.Nodes() {
			sum += float64(core>>v&1) * node.Cost
		}
		return sum
	}
	judge := func(count int, cost float64) {
		if options.Shape == plan.ShapeTree {
			inner := uint(0)
			for v, others := range near {
				inner |= uint(min(1, bits.OnesCount(others)/2)) << v
			}
			if count == n-1 && connected(near, 1<<n-1) {
				best = min(best, cost+price(inner))
			}
			return
		}
		for core := uint(1); core < 1<<n && count >= n-1; core++ {
			if isCore(options.Shape, near, core) {
				best = min(best, cost+price(core))
			}
		}
	}
	most := map[string]int{plan.ShapeTree: n - 1, plan.ShapeRing: n, plan.ShapeDualHomed: 2 * n}[options.Shape]
	var choose func(from, count int, cost float64, delay time.Duration)
	choose = func(from, count int, cost float64, delay time.Duration) {
		if cost >= best || delay > options.MaxTotalDelay.Or(time.Hour) {
			return
		}
		judge(count, cost)
		for i := from; i < net.NumLinks() && count < most; i++ {
			if u, v := net.Ends(i); u != v && near[u]>>v&1 == 0 {
				near[u], near[v] = near[u]^1<<v, near[v]^1<<u
				choose(i+1, count+1, cost+net.Link(i).Cost, delay+net.Link(i).Delay)
				near[u], near[v] = near[u]^1<<v, near[v]^1<<u
			}
		}
	}
	choose(0, 0, 0, 0)
	return best
}

// randomBudget is usually between the fastest tree and twice as much.
func randomBudget(t testing.TB, rng *rand.Rand, net *network.Network) network.Optional[time.Duration] {
	fastest := time.Duration(0)
	if r := solved(t, net, Options{Method: "lag-2mst", MaxTotalDelay: network.AtMost(fastest)}); r.Reason != nil {
		fastest = r.Reason.LeastMaxTotalDelay.Or(0)
	}
	return network.AtMost(time.Duration(float64(fastest) * (0.9 + 1.3*rng.Float64())).Truncate(time.Microsecond))
}

func mustProblem(t testing.TB, net *network.Network, options Options) *problem {
	t.Helper()
	_, options, err := options.resolve()
	if err != nil {
		t.Fatal(err)
	}
	p, err := newProblem(net, options)
	if err != nil {
		t.Fatal(err)
	}
	return p
}
