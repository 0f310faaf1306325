package prove

import "github.com/routeproof/routeproof/internal/algo/graph"

// A flow sends one unit for each path through the region, at most one over each
// link, and through each node that may not be shared.
type flow struct {
	h              *graph.Graph
	source, target int32
	arc            []int32 // by arc: the region's, or none for one through a node
	element        []int32 // by arc

	weight, potential, distance []int64
	via                         []int32 // by node: an arc, or its complement if it is undone
	used                        []bool
}

func (p *prover) newFlow(sharesNodes bool) *flow {
	h, k := p.h, p.kinds[0]
	f := &flow{h: h, source: k.source, target: k.target, arc: p.small.filled(h.Arcs(), 0), element: p.link}
	for a := range f.arc {
		f.arc[a] = int32(a)
	}
	if !sharesNodes || p.conflicts != nil { // Arcs leave node v at v+n.
		n, edges := int32(h.Nodes), p.edges[:0]
		for a := range h.Arcs() {
			edges = append(edges, graph.Edge{From: h.Tail[a] + n, To: h.Head[a], Directed: true})
		}
		for v := range n {
			edges = append(edges, graph.Edge{From: v, To: v + n, Directed: true})
			for i := 0; sharesNodes && !p.isApart(p.firstNode+v) && i < len(p.paths); i++ { // One is always left, so it gets no price.
				edges = append(edges, edges[len(edges)-1])
			}
		}
		f.h, f.source, p.edges = graph.Build(2*h.Nodes, edges), k.source+n, edges
		f.arc, f.element = p.small.filled(len(edges), none), p.small.filled(len(edges), 0)
		for a, edge := range f.h.Link {
			if int(edge) < h.Arcs() {
				f.arc[a], f.element[a] = edge, p.link[edge]
			} else {
				f.element[a] = p.firstNode + f.h.Tail[a]
			}
		}
	}
	f.weight, f.potential, f.distance = p.ints.filled(f.h.Arcs(), 0), p.ints.filled(f.h.Nodes, 0), p.ints.filled(f.h.Nodes, 0)
	f.via, f.used = p.small.filled(f.h.Nodes, 0), make([]bool, f.h.Arcs())
	return f
}

// lightestFlow returns the tariff that the potentials of a lightest flow give, and a floor that
// holds for every path. If there is no flow, the tariff prices a cut.
func (p *prover) lightestFlow(f *flow, perCost, perDelay int64) (t *tariff, floor int64) {
	t = &tariff{perCost: perCost, perDelay: perDelay}
	for a, own := range f.arc {
		if own != none {
			f.weight[a] = perCost*p.kinds[0].cost[own] + perDelay*p.kinds[0].delay[own]
		}
	}
	clear(f.potential)
	clear(f.used)
	for range p.paths {
		if p.augment(f) {
			continue
		}
		t = &tariff{}
		clear(f.weight)
		for v, far := range f.distance {
			f.potential[v] = far / inf
		}
		break
	}
	for a, used := range f.used {
		if excess := f.potential[f.h.Head[a]] - f.potential[f.h.Tail[a]] - f.weight[a]; used && excess > 0 {
			t.prices = append(t.prices, price[int64]{f.element[a], excess})
		}
	}
	return t, f.potential[f.target] - f.potential[f.source]
}

// augment adds a unit along a lightest path of the residual graph, if there is one.
func (p *prover) augment(f *flow) bool {
	h := f.h
	p.tick(h.Nodes)
	fill(f.distance, inf)
	p.heap.Reset()
	reach := func(v, via int32, far int64) {
		if far -= f.potential[v]; far < f.distance[v] {
			f.distance[v], f.via[v] = far, via
			p.heap.Push(far, v)
		}
	}
	for reach(f.source, none, f.potential[f.source]); p.heap.Len() > 0; {
		far, v := p.heap.Pop()
		if v == f.target {
			break
		}
		if far > f.distance[v] {
			continue
		}
		far += f.potential[v]
		for a := h.First[v]; a < h.First[v+1]; a++ {
			if !f.used[a] {
				reach(h.Head[a], a, far+f.weight[a])
			}
		}
		for _, a := range h.In[h.FirstIn[v]:h.FirstIn[v+1]] {
			if f.used[a] {
				reach(h.Tail[a], ^a, far-f.weight[a])
			}
		}
	}
	if f.distance[f.target] == inf {
		return false
	}
	for v, far := range f.distance {
		f.potential[v] += min(far, f.distance[f.target])
	}
	for v := f.target; v != f.source; {
		if a := f.via[v]; a >= 0 {
			f.used[a], v = true, h.Tail[a]
		} else {
			f.used[^a], v = false, h.Head[^a]
		}
	}
	return true
}

// closeByFlow tries the leaves that flows give. If they fail, it leaves their best prices as the case's guess.
func (p *prover) closeByFlow(b *branch) bool {
	k := p.kinds[0]
	if p.group || len(p.paths) == 1 || k.demand.HasEndLists() || k.from == k.to || b.spare[linkSort] > 0 || p.late {
		return false
	}
	f := p.newFlow(b.spare[nodeSort] > 0)
	floors := make([]int64, len(p.paths))
	if b.cost < inf {
		t, floor := p.lightestFlow(f, 1, 0)
		b.guess = guessOf(t, 1)
		return p.closeBy(b, t, fill(floors, floor))
	}
	t, floor := p.lightestFlow(f, 0, 1)
	if (t.perDelay == 0 || p.maxTotal < inf) && p.closeBy(b, t, fill(floors, floor)) {
		return true
	}
	// A path's delay and prices come to the floor at least, so its prices make up what its delay cannot.
	t.perDelay = 0
	for i, s := range b.paths {
		floors[i] = max(0, floor-s.to)
	}
	if len(t.prices) > 0 {
		b.guess = guessOf(t, float64(p.allowance(b, t)))
	}
	return p.closeBy(b, t, floors)
}
