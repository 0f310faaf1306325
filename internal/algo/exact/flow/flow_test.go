package flow_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/flow"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestAFlowIsCheapestOrHasACut(t *testing.T) {
	for paths := 1; paths <= 3; paths++ {
		stagetest.Each(t, paths, func(c *stagetest.Case) (bool, error) {
			f, weight := flow.New(c.P, c.Trees, c.Stock), int64(graph.Inf)
			if f.OnGraph(&c.P.Kinds[0], paths) {
				_, weight = f.GraphPaths()
			} else {
				cut := f.AppendCut(nil)
				misses := func(path []int32) bool {
					return !slices.ContainsFunc(path, func(a int32) bool { return slices.Contains(cut, c.P.G.Link[a]) })
				}
				if len(cut) >= paths || slices.ContainsFunc(c.Paths, misses) {
					return true, fmt.Errorf("%v is no cut", cut)
				}
			}
			if weight != c.Relaxed {
				return true, fmt.Errorf("got %d, want %d", weight, c.Relaxed)
			}
			return weight < graph.Inf, nil
		})
	}
}
