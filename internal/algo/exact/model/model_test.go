package model_test

import (
	"fmt"
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/testkit/stagetest"
)

func TestContractionKeepsPathsAndTheirConflicts(t *testing.T) {
	stagetest.Each(t, 2, func(c *stagetest.Case) (bool, error) {
		root, parts := c.Root()
		if root == nil {
			return false, nil
		}
		m, ids := parts.Model, stagetest.PathsOf(root.Classes[0].View)
		paths, expanded := make([]model.Path, len(ids)), make([][]int32, len(ids))
		for i, arcs := range ids {
			m.Describe(&paths[i], 0, arcs)
			expanded[i] = m.Expand(nil, arcs)
			for j := range i {
				if shared, _ := c.P.Shared([][]int32{expanded[i], expanded[j]}); paths[i].Meets(paths[j].Set) != (len(shared) > 0) {
					return true, fmt.Errorf("%v and %v share %v, but the model disagrees", expanded[i], expanded[j], shared)
				}
			}
		}
		return len(ids) > 1, stagetest.SamePaths(expanded, c.Paths)
	})
}
