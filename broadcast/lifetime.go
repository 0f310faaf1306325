package broadcast

import (
	"math"

	"github.com/routeproof/routeproof/network"
)

// batteries returns each node's battery, infinite where it has none, and whether any has one.
func batteries(net *network.Network, fallback network.Optional[float64]) (charge []float64, found bool) {
	charge = make([]float64, net.NumNodes())
	for i, node := range net.Nodes() {
		charge[i] = node.Battery.Or(fallback.Or(math.Inf(1)))
		found = found || !math.IsInf(charge[i], 1)
	}
	return charge, found
}

// lasts returns how many transmissions of this cost a battery pays for.
func lasts(charge, cost float64) float64 {
	if cost == 0 {
		return math.Inf(1)
	}
	return charge / cost
}

// keepLongestLife rules out every arc that would end the broadcasts sooner than
// need be. Any broadcast on the remaining arcs has the longest lifetime there is.
//
// A node's lifetime depends on its own radius alone, so this is exact: it grows a
// tree by the longest-lasting arc, as Prim's method does, in O(m log n) time.
func keepLongestLife(f *field, charge []float64) {
	life, best, reached := math.Inf(1), filled(f.size(), -1.0), make([]bool, f.size())
	for open, left := (heap{{-life, f.source}}), f.targets(); left > 0; {
		key, u := open.pop()
		if reached[u] {
			continue
		}
		reached[u], life = true, min(life, -key)
		if f.needed[u] {
			left--
		}
		for _, a := range f.out(u) {
			if l := lasts(charge[u], a.cost); !reached[a.to] && l > best[a.to] {
				best[a.to] = l
				open.push(-l, a.to)
			}
		}
	}
	for u := range int32(f.size()) {
		for f.usable[u] > 0 && lasts(charge[u], f.pays(u, f.usable[u])) < life {
			f.usable[u]--
		}
	}
}

// lifetime returns how many broadcasts it takes to empty a battery, and whose it
// is; or none if no battery drains.
func lifetime(f *field, p power, charge []float64) (life float64, first int32) {
	life, first = math.Inf(1), none
	for u, count := range p {
		if l := lasts(charge[u], f.pays(int32(u), count)); l < life {
			life, first = l, int32(u)
		}
	}
	return life, first
}
