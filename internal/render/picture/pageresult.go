package picture

import (
	"time"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/internal/render/layout"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An Account is what a page says of one result. Its words and figures are ready to
// show, so that the script names and rounds none of them.
type Account struct {
	// Label names a result that stands beside another, such as "Alternative 1".
	Label string `json:"label,omitempty"`
	// Title names its ends.
	Title string `json:"title,omitempty"`
	// Measure names the Figure that was minimised, as "Cost" or "Total delay".
	Measure string `json:"measure,omitempty"`
	Figure  string `json:"figure,omitempty"`
	// Verdict says what the status means here.
	Verdict string `json:"verdict,omitempty"`
	Caution string `json:"caution,omitempty"`
	Facts   Facts  `json:"facts,omitempty"`
	Asked   string `json:"asked,omitempty"`

	Paths []PathAccount `json:"-"`
	// GivenUp are the paths that it had before, and has no longer.
	GivenUp []plan.Path `json:"-"`
	// Others are further answers to step through.
	Others []Other `json:"-"`
}

// A PathAccount is what a page says of one path.
type PathAccount struct {
	Figures string `json:"figures"`
	Note    string `json:"note,omitempty"`
	// Bound is that on its delay, if one was asked for.
	Bound network.Optional[time.Duration] `json:"bound,omitzero"`
}

// An Other is an answer that is shown beside a result.
type Other struct {
	Result  *plan.Result
	Account Account
}

type pageResult struct {
	ID     string      `json:"id,omitempty"`
	From   string      `json:"from,omitempty"`
	To     string      `json:"to,omitempty"`
	Group  string      `json:"group,omitempty"`
	Status plan.Status `json:"status,omitempty"`
	Proven bool        `json:"proven,omitempty"`
	// Cost is absent without an answer, and Step is the bound of a frontier's step.
	Cost network.Optional[float64]       `json:"cost,omitzero"`
	Step network.Optional[time.Duration] `json:"step,omitzero"`
	Account
	Reason        *plan.Reason        `json:"reason,omitempty"`
	Shared        *plan.Elements      `json:"shared,omitempty"`
	Closest       *orb.Point          `json:"closest,omitempty"` // on the Map
	Routes        []pageRoute         `json:"routes,omitempty"`
	Vacated       *Layer              `json:"vacated,omitempty"`
	Others        []pageResult        `json:"others,omitempty"`
	Transmissions []plan.Transmission `json:"transmissions,omitempty"`

	separation *plan.Separation
}

// pinClosest puts the closest approach of each result on the map.
func (g *ground) pinClosest(results []pageResult, place func(orb.Point) orb.Point) {
	for i := range results {
		r := &results[i]
		if s := r.separation; s != nil && g.Basis == layout.Geography {
			r.Closest = new(place(g.Projection.Place(orb.Point{s.Lon, s.Lat})))
		}
		g.pinClosest(r.Others, place)
	}
}

type pageRoute struct {
	Role  string                          `json:"role"`
	Start int                             `json:"start"`
	Links []int                           `json:"links"`
	Delay network.Optional[time.Duration] `json:"delay,omitzero"`
	PathAccount
}

func (d *Drawing) pageResult(r *plan.Result, routes []route) pageResult {
	var account Account
	if d.Account != nil && d.Noun != "" {
		account = d.Account(r)
	}
	shown := d.accounted(r, routes, account)
	if len(account.GivenUp) > 0 {
		shown.Vacated = new(d.Vacated(account.GivenUp))
	}
	for _, other := range account.Others {
		var routes []route
		for _, path := range other.Result.Paths {
			if traced, ok := trace(d.Network, path); ok {
				routes = append(routes, traced)
			}
		}
		if len(routes) == len(other.Result.Paths) {
			shown.Others = append(shown.Others, d.accounted(other.Result, routes, other.Account))
		}
	}
	return shown
}

func (d *Drawing) accounted(r *plan.Result, routes []route, account Account) pageResult {
	from, to := r.EndNames()
	shown := pageResult{
		ID: r.ID, From: from, To: to, Group: r.Demand.Group, Status: r.Status, Proven: r.Proven, Step: r.MaxDelay,
		Account: account, Reason: r.Reason, Shared: r.Shared, Transmissions: r.Transmissions, separation: r.Separation,
	}
	if r.Status.Answered() {
		shown.Cost = network.Some(r.Cost)
	}
	if len(r.SharedLinks) > 0 {
		shown.Shared = &plan.Elements{Links: r.SharedLinks}
	}
	for j, traced := range routes {
		path := pageRoute{Role: d.role(r, j), Start: traced.nodes[0], Links: traced.links, Delay: d.delay(r.Paths[j].Delay)}
		if j < len(account.Paths) {
			path.PathAccount = account.Paths[j]
		}
		shown.Routes = append(shown.Routes, path)
	}
	return shown
}
