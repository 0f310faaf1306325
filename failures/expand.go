package failures

import "github.com/routeproof/routeproof/plan"

// replayExpansion replays the traffic of an expansion, or if it has no bandwidth, its services.
func replayExpansion(p *plan.Plan, report *Report) (replayer, error) {
	if p.Summary.Offered.Or(0) > 0 {
		return replayPlacement(p, report)
	}
	return replayServices(p, report)
}
