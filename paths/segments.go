package paths

import (
	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/plan"
)

// encode gives each path of a result its segments, if the demand has a max_labels. The arcs are those of each path.
func (r *Router) encode(result *plan.Result, arcs ...[]int32) {
	if result.Demand.MaxLabels.IsSet() {
		answer.AddSegments(r.index.Segments(), result.Paths, arcs...)
	}
}
