package labels_test

import (
	"fmt"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/labels"
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestLightestKeepsEveryLimit(t *testing.T) {
	for _, hops := range []int64{2, 3, graph.Inf} {
		stagetest.Each(t, 1, func(c *stagetest.Case) (bool, error) {
			c.P.Kinds[0].MaxSum[problem.SumHops] = hops
			want, v := int64(graph.Inf), c.Corridor()
			for _, path := range c.Paths {
				if int64(len(path)) <= hops {
					want = min(want, graph.Sum(c.P.G.Cost, path)<<c.P.Shift)
				}
			}
			if v != nil {
				v = c.Views.ReduceFor(&c.P.Kinds[0], v, &view.Amounts{BySum: [problem.NumSums][]int64{problem.SumHops: c.P.G.Ones()}}, nil)
			}
			if v == nil {
				return false, nil
			}
			request := labels.Request{View: v, Weight: v.Weight, Potentials: new(labels.Potentials), MaxDelay: v.MaxDelay, Below: graph.Inf}
			got, path := labels.New(c.P, c.Views, c.Stock).Lightest(&request)
			if got != want || want < graph.Inf && graph.Sum(c.P.G.Cost, path)<<c.P.Shift != want {
				return true, fmt.Errorf("within %d hops: got %v at %d, want %d", hops, path, got, want)
			}
			return want>>c.P.Shift > c.Relaxed, nil
		})
	}
}
