package view

import (
	"testing"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/plan"
)

func TestWords(t *testing.T) {
	for _, c := range [][2]string{
		{words.Number(costDifference(1000.3, 1000.2)), "0.1"},
		{proof(plan.Feasible, 1000.1, 1000), "feasible: at most 0.1% above the best (lower bound 1000)"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
