package model

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// narrowShare is the part of the budget that narrowed layers take. They prove
// nothing, so they may as well be small enough to search quickly.
const narrowShare = 8

// layering is the memory in which the view of a path with stops is made.
type layering struct {
	ends   []int32       // the corridor's node at each end of a leg, in order; none if it lacks the stop
	stopAt []int32       // by node of the corridor: which stop it is, or none
	number []int32       // by the graph's node: the same, and none between uses
	nodes  scratch.Lists // by leg: the corridor's nodes that it has
	name   []int32       // by node of the corridor: its number in the current leg, or none
	joins  []int32       // the arcs that lead from the leg before to the current one

	dist    []int64
	parent  []int32
	reached scratch.Marks
	queue   graph.Heap
}

// layers makes the view of a path with stops: a copy of the corridor for each leg,
// joined at the stops. A walk in it may pass a node on two legs, so each copy also
// holds its node as a private resource. If the budget has no room for whole copies,
// each leg gets only the nodes near it, and the model is narrowed. It returns nil if the search is stopped.
func (m *Model) layers(v *view.View, stops []int32) *view.View {
	p, legs := m.p, len(stops)+1
	m.findStops(v, stops)
	m.nodes.Reset()
	whole := int64(legs)*int64(v.Arcs())*problem.ArcBytes <= p.Room()
	m.Narrowed = m.Narrowed || !whole
	arcs, quota := 0, int(p.Room()/problem.ArcBytes/narrowShare)/legs
	for leg := range legs {
		if whole {
			for node := range int32(v.N) {
				m.nodes.Items = append(m.nodes.Items, node)
			}
		} else {
			m.Floor = min(graph.Inf, m.Floor+m.nearLeg(v, leg, quota))
		}
		own := 0
		for _, node := range m.nodes.Open() {
			own += int(v.First[node+1] - v.First[node])
		}
		m.nodes.Finish()
		arcs += own
		p.Hold(problem.HolderLayers, int64(own)*problem.ArcBytes)
		if p.Expired() {
			return nil
		}
	}
	return m.joinLegs(v, arcs)
}

// findStops fills ends and stopAt.
func (m *Model) findStops(v *view.View, stops []int32) {
	if m.number == nil {
		m.number = scratch.Filled(m.number, m.p.G.Nodes, graph.None)
	}
	for i, stop := range stops {
		m.number[stop] = int32(i)
	}
	m.ends, m.stopAt = scratch.Filled(m.ends, len(stops)+2, graph.None), scratch.Filled(m.stopAt, v.N, graph.None)
	m.ends[0], m.ends[len(stops)+1] = v.S, v.T
	for a, id := range v.ID {
		if stop := m.number[m.End[id]]; stop != graph.None {
			m.ends[stop+1], m.stopAt[v.Head[a]] = v.Head[a], stop
		}
	}
	for _, stop := range stops {
		m.number[stop] = graph.None
	}
}

// nearLeg lists the nodes nearest to a leg's start, with about quota arcs, and
// those of its lightest way. It returns the weight of that, or graph.Inf.
func (m *Model) nearLeg(v *view.View, leg, quota int) int64 {
	start, end := m.ends[leg], m.ends[leg+1]
	if start == graph.None || end == graph.None {
		return graph.Inf
	}
	m.dist, m.parent = scratch.Sized(m.dist, v.N), scratch.Sized(m.parent, v.N)
	m.reached.Reset(v.N)
	m.queue.Reset()
	m.reach(start, graph.None, 0)
	lightest := int64(graph.Inf)
	for m.queue.Len() > 0 && (quota > 0 || lightest == graph.Inf) {
		d, node := m.queue.Pop()
		if d > m.dist[node] {
			continue
		}
		first, last := v.First[node], v.First[node+1]
		if quota > 0 {
			m.nodes.Items = append(m.nodes.Items, node)
			quota -= int(last - first)
		}
		if node == end {
			lightest = d
			continue
		}
		for a := first; a < last; a++ {
			if head := v.Head[a]; m.stopAt[head] == graph.None || head == end {
				m.reach(head, node, d+v.Weight[a])
			}
		}
		m.p.Work += 4 * int64(last-first)
	}
	m.nodes.Items = append(m.nodes.Items, start)
	for node := end; lightest < graph.Inf && node != start; node = m.parent[node] {
		m.nodes.Items = append(m.nodes.Items, node)
	}
	listed := m.nodes.Open()
	slices.Sort(listed)
	m.nodes.Discard()
	m.nodes.Items = append(m.nodes.Items, slices.Compact(listed)...)
	return lightest
}

