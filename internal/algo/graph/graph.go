// Package graph holds the compiled form of a network and the classic
// algorithms on it. Nodes, arcs, links and risk groups are int32 indexes into
// flat arrays, costs are whole units and delays are microseconds.
package graph

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/routeproof/routeproof/internal/algo/apart"
	"github.com/routeproof/routeproof/internal/algo/uptime"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// Inf is larger than any sum of weights, and two of them still add up safely.
const Inf = math.MaxInt64 / 4

// None stands for no node, arc or link.
const None = -1

// An Edge is the input to Build: a link that works both ways unless it is Directed.
type Edge struct {
	From, To    int32
	Cost, Delay int64
	Directed    bool
}

// A Graph is read-only, and safe for concurrent use. A two-way link is two
// arcs, a one-way link is one, and a self loop is none.
type Graph struct {
	Nodes, Links int

	// The arcs out of node v are First[v] up to First[v+1], in the order of their links.
	First []int32
	// The arcs into node v are In[FirstIn[v]:FirstIn[v+1]].
	FirstIn, In []int32

	// By arc. Twin is the other direction of the same link, or None.
	// Delay includes the NodeDelay of the arc's head, so a path's delay is PathDelay, and not the sum.
	Tail, Head, Link, Twin []int32
	Cost, Delay            []int64

	// Forward is, by link, the arc from its From to its To, or None for a self loop.
	Forward []int32

	// The rest is set by Compile and not by Build.
	Net      *network.Network
	Capacity []float64 // by arc; +Inf if unlimited
	// LeastCapacity is the largest bandwidth that every arc has.
	LeastCapacity float64
	Loss          []float64     // by link, in percent; nil if no link has any
	Km            []float64     // by link, 0 if unknown; nil if no link has any
	Uptime        *uptime.Table // nil if the network has no availabilities
	Groups        Sets          // risk groups of links and nodes
	NodeDelay     []int64       // by node; nil if none has any
	endOnly       []bool        // by node: no path passes through it; nil if there is none such
	Tags          Sets          // tags; its "links" are the arcs, since a tag may be for one direction

	*derived
}

// derived is what a graph works out on first use.
type derived struct {
	columns     map[string]*Column
	columnsLock sync.Mutex
	ones        []int64
	onesOnce    sync.Once
	back        []int64
	backOnce    sync.Once

	ground     *apart.Map
	groundOnce sync.Once
}

// Arcs returns the number of arcs.
func (g *Graph) Arcs() int { return len(g.Head) }

// Ones returns a weight of 1 for every arc.
func (g *Graph) Ones() []int64 {
	g.onesOnce.Do(func() { g.ones = slices.Repeat([]int64{1}, g.Arcs()) })
	return g.ones
}

// DelayBack returns, for a demand that runs both ways, the delay of the way back
// beside each arc. It is nil for any other demand, and if no link's delays differ.
func (g *Graph) DelayBack(d *network.Demand) []int64 {
	if !d.BothWays {
		return nil
	}
	g.backOnce.Do(func() {
		back := slices.Clone(g.Delay)
		for a, twin := range g.Twin {
			if twin != None {
				back[a] = g.Delay[twin]
			}
			if twin != None && g.NodeDelay != nil {
				back[a] += g.NodeDelay[g.Head[a]] - g.NodeDelay[g.Tail[a]]
			}
		}
		if !slices.Equal(back, g.Delay) {
			g.back = back
		}
	})
	return g.back
}

// BoundedDelay returns the delay of a path that the demand's bound holds: that of its slower way, if it runs both.
func (g *Graph) BoundedDelay(d *network.Demand, path []int32) int64 {
	if back := g.DelayBack(d); back != nil {
		return max(Sum(g.Delay, path), Sum(back, path)) - g.EndDelay(path)
	}
	return g.PathDelay(path)
}

