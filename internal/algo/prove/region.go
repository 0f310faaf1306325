package prove

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A region is the part of the graph that a path of some kind can use within its
// bound on delay. It numbers its own nodes, arcs and elements: links, then nodes, then risk groups.
type region struct {
	h            *graph.Graph // with Cost in the question's measure
	arcOf        []int32      // by arc: the graph's
	link         []int32      // by arc: its element
	linkOf       []int32      // by link: the graph's
	nodeOf       []int32      // by node: the graph's
	nodeAt       []int32      // by node of the graph
	edgeAt       []int32      // by arc of the graph: its edge in h, or none
	terminal     []bool       // by node: a path ends there
	firstNode    int32        // element
	firstRisk    int32
	elements     int
	identity     []int32 // each element's own number
	edges        []graph.Edge
	corridorArcs []int32
	separation
}

// local is a kind as it lies on the region.
type local struct {
	source, target int32
	stops, start   []int32 // via, and keep
	open           []bool  // by arc
	cost, delay    []int64 // by arc
	never          bool    // its kept path breaks a rule
	bounded        []guide // by sum
	lastToll       float64
}

// A guide is a sum by arc of the region, with the least that is still to go, by stops passed and node.
type guide struct {
	sum
	toGo []int64
}

// buildRegion finds the region, and lays the kinds on it.
func (p *prover) buildRegion() {
	g, r := p.g, &p.region
	r.nodeAt, r.nodeOf, r.linkOf, r.edges = p.small.filled(g.Nodes, none), r.nodeOf[:0], r.linkOf[:0], r.edges[:0]
	edgeAt, linkAt := p.small.filled(g.Arcs(), none), p.small.filled(g.Links, none)
	r.edgeAt = edgeAt
	arcs, opened, toGo := r.corridorArcs[:0], make([][]int32, len(p.kinds)), make([][]int64, len(p.kinds))
	for i, k := range p.kinds {
		k.source, k.target = p.addNode(k.from), p.addNode(k.to)
		for _, stop := range k.via {
			k.stops = append(k.stops, p.addNode(stop))
		}
		opened[i], toGo[i] = p.corridor(k)
		for _, a := range opened[i] {
			if edgeAt[a] == none {
				edgeAt[a], arcs = int32(len(arcs)), append(arcs, a)
				r.edges = append(r.edges, graph.Edge{From: p.addNode(g.Tail[a]), To: p.addNode(g.Head[a]), Cost: p.weight[a], Delay: g.Delay[a], Directed: true})
			}
		}
	}
	r.h, r.corridorArcs = graph.Build(len(r.nodeOf), r.edges), arcs
	r.arcOf, r.link, r.terminal = p.small.filled(len(arcs), 0), p.small.filled(len(arcs), 0), refill(r.terminal, r.h.Nodes, false)
	for a, edge := range r.h.Link {
		link := g.Link[arcs[edge]]
		if linkAt[link] == none {
			linkAt[link], r.linkOf = int32(len(r.linkOf)), append(r.linkOf, link)
		}
		r.arcOf[a], r.link[a] = arcs[edge], linkAt[link]
	}
	r.firstNode, r.firstRisk = int32(len(r.linkOf)), int32(len(r.linkOf)+r.h.Nodes)
	r.elements = int(r.firstRisk) + len(g.Groups.Names)
	p.separate()
	for len(r.identity) < r.elements {
		r.identity = append(r.identity, int32(len(r.identity)))
	}
	for i, k := range p.kinds {
		p.lay(k, opened[i], toGo[i])
	}
}

func (p *prover) addNode(v int32) int32 {
	if p.nodeAt[v] == none {
		p.nodeAt[v], p.nodeOf = int32(len(p.nodeOf)), append(p.nodeOf, v)
	}
	return p.nodeAt[v]
}