func (m *Model) reach(node, parent int32, dist int64) {
	if !m.reached.Has(node) || dist < m.dist[node] {
		m.reached.Add(node)
		m.dist[node], m.parent[node] = dist, parent
		m.queue.Push(dist, node)
	}
}

// joinLegs makes one view of the legs' nodes, which have at most so many arcs.
// It returns nil if the search is stopped, or a narrowed leg has no way.
func (m *Model) joinLegs(v *view.View, arcs int) *view.View {
	if m.Floor == graph.Inf {
		return nil
	}
	private, legs := int32(m.p.NumResources()), int32(len(m.ends)-1)
	out := m.views.New(len(m.nodes.Items), arcs, v.MaxDelay)
	m.name, m.joins = scratch.Filled(m.name, v.N, graph.None), m.joins[:0]
	count, base := int32(0), int32(0)
	for leg := range legs {
		nodes, before := m.nodes.At(leg), count
		for i, node := range nodes {
			m.name[node] = base + int32(i)
		}
		for _, a := range m.joins {
			out.Head[a] = m.name[m.ends[leg]]
		}
		if leg == 0 {
			out.S = m.name[v.S]
		}
		out.T, m.joins = m.name[v.T], m.joins[:0]
		for _, node := range nodes {
			out.First[m.name[node]] = count
			for a := v.First[node]; a < v.First[node+1]; a++ {
				id, head := v.ID[a], v.Head[a]
				if stop := m.stopAt[head]; stop == leg {
					m.joins = append(m.joins, count)
				} else if stop != graph.None || m.name[head] == graph.None {
					continue
				}
				out.Tail[count], out.Head[count], out.ID[count] = m.name[node], m.name[head], int32(m.Arcs())
				out.Weight[count], out.Delay[count] = v.Weight[a], v.Delay[a]
				count++
				m.chains.Items = append(m.chains.Items, m.chains.At(id)...)
				m.Holds.Items = append(m.Holds.Items, m.Holds.At(id)...)
				m.Holds.Items = append(m.Holds.Items, m.resource(private+m.End[id]))
				m.finishArc(m.Start[id], m.End[id], m.Guard[id], leg, view.Length{Weight: v.Weight[a], Delay: v.Delay[a]})
			}
		}
		for _, node := range nodes {
			m.name[node] = graph.None
		}
		base += int32(len(nodes))
		m.p.Work += 4 * int64(count-before)
		if m.p.Expired() {
			return nil
		}
	}
	out.Seal(int(count))
	for _, r := range m.global {
		if r >= private {
			m.local[r] = graph.None // the next row gets its own
		}
	}
	return out
}

// LeastWeight returns a scaled lower bound on every answer, those that a narrowed model lacks included.
func (m *Model) LeastWeight() int64 {
	p := m.p
	switch {
	case m.Floor == graph.Inf:
		return graph.Inf
	case p.Counting():
		return 0
	case p.Apart:
		return m.Floor
	}
	m.dist = m.views.ToTarget(m.Whole, m.Whole.Weight, m.dist)
	if m.dist[m.Whole.S] >= graph.Inf {
		return graph.Inf
	}
	return m.Floor + int64(len(p.Slots)-1)*m.dist[m.Whole.S]
}
