package verify

import (
	"fmt"
	"math"
	"math/big"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// checkBounds checks the bounds on delay, skew, hops, labels and loss, and reports
// whether any is passed, even by leave.
func (c *Checker) checkBounds(r *plan.Result, routes []route) (exceeds bool) {
	d := &r.Demand
	total, fastest, slowest := int64(0), int64(math.MaxInt64), int64(0)
	for i := range routes {
		p := &routes[i]
		exceeds = c.checkPathBounds(r, p) || exceeds
		total, fastest, slowest = total+p.delay, min(fastest, p.delay), max(slowest, p.delay)
	}
	c.checkMinAvailability(r, routes)
	if over(total, d.MaxTotalDelay) {
		exceeds = true
		c.exceeded(r, "max_total_delay", "the paths together take", millis(total), millis(d.MaxTotalDelay.Or(0).Microseconds()), " ms")
	}
	if over(slowest-fastest, d.MaxSkew) {
		exceeds = true
		c.exceeded(r, "max_skew", "the paths' delays differ by", millis(slowest-fastest), millis(d.MaxSkew.Or(0).Microseconds()), " ms")
	}
	return exceeds
}

func (c *Checker) checkPathBounds(r *plan.Result, p *route) (exceeds bool) {
	d := &r.Demand
	field, bound := "max_delay", d.MaxDelay
	if p.index > 0 && d.MaxBackupDelay.IsSet() {
		field, bound = "max_backup_delay", d.MaxBackupDelay
	} else if step, ok := r.MaxDelay.Get(); ok {
		bound = network.Some(min(step, bound.Or(step)))
	}
	if p.delayUnknown && (bound.IsSet() || d.MaxTotalDelay.IsSet() || d.MaxSkew.IsSet()) {
		c.fault(r, Bound, "path %d has a bound on delay, but uses a link whose delay is not known", p.index+1)
	}
	if over(p.delay, bound) {
		exceeds = true
		c.exceeded(r, field, fmt.Sprintf("path %d takes", p.index+1), millis(p.delay), millis(bound.Or(0).Microseconds()), " ms")
	}
	if d.BothWays && bound.IsSet() {
		exceeds = c.checkWayBack(r, p, field, bound) || exceeds
	}
	if most, ok := d.MaxHops.Get(); ok && len(p.steps) > most {
		exceeds = true
		c.exceeded(r, "max_hops", fmt.Sprintf("path %d has a hop count of", p.index+1), float64(p.hops), float64(most), "")
	}
	exceeds = c.checkLabels(r, p) || exceeds
	exceeds = c.checkSums(r, p) || exceeds
	if most, ok := d.MaxLoss.Get(); ok && c.losesMore(p.steps, most) {
		exceeds = true
		loss, _ := c.exactLoss(p.steps).Float64()
		c.exceeded(r, "max_loss", fmt.Sprintf("path %d loses", p.index+1), loss, most, " %")
	}
	return exceeds
}

// checkWayBack holds the return of a path that runs both ways to its bound.
func (c *Checker) checkWayBack(r *plan.Result, p *route, field string, bound network.Optional[time.Duration]) (exceeds bool) {
	back := c.delayBack(p.steps)
	if back <= p.delay || !over(back, bound) {
		return false
	}
	subject, most := fmt.Sprintf("on the way back, path %d takes", p.index+1), millis(bound.Or(0).Microseconds())
	if c.placing { // A placement bounds only the way there.
		c.notes = append(c.notes, Fault{ID: r.ID, Code: Bound, Message: fmt.Sprintf("%s %v ms, over the %s of %v ms", subject, millis(back), field, most)})
		return false
	}
	before := len(c.faults)
	if c.exceeded(r, field, subject, millis(back), most, " ms"); len(c.faults) > before {
		c.faults[before].Code = WayBack
	}
	return true
}

func (v *view) delayBack(steps []step) (sum int64) {
	for _, s := range steps {
		sum += v.weight(s^1, network.MinDelay)
	}
	return sum + v.innerDelay(steps)
}

func over(micros int64, bound network.Optional[time.Duration]) bool {
	most, ok := bound.Get()
	return ok && micros > most.Microseconds()
}

// exceeded records a breach of a bound, unless the result declares one at least as large.
func (c *Checker) exceeded(r *plan.Result, field, subject string, value, bound float64, unit string) {
	declared := ""
	if r.Status == plan.Relaxed && r.Reason != nil {
		for _, excess := range r.Reason.Excess {
			if excess.Field != field {
				continue
			}
			const noise = 1e-9 // A solver may work out a loss in floating point.
			if value <= excess.Value || (field == "max_loss" && value <= excess.Value*(1+noise)) {
				return
			}
			declared = " and the declared " + decimal.Format(excess.Value) + unit
		}
	}
	c.fault(r, Bound, "%s %s%s, above the %s of %s%s%s", subject, decimal.Format(value), unit, field, decimal.Format(bound), unit, declared)
}

// losesMore reports exactly whether the steps lose more than a percentage.
// Floating point settles all but the close cases.
func (v *view) losesMore(steps []step, most float64) bool {
	loss := 0.0
	for _, s := range steps {
		loss += (100 - loss) * v.net.Link(s.link()).Loss / 100
	}
	const margin = 1e-6
	if (loss == 0 && most > 0) || math.IsNaN(most) || math.IsInf(most, 0) || math.Abs(loss-most) > margin*most {
		return loss > most
	}
	return v.exactLoss(steps).Cmp(decimal.Rat(most)) > 0
}

// exactLoss returns the percentage that the steps lose.
func (v *view) exactLoss(steps []step) *big.Rat {
	hundred, arrives := big.NewRat(100, 1), big.NewRat(100, 1)
	for _, s := range steps {
		if loss := v.net.Link(s.link()).Loss; loss > 0 {
			passes := new(big.Rat).Sub(hundred, decimal.Rat(loss))
			arrives.Mul(arrives, passes.Quo(passes, hundred))
		}
	}
	return arrives.Sub(hundred, arrives)
}
