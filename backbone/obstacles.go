package backbone

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/unionfind"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// disconnection lists the parts of a network that has several, largest first.
func (p *problem) disconnection() *plan.Reason {
	sets := unionfind.New(p.n)
	for _, e := range p.links {
		sets.Union(e.From, e.To)
	}
	if sets.Size(0) == p.n {
		return nil
	}
	var parts [][]string
	partOf := map[int32]int{}
	for v := range int32(p.n) {
		i, ok := partOf[sets.Find(v)]
		if !ok {
			i, parts = len(parts), append(parts, nil)
			partOf[sets.Find(v)] = i
		}
		parts[i] = append(parts[i], p.name(v))
	}
	slices.SortStableFunc(parts, func(a, b []string) int { return cmp.Compare(len(b), len(a)) })
	return &plan.Reason{
		Code: plan.ReasonUnreachable, Components: parts,
		Message: fmt.Sprintf("The network is in %d parts with no link between them: nothing joins %s to %s.", len(parts), parts[0][0], parts[1][0]),
	}
}

// delayObstacle tests the fastest spanning tree, since every shape holds a spanning tree.
func (p *problem) delayObstacle() *plan.Reason {
	if !p.budgeted() {
		return nil
	}
	least := p.fastestTree().delay
	if least <= p.budget {
		return nil
	}
	reason := &plan.Reason{Code: plan.ReasonDelay, Message: fmt.Sprintf("No backbone fits a total delay of %s ms.", millis(p.budget))}
	if p.Shape != plan.ShapeRing {
		reason.Message += fmt.Sprintf(" The least budget that works is %s ms.", millis(least))
		reason.LeastMaxTotalDelay = network.Some(graph.Duration(least))
		return reason
	}
	reason.Message += fmt.Sprintf(" Even the fastest tree takes %s ms.", millis(least))
	if !p.complete() { // There may be no ring at any delay.
		reason.Code = plan.ReasonLimits
	}
	return reason
}

// ringObstacle looks for a quick proof that there is no ring.
func (p *problem) ringObstacle() *plan.Reason {
	if p.Shape != plan.ShapeRing {
		return nil
	}
	if p.pairs < p.n {
		return &plan.Reason{Code: plan.ReasonLimits, Message: "The network has no cycle of 3 or more nodes, so it has no ring."}
	}
	blocks, isCut := blocksOf(p.cheapest.g)
	_, strays := p.ringBlock(blocks, isCut)
	if len(strays) == 0 {
		return nil
	}
	stray, why := strays[0], "A ring cannot pass twice through a node whose loss splits the network, so none comes next to both %s and the rest."
	if i := slices.IndexFunc(strays, func(v int32) bool { return isCut[v] }); i >= 0 {
		stray, why = strays[i], "A ring must pass each node whose loss splits the network, such as %s, and no cycle passes them all."
	}
	return &plan.Reason{
		Code: plan.ReasonLimits, Elements: plan.Elements{Nodes: []string{p.name(stray)}},
		Message: "The network has no ring with every other node next to it. " + fmt.Sprintf(why, p.name(stray)),
	}
}

// ringBlock returns the block for a ring, and the nodes that it should hold but does not.
// A cycle lies within one block, and reaches the others only by way of cut nodes.
// So that block must hold every cut node, and every node that is next to none.
func (p *problem) ringBlock(blocks [][]int32, isCut []bool) (best, strays []int32) {
	g, needed := p.g, make([]bool, p.n)
	for v := range needed {
		needed[v] = isCut[v] || !slices.ContainsFunc(g.Head[g.First[v]:g.First[v+1]], func(u int32) bool { return isCut[u] })
	}
	most := -1
	for _, block := range blocks {
		held := 0
		for _, v := range block {
			if needed[v] {
				held++
			}
		}
		if len(block) > 2 && (held > most || (held == most && len(block) > len(best))) {
			best, most = block, held
		}
	}
	for _, v := range best {
		needed[v] = false
	}
	return best, slices.DeleteFunc(upTo(p.n), func(v int32) bool { return !needed[v] })
}

// blocksOf returns the biconnected blocks of a connected graph, and marks the
// nodes that are in several. The method is Hopcroft and Tarjan's (1973).
func blocksOf(g *graph.Graph) (blocks [][]int32, isCut []bool) {
	depth := make([]int, g.Nodes) // from 1; 0 until visited
	var stack []int32
	var visit func(v int32) (low int)
	visit = func(v int32) int {
		low := depth[v]
		stack = append(stack, v)
		for _, u := range g.Head[g.First[v]:g.First[v+1]] {
			if depth[u] != 0 {
				low = min(low, depth[u])
				continue
			}
			depth[u] = depth[v] + 1
			start := len(stack)
			below := visit(u)
			if below >= depth[v] {
				blocks, stack = append(blocks, append([]int32{v}, stack[start:]...)), stack[:start]
			}
			low = min(low, below)
		}
		return low
	}
	depth[0] = 1
	visit(0)
	met, isCut := make([]bool, g.Nodes), make([]bool, g.Nodes)
	for _, block := range blocks {
		for _, v := range block {
			isCut[v], met[v] = met[v], true
		}
	}
	return blocks, isCut
}
