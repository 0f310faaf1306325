package graph

import "github.com/routeproof/routeproof/internal/algo/apart"

// Map returns a compiled graph's links as they lie on the ground.
func (g *Graph) Map() *apart.Map {
	g.groundOnce.Do(func() { g.ground = apart.NewMap(g.Net) })
	return g.ground
}

// LinksOf turns paths of arcs into paths of links.
func (g *Graph) LinksOf(paths [][]int32) [][]int32 {
	links := make([][]int32, len(paths))
	for i, path := range paths {
		links[i] = make([]int32, len(path))
		for j, a := range path {
			links[i][j] = g.Link[a]
		}
	}
	return links
}
