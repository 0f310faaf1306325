package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/audit"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

func (a *app) findSavings(ctx context.Context, subject *audit.Audit) ([]audit.Saving, error) {
	if subject.Net == nil {
		return nil, errors.New("--savings: the plan holds no network")
	}
	bar := a.startProgress("Rerouting", 0)
	savings, err := subject.Savings(ctx, paths.NewRouter(subject.Net, paths.Options{TimeLimit: a.solver.timeLimit, Threads: a.solver.threads}))
	bar.stop()
	if errors.As(err, new(audit.Rejection)) {
		return nil, ownFault(err)
	}
	if err != nil {
		return nil, fmt.Errorf("--savings: %w", err)
	}
	return savings, nil
}

func savingRow(s *audit.Saving) []any {
	var best any
	if s.Best.Status.Answered() {
		best = s.Best.Cost
	}
	return []any{s.ID, render.CellOf(s.Cost), best, render.CellOf(s.Saving), s.Best.Status}
}

func savingsSheet(savings []audit.Saving) render.Table {
	most := 1
	for i := range savings {
		most = max(most, len(savings[i].Best.Paths))
	}
	header := []string{"id", "cost", "best_cost", "saving", "best_status", "measure", "faults"}
	for i := range most {
		header = append(header, "best_path"+strconv.Itoa(i+1)+"_links")
	}
	return render.NewTable("savings", header, render.RowsOf(savings, func(s *audit.Saving) []any {
		row := append(savingRow(s), string(s.Measure), s.Faults)
		for _, path := range s.Best.Paths {
			row = append(row, path.Links)
		}
		return append(row, make([]any, len(header)-len(row))...)
	}))
}

func savingsText(pg *render.Page, savings []audit.Saving) {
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
			remark = "has " + words.Count(s.Faults, "fault") + " now"
		}
		rows = append(rows, append(savingRow(s), remark))
	}
	pg.Linef("If rerouted:")
	pg.Table([]string{"id", "now", "best", "saving", "status", ""}, rows)
	if settled > 0 {
		pg.Linef("Nothing would change for %s.", words.Count(settled, "service"))
	}
	for _, measure := range []network.Measure{network.MinCost, network.MinDelay, network.MinHops} {
		if total, used := totals[measure]; used {
			pg.Linef("The saving in %s is %s in all.", measure, words.Rounded(total, 6))
		}
	}
	pg.Blank()
}
