package job

import (
	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// withUnreached returns a result for each demand of a run that was cut short,
// so that a caller can still match them by position. Those that were not reached are
// unknown, and so are the other rows of their groups.
func withUnreached(net *network.Network, list []network.Demand, reached []plan.Result) []plan.Result {
	results, broken := make([]plan.Result, len(list)), map[string]bool{}
	for i := range list {
		d, err := net.Resolve(list[i])
		if results[i] = answer.For(&d); err != nil {
			results[i] = answer.Invalid(&d, err)
		}
	}
	// Ids may repeat, so a result is matched by all that it was asked.
	taken := make([]bool, len(list))
	for i := range results {
		if taken[i] = len(reached) > 0 && sameQuestion(results[i].Demand, reached[0].Demand); taken[i] {
			results[i], reached = reached[0], reached[1:]
		} else if group := list[i].Group; group != "" {
			broken[group] = true
		}
	}
	reason := &plan.Reason{Code: plan.ReasonTime, Message: "The time ran out before the run reached this demand. Send fewer at once."}
	for i := range results {
		if r := &results[i]; r.Status != plan.Invalid && (!taken[i] || broken[r.Demand.Group]) {
			*r = answer.For(&r.Demand)
			r.Status, r.Reason = plan.Unknown, reason
		}
	}
	return results
}

// sameQuestion allows for the router filling in the number of paths.
func sameQuestion(asked, answered network.Demand) bool {
	if asked.ID != answered.ID || asked.From != answered.From || asked.To != answered.To {
		return false
	}
	if asked.Paths == 0 || asked.Group != "" {
		asked.Paths = answered.Paths
	}
	return string(asked.AppendFields(nil)) == string(answered.AppendFields(nil))
}
