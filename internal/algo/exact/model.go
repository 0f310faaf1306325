package exact

import "slices"

// A model is the problem as the later stages see it. Each of its arcs is a
// chain of the graph's arcs and holds some resources: links, nodes and risk
// groups that no other path may hold. Resources are numbered afresh.
type model struct {
	corridors []*view // contracted in place
	whole     *view   // the one corridor of a demand

	// By arc.
	chains        lists // the graph's arcs
	holds         lists
	start, end    []int32 // the graph's nodes
	guard         []int32 // a resource of every path that uses the arc; it takes the arc's dual in a flow
	layer         []int32 // how many stops a path has made before the arc
	weight, delay []int64
	use           [numUses][]int64

	// By resource.
	global  []int32 // its number in the graph
	class   []uint8
	size    []int64 // how many of the graph's elements it stands for, where they may be shared
	once    []bool  // a path may meet it on several arcs, and pays its price once
	members lists   // the arcs that hold it

	local []int32 // by the graph's resource, and then by node for the private ones

	links, other []int32 // by node of a corridor: how many links it has, and the xor of their far ends
}

func (m *model) arcs() int { return len(m.end) }

// expand appends the graph's arcs that a path of the model stands for.
func (m *model) expand(into, arcs []int32) []int32 {
	for _, a := range arcs {
		into = append(into, m.chains.at(a)...)
	}
	return into
}

func (m *model) reset() {
	for _, r := range m.global {
		m.local[r] = none
	}
	m.chains.reset()
	m.holds.reset()
	m.start, m.end, m.guard, m.layer, m.weight, m.delay = m.start[:0], m.end[:0], m.guard[:0], m.layer[:0], m.weight[:0], m.delay[:0]
	m.global, m.class, m.size = m.global[:0], m.class[:0], m.size[:0]
}

// resource returns the model's number for one of the graph's resources.
func (s *Solver) resource(r int32) int32 {
	m := &s.model
	if m.local[r] == none {
		class := classPrivate
		if int(r) < s.numResources() {
			class = s.classOf(r)
		}
		m.local[r], m.global, m.class = int32(len(m.global)), append(m.global, r), append(m.class, uint8(class))
		m.size = append(m.size, 1)
	}
	return m.local[r]
}

// buildModel contracts the corridors, and reports whether each still has a way through. It also reports false if a group runs out of time.
func (s *Solver) buildModel(corridors []*view) bool {
	m := &s.model
	m.reset()
	for i, v := range corridors {
		if corridors[i] = s.contract(v, i); corridors[i].arcs() == 0 || s.apart && s.expired() {
			return false
		}
	}
	m.whole = corridors[0]
	for i := range s.kinds {
		if s.kinds[i].via != nil {
			s.addLayers(corridors[min(i, len(corridors)-1)], i)
		}
	}
	s.measureUses()
	m.members.invert(&m.holds, len(m.global))
	m.once = sized(m.once, len(m.global))
	for r := range m.once {
		m.once[r] = m.class[r] == classGroup && !m.exclusive(m.members.at(int32(r)))
	}
	s.tolls.reset(m)
	return true
}

// exclusive reports whether a loop-free path can use at most one of the arcs.
func (m *model) exclusive(arcs []int32) bool {
	first := arcs[0]
	sameStart, sameEnd, sameEnds := true, true, true
	for _, a := range arcs[1:] {
		start, end := m.start[a] == m.start[first], m.end[a] == m.end[first]
		sameStart, sameEnd = sameStart && start, sameEnd && end
		sameEnds = sameEnds && (start && end || m.start[a] == m.end[first] && m.end[a] == m.start[first])
	}
	return sameStart || sameEnd || sameEnds
}

func (s *Solver) measureUses() {
	m := &s.model
	for u := range numUses {
		if !slices.ContainsFunc(s.kinds, func(k kind) bool { return k.maxUse[u] < inf }) {
			continue
		}
		m.use[u] = zeroed(m.use[u], m.arcs())
		for id := range m.use[u] {
			for _, a := range m.chains.at(int32(id)) {
				amount := int64(1)
				switch u {
				case useLoss:
					amount = lossUnits(s.g.Loss[s.g.Link[a]])
				case useWeight:
					amount = s.weight[a]
				}
				m.use[u][id] = min(inf, m.use[u][id]+amount)
			}
		}
	}
}

// countLinks counts each node's links in a corridor after dead ends are cut
// off. The ends and stops of kind k get more than two, so they are never contracted.
func (s *Solver) countLinks(v *view, k *kind) []int32 {
	m := &s.model
	m.links, m.other = zeroed(m.links, v.n), zeroed(m.other, v.n)
	links, other := m.links, m.other
	links[v.s], links[v.t] = 3+int32(v.arcs()), 3+int32(v.arcs())
	if k.from == k.to {
		return links
	}
	s.seen.reset(s.g.Links)
	for i, a := range v.id {
		tail, head, fresh := v.tail[i], v.head[i], int32(bit(s.seen.add(s.g.Link[a])))
		links[tail], links[head] = links[tail]+fresh, links[head]+fresh
		other[tail], other[head] = other[tail]^head&-fresh, other[head]^tail&-fresh
		if k.via != nil && slices.Contains(k.via, s.g.Head[a]) {
			links[head] = max(links[head], 3+int32(v.arcs()))
		}
	}
	for node := range int32(v.n) {
		for u := node; links[u] == 1; u = other[u] {
			links[u] = 0
			links[other[u]]--
			other[other[u]] ^= u
		}
	}
	return links
}

