package place_test

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A brute lists every placement on a tiny network. The verifier, not the solver,
// says which routes meet a demand. Bandwidths must be whole numbers.
type brute struct {
	g       *graph.Graph
	weight  []float64
	demands []network.Demand
	ways    [][][]float64 // by demand: the loads of each way to place it, beyond a deployed primary
	fixed   []float64     // the deployed primaries
	elastic bool          // capacity is no limit, unless it is 0
}

func emptyBrute(net *network.Network, measure network.Measure) *brute {
	g := graph.Compile(net)
	b := &brute{g: g, fixed: make([]float64, g.Arcs())}
	for a := range g.Arcs() {
		b.weight = append(b.weight, map[network.Measure]float64{
			"": g.CostValue(g.Cost[a]), network.MinDelay: float64(g.Delay[a]) / 1000, network.MinHops: 1,
		}[measure])
	}
	return b
}

func newBrute(net *network.Network, demands []network.Demand, split int, elastic bool) *brute {
	b := emptyBrute(net, demands[0].Minimize)
	b.elastic = elastic
	for _, given := range demands {
		d, err := net.Resolve(given)
		if err != nil {
			continue
		}
		d.Paths = max(d.Paths, 1)
		b.demands, b.ways = append(b.demands, d), append(b.ways, b.waysOf(&d, split))
	}
	return b
}

func (b *brute) simplePaths(at, to int32, arcs, seen []int32) (found [][]int32) {
	if at == to {
		return [][]int32{slices.Clone(arcs)}
	}
	for a := b.g.First[at]; a < b.g.First[at+1]; a++ {
		if !slices.Contains(seen, b.g.Head[a]) {
			found = append(found, b.simplePaths(b.g.Head[a], to, append(arcs, a), append(seen, at))...)
		}
	}
	return found
}

func (b *brute) meets(d *network.Demand, paths ...[]int32) bool {
	r := answer.For(d)
	r.Demand.Bandwidth, r.Status, r.Paths = 0, plan.Feasible, answer.Paths(b.g, b.g.Node(d.From), paths...)
	return !slices.ContainsFunc(verify.NewChecker(b.g.Net).Check(&r), func(f verify.Fault) bool { return f.Code != verify.Figure })
}

func (b *brute) loaded(load []float64, d *network.Demand, arcs []int32, amount float64) []float64 {
	load = slices.Clone(load)
	for _, a := range arcs {
		if load[a] += amount; d.BothWays && b.g.Twin[a] != graph.None {
			load[b.g.Twin[a]] += amount
		}
	}
	return load
}

func (b *brute) waysOf(d *network.Demand, split int) (ways [][]float64) {
	all, empty, primary := b.pathsOf(d), make([]float64, b.g.Arcs()), d.Bandwidth
	if len(d.Keep) > 0 {
		kept := b.g.ChainOf(d, d.Keep)
		if d.BothWays && slices.ContainsFunc(kept, func(a int32) bool { return b.g.Twin[a] == graph.None }) || !b.fits(b.loaded(b.fixed, d, kept, d.Bandwidth)) {
			return nil
		}
		b.fixed, primary = b.loaded(b.fixed, d, kept, d.Bandwidth), 0
	}
	if d.Paths == 2 {
		for _, p := range all {
			for _, q := range all {
				if b.meets(d, p, q) {
					ways = append(ways, b.loaded(b.loaded(empty, d, p, primary), d, q, d.Bandwidth))
				}
			}
		}
		return ways
	}
	all = slices.DeleteFunc(all, func(p []int32) bool { return !b.meets(d, p) })
	for i, p := range all {
		ways = append(ways, b.loaded(empty, d, p, primary))
		for _, q := range all[:i] {
			for part := 1.0; part < d.Bandwidth && split > 1 && !d.MaxSkew.IsSet() && !d.MaxTotalDelay.IsSet(); part++ {
				ways = append(ways, b.loaded(b.loaded(empty, d, p, part), d, q, d.Bandwidth-part))
			}
		}
	}
	return ways
}

func (b *brute) fits(load []float64) bool {
	for a, capacity := range b.g.Capacity {
		if load[a] > capacity && (!b.elastic || capacity == 0) {
			return false
		}
	}
	return true
}

func (b *brute) size() float64 {
	size := 1.0
	for _, ways := range b.ways {
		size *= float64(len(ways) + 1)
	}
	return size
}

// An outcome is what the objectives measure of one placement.
type outcome struct{ cost, peak, rejected, overload float64 }

// outcomes lists those of all placements that fit. An elastic one leaves out only what has no route.
func (b *brute) outcomes(i int, load []float64, rejected float64) (all []outcome) {
	if !b.fits(load) {
		return nil
	}
	if i == len(b.ways) {
		o := outcome{rejected: rejected}
		for a, amount := range load {
			if o.cost += amount * b.weight[a]; amount > 0 {
				o.peak = max(o.peak, amount/b.g.Capacity[a])
				o.overload += max(amount-b.g.Capacity[a], 0)
			}
		}
		return []outcome{o}
	}
	for _, way := range b.ways[i] {
		sum := slices.Clone(load)
		for a := range sum {
			sum[a] += way[a]
		}
		all = append(all, b.outcomes(i+1, sum, rejected)...)
	}
	if !b.elastic || len(all) == 0 {
		all = append(all, b.outcomes(i+1, load, rejected+b.demands[i].Bandwidth)...)
	}
	return all
}

// least returns the least of each objective over the placements that leave out at most so much.
// The overload is the least at that peak.
func (b *brute) least(rejected float64) outcome {
	best := outcome{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)}
	for _, o := range b.outcomes(0, b.fixed, 0) {
		if o.rejected <= rejected {
			if o.peak < best.peak || o.peak == best.peak && o.overload < best.overload {
				best.peak, best.overload = o.peak, o.overload
			}
			best.cost, best.rejected = min(best.cost, o.cost), min(best.rejected, o.rejected)
		}
	}
	return best
}
