package cli

import (
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// pathsText writes one demand in full, and several as a table with a summary.
func pathsText(pg *page, p *plan.Plan) {
	if len(p.Results) == 1 && p.Options.Shard == nil {
		pairText(pg, p, &p.Results[0])
		if p.Summary.Interrupted { // Other demands may have been waiting.
			pg.blank()
			summaryText(pg, &p.Summary, nil)
		}
		return
	}
	rows := make([][]any, len(p.Results))
	for i := range p.Results {
		rows[i] = pathsRow(p.Network, &p.Results[i])
	}
	pg.table([]string{"Demand", "From", "To", "Group", "Status", "Cost", "At least", "Primary", "Backup", "Margin", "Time"}, rows)
	if len(rows) > 0 {
		pg.blank()
	}
	noted := false
	for i := range p.Results {
		r := &p.Results[i]
		if r.Reason != nil {
			pg.linef("%s, %s to %s, is %s:", r.ID, r.From, r.To, r.Status)
			pg.wrap("  ", r.Reason.Message)
			noted = true
		}
		if r.Moved != nil && r.Moved.Saving.Or(0) > 0 {
			pg.linef("%s would save %s if its primary could move.", r.ID, measureText(&r.Demand, r.Moved.Saving.Or(0)))
			noted = true
		}
	}
	if noted {
		pg.blank()
	}
	summaryText(pg, &p.Summary, p.Options.Shard)
	totalText(pg, p)
}

func pathsRow(net *network.Network, r *plan.Result) []any {
	var cost, atLeast, primary, backup, margin any
	if r.Status.Answered() {
		cost = figure(measureText(&r.Demand, r.Cost))
		if r.Demand.Minimize == network.MinHops {
			cost = figure(count(int(r.Cost), "hop"))
		}
	}
	if r.Status == plan.Feasible || (r.Status == plan.Unknown && r.LowerBound > 0) {
		atLeast = r.LowerBound
	}
	if net.HasDelays() {
		d := delaysOf(r)
		primary, backup, margin = cellOf(d.primary), cellOf(d.backup), cellOf(d.margin)
	}
	return []any{r.ID, r.From, r.To, r.Demand.Group, r.Status, cost, atLeast, primary, backup, margin, solveTime(r)}
}

func solveTime(r *plan.Result) any {
	if s, ok := r.SolveSeconds.Get(); ok {
		return seconds(s)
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

func summaryText(pg *page, s *plan.Summary, shard *plan.Shard) {
	line := count(s.Results, "demand")
	if shard != nil {
		line += " in shard " + strconv.Itoa(shard.Index) + "/" + strconv.Itoa(shard.Count)
	}
	if s.Interrupted {
		line += " before the run was interrupted"
	}
	if counts := statusCounts(s); counts != "" {
		line += ": " + counts
	}
	pg.linef("%s.", line)
}

// totalText adds up the links' costs over all answers, and the solver's time.
func totalText(pg *page, p *plan.Plan) {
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
		pg.linef("The %d with a route cost %s in all.", answered, rounded(cost, p.Network.CostDecimals()))
	}
	if solving > 0 {
		pg.linef("Solved in %s.", seconds(solving))
	}
}

// A longTable is the table of a run that is too long to lay out as a whole. Its
// columns have fixed widths, and each reason stands in its row.
type longTable struct {
	idWidth, nameWidth int
	delays, timed      bool
}

const (
	statusWidth = len(plan.Infeasible)
	figureWidth = 10
)

func newLongTable(o *outline) longTable {
	const widestName = 24
	t := longTable{idWidth: max(o.idWidth, len("Demand")), nameWidth: len("From"), delays: o.net.HasDelays(), timed: o.timed}
	for i := range o.net.NumNodes() {
		t.nameWidth = max(t.nameWidth, min(displayWidth(o.net.NodeID(i)), widestName))
	}
	return t
}

func (t longTable) appendHeader(out []byte) []byte {
	out = t.appendNames(out, "Demand", "From", "To", "Status")
	titles := []string{"Cost"}
	if t.delays {
		titles = append(titles, "Primary ms", "Backup ms", "Margin ms")
	}
	if t.timed {
		titles = append(titles, "Time µs")
	}
	for _, title := range titles {
		out = append(append(out, strings.Repeat(" ", 1+figureWidth-displayWidth(title))...), title...)
	}
	return append(out, '\n')
}

func (t longTable) appendNames(out []byte, id, from, to, status string) []byte {
	for i, width := range [...]int{t.idWidth + 2, t.nameWidth + 2, t.nameWidth + 2, statusWidth} {
		text := printable([...]string{id, from, to, status}[i])
		out = appendSpaces(append(out, text...), max(width-displayWidth(text), min(1, 3-i)))
	}
	return out
}

func (t longTable) appendRow(out []byte, r *plan.Result) []byte {
	out = t.appendNames(out, r.ID, r.From, r.To, string(r.Status))
	var scratch [32]byte
	if r.Status.Answered() {
		out = appendFigure(out, jsonout.Number(scratch[:0], r.Cost))
		if t.delays {
			d := delaysOf(r)
			for _, cell := range [...]network.Optional[time.Duration]{d.primary, d.backup, d.margin} {
				text := scratch[:0]
				if delay, ok := cell.Get(); ok {
					text = appendMillis(text, delay)
				}
				out = appendFigure(out, text)
			}
		}
		if s, ok := r.SolveSeconds.Get(); ok {
			out = appendFigure(out, strconv.AppendFloat(scratch[:0], s*1e6, 'f', 1, 64))
		}
	}
	if r.Reason != nil {
		out = append(append(out, "  "...), printable(r.Reason.Message)...)
	}
	for out[len(out)-1] == ' ' {
		out = out[:len(out)-1]
	}
	return append(out, '\n')
}

func appendFigure(out, text []byte) []byte {
	return append(appendSpaces(out, 1+max(0, figureWidth-len(text))), text...)
}

func appendSpaces(out []byte, n int) []byte {
	for range n {
		out = append(out, ' ')
	}
	return out
}
