package verify

import (
	"math"
	"math/big"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// checkSums checks a route against max_sums and min_delay, and reports whether it breaks one.
func (c *Checker) checkSums(r *plan.Result, p *route) (breaks bool) {
	before := len(c.faults)
	if least, ok := r.Demand.MinDelay.Get(); ok && p.delayUnknown {
		c.fault(r, Bound, "path %d has a min_delay, but uses a link whose delay is not known", p.index+1)
	} else if duration(p.delay) < least {
		c.fault(r, Bound, "path %d takes %s ms, below the min_delay of %s ms", p.index+1, decimal.Format(millis(p.delay)), decimal.Format(millis(least.Microseconds())))
	}
	for _, bound := range r.Demand.MaxSums {
		switch sum, lacking := c.sumOver(p.steps, bound); {
		case lacking != "":
			c.fault(r, Bound, "path %d uses link %q, which has no number for %s of max_sums", p.index+1, lacking, bound.Column).Links = []string{lacking}
		case sum != nil:
			value, _ := sum.Float64()
			c.fault(r, Bound, "path %d comes to %s in %s, above the max_sums of %s", p.index+1, decimal.Format(value), bound.Column, bound)
		}
	}
	return len(c.faults) > before
}

// sumOver returns the exact sum of a column if that is above the bound, or else the id of a link that has no value.
func (v *view) sumOver(steps []step, bound network.SumBound) (sum *big.Rat, lacking string) {
	values, rough := make([]float64, len(steps)), 0.0
	for i, s := range steps {
		l := v.net.Link(s.link())
		if s.back() {
			l = l.Reversed()
		}
		value, ok := l.Number(bound.Column)
		if !ok || value < 0 {
			return nil, l.ID
		}
		values[i], rough = value, rough+value
	}
	const margin = 1e-6
	if rough < bound.Most*(1-margin) {
		return nil, ""
	}
	sum = new(big.Rat)
	for _, value := range values {
		sum.Add(sum, decimal.Rat(value))
	}
	if !math.IsNaN(bound.Most) && bound.Most >= 0 && sum.Cmp(decimal.Rat(bound.Most)) <= 0 {
		return nil, ""
	}
	return sum, ""
}

// keepsSums reports whether steps keep every bound of max_sums.
func (v *view) keepsSums(d *network.Demand, steps []step) bool {
	for _, bound := range d.MaxSums {
		if sum, lacking := v.sumOver(steps, bound); sum != nil || lacking != "" {
			return false
		}
	}
	return true
}
