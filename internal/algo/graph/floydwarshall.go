package graph

// AllPairs holds a shortest path from every node to every other.
type AllPairs struct {
	Dist [][]int64 // by start, then by end; Inf if there is no path
	next [][]int32 // the first arc of that path
}

// FloydWarshall finds the shortest paths between all nodes. Weights are by arc
// and may be negative; an arc of weight Inf or more is not used. If a cycle is
// negative, ok is false.
//
// It takes O(n³) time and O(n²) memory. The method is Floyd's and Warshall's (1962).
func FloydWarshall(g *Graph, weight []int64) (all AllPairs, ok bool) {
	dist, next := make([][]int64, g.Nodes), make([][]int32, g.Nodes)
	for v := range dist {
		dist[v], next[v] = filled(dist[v], g.Nodes, Inf), filled(next[v], g.Nodes, None)
		dist[v][v] = 0
	}
	for a, w := range weight {
		if u, v := g.Tail[a], g.Head[a]; w < dist[u][v] {
			dist[u][v], next[u][v] = w, int32(a)
		}
	}
	for mid, onward := range dist {
		for u, row := range dist {
			toMid := row[mid]
			if toMid == Inf {
				continue
			}
			for v, d := range onward {
				if toMid+d < row[v] && d < Inf {
					row[v], next[u][v] = toMid+d, next[u][mid]
				}
			}
			if row[u] < 0 { // Going on would let the distances overflow.
				return AllPairs{}, false
			}
		}
	}
	return AllPairs{dist, next}, true
}

// Path appends the arcs of the shortest path between two nodes that have one.
func (p AllPairs) Path(g *Graph, from, to int32, arcs []int32) []int32 {
	for from != to {
		a := p.next[from][to]
		arcs, from = append(arcs, a), g.Head[a]
	}
	return arcs
}
