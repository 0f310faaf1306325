package view

import (
	"fmt"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/plan"
)

// alternativesText lists the next best answers, each with how it differs from the best. of names their result, or is empty.
func alternativesText(pg *render.Page, p *plan.Plan, r *plan.Result, of string) {
	for i := range r.Alternatives {
		other := r.Alternatives[i].As(r)
		pg.Blank()
		pg.Wrap(fmt.Sprintf("Alternative %d%s: ", i+1, of), fmt.Sprintf("%s. %s", measureText(&r.Demand, other.Cost), contrast(r, &r.Alternatives[i])))
		for j := range other.Paths {
			route := routeWords(other.Paths[j].Nodes)
			if p.Network.HasDelays() {
				route = append(route, "("+words.Millis(other.Paths[j].Delay)+")")
			}
			pg.WrapWords("  "+picture.PathName(j, len(other.Paths))+": ", route)
		}
		if other.Availability.IsSet() {
			pg.Linef("  Availability: %s", availabilityOf(&other))
		}
	}
	switch {
	case r.AlternativesCut:
		pg.Blank()
		pg.Linef("A limit ended the list of alternatives%s early; raise --time-limit.", of)
	case r.Ranked() && len(r.Alternatives) < p.Options.Alternatives:
		pg.Blank()
		pg.Linef("There are no more alternatives%s.", of)
	}
}

// alternativeColumns give a file the cost of each alternative that was asked for, and the routes of so many paths.
func alternativeColumns(alternatives, paths int) (all columns) {
	for i := range alternatives {
		own := columns{{Name: "cost", Cell: costCell}}
		for j := range paths {
			own = append(own,
				pathColumn(j, "nodes", func(p *plan.Path) any { return p.Nodes }),
				pathColumn(j, "links", func(p *plan.Path) any { return p.Links }),
				pathColumn(j, "delay", func(p *plan.Path) any { return cellIf(!p.DelayUnknown, p.Delay) }))
		}
		for _, c := range own {
			all = append(all, column{Name: fmt.Sprintf("alternative%d_%s", i+1, c.Name), Cell: func(r *plan.Result) any {
				if i >= len(r.Alternatives) {
					return nil
				}
				return c.Cell(new(r.Alternatives[i].As(r)))
			}})
		}
	}
	return all
}
