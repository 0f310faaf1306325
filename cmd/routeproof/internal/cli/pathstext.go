package cli

import "github.com/routeproof/routeproof/plan"

func pathsText(pg *page, p *plan.Plan) {
	var rows [][]any
	for i := range p.Results {
		r := &p.Results[i]
		rows = append(rows, []any{r.ID, r.From, r.To, r.Status, r.Cost})
	}
	pg.table([]string{"Demand", "From", "To", "Status", "Cost"}, rows)
	pg.blank()
	pg.linef("%s: %s.", count(p.Summary.Results, "demand"), statusCounts(&p.Summary))
}
