package paths

import (
	"context"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/apart"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// measure gives a result, or the rows of a group, the closest approach of their paths.
func (r *Router) measure(rows ...*plan.Result) {
	if slices.ContainsFunc(rows, func(row *plan.Result) bool { return apart.Reported(r.g.Net, &row.Demand) }) {
		r.g.Map().Measure(rows...)
	}
}

// tooNarrow says so if the end radius leaves the paths no room to part, and else returns "".
func (q *inquiry) tooNarrow() string {
	s := network.SeparationOf(pointersTo(q.rows)...)
	if s.Metres <= 2*s.EndRadius || len(q.rows) == 1 && q.rows[0].Paths == 1 {
		return ""
	}
	return fmt.Sprintf(" Paths from one end are at most %s apart where they leave its end_radius of %s; give an end_radius of at least %s.",
		words.Distance(2*s.EndRadius), words.Distance(s.EndRadius), words.Distance(s.Metres/2))
}

// explainSeparation says where the best paths come too close if the rows do not ask for a separation.
func (q *inquiry) explainSeparation(ctx context.Context, reason *plan.Reason) {
	s := network.SeparationOf(pointersTo(q.rows)...)
	if s.Metres == 0 {
		return
	}
	query := q.query(q.changed(func(d *network.Demand) { d.MinSeparation = network.Optional[float64]{} }))
	a := q.solver.Solve(ctx, &query, q.limit)
	closest := q.g.Map().Zone(s).Closest(q.g.LinksOf(a.Paths), apart.All)
	if closest == nil {
		return
	}
	where := fmt.Sprintf("links %s and %s", closest.Links[0], closest.Links[1])
	if closest.Links[0] == closest.Links[1] {
		where = "link " + closest.Links[0]
	}
	reason.Message += fmt.Sprintf(" Without min_separation, the best paths come closest on %s: %s apart, at %s.",
		where, words.Distance(closest.Metres), words.Place(closest.Lon, closest.Lat))
}
