package model

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// countLinks counts each node's links in a corridor after dead ends are cut
// off. The ends and stops of kind k get more than two, so they are never contracted.
func (m *Model) countLinks(v *view.View, k *problem.Kind) []int32 {
	m.links, m.other = scratch.Zeroed(m.links, v.N), scratch.Zeroed(m.other, v.N)
	links, other := m.links, m.other
	links[v.S], links[v.T] = 3+int32(v.Arcs()), 3+int32(v.Arcs())
	if k.From == k.To {
		return links
	}
	m.seen.Reset(m.p.G.Links)
	if k.Via != nil {
		m.stops.Reset(m.p.G.Nodes)
		for _, stop := range k.Via {
			m.stops.Add(stop)
		}
	}
	for i, a := range v.ID {
		tail, head, link := v.Tail[i], v.Head[i], m.p.G.Link[a]
		fresh := int32(scratch.Bit(!m.seen.Has(link)))
		m.seen.Add(link)
		links[tail], links[head] = links[tail]+fresh, links[head]+fresh
		other[tail], other[head] = other[tail]^head&-fresh, other[head]^tail&-fresh
		if k.Via != nil && m.stops.Has(m.p.G.Head[a]) {
			links[head] = max(links[head], 3+int32(v.Arcs()))
		}
	}
	for node := range int32(v.N) {
		for u := node; links[u] == 1; u = other[u] {
			links[u] = 0
			links[other[u]]--
			other[other[u]] ^= u
		}
	}
	return links
}

// contract adds the chains of corridor i to the model and returns them as a view.
func (m *Model) contract(v *view.View, i int) *view.View {
	k := &m.p.Kinds[i]
	links, name, n := m.countLinks(v, k), m.other, 0
	for node, count := range links {
		name[node] = int32(n)
		n += scratch.Bit(count > 2)
	}
	out := m.views.New(n, v.Arcs(), v.MaxDelay)
	out.S, out.T = name[v.S], name[v.T]
	count := 0
	for node := range int32(v.N) {
		if links[node] <= 2 {
			continue
		}
		out.First[name[node]], out.ToGo[name[node]] = int32(count), v.ToGo[node]
		for a := v.First[node]; a < v.First[node+1]; a++ {
			head, total := m.followChain(v, a)
			if head == graph.None || head == node {
				m.chains.Discard()
				continue
			}
			out.Tail[count], out.Head[count], out.ID[count] = name[node], name[head], int32(m.Arcs())
			out.Weight[count], out.Delay[count] = total.Weight, total.Delay
			m.addArc(i, node == v.S, total)
			count++
		}
	}
	out.Seal(count)
	m.p.Work += 2 * int64(v.Arcs())
	return out
}

// followChain adds the chain that starts with arc a to the model's open list.
// It returns the node where the chain ends, or none if it leads nowhere.
func (m *Model) followChain(v *view.View, a int32) (head int32, total view.Length) {
	for {
		if v.ID[a] != graph.None {
			m.chains.Items = append(m.chains.Items, v.ID[a])
		}
		head, total = v.Head[a], view.Length{Weight: total.Weight + v.Weight[a], Delay: total.Delay + v.Delay[a]}
		if count := m.links[head]; count != 2 {
			if count == 0 {
				head = graph.None
			}
			return head, total
		}
		back := m.p.G.Twin[v.ID[a]]
		for a = v.First[head]; a < v.First[head+1] && (v.ID[a] == back || m.links[v.Head[a]] == 0); {
			a++
		}
		if a == v.First[head+1] {
			return graph.None, total
		}
	}
}

// addArc makes the open chain an arc of row i.
func (m *Model) addArc(i int, first bool, total view.Length) {
	k, g := &m.p.Kinds[i], m.p.G
	chain := m.chains.Open()
	start, end := k.From, k.To
	if len(chain) > 0 {
		start, end = g.Tail[chain[0]], g.Head[chain[len(chain)-1]]
	}
	// The paths of one demand use all of a chain or none of it, so one resource can stand for it.
	merge, guard := !m.p.Apart, int32(graph.None)
	if merge && m.p.Sharing.Allowed {
		m.holdCounted(chain, k)
	} else if merge {
		last := k.EndsAt(end)
		switch {
		case m.p.NodeDisjoint && !last:
			guard = m.resource(m.p.NodeResource(end))
		case m.p.NodeDisjoint && !first:
			guard = m.resource(m.p.NodeResource(start))
		default:
			guard = m.resource(min(g.Link[chain[0]], g.Link[chain[len(chain)-1]]))
		}
		if !m.p.NodeDisjoint || !last || first {
			m.Holds.Items = append(m.Holds.Items, guard)
		}
	}
	if merge && k.Ends != nil && !m.p.Sharing.Ignores(problem.ClassNode) {
		m.held = m.p.AppendChosen(m.held[:0], k, start, end)
		for _, r := range m.held {
			m.Holds.Items = append(m.Holds.Items, m.resource(r))
		}
	}
	if !merge || m.p.HasScattered() {
		held := m.held[:0]
		if first {
			held = m.p.AppendEnds(held, i)
		}
		for _, a := range chain {
			held = m.p.AppendHeld(held, a, k)
		}
		for _, r := range held {
			class := m.p.ClassOf(r)
			if merge && !problem.Scattered(class) || m.p.Sharing.Ignores(class) {
				continue
			}
			id := m.resource(r)
			if !problem.Scattered(class) || !slices.Contains(m.Holds.Open(), id) {
				m.Holds.Items = append(m.Holds.Items, id)
			}
		}
		m.held = held
	}
	m.finishArc(start, end, guard, 0, total)
}

// holdCounted gives the open arc one resource for the links of its chain, one for the inner nodes, and one for the last node.
func (m *Model) holdCounted(chain []int32, k *problem.Kind) {
	g, first, last := m.p.G, chain[0], chain[len(chain)-1]
	hold := func(r int32, size int) {
		if size > 0 && !m.p.Sharing.Ignores(m.p.ClassOf(r)) {
			id := m.resource(r)
			m.Holds.Items, m.Size[id] = append(m.Holds.Items, id), int64(size)
		}
	}
	hold(min(g.Link[first], g.Link[last]), len(chain))
	if m.p.NodeDisjoint {
		hold(m.p.NodeResource(min(g.Head[first], g.Tail[last])), len(chain)-1)
		hold(m.p.NodeResource(g.Head[last]), scratch.Bit(!k.EndsAt(g.Head[last])))
	}
}

func (m *Model) finishArc(start, end, guard, layer int32, total view.Length) {
	m.chains.Finish()
	m.Holds.Finish()
	m.Start, m.End, m.Guard, m.Layer = append(m.Start, start), append(m.End, end), append(m.Guard, guard), append(m.Layer, layer)
	m.weight, m.delay = append(m.weight, total.Weight), append(m.delay, total.Delay)
}
