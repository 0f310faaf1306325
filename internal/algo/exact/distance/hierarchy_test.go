package distance

import (
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
)

func TestHierarchyAgreesWithBall(t *testing.T) {
	for seed := range uint64(200) {
		gen := oracle.NewGenerator(seed)
		gen.MaxNodes, gen.MaxLinks = 40, 90
		g := graph.Compile(gen.Network())
		x, h := NewIndex(g), newHierarchy(g, g.Cost)
		got, want := make([]int64, g.Nodes), &Ball{}
		want.Reserve(g.Nodes, scratch.NewStock(g.Nodes, g.Arcs()))
		for root := range int32(g.Nodes) {
			for i, arcs := range []Adjacency{x.Out, x.In} {
				h.distances([]*side{h.from, h.to}[i], root, got)
				want.Start(root, &Metric{Weight: g.Cost})
				want.Grow(&Reach{Adjacency: arcs, Metric: Metric{Weight: g.Cost}}, graph.Inf-1, graph.None)
				if !slices.Equal(got, want.Dist) {
					t.Fatalf("seed %d, node %d, inward %t: got %v, want %v", seed, root, i == 1, got, want.Dist)
				}
			}
		}
	}
}
