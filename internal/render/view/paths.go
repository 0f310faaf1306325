package view

import (
	"strconv"
	"time"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// pathsText writes one demand in full, and several as a table with a summary.
func pathsText(pg *render.Page, p *plan.Plan) {
	if len(p.Results) == 1 && p.Options.Shard == nil {
		pairText(pg, p, &p.Results[0])
		if p.Summary.Interrupted { // Other demands may have been waiting.
			pg.Blank()
			summaryText(pg, &p.Summary, nil)
		}
		return
	}
	rows := make([][]any, len(p.Results))
	for i := range p.Results {
		rows[i] = pathsRow(p.Network, &p.Results[i])
	}
	pg.Table([]string{"Demand", "From", "To", "Group", "Status", "Cost", "At least", "Primary", "Backup", "Margin", "Time"}, rows)
	if len(rows) > 0 {
		pg.Blank()
	}
	noted := false
	for i := range p.Results {
		r := &p.Results[i]
		if r.Reason != nil {
			pg.Linef("%s, %s to %s, is %s:", r.ID, r.From, r.To, r.Status)
			pg.Wrap("  ", r.Reason.Message)
			noted = true
		}
		if r.Moved != nil && r.Moved.Saving.Or(0) > 0 {
			pg.Linef("%s would save %s if its primary could move.", r.ID, measureText(&r.Demand, r.Moved.Saving.Or(0)))
			noted = true
		}
	}
	if noted {
		pg.Blank()
	}
	summaryText(pg, &p.Summary, p.Options.Shard)
	totalText(pg, p)
}

func pathsRow(net *network.Network, r *plan.Result) []any {
	var cost, atLeast, primary, backup, margin any
	if r.Status.Answered() {
		cost = words.Figure(measureText(&r.Demand, r.Cost))
		if r.Demand.Minimize == network.MinHops {
			cost = words.Figure(words.Count(int(r.Cost), "hop"))
		}
	}
	if r.Status == plan.Feasible || (r.Status == plan.Unknown && r.LowerBound > 0) {
		atLeast = r.LowerBound
	}
	if net.HasDelays() {
		d := delaysOf(r)
		primary, backup, margin = render.CellOf(d.primary), render.CellOf(d.backup), render.CellOf(d.margin)
	}
	return []any{r.ID, r.From, r.To, r.Demand.Group, r.Status, cost, atLeast, primary, backup, margin, solveTime(r)}
}

func solveTime(r *plan.Result) any {
	if s, ok := r.SolveSeconds.Get(); ok {
		return words.Seconds(s)
	}
	return nil
}

// delays sum up a result: its primary, its slowest backup, and the least room
// that a path has under its bound.
type delays struct {
	primary, backup, margin network.Optional[time.Duration]
}

func delaysOf(r *plan.Result) (d delays) {
	for i := range r.Paths {
		delay := r.Paths[i].Delay
		if i == 0 {
			d.primary = network.Some(delay)
		} else {
			d.backup = network.Some(max(delay, d.backup.Or(0)))
		}
		if bound, ok := delayBound(&r.Demand, i).Get(); ok {
			d.margin = network.Some(min(bound-delay, d.margin.Or(bound)))
		}
	}
	return d
}

func summaryText(pg *render.Page, s *plan.Summary, shard *plan.Shard) {
	line := words.Count(s.Results, "demand")
	if shard != nil {
		line += " in shard " + strconv.Itoa(shard.Index) + "/" + strconv.Itoa(shard.Count)
	}
	if s.Interrupted {
		line += " before the run was interrupted"
	}
	if counts := statusCounts(s); counts != "" {
		line += ": " + counts
	}
	pg.Linef("%s.", line)
}

// totalText adds up the links' costs over all answers, and the solver's time.
func totalText(pg *render.Page, p *plan.Plan) {
	var cost, solving float64
	answered := 0
	for i := range p.Results {
		r := &p.Results[i]
		solving += r.SolveSeconds.Or(0)
		if r.Status.Answered() {
			answered++
		}
		for j := range r.Paths {
			cost += r.Paths[j].Cost
		}
	}
	if answered > 1 {
		pg.Linef("The %d with a route cost %s in all.", answered, words.Rounded(cost, p.Network.CostDecimals()))
	}
	if solving > 0 {
		pg.Linef("Solved in %s.", words.Seconds(solving))
	}
}