// corridor returns the arcs of the graph that lie on a fast enough walk of the kind, and the least delays to its target.
func (p *prover) corridor(k *kind) (arcs []int32, toGo []int64) {
	g, limit := p.g, min(k.sums[0].most, inf-1)+1
	delay := k.sums[0].byArc
	if k.filter != nil || len(k.keep) > 0 {
		delay = p.ints.filled(g.Arcs(), inf)
		for a := range int32(g.Arcs()) {
			if k.filter.Allows(a) && (len(k.keep) == 0 || slices.Contains(k.keep, a)) {
				delay[a] = k.sums[0].byArc[a]
			}
		}
	}
	toGo = p.ints.filled(g.Nodes, limit)
	p.treeInto(g, delay, k.to, 0, toGo)
	since := p.ints.filled(g.Nodes, inf)
	since[k.from] = 0
	p.heap.Reset()
	for p.heap.Push(0, k.from); p.heap.Len() > 0; {
		far, v := p.heap.Pop()
		if far > since[v] || v == k.to {
			continue
		}
		for a := g.First[v]; a < g.First[v+1]; a++ {
			next, farther := g.Head[a], far+delay[a]
			if farther+toGo[next] >= limit || next == k.from {
				continue
			}
			arcs = append(arcs, a)
			if farther < since[next] {
				since[next] = farther
				p.heap.Push(farther, next)
			}
		}
	}
	return arcs, toGo
}

// treeInto lowers the distances, which start at a limit, to those of the lightest paths into a root.
func (p *prover) treeInto(g *graph.Graph, weight []int64, root int32, beyond int64, distance []int64) {
	p.tick(g.Nodes)
	if beyond >= distance[root] {
		return
	}
	distance[root] = beyond
	p.heap.Reset()
	for p.heap.Push(beyond, root); p.heap.Len() > 0; {
		far, v := p.heap.Pop()
		if far > distance[v] {
			continue
		}
		for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
			if before, farther := g.Tail[a], far+weight[a]; farther < distance[before] {
				distance[before], p.treeArc[before] = farther, a
				p.heap.Push(farther, before)
			}
		}
	}
}

// layers is treeInto on the region, for each number of stops passed.
func (p *prover) layers(k *kind, weight, distance []int64) {
	n, last := p.h.Nodes, len(k.stops)
	p.treeInto(p.h, weight, k.target, 0, distance[last*n:])
	for i, stop := range slices.Backward(k.stops) {
		p.treeInto(p.h, weight, stop, distance[(i+1)*n+int(stop)], distance[i*n:])
	}
}

func (p *prover) lay(k *kind, opened []int32, toGo []int64) {
	p.terminal[k.source], p.terminal[k.target] = true, true
	k.open = make([]bool, p.h.Arcs())
	for _, a := range opened {
		k.open[p.h.Forward[p.edgeAt[a]]] = true
	}
	k.cost, k.delay = p.h.Cost, p.h.Delay
	if p.g.NodeDelay != nil { // Those of the region count the target's.
		k.cost, k.delay = p.ints.filled(p.h.Arcs(), 0), p.ints.filled(p.h.Arcs(), 0)
		for a, global := range p.arcOf {
			k.cost[a], k.delay[a] = k.measure[global], k.sums[0].byArc[global]
		}
	}
	k.start = p.onRegion(k, k.keep)
	k.never = len(k.start) < len(k.keep)
	sums := k.sums
	if len(k.via) == 0 { // The corridor's tree serves.
		delay := guide{sum{k.delay, sums[0].most}, p.ints.filled(p.h.Nodes, 0)}
		for v, global := range p.nodeOf {
			delay.toGo[v] = toGo[global]
		}
		k.bounded, sums = []guide{delay}, sums[1:]
	}
	for _, s := range sums {
		p.addSum(k, s)
	}
}

// onRegion translates arcs of the graph, or returns nil if the kind may not use them all.
func (p *prover) onRegion(k *kind, arcs []int32) (own []int32) {
	for _, a := range arcs {
		if p.edgeAt[a] == none || !k.open[p.h.Forward[p.edgeAt[a]]] {
			return nil
		}
		own = append(own, p.h.Forward[p.edgeAt[a]])
	}
	return own
}

// onGraph translates arcs of the region.
func (p *prover) onGraph(arcs []int32) []int32 {
	global := make([]int32, len(arcs))
	for i, a := range arcs {
		global[i] = p.arcOf[a]
	}
	return global
}

