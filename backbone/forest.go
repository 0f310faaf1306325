package backbone

import (
	"cmp"
	"math/bits"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A forest is the state of the greedy framework of section 6.3: components that
// are merged by the structure of least cost for each component joined.
type forest struct {
	p     *problem
	g     *graph.Graph
	part  []int32   // by node: its component, named by one of its nodes
	nodes [][]int32 // by component
	parts int
	paid  []bool
	links []int32

	legOf []int32 // by component: its place in a list of legs, or graph.None; scratch
}

// A structure joins a centre's component to others.
type structure struct {
	ratio
	arcs []int32
	pay  []int32 // the nodes that it is charged for
}

// A ratio is a cost over the number of components joined. The zero ratio is above all others.
type ratio struct{ cost, joined int64 }

func (r ratio) compare(s ratio) int {
	if r.joined == 0 || s.joined == 0 {
		return cmp.Compare(s.joined, r.joined)
	}
	rHigh, rLow := bits.Mul64(uint64(r.cost), uint64(s.joined))
	sHigh, sLow := bits.Mul64(uint64(s.cost), uint64(r.joined))
	return cmp.Or(cmp.Compare(rHigh, sHigh), cmp.Compare(rLow, sLow))
}

func (r ratio) below(s ratio) bool { return r.compare(s) < 0 }

func newForest(p *problem) *forest {
	f := &forest{p: p, g: p.cheapest.g, part: upTo(p.n), nodes: make([][]int32, p.n), parts: p.n, paid: make([]bool, p.n), legOf: make([]int32, p.n)}
	for v := range f.nodes {
		f.nodes[v], f.legOf[v] = []int32{int32(v)}, graph.None
	}
	return f
}

// due is what it costs to make v an inner node.
func (f *forest) due(v int32) int64 {
	if f.paid[v] {
		return 0
	}
	return f.p.price[v]
}

func (f *forest) alone(v int32) bool { return len(f.nodes[f.part[v]]) == 1 }

// port is what it costs to end one more link at v.
func (f *forest) port(v int32) int64 {
	if f.alone(v) {
		return 0
	}
	return f.due(v)
}

// end adds an arc to s as the last one of a leg.
func (f *forest) end(s *structure, a int32) {
	s.arcs = append(s.arcs, a)
	if head := f.g.Head[a]; !f.alone(head) {
		s.pay = append(s.pay, head)
	}
}

func (f *forest) merge(s *structure) {
	for _, v := range s.pay {
		f.paid[v] = true
	}
	for _, a := range s.arcs {
		large, small := f.part[f.g.Tail[a]], f.part[f.g.Head[a]]
		if len(f.nodes[large]) < len(f.nodes[small]) {
			large, small = small, large
		}
		for _, v := range f.nodes[small] {
			f.part[v] = large
		}
		f.nodes[large], f.nodes[small] = append(f.nodes[large], f.nodes[small]...), nil
		f.links = append(f.links, f.p.cheapest.link[f.g.Link[a]])
		f.parts--
	}
}

// A leg reaches one component by its first arc, and perhaps another by a second.
type leg struct {
	cost          int64
	first, second int32
}

// offer keeps in legs the cheapest leg for each component. Call closeLegs after the last.
func (f *forest) offer(legs []leg, part int32, l leg) []leg {
	at := f.legOf[part]
	if at == graph.None {
		f.legOf[part] = int32(len(legs))
		return append(legs, l)
	}
	if l.cost < legs[at].cost {
		legs[at] = l
	}
	return legs
}

func (f *forest) closeLegs(legs []leg) {
	for _, l := range legs {
		f.legOf[f.target(l)] = graph.None
	}
}

// target returns the component at which a leg ends.
func (f *forest) target(l leg) int32 {
	if l.second != graph.None {
		return f.part[f.g.Head[l.second]]
	}
	return f.part[f.g.Head[l.first]]
}
