package broadcast

import "math"

// spanningBound is a lower bound from a minimum spanning tree of the nodes that the
// source can reach. It is weak, but quick however dense the field is, and it holds
// for any longer range that reaches the same nodes.
//
// In a plane, and for alpha of 2 or more, the tree weighs at most 6 times the least
// energy without overhead (Ambühl, 2005). For a smaller alpha, the radii's powers add
// up to no less than that power of the root of their squares' sum.
func spanningBound(f *field) float64 {
	if f.multicast || f.globe || f.targets() == 0 {
		return 0
	}
	alpha := f.model.alpha
	model, weight := energyModel{alpha: max(2, alpha)}, 0.0
	reached, next := make([]bool, f.size()), make([]int32, f.size())
	var offers heap
	offer := func(u int32) {
		list := f.around(u)
		for int(next[u]) < len(list) && reached[list[next[u]].to] {
			next[u]++
		}
		if int(next[u]) < len(list) {
			offers.push(list[next[u]].dist2, u)
		}
	}
	reached[f.source] = true
	offer(f.source)
	for len(offers) > 0 {
		d2, u := offers.pop()
		if v := f.around(u)[next[u]].to; !reached[v] {
			reached[v], weight = true, weight+model.price(d2/(f.scale*f.scale))
			offer(v)
		}
		offer(u)
	}
	return math.Pow(weight/6, alpha/model.alpha) + f.model.overhead
}