// Build makes a graph of the given edges, which become links 0, 1 and so on.
func Build(nodes int, edges []Edge) *Graph {
	g := &Graph{
		Nodes: nodes, Links: len(edges), derived: &derived{},
		First: make([]int32, nodes+1), FirstIn: make([]int32, nodes+1), Forward: make([]int32, len(edges)),
	}
	for _, e := range edges {
		if e.From == e.To {
			continue
		}
		g.First[e.From+1]++
		g.FirstIn[e.To+1]++
		if !e.Directed {
			g.First[e.To+1]++
			g.FirstIn[e.From+1]++
		}
	}
	for v := range nodes {
		g.First[v+1] += g.First[v]
		g.FirstIn[v+1] += g.FirstIn[v]
	}
	arcs := g.First[nodes]
	g.Tail, g.Head, g.Link, g.Twin = make([]int32, arcs), make([]int32, arcs), make([]int32, arcs), make([]int32, arcs)
	g.In, g.Cost, g.Delay = make([]int32, arcs), make([]int64, arcs), make([]int64, arcs)
	outs, ins := make([]int32, nodes), make([]int32, nodes)
	add := func(link int, tail, head int32) int32 {
		a := g.First[tail] + outs[tail]
		g.In[g.FirstIn[head]+ins[head]] = a
		outs[tail]++
		ins[head]++
		g.Tail[a], g.Head[a], g.Link[a], g.Twin[a] = tail, head, int32(link), None
		g.Cost[a], g.Delay[a] = edges[link].Cost, edges[link].Delay
		return a
	}
	for link, e := range edges {
		if e.From == e.To {
			g.Forward[link] = None
			continue
		}
		a := add(link, e.From, e.To)
		g.Forward[link] = a
		if !e.Directed {
			b := add(link, e.To, e.From)
			g.Twin[a], g.Twin[b] = b, a
		}
	}
	return g
}

// Compile makes the graph of a network. Nodes and links keep their numbers.
func Compile(net *network.Network) *Graph {
	places := net.CostDecimals()
	edges := make([]Edge, net.NumLinks())
	for i, l := range net.Links() {
		from, to := net.Ends(i)
		edges[i] = Edge{int32(from), int32(to), decimal.Units(l.Cost, places), l.Delay.Microseconds(), l.Directed}
	}
	g := Build(net.NumNodes(), edges)
	g.Uptime = uptime.NewTable(net)
	g.Net, g.Capacity, g.LeastCapacity = net, make([]float64, g.Arcs()), math.Inf(1)
	for i, l := range net.Links() {
		g.Groups.addLink(i, g.Links, l.SRLGs)
		if l.Loss > 0 {
			if g.Loss == nil {
				g.Loss = make([]float64, g.Links)
			}
			g.Loss[i] = l.Loss
		}
		if l.Km > 0 {
			if g.Km == nil {
				g.Km = make([]float64, g.Links)
			}
			g.Km[i] = l.Km
		}
		a := g.Forward[i]
		if a == None {
			continue
		}
		g.Capacity[a] = l.Capacity.Or(math.Inf(1))
		g.Tags.addLink(int(a), g.Arcs(), l.TagsFrom(l.From))
		if b := g.Twin[a]; b != None {
			g.Cost[b] = decimal.Units(l.CostBack.Or(l.Cost), places)
			g.Delay[b] = l.DelayBack.Or(l.Delay).Microseconds()
			g.Capacity[b] = l.CapacityBack.Or(g.Capacity[a])
			g.Tags.addLink(int(b), g.Arcs(), l.TagsFrom(l.To))
		}
	}
	for _, capacity := range g.Capacity {
		g.LeastCapacity = min(g.LeastCapacity, capacity)
	}
	for v, node := range net.Nodes() {
		g.Groups.addNode(v, g.Nodes, node.SRLGs)
	}
	g.addNodes()
	return g
}

// CostValue turns cost units back into the network's own numbers.
func (g *Graph) CostValue(units int64) float64 { return decimal.Value(units, g.Net.CostDecimals()) }

// Duration turns a delay of the graph back into a time.Duration.
func Duration(micros int64) time.Duration { return time.Duration(micros) * time.Microsecond }

// Micros returns a bound in the graph's unit of delay, or Inf if it is not set.
func Micros(bound network.Optional[time.Duration]) int64 {
	if d, ok := bound.Get(); ok {
		return d.Microseconds()
	}
	return Inf
}

// Sum adds up a value, such as Cost or Delay, over the arcs of a path.
func Sum(byArc []int64, arcs []int32) int64 {
	var total int64
	for _, a := range arcs {
		total += byArc[a]
	}
	return total
}

// Chain returns the arcs of a path that is given as link ids, such as the Keep
// of a resolved demand.
func (g *Graph) Chain(from int32, ids []string) []int32 {
	arcs := make([]int32, len(ids))
	for i, id := range ids {
		link, _ := g.Net.LinkIndex(id)
		a := g.Forward[link]
		if g.Tail[a] != from {
			a = g.Twin[a]
		}
		arcs[i], from = a, g.Head[a]
	}
	return arcs
}

// Node returns the number of a node that a resolved demand names.
func (g *Graph) Node(id string) int32 {
	v, _ := g.Net.NodeIndex(id)
	return int32(v)
}
