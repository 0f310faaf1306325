package video

import (
	"math"
	"strconv"
	"sync"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

// A medium is what the sessions on one network share.
type medium struct {
	g *graph.Graph
	// weight is, by arc, −ln(1 − loss) × scale, rounded down so that bounds stay
	// safe. It is graph.Inf for a link that loses everything.
	weight []int64
	scale  float64

	single, double func() *engine
}

// An engine runs the exact search for disjoint paths on a graph.
type engine struct {
	g       *graph.Graph
	solvers sync.Pool
}

func newEngine(g *graph.Graph) *engine {
	index := exact.NewIndex(g)
	return &engine{g, sync.Pool{New: func() any { return index.NewSolver() }}}
}

func newMedium(net *network.Network) *medium {
	g := graph.Compile(net)
	m := &medium{g: g, weight: make([]int64, g.Arcs())}
	var sum float64
	for a := range int32(g.Arcs()) {
		if m.loss(a) < 1 {
			sum -= math.Log1p(-m.loss(a))
		}
	}
	const finest = 1e12
	m.scale = min(finest, exact.MaxWeightSum/2/sum) // The doubled graph has every arc twice.
	for a := range int32(g.Arcs()) {
		m.weight[a] = graph.Inf
		if m.loss(a) < 1 {
			m.weight[a] = int64(-math.Log1p(-m.loss(a)) * m.scale)
		}
	}
	m.single = sync.OnceValue(func() *engine { return newEngine(g) })
	m.double = sync.OnceValue(func() *engine {
		twice, err := doubled(net)
		if err != nil {
			return nil
		}
		return newEngine(graph.Compile(twice))
	})
	return m
}

// loss returns the share of packets that an arc drops.
func (m *medium) loss(a int32) float64 {
	if m.g.Loss == nil {
		return 0
	}
	return m.g.Loss[m.g.Link[a]] / 100
}

// lossOf turns a sum of weights back into a share of packets.
func (m *medium) lossOf(weight float64) float64 { return -math.Expm1(-weight / m.scale) }

// doubled returns the network with each link twice in a row, so that its arcs
// 2a and 2a+1 both stand for arc a. It fails if the delays then overflow.
func doubled(net *network.Network) (*network.Network, error) {
	nodes, links := make([]network.Node, net.NumNodes()), make([]network.Link, 0, 2*net.NumLinks())
	for v := range nodes {
		nodes[v].ID = net.NodeID(v)
	}
	for _, l := range net.Links() {
		for range 2 {
			links = append(links, network.Link{
				ID: strconv.Itoa(len(links)), From: l.From, To: l.To, Delay: l.Delay, DelayBack: l.DelayBack, Directed: l.Directed,
			})
		}
	}
	return network.New(nodes, links)
}
