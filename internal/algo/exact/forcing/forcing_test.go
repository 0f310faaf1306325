package forcing_test

import (
	"fmt"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/forcing"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestTheVerdictIsThatOfBruteForce(t *testing.T) {
	for _, counted := range []forcing.Verdict{forcing.Disjoint, forcing.Impossible} {
		for paths := 2; paths <= 3; paths++ {
			stagetest.Each(t, paths, func(c *stagetest.Case) (bool, error) {
				root, parts := c.Root()
				if root == nil {
					return false, nil
				}
				z, verdict := forcing.New(c.P, parts.Model), forcing.Undecided
				z.Start(root.Classes)
				for verdict == forcing.Undecided {
					verdict = z.Run(1)
				}
				if exists := c.Optimum < graph.Inf; (verdict == forcing.Disjoint) != exists || c.P.Found != exists {
					return false, fmt.Errorf("got verdict %d and %v, but the optimum is %d", verdict, c.P.Best, c.Optimum)
				}
				return verdict == counted, nil
			})
		}
	}
}
