package graph

import (
	"cmp"
	"slices"

	"github.com/routeproof/routeproof/internal/base/unionfind"
)

// Prim returns the links of a minimum spanning forest, in the order in which it
// takes them. Weights are by link, directions are ignored, and a link of weight
// Inf or more is not used. The forest is one tree if it has Nodes-1 links.
//
// It takes O(m log n) time. The method is Prim's (1957).
func Prim(g *Graph, weight []int64) (links []int32) {
	best, via := filled([]int64(nil), g.Nodes, Inf), filled([]int32(nil), g.Nodes, None)
	inTree := make([]bool, g.Nodes)
	var heap Heap
	offer := func(v, link int32) {
		if !inTree[v] && weight[link] < best[v] {
			best[v], via[v] = weight[link], link
			heap.Push(weight[link], v)
		}
	}
	for root := range int32(g.Nodes) {
		for heap.Push(0, root); heap.Len() > 0; {
			_, v := heap.Pop()
			if inTree[v] {
				continue
			}
			inTree[v] = true
			if v != root {
				links = append(links, via[v])
			}
			for a := g.First[v]; a < g.First[v+1]; a++ {
				offer(g.Head[a], g.Link[a])
			}
			for _, a := range g.In[g.FirstIn[v]:g.FirstIn[v+1]] {
				offer(g.Tail[a], g.Link[a])
			}
		}
	}
	return links
}

// Kruskal returns a forest of the same weight as Prim's, lightest link first.
// Among links of one weight it prefers the earlier.
//
// It takes O(m log m) time. The method is Kruskal's (1956).
func Kruskal(g *Graph, weight []int64) (links []int32) {
	order := make([]int32, 0, g.Links)
	for link, w := range weight {
		if w < Inf {
			order = append(order, int32(link))
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(weight[a], weight[b]), cmp.Compare(a, b)) })
	return KruskalInOrder(g, order)
}

// KruskalInOrder takes each of the given links that closes no cycle. It serves
// callers whose order of links no int64 expresses.
func KruskalInOrder(g *Graph, order []int32) (links []int32) {
	parts := unionfind.New(g.Nodes)
	for _, link := range order {
		if a := g.Forward[link]; a != None && parts.Union(g.Tail[a], g.Head[a]) {
			links = append(links, link)
			if len(links) == g.Nodes-1 {
				break
			}
		}
	}
	return links
}
