package backbone

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A problem is a network in whole units, with what is asked of it. It is read-only.
type problem struct {
	Options
	net    *network.Network
	n      int
	budget int64   // graph.Inf if there is none
	price  []int64 // by node
	homes  int     // the links that a node outside the core needs into it

	// links are by rising cost, so the arcs out of a node of g are too. They lack
	// self loops, and any link that a parallel one makes needless. Without a budget
	// their delays are 0.
	links  []graph.Edge
	origin []int32 // by link: its number in the network
	g      *graph.Graph
	pairs  int // of nodes that have a link

	ceiling  int64 // above the cost of every design
	cheapest *view
}

func newProblem(net *network.Network, options Options) (*problem, error) {
	p := &problem{Options: options, net: net, n: net.NumNodes(), budget: graph.Micros(options.MaxTotalDelay), homes: 1, ceiling: 1}
	if p.budgeted() && !net.HasDelays() {
		return nil, fmt.Errorf("max_total_delay needs the delay of every link, and %s has none; give the links a delay or km", linkWithoutDelay(net))
	}
	if p.Shape == plan.ShapeDualHomed {
		p.homes = 2
	}
	p.price = make([]int64, p.n)
	if p.Shape != plan.ShapeTree || p.n > 2 { // A smaller tree has no inner node.
		for v, node := range net.Nodes() {
			p.price[v] = decimal.Units(node.Cost, net.CostDecimals())
			p.ceiling += p.price[v]
		}
	}
	if err := p.readLinks(); err != nil {
		return nil, err
	}
	p.g = graph.Build(p.n, p.links)
	p.cheapest = p.view(0)
	return p, nil
}

func linkWithoutDelay(net *network.Network) string {
	for _, l := range net.Links() {
		if l.DelayUnknown {
			return fmt.Sprintf("link %q", l.ID)
		}
	}
	return "a link"
}

func (p *problem) readLinks() error {
	all, order := make([]graph.Edge, p.net.NumLinks()), make([]int32, 0, p.net.NumLinks())
	for i, l := range p.net.Links() {
		from, to := p.net.Ends(i)
		if from == to {
			continue
		}
		if l.Directed {
			return fmt.Errorf("link %q leads only from %q to %q, and a backbone needs links that work both ways; clear its \"directed\" or leave it out",
				l.ID, l.From, l.To)
		}
		all[i] = graph.Edge{
			From: int32(min(from, to)), To: int32(max(from, to)),
			Cost: decimal.Units(max(l.Cost, l.CostBack.Or(0)), p.net.CostDecimals()), Delay: slowerWay(&l),
		}
		order = append(order, int32(i))
	}
	slices.SortFunc(order, func(i, j int32) int {
		if all[i].Cost != all[j].Cost {
			return cmp.Compare(all[i].Cost, all[j].Cost)
		}
		return cmp.Or(cmp.Compare(all[i].Delay, all[j].Delay), cmp.Compare(i, j))
	})
	p.links, p.origin = make([]graph.Edge, 0, len(order)), make([]int32, 0, len(order))
	fastest := make(map[[2]int32]int64, len(order))
	for _, i := range order {
		e := all[i]
		if !p.budgeted() {
			e.Delay = 0
		}
		ends := [2]int32{e.From, e.To}
		if delay, parallel := fastest[ends]; !parallel || e.Delay < delay {
			fastest[ends] = e.Delay
			p.links, p.origin = append(p.links, e), append(p.origin, i)
			p.ceiling += e.Cost
		}
	}
	p.pairs = len(fastest)
	return nil
}

func slowerWay(l *network.Link) int64 { return max(l.Delay, l.DelayBack.Or(0)).Microseconds() }

func (p *problem) budgeted() bool { return p.budget != graph.Inf }

// complete reports whether every two nodes have a link.
func (p *problem) complete() bool { return p.pairs == p.n*(p.n-1)/2 }

func (p *problem) name(v int32) string { return p.net.NodeID(int(v)) }

func (p *problem) value(units int64) float64 { return decimal.Value(units, p.net.CostDecimals()) }

// everyNode returns the core that is the whole network.
func (p *problem) everyNode() []bool { return slices.Repeat([]bool{true}, p.n) }

// simpleBound is the cheapest spanning tree plus the cheapest nodes that could hold
// one: the links of its inner nodes, less one each, add up to n − 2.
func (p *problem) simpleBound() int64 {
	var links, nodes int64
	for _, l := range graph.KruskalInOrder(p.g, upTo(len(p.links))) {
		links += p.links[l].Cost
	}
	room := func(v int32) int64 { return int64(degree(p.cheapest.g, v) - 1) }
	order := slices.DeleteFunc(upTo(p.n), func(v int32) bool { return room(v) < 1 })
	slices.SortFunc(order, func(u, v int32) int { return ratio{p.price[u], room(u)}.compare(ratio{p.price[v], room(v)}) })
	missing := int64(p.n - 2)
	for _, v := range order {
		missing -= room(v)
		if missing < 0 {
			break
		}
		nodes += p.price[v]
	}
	return links + max(nodes, slices.Min(p.price))
}

// upTo returns the numbers from 0 to n-1.
func upTo(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

func degree(g *graph.Graph, v int32) int32 { return g.First[v+1] - g.First[v] }
