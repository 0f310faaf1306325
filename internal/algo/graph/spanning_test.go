package graph

import (
	"math/rand/v2"
	"testing"

	"github.com/routeproof/routeproof/internal/base/unionfind"
)

func isForest(g *Graph, weight []int64, links []int32) bool {
	parts := unionfind.New(g.Nodes)
	for _, link := range links {
		if a := g.Forward[link]; a == None || weight[link] == Inf || !parts.Union(g.Tail[a], g.Head[a]) {
			return false
		}
	}
	return true
}

// bruteForest returns the size and weight of the lightest among the largest forests.
func bruteForest(g *Graph, weight []int64) (size int, least int64) {
	var links []int32
	for set := range 1 << g.Links {
		links = links[:0]
		for link := range int32(g.Links) {
			if set>>link&1 == 1 {
				links = append(links, link)
			}
		}
		if len(links) >= size && isForest(g, weight, links) && (len(links) > size || Sum(weight, links) < least) {
			size, least = len(links), Sum(weight, links)
		}
	}
	return size, least
}

func TestSpanningForests(t *testing.T) {
	eachRandomGraph(t, func(g *Graph, rng *rand.Rand) {
		weight := randomValues(rng, g.Links, -2, 5)
		size, least := bruteForest(g, weight)
		for name, links := range map[string][]int32{"Prim": Prim(g, weight), "Kruskal": Kruskal(g, weight)} {
			if !isForest(g, weight, links) || len(links) != size || Sum(weight, links) != least {
				t.Errorf("%s gives %v; want a forest of %d links and weight %d", name, links, size, least)
			}
		}
	})
}
