package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// A saving compares a service as it is with the best answer to its demand.
type saving struct {
	ID      string          `json:"id"`
	Measure network.Measure `json:"measure"`
	// Faults counts the service's faults. One that has any may cost less than the best answer.
	Faults int `json:"faults"`
	// Cost is absent if the service has no whole paths, and Saving if either side has none.
	Cost   network.Optional[float64] `json:"cost,omitzero"`
	Saving network.Optional[float64] `json:"saving,omitzero"`
	Best   plan.Result               `json:"best"`
}

func (a *app) findSavings(ctx context.Context, subject *audit) ([]saving, error) {
	now, err := subject.current()
	if err != nil {
		return nil, fmt.Errorf("--savings: %w", err)
	}
	demands, faults := make([]network.Demand, len(now.Results)), map[string]int{}
	for i := range demands {
		demands[i] = now.Results[i].Demand
	}
	for _, f := range subject.report.Faults {
		faults[f.ID]++
	}
	bar := a.startProgress("Rerouting", 0)
	best, err := paths.NewRouter(subject.net, paths.Options{TimeLimit: a.solver.timeLimit, Threads: a.solver.threads}).Solve(ctx, demands)
	bar.stop()
	if err != nil {
		return nil, err
	}
	if err := checkPlan(best); err != nil {
		return nil, ownFault(err)
	}
	savings := make([]saving, len(demands))
	for i := range savings {
		r, s := &now.Results[i], &savings[i]
		*s = saving{ID: r.ID, Measure: cmp.Or(r.Demand.Minimize, network.MinCost), Faults: faults[r.ID], Best: best.Results[i]}
		if r.Status.Answered() {
			s.Cost = network.Some(r.Cost)
		}
		if r.Status.Answered() && s.Best.Status.Answered() {
			const microsecondPlaces = 3
			scale := math.Pow10(max(subject.net.CostDecimals(), microsecondPlaces))
			s.Saving = network.Some(math.Round((r.Cost-s.Best.Cost)*scale) / scale)
		}
	}
	return savings, nil
}

func (s *saving) row() []any {
	var best any
	if s.Best.Status.Answered() {
		best = s.Best.Cost
	}
	return []any{s.ID, cellOf(s.Cost), best, cellOf(s.Saving), s.Best.Status}
}

func savingsSheet(savings []saving) sheet {
	most := 1
	for i := range savings {
		most = max(most, len(savings[i].Best.Paths))
	}
	header := []string{"id", "cost", "best_cost", "saving", "best_status", "measure", "faults"}
	for i := range most {
		header = append(header, "best_path"+strconv.Itoa(i+1)+"_links")
	}
	return sheet{"savings", header, rowsOf(savings, func(s *saving) []any {
		row := append(s.row(), string(s.Measure), s.Faults)
		for _, path := range s.Best.Paths {
			row = append(row, path.Links)
		}
		return append(row, make([]any, len(header)-len(row))...)
	})}
}

func savingsText(pg *page, savings []saving) {
	var rows [][]any
	totals, settled := map[network.Measure]float64{}, 0
	for i := range savings {
		s := &savings[i]
		totals[s.Measure] += s.Saving.Or(0)
		if s.Faults == 0 && s.Saving.Or(0) == 0 && s.Cost.IsSet() == s.Best.Status.Answered() && s.Best.Status != plan.Feasible {
			settled++
			continue
		}
		var remark any
		if s.Faults > 0 {
			remark = "has " + count(s.Faults, "fault") + " now"
		}
		rows = append(rows, append(s.row(), remark))
	}
	pg.linef("If rerouted:")
	pg.table([]string{"id", "now", "best", "saving", "status", ""}, rows)
	if settled > 0 {
		pg.linef("Nothing would change for %s.", count(settled, "service"))
	}
	for _, measure := range []network.Measure{network.MinCost, network.MinDelay, network.MinHops} {
		if total, used := totals[measure]; used {
			pg.linef("The saving in %s is %s in all.", measure, rounded(total, 6))
		}
	}
	pg.blank()
}
