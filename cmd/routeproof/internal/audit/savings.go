package audit

import (
	"cmp"
	"context"
	"math"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A Saving compares a service as it is with the best answer to its demand.
type Saving struct {
	ID      string          `json:"id"`
	Measure network.Measure `json:"measure"`
	// Faults counts the service's faults. One that has any may cost less than the best answer.
	Faults int `json:"faults"`
	// Cost is absent if the service has no whole paths, and Saving if either side has none.
	Cost   network.Optional[float64] `json:"cost,omitzero"`
	Saving network.Optional[float64] `json:"saving,omitzero"`
	Best   plan.Result               `json:"best"`
}

// A Rejection is a fault that the verifier found in an answer of our own.
type Rejection struct{ Fault error }

func (r Rejection) Error() string { return r.Fault.Error() }

// Savings routes every service afresh. The router is one for a.Net.
func (a *Audit) Savings(ctx context.Context, router *paths.Router) ([]Saving, error) {
	now, err := a.current()
	if err != nil {
		return nil, err
	}
	demands, faults := make([]network.Demand, len(now.Results)), map[string]int{}
	for i := range demands {
		demands[i] = now.Results[i].Demand
	}
	for _, f := range a.Report.Faults {
		faults[f.ID]++
	}
	best, err := router.Solve(ctx, demands)
	if err != nil {
		return nil, err
	}
	if err := verify.Plan(best).Err(); err != nil {
		return nil, Rejection{err}
	}
	savings := make([]Saving, len(demands))
	for i := range savings {
		r, s := &now.Results[i], &savings[i]
		*s = Saving{ID: r.ID, Measure: cmp.Or(r.Demand.Minimize, network.MinCost), Faults: faults[r.ID], Best: best.Results[i]}
		if r.Status.Answered() {
			s.Cost = network.Some(r.Cost)
		}
		if r.Status.Answered() && s.Best.Status.Answered() {
			const microsecondPlaces = 3
			scale := math.Pow10(max(a.Net.CostDecimals(), microsecondPlaces))
			s.Saving = network.Some(math.Round((r.Cost-s.Best.Cost)*scale) / scale)
		}
	}
	return savings, nil
}
