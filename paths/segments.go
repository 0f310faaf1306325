package paths

import "github.com/routeproof/routeproof/plan"

// encode gives each path of a result its segments, if the demand has a max_labels. The arcs are those of each path.
func (r *Router) encode(result *plan.Result, arcs ...[]int32) {
	if !result.Demand.MaxLabels.IsSet() {
		return
	}
	for i := range result.Paths {
		result.Paths[i].Segments = r.index.Segments().Encode(arcs[i])
	}
}
