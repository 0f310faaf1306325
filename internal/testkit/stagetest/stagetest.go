// Package stagetest poses small random problems to the stages of the exact
// engine, one stage at a time, with their answers by brute force.
package stagetest

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/colgen"
	"github.com/routeproof/routeproof/internal/algo/exact/corridor"
	"github.com/routeproof/routeproof/internal/algo/exact/distance"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A Case asks for link-disjoint paths within a delay bound. Its scale is not yet set.
type Case struct {
	P     *problem.Problem
	Stock *scratch.Stock
	Trees *distance.Trees
	Views *view.Workspace

	Paths   [][]int32 // every loop-free path within the bound
	Optimum int64     // graph.Inf if there is no answer
	Relaxed int64     // the optimum without the bound
}

// Each calls check with 300 cases of so many paths. It fails unless check reports for at least ten that they tested something.
func Each(t *testing.T, paths int, check func(*Case) (tested bool, err error)) {
	t.Helper()
	count := 0
	for seed := range uint64(300) {
		tested, err := check(draw(seed, paths))
		if err != nil {
			t.Fatalf("seed %d, %d paths: %v", seed, paths, err)
		}
		count += scratch.Bit(tested)
	}
	if count < 10 {
		t.Errorf("only %d cases of %d paths tested anything", count, paths)
	}
}

func draw(seed uint64, paths int) *Case {
	const nodes = 8
	rng := rand.New(rand.NewPCG(seed, 1))
	edges := make([]graph.Edge, 14+2*paths)
	for i := range edges {
		cost := rng.Int64N(20) // cheap links are slow, so that the bound binds
		edges[i] = graph.Edge{From: rng.Int32N(nodes), To: rng.Int32N(nodes), Cost: cost, Delay: 20 - cost + rng.Int64N(5), Directed: i%7 == 0}
	}
	g, bound := graph.Build(nodes, edges), 20+rng.Int64N(35)
	c := &Case{Stock: scratch.NewStock(g.Nodes, g.Arcs())}
	c.P = problem.New(g, problem.DefaultTuning, c.Stock)
	c.P.Start(context.Background(), time.Time{}, 0)
	c.P.Weight, c.P.Scale = g.Cost, problem.Scale{Unit: 1, Most: graph.Inf}
	c.P.Pose(problem.Rules{MaxTotal: graph.Inf, MaxSkew: graph.Inf}, []problem.Kind{{To: 1, Count: paths, MaxDelay: bound, MaxSum: problem.Unlimited}}, graph.Inf)
	c.Trees, c.Views = distance.New(c.P, distance.NewIndex(g), c.Stock), view.NewWorkspace(c.P, c.Stock)
	all := walks(g, nil, 0, 1)
	c.Paths = slices.DeleteFunc(slices.Clone(all), func(path []int32) bool { return graph.Sum(g.Delay, path) > bound })
	c.Optimum, c.Relaxed = cheapest(g, c.Paths, paths, 0), cheapest(g, all, paths, 0)
	return c
}

// walks returns the loop-free paths to node 1 that start with a prefix, which ends at u.
func walks(g *graph.Graph, prefix []int32, u int32, visited uint64) (paths [][]int32) {
	if u == 1 {
		return [][]int32{slices.Clone(prefix)}
	}
	for a := g.First[u]; a < g.First[u+1]; a++ {
		if head := g.Head[a]; visited>>head&1 == 0 {
			paths = append(paths, walks(g, append(prefix, a), head, visited|1<<head)...)
		}
	}
	return paths
}

func cheapest(g *graph.Graph, paths [][]int32, count int, used uint64) int64 {
	if count == 0 {
		return 0
	}
	best := int64(graph.Inf)
	for i, path := range paths {
		var links uint64
		for _, a := range path {
			links |= 1 << g.Link[a]
		}
		if links&used == 0 {
			best = min(best, graph.Sum(g.Cost, path)+cheapest(g, paths[i+1:], count-1, used|links))
		}
	}
	return best
}

// Corridor sets the scale and returns the corridor, or nil.
func (c *Case) Corridor() *view.View {
	corridors := corridor.New(c.P, c.Trees, c.Views).Build(graph.Inf, 1, nil)
	if corridors == nil {
		return nil
	}
	return corridors[0]
}

// Root builds the model and returns a root with no bound, or nil if there is no path.
func (c *Case) Root() (*branch.Branch, colgen.Parts) {
	parts, v := colgen.NewParts(c.P, c.Views, c.Stock), c.Corridor()
	if v == nil {
		return nil, parts
	}
	parts.Build([]*view.View{v})
	root := branch.NewRoot(c.Stock)
	root.SetClasses(c.P, parts.Model.KindViews())
	root.Classes[0].Alive = slices.Repeat(scratch.Bitset{math.MaxUint64}, parts.Model.Arcs())
	return root, parts
}

// Solved returns an error unless the incumbent is the optimum, or there is neither.
func (c *Case) Solved() error {
	if c.P.Upper != c.Optimum || c.P.Found && c.P.BestWeight() != c.Optimum {
		return fmt.Errorf("got %v at %d, want %d", c.P.Best, c.P.Upper, c.Optimum)
	}
	return nil
}

// Bounded returns an error if a scaled bound, or the incumbent, is on the wrong side of the optimum.
func (c *Case) Bounded(lower int64) error {
	if c.P.Unscaled(lower) > c.Optimum || c.P.Upper < c.Optimum {
		return fmt.Errorf("the optimum %d is not within %d and %d", c.Optimum, c.P.Unscaled(lower), c.P.Upper)
	}
	return nil
}

// PathsOf returns the IDs of each loop-free path of a view that keeps its delay bound.
func PathsOf(v *view.View) (paths [][]int32) {
	var walk func(ids []int32, u int32, visited uint64, delay int64)
	walk = func(ids []int32, u int32, visited uint64, delay int64) {
		if u == v.T {
			paths = append(paths, slices.Clone(ids))
			return
		}
		for a := v.First[u]; a < v.First[u+1]; a++ {
			if head := v.Head[a]; visited>>head&1 == 0 && delay+v.Delay[a] <= v.MaxDelay {
				walk(append(ids, v.ID[a]), head, visited|1<<head, delay+v.Delay[a])
			}
		}
	}
	walk(nil, v.S, 1<<v.S, 0)
	return paths
}

// SamePaths returns an error unless two lists hold the same paths. It sorts them.
func SamePaths(got, want [][]int32) error {
	slices.SortFunc(got, slices.Compare)
	slices.SortFunc(want, slices.Compare)
	if !slices.EqualFunc(got, want, slices.Equal) {
		return fmt.Errorf("got the paths %v, want %v", got, want)
	}
	return nil
}
