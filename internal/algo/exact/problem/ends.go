package problem

import (
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/network"
)

// Ends are those of a kind whose paths the graph does not show as they are: an end
// is a list, or the target has a delay, which does not count. Its corridor joins the sources
// into one node and the targets into another, and the stages that search the graph itself are left out.
type Ends struct {
	graph.Ends
	// First and Last are the ends that via fixes, or None.
	First, Last int32
}

func newEnds(g *graph.Graph, d *network.Demand) *Ends {
	return &Ends{Ends: g.Ends(d), First: graph.None, Last: graph.None}
}

// unfixed returns the ends without what via has fixed.
func (e *Ends) unfixed() *Ends {
	if e == nil {
		return nil
	}
	free := *e
	free.First, free.Last = graph.None, graph.None
	return &free
}

// Fixed reports whether via fixes an end.
func (e *Ends) Fixed() bool { return e != nil && (e.First != graph.None || e.Last != graph.None) }

// Admits reports whether a part of a path may lead from one node to another, given the ends that via fixes.
func (e *Ends) Admits(from, to int32) bool {
	return (e.First == graph.None || from == e.First || !e.IsSource(from)) && (e.Last == graph.None || to == e.Last || !e.IsTarget(to))
}

// StartsAt reports whether a path of the kind may start at a node.
func (k *Kind) StartsAt(v int32) bool { return v == k.From || k.Ends != nil && k.Ends.IsSource(v) }

// EndsAt reports whether a path of the kind may end at a node.
func (k *Kind) EndsAt(v int32) bool { return v == k.To || k.Ends != nil && k.Ends.IsTarget(v) }

// Chooses reports whether a node is one of several sources or targets. The path that takes it holds it.
func (k *Kind) Chooses(v int32) bool {
	e := k.Ends
	return e != nil && (len(e.Sources) > 1 && e.IsSource(v) || len(e.Targets) > 1 && e.IsTarget(v))
}

// alwaysHas reports whether a node is an end of every path of the kind.
func (k *Kind) alwaysHas(v int32) bool { return (v == k.From || v == k.To) && !k.Chooses(v) }

// WeighsDelay reports whether the weight of an arc into a target has that node's delay in it, which does not count.
func (p *Problem) WeighsDelay() bool {
	return p.G.NodeDelay != nil && (p.Kinds[0].measuresDelay || len(p.Weight) > 0 && &p.Weight[0] == &p.G.Delay[0])
}

// WeightOf returns the weight of a whole path.
func (p *Problem) WeightOf(path []int32) int64 {
	if p.WeighsDelay() {
		return graph.Sum(p.Weight, path) - p.G.EndDelay(path)
	}
	return graph.Sum(p.Weight, path)
}