// adopt returns a path of a result, or nil if it passes a bound. The result may be for another max_delay.
func (p *prover) adopt(k *kind, arcs []int32) *path {
	if len(arcs) == 0 {
		return nil
	}
	k = k.wayOf(p.g.Tail[arcs[0]], p.g.Head[arcs[len(arcs)-1]])
	own := p.onRegion(k, arcs)
	if own == nil || slices.ContainsFunc(k.bounded, func(b guide) bool { return graph.Sum(b.byArc, own) > b.most }) {
		return nil
	}
	return p.newPath(k, own)
}

// addSum lays a sum on the region.
func (p *prover) addSum(k *kind, s sum) {
	const mostStates = 1 << 23
	byArc, states := p.ints.filled(p.h.Arcs(), inf), (len(k.stops)+1)*p.h.Nodes
	if states*len(p.kinds) > mostStates {
		p.late = true
		return
	}
	for a, open := range k.open {
		if open {
			byArc[a] = s.byArc[p.arcOf[a]]
		}
	}
	toGo := p.ints.filled(states, plus(s.most, 1))
	p.layers(k, byArc, toGo)
	k.bounded = append(k.bounded, guide{sum{byArc, s.most}, toGo})
}

// passed returns how many stops are behind a path once it has come to a node.
func (k *local) passed(before, node int32) int32 {
	for int(before) < len(k.stops) && k.stops[before] == node {
		before++
	}
	return before
}

func (r *region) sortOf(element int32) int {
	switch {
	case r.isApart(element):
		return apartSort
	case element < r.firstNode:
		return linkSort
	case element < r.firstRisk:
		return nodeSort
	}
	return riskSort
}

func (p *prover) name(element int32) string {
	far := ""
	if p.isApart(element) {
		far = "far:"
	}
	switch {
	case element < p.firstNode:
		return far + "link:" + p.g.Net.LinkID(int(p.linkOf[element]))
	case element < p.firstRisk:
		return far + "node:" + p.g.Net.NodeID(int(p.nodeOf[element-p.firstNode]))
	case p.isApart(element):
		return p.nearName(element)
	}
	return "srlg:" + p.g.Groups.Names[element-p.firstRisk]
}

// A path meets the own rules of its kind.
type path struct {
	kind        *kind
	arcs        []int32 // of the region
	cost, delay int64
	holds       []int32 // sorted: the elements that matter when they are shared
}

func (one *path) has(element int32) bool {
	_, found := slices.BinarySearch(one.holds, element)
	return found
}

func (p *prover) newPath(k *kind, arcs []int32) *path {
	one := &path{kind: k, arcs: arcs, cost: graph.Sum(k.cost, arcs), delay: graph.Sum(k.delay, arcs), holds: make([]int32, 0, len(arcs)+2)}
	for _, end := range k.ends {
		if p.forbids[nodeSort] {
			one.holds = append(one.holds, p.firstNode+p.nodeAt[end])
		}
	}
	for _, a := range arcs {
		head := p.h.Head[a]
		// Paths that may share no node can share only a link between ends.
		if !p.forbids[nodeSort] || p.fallback || (p.terminal[head] && p.terminal[p.h.Tail[a]]) {
			one.holds = append(one.holds, p.link[a])
		}
		if p.forbids[nodeSort] && head != k.target {
			one.holds = append(one.holds, p.firstNode+head)
		}
		if p.conflicts != nil {
			one.holds = p.appendApart(one.holds, a)
		}
		if p.forbids[riskSort] {
			for _, risks := range p.risksOn(k, a) {
				for _, risk := range risks {
					one.holds = append(one.holds, p.firstRisk+risk)
				}
			}
		}
	}
	slices.Sort(one.holds)
	one.holds = slices.Compact(one.holds)
	return one
}

// risksOn returns the risk groups that a path comes to hold with an arc: its link's, its head's, and its conflicts.
func (p *prover) risksOn(k *kind, a int32) (risks [3][]int32) {
	if p.conflicts != nil {
		risks[2] = p.groupsOn[p.link[a]]
	}
	risks[0] = p.g.Groups.OfLink(p.linkOf[p.link[a]])
	if head := p.h.Head[a]; head != k.target {
		risks[1] = p.g.Groups.OfNode(p.nodeOf[head])
	}
	return risks
}