// contract adds the chains of corridor i to the model and returns them as a view.
func (s *Solver) contract(v *view, i int) *view {
	m, k, out := &s.model, &s.kinds[i], s.views.take()
	links, name, n := s.countLinks(v, k), m.other, 0
	for node, count := range links {
		name[node] = int32(n)
		n += bit(count > 2)
	}
	out.resize(n, v.arcs())
	out.s, out.t, out.maxDelay, out.maxUse, out.limited = name[v.s], name[v.t], v.maxDelay, v.maxUse, false
	count := 0
	for node := range int32(v.n) {
		if links[node] <= 2 {
			continue
		}
		out.first[name[node]], out.toGo[name[node]] = int32(count), v.toGo[node]
		for a := v.first[node]; a < v.first[node+1]; a++ {
			head, total := s.followChain(v, a)
			if head == none || head == node {
				m.chains.items = m.chains.items[:m.chains.ends[m.arcs()]]
				continue
			}
			out.tail[count], out.head[count], out.id[count] = name[node], name[head], int32(m.arcs())
			out.weight[count], out.delay[count] = total.weight, total.delay
			s.addArc(i, node == v.s, total)
			count++
		}
	}
	out.seal(count)
	s.work += 2 * int64(v.arcs())
	return out
}

// followChain adds the chain that starts with arc a to the model's open list.
// It returns the node where the chain ends, or none if it leads nowhere.
func (s *Solver) followChain(v *view, a int32) (head int32, total line) {
	m := &s.model
	for {
		if v.id[a] != none {
			m.chains.items = append(m.chains.items, v.id[a])
		}
		head, total = v.head[a], line{total.weight + v.weight[a], total.delay + v.delay[a]}
		if count := m.links[head]; count != 2 {
			if count == 0 {
				head = none
			}
			return head, total
		}
		back := s.g.Twin[v.id[a]]
		for a = v.first[head]; a < v.first[head+1] && (v.id[a] == back || m.links[v.head[a]] == 0); {
			a++
		}
		if a == v.first[head+1] {
			return none, total
		}
	}
}

// addArc makes the open chain an arc of row i.
func (s *Solver) addArc(i int, first bool, total line) {
	m, k, g := &s.model, &s.kinds[i], s.g
	chain := m.chains.open()
	start, end := k.from, k.to
	if len(chain) > 0 {
		start, end = g.Tail[chain[0]], g.Head[chain[len(chain)-1]]
	}
	// The paths of one demand use all of a chain or none of it, so one resource can stand for it.
	merge, guard := !s.apart, int32(none)
	if merge && s.sharing.allowed {
		s.holdCounted(chain, k.to)
	} else if merge {
		switch {
		case s.nodeDisjoint && end != k.to:
			guard = s.resource(s.nodeResource(end))
		case s.nodeDisjoint && start != k.from:
			guard = s.resource(s.nodeResource(start))
		default:
			guard = s.resource(min(g.Link[chain[0]], g.Link[chain[len(chain)-1]]))
		}
		if !s.nodeDisjoint || end != k.to || start == k.from {
			m.holds.items = append(m.holds.items, guard)
		}
	}
	if !merge || s.groupDisjoint {
		held := s.held[:0]
		if first {
			held = s.appendEnds(held, i)
		}
		for _, a := range chain {
			held = s.appendHeld(held, a, k.to)
		}
		for _, r := range held {
			class := s.classOf(r)
			if merge && class != classGroup || s.sharing.ignores(class) {
				continue
			}
			if id := s.resource(r); class != classGroup || !slices.Contains(m.holds.open(), id) {
				m.holds.items = append(m.holds.items, id)
			}
		}
		s.held = held
	}
	m.finishArc(start, end, guard, 0, total)
}

// holdCounted gives the open arc one resource for the links of its chain, one for the inner nodes, and one for the last node.
func (s *Solver) holdCounted(chain []int32, target int32) {
	m, g, first, last := &s.model, s.g, chain[0], chain[len(chain)-1]
	hold := func(r int32, size int) {
		if size > 0 && !s.sharing.ignores(s.classOf(r)) {
			id := s.resource(r)
			m.holds.items, m.size[id] = append(m.holds.items, id), int64(size)
		}
	}
	hold(min(g.Link[first], g.Link[last]), len(chain))
	if s.nodeDisjoint {
		hold(s.nodeResource(min(g.Head[first], g.Tail[last])), len(chain)-1)
		hold(s.nodeResource(g.Head[last]), bit(g.Head[last] != target))
	}
}

func (m *model) finishArc(start, end, guard, layer int32, total line) {
	m.chains.finish()
	m.holds.finish()
	m.start, m.end, m.guard, m.layer = append(m.start, start), append(m.end, end), append(m.guard, guard), append(m.layer, layer)
	m.weight, m.delay = append(m.weight, total.weight), append(m.delay, total.delay)
}
