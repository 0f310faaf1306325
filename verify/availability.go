package verify

import (
	"math"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/check/odds"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// availabilityNoise is how far a stated share of the time may be from the verifier's rough one.
const availabilityNoise = 1e-12

// service returns the service that some routes give. It is valid until the next call.
func (v *view) service(routes ...route) *odds.Service {
	if v.odds == nil {
		v.odds = odds.NewService(v.net)
	}
	v.odds.Reset()
	for i := range routes {
		v.odds.StartPath()
		for hop, s := range routes[i].steps {
			v.odds.AddLink(s.link())
			if hop > 0 {
				v.odds.AddNode(int(routes[i].nodes[hop]))
			}
		}
	}
	return v.odds
}

// lessAvailable reports whether routes miss a demand's min_availability.
func (v *view) lessAvailable(d *network.Demand, routes ...route) bool {
	least, bounded := d.MinAvailability.Get()
	if !bounded || len(routes) == 0 {
		return false
	}
	reaches, _ := v.service(routes...).Reaches(least)
	return !reaches
}

func (c *Checker) checkMinAvailability(r *plan.Result, routes []route) {
	if !c.lessAvailable(&r.Demand, routes...) {
		return
	}
	least := decimal.Format(r.Demand.MinAvailability.Or(0))
	if percent, _ := c.service(routes...).Figures(); percent.IsSet() {
		c.fault(r, Bound, "the availability is %s %%, below the min_availability of %s %%", decimal.Format(percent.Or(0)), least)
	} else {
		c.fault(r, Bound, "the paths share too much for the min_availability of %s %% to be checked", least)
	}
}

// checkAvailabilities checks the figures that a result states of its routes, which are all whole.
func (c *Checker) checkAvailabilities(r *plan.Result, routes []route) {
	for i := range routes {
		if stated := r.Paths[i].Availability; stated.IsSet() && !agrees(c.service(routes[i]), stated.Or(0)/100) {
			percent, _ := c.odds.Figures()
			c.fault(r, Figure, "the availability of path %d is given as %s %%, but is %s", i+1, decimal.Format(stated.Or(0)), orUnknown(percent))
		}
	}
	if len(routes) == 0 || (!r.Availability.IsSet() && !r.DowntimeMinutes.IsSet()) {
		return
	}
	service := c.service(routes...)
	if stated, given := r.Availability.Get(); given && !agrees(service, stated/100) {
		percent, _ := service.Figures()
		c.fault(r, Figure, "the availability is given as %s %%, but is %s", decimal.Format(stated), orUnknown(percent))
	}
	if stated, given := r.DowntimeMinutes.Get(); given && !agrees(service, 1-stated/odds.MinutesInYear) {
		_, minutes := service.Figures()
		c.fault(r, Figure, "the downtime is given as %s minutes, but is %s", decimal.Format(stated), orUnknown(minutes))
	}
}

func agrees(service *odds.Service, stated float64) bool {
	up, known := service.Rough()
	return known && math.Abs(up-stated) <= availabilityNoise
}

func orUnknown(figure network.Optional[float64]) string {
	if value, known := figure.Get(); known {
		return decimal.Format(value)
	}
	return "too hard to work out"
}

// completeAvailabilities gives a deployed service, whose paths are whole, its figures.
func (c *Checker) completeAvailabilities(r *plan.Result) {
	routes := make([]route, len(r.Paths))
	for i := range routes {
		c.walk(r, i, &routes[i])
		r.Paths[i].Availability, _ = c.service(routes[i]).Figures()
	}
	r.Availability, r.DowntimeMinutes = c.service(routes...).Figures()
}

// checkBestAvailability checks what can be told of a reason's figure without a search.
func (c *Checker) checkBestAvailability(r *plan.Result) {
	best, stated := r.Reason.BestAvailability.Get()
	if stated && r.Demand.Group == "" && !(best >= 0 && best < r.Demand.MinAvailability.Or(0)) {
		c.fault(r, Reason, "the best availability is given as %s %%, which the demand does not ask for more than", decimal.Format(best))
	}
}
