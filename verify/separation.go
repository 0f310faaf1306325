package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/check/ground"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A layout is the paths of one demand or one group, on the ground.
type layout struct {
	*ground.Zone
	owners []*plan.Result // by path
	links  [][]int        // by path
}

// checkSeparation checks min_separation and each stated closest approach. The routes are
// those of one result, or of the rows of a group; owners has the result of each.
// For deployed paths it also fills in the figure.
func (c *Checker) checkSeparation(owners []*plan.Result, routes []route) {
	rows := slices.Compact(slices.Clone(owners))
	if !slices.ContainsFunc(rows, c.concernsGround) {
		return
	}
	l, unplaced := c.lay(rows, owners, routes)
	if unplaced != "" && l.Metres > 0 && len(routes) > 1 {
		c.fault(rows[0], Broken, "it has a min_separation, but link %q has no coordinates", unplaced).Links = []string{unplaced}
	}
	if unplaced != "" {
		l.links = nil
	}
	c.checkDistances(l, routes)
	for _, r := range rows {
		if c.deployed {
			c.fillSeparation(l, r)
		} else if r.Separation != nil {
			c.checkApproach(l, r)
		}
	}
}

// checkOwnSeparation is checkSeparation for a result that is in no group.
func (c *Checker) checkOwnSeparation(r *plan.Result, routes []route) {
	if c.concernsGround(r) && len(routes) > 0 {
		c.checkSeparation(slices.Repeat([]*plan.Result{r}, len(routes)), routes)
	}
}

func (c *Checker) concernsGround(r *plan.Result) bool {
	return r.Separation != nil || r.Demand.MinSeparation.IsSet() || c.deployed && (c.net.HasGeometry() || r.Demand.EndRadius.IsSet())
}

// lay returns the layout, and a link of it that has no coordinates, or "".
func (c *Checker) lay(rows, owners []*plan.Result, routes []route) (l *layout, unplaced string) {
	if c.survey == nil {
		c.survey = ground.NewSurvey(c.net)
	}
	demands := make([]*network.Demand, len(rows))
	for i, r := range rows {
		demands[i] = new(r.Demand)
		demands[i].From, demands[i].To = r.From, r.To
	}
	l = &layout{Zone: c.survey.Zone(network.SeparationOf(demands...)), owners: owners, links: make([][]int, len(routes))}
	for i := range routes {
		l.links[i] = make([]int, len(routes[i].steps))
		for j, s := range routes[i].steps {
			l.links[i][j] = s.link()
			if !l.Placed(s.link()) {
				unplaced = c.net.LinkID(s.link())
			}
		}
	}
	return l, unplaced
}

func (c *Checker) checkDistances(l *layout, routes []route) {
	least := max(l.Metres-ground.Tolerance, l.Metres/4) // Paths that touch break even the smallest bound.
	for j := 0; j < len(l.links) && least > 0; j++ {
		for i := range j {
			closest, found := l.Closest(l.links[i], l.links[j], least)
			if !found {
				continue
			}
			s, pair := c.describeApproach(&closest), fmt.Sprintf("paths %d and %d", routes[i].index+1, routes[j].index+1)
			if l.owners[i] != l.owners[j] {
				pair = fmt.Sprintf("%s and %s of group %q", l.owners[i].ID, l.owners[j].ID, l.owners[i].Demand.Group)
			}
			fault := c.fault(l.owners[j], Shared, "%s come %s, under the min_separation of %s m", pair, approachText(s), decimal.Format(l.Metres))
			fault.Links = slices.Compact(s.Links[:])
			break // One for each path is enough.
		}
	}
}

// pairsOf yields each two paths of which the first is one of r's.
func (l *layout) pairsOf(r *plan.Result) func(yield func(own, other []int) bool) {
	return func(yield func(own, other []int) bool) {
		for i, own := range l.links {
			for j := 0; j < len(l.links) && l.owners[i] == r; j++ {
				if (j > i || l.owners[j] != r) && !yield(own, l.links[j]) {
					return
				}
			}
		}
	}
}

// closestOf returns the closest approach between a path of r and another, if it is under so many metres.
func (l *layout) closestOf(r *plan.Result, under float64) (closest ground.Approach, found bool) {
	for own, other := range l.pairsOf(r) {
		if closer, ok := l.Closest(own, other, under); ok {
			closest, found, under = closer, true, closer.Metres
		}
	}
	return closest, found
}

func (c *Checker) checkApproach(l *layout, r *plan.Result) {
	stated := r.Separation
	most := stated.Metres + ground.Tolerance
	if closest, found := l.closestOf(r, most); !found || closest.Metres < stated.Metres-ground.Tolerance {
		actual := "there is nothing to compare"
		if closest, found = l.closestOf(r, math.Inf(1)); found {
			actual = "the paths come " + approachText(c.describeApproach(&closest))
		}
		c.fault(r, Figure, "the separation is given as %s m, but %s", decimal.Format(stated.Metres), actual)
		return
	}
	a, knownA := c.net.LinkIndex(stated.Links[0])
	b, knownB := c.net.LinkIndex(stated.Links[1])
	used := false
	for own, other := range l.pairsOf(r) {
		used = used || slices.Contains(own, a) && slices.Contains(other, b) || slices.Contains(own, b) && slices.Contains(other, a)
	}
	if used = used && knownA && knownB; used {
		_, used = l.Closest([]int{a}, []int{b}, most)
	}
	half := stated.Metres/2 + ground.Tolerance
	switch {
	case !used:
		c.fault(r, Figure, "the paths do not come closest on links %q and %q", stated.Links[0], stated.Links[1])
	case !l.Passes(a, stated.Lon, stated.Lat, half) || !l.Passes(b, stated.Lon, stated.Lat, half):
		c.fault(r, Figure, "the paths do not come closest at %s", words.Place(stated.Lon, stated.Lat))
	}
}

// fillSeparation measures deployed paths, and notes those that are very close although their demand does not mind.
func (c *Checker) fillSeparation(l *layout, r *plan.Result) {
	closest, found := l.closestOf(r, math.Inf(1))
	if !found {
		return
	}
	r.Separation = c.describeApproach(&closest)
	if r.Separation.Close() && !r.Demand.MinSeparation.IsSet() && l.Metres == 0 {
		c.notes = append(c.notes, Fault{ID: r.ID, Code: Shared, Message: "the paths come " + approachText(r.Separation) + ", so one digger could cut both"})
	}
}

func (v *view) describeApproach(a *ground.Approach) *plan.Separation {
	round := func(x, scale float64) float64 { return math.Round(x*scale)/scale + 0 } // Adding 0 turns −0 into 0.
	lon, lat := a.Midway()
	links := [2]string{v.net.LinkID(a.Links[0]), v.net.LinkID(a.Links[1])}
	return &plan.Separation{Metres: round(a.Metres, 1e3), Lon: round(lon, 1e8), Lat: round(lat, 1e8), Links: links}
}

func approachText(s *plan.Separation) string {
	links := describe(&plan.Elements{Links: slices.Compact([]string{s.Links[0], s.Links[1]})})
	return fmt.Sprintf("within %s on %s, at %s", words.Distance(s.Metres), links, words.Place(s.Lon, s.Lat))
}
