package survey

import (
	"slices"

	"github.com/routeproof/routeproof/network"
)

// oneWayWork is about how many arcs countOneWay may visit: a second's work.
const oneWayWork = 20_000_000

// dominators finds what every path from a source must pass, in a graph with a
// vertex for each node and one in the middle of each arc. A node has two
// link-disjoint paths if no arc dominates it, and two node-disjoint ones if only
// the source does. The method is Cooper, Harvey and Kennedy's (2001).
type dominators struct {
	nodes     int32
	out, in   [][]int32
	rank      []int32 // by vertex: its place in postorder, from 1; 0 if not reached
	dominator []int32
	order     []int32
}

// countOneWay counts ordered pairs, from as many evenly spread sources as the work allows.
func (s *Survey) countOneWay(net *network.Network) {
	n := net.NumNodes()
	d := dominators{nodes: int32(n), out: make([][]int32, n), in: make([][]int32, n)}
	for i, link := range net.Links() {
		from, to := net.Ends(i)
		d.addArc(int32(from), int32(to))
		if !link.Directed {
			d.addArc(int32(to), int32(from))
		}
	}
	d.rank, d.dominator = make([]int32, len(d.out)), make([]int32, len(d.out))
	sources := min(n, max(4, oneWayWork/len(d.out)))
	s.Sampled = sources < n
	s.Pairs, s.Connected, s.LinkProtected, s.NodeProtected = int64(sources)*int64(n-1), 0, 0, 0
	behindArc := make([]bool, len(d.out))
	for i := range sources {
		source := int32(int64(i) * int64(n) / int64(sources))
		d.solve(source)
		behindArc[source] = false
		for _, v := range d.order[1:] {
			above := d.dominator[v]
			behindArc[v] = above >= d.nodes || behindArc[above]
			if v >= d.nodes {
				continue
			}
			s.Connected++
			if !behindArc[v] {
				s.LinkProtected++
			}
			if above == source {
				s.NodeProtected++
			}
		}
	}
}

func (d *dominators) addArc(from, to int32) {
	middle := int32(len(d.out))
	d.out, d.in = append(d.out, []int32{to}), append(d.in, []int32{from})
	d.out[from], d.in[to] = append(d.out[from], middle), append(d.in[to], middle)
}

// number lists the vertices that source reaches in reverse postorder.
func (d *dominators) number(source int32) {
	type frame struct{ v, next int32 }
	clear(d.rank)
	d.order, d.rank[source] = d.order[:0], -1
	for stack := []frame{{v: source}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if int(top.next) == len(d.out[top.v]) {
			d.order = append(d.order, top.v)
			d.rank[top.v], d.dominator[top.v], stack = int32(len(d.order)), -1, stack[:len(stack)-1]
			continue
		}
		v := d.out[top.v][top.next]
		top.next++
		if d.rank[v] == 0 {
			d.rank[v], stack = -1, append(stack, frame{v: v})
		}
	}
	slices.Reverse(d.order)
}

func (d *dominators) solve(source int32) {
	d.number(source)
	d.dominator[source] = source
	for changed := true; changed; {
		changed = false
		for _, v := range d.order[1:] {
			common := int32(-1)
			for _, u := range d.in[v] {
				if d.rank[u] > 0 && d.dominator[u] >= 0 {
					common = d.meet(common, u)
				}
			}
			changed, d.dominator[v] = changed || common != d.dominator[v], common
		}
	}
}

// meet returns the nearest vertex that dominates both, or b if a is -1.
func (d *dominators) meet(a, b int32) int32 {
	for a >= 0 && a != b {
		if d.rank[a] < d.rank[b] {
			a = d.dominator[a]
		} else {
			b = d.dominator[b]
		}
	}
	return b
}
