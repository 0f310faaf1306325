package view

import (
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
)

// pairsText writes the worst pairs of failures, and how many there are.
func pairsText(pg *render.Page, report *failures.Report) {
	const most = 50
	shown := report.Outcomes[:min(len(report.Outcomes), most)]
	cs := slices.DeleteFunc(failureColumns(report), func(c render.Column[failures.Outcome]) bool {
		return !slices.Contains([]string{"failure", "lost", "down", "cut_off", "together", "downtime_minutes"}, c.Name)
	})
	cs[0].Title, cs[0].Text = "failures", nil
	if cs.Print(pg, shown); len(shown) > 0 {
		pg.Blank()
	}
	found := len(report.Outcomes) + report.Omitted
	summary := fmt.Sprintf("Pairs of failures that do more harm together: %d of %d; %d could, and were replayed.", found, report.Possible, report.Tried)
	if len(report.Outcomes) > most {
		summary += fmt.Sprintf(" These are the worst %d; --format csv gives %d.", most, len(report.Outcomes))
	}
	if report.Unrouted > 0 {
		summary += fmt.Sprintf(" Left out: %s without paths.", words.Count(report.Unrouted, "demand"))
	}
	pg.Wrap("", summary)
	if len(report.Alone) > 0 {
		pg.Wrap("Harmful even alone: ", words.First(report.Alone, 10)+".")
	}
}
