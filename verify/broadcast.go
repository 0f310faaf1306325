package verify

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/check/earshot"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// energySlack is the share by which energies may differ: radii are square roots,
// so a broadcast is checked to within rounding.
const energySlack = 1e-9

// broadcastPlan follows the message from the source through the transmissions.
func (c *Checker) broadcastPlan(p *plan.Plan) {
	if len(p.Results) != 1 {
		c.fault(nil, Broken, "a broadcast has one result, but the plan has %d", len(p.Results))
		return
	}
	r, o := &p.Results[0], &p.Options.BroadcastOptions
	switch {
	case r.Status == plan.Unknown && len(r.Transmissions) == 0:
		return
	case r.Status.Met() != (len(r.Unreached) == 0) || !r.Status.Met() && r.Status != plan.Infeasible:
		c.fault(r, Status, "it is marked %s, and lists %s as out of reach", r.Status, words.Count(len(r.Unreached), "node"))
	case r.Status.Met():
		c.checkLowerBound(r)
	}
	air, err := earshot.New(c.net)
	if err != nil {
		c.fault(r, Broken, "%v", err)
		return
	}
	source, known := c.radioNode(r, cmp.Or(o.Source, c.net.NodeID(0)), "the source")
	radii := c.checkTransmissions(r, o, air)
	if known {
		c.checkReach(r, o, air, source, radii)
	}
	c.checkEnergy(r, o)
}

func (c *Checker) radioNode(r *plan.Result, id, role string) (int, bool) {
	i, ok := c.net.NodeIndex(id)
	if !ok {
		c.fault(r, Broken, "%s %q is not in the network", role, id)
	}
	return i, ok
}

// checkTransmissions returns the radius of each node, which is -Inf if it is silent.
func (c *Checker) checkTransmissions(r *plan.Result, o *plan.BroadcastOptions, air *earshot.Map) []float64 {
	radii := slices.Repeat([]float64{math.Inf(-1)}, c.net.NumNodes())
	for _, t := range r.Transmissions {
		u, known := c.radioNode(r, t.Node, "the sender")
		switch {
		case !known:
			continue
		case !(t.Radius >= 0) || math.IsInf(t.Radius, 0):
			c.fault(r, Broken, "the radius of %s is %v", t.Node, t.Radius)
			continue
		case radii[u] >= 0:
			c.fault(r, Broken, "%s sends twice", t.Node)
		case t.Radius > o.Range.Or(t.Radius):
			c.fault(r, Bound, "%s sends to %s m, past the range of %s m", t.Node, decimal.Format(t.Radius), decimal.Format(o.Range.Or(0)))
		}
		radii[u] = max(radii[u], t.Radius)
		for _, id := range t.Feeds {
			if v, ok := c.net.NodeIndex(id); !ok || air.Distance(u, v) > t.Radius+air.Slack {
				c.fault(r, Figure, "%s is said to feed %s, which is not within its radius", t.Node, id)
			}
		}
	}
	return radii
}

// checkReach checks that every target gets the message, except those that are said
// to be out of reach, and that those are.
func (c *Checker) checkReach(r *plan.Result, o *plan.BroadcastOptions, air *earshot.Map, source int, radii []float64) {
	wanted := slices.Repeat([]bool{len(o.Targets) == 0}, c.net.NumNodes())
	for _, id := range o.Targets {
		if v, ok := c.radioNode(r, id, "the target"); ok {
			wanted[v] = true
		}
	}
	if len(r.Unreached) > 0 {
		within := air.Flood(source, func(int) float64 { return o.Range.Or(math.Inf(1)) - air.Slack })
		for _, id := range r.Unreached {
			if v, ok := c.net.NodeIndex(id); ok && wanted[v] && !within[v] {
				wanted[v] = false
			} else {
				c.fault(r, Reason, "%s is listed as a target that is out of reach, but it is not one", id)
			}
		}
	}
	var missed []string
	for v, has := range air.Flood(source, func(u int) float64 { return radii[u] + air.Slack }) {
		if wanted[v] && !has {
			missed = append(missed, c.net.NodeID(v))
		}
	}
	if len(missed) > 0 {
		who := missed[0]
		if len(missed) > 1 {
			who += " and " + strconv.Itoa(len(missed)-1) + " more"
		}
		c.fault(r, Broken, "the message does not reach %s", who).Nodes = missed
	}
}

// checkEnergy checks the stated energies and the lifetime.
func (c *Checker) checkEnergy(r *plan.Result, o *plan.BroadcastOptions) {
	total, life, lifeOfFirst := 0.0, math.Inf(1), math.Inf(1)
	for _, t := range r.Transmissions {
		energy := math.Pow(t.Radius, cmp.Or(o.Alpha, 2)) + o.Overhead
		total += energy
		if t.Energy != 0 && !nearly(t.Energy, energy) {
			c.fault(r, Figure, "the energy of %s is given as %v, but it is %v", t.Node, t.Energy, energy)
		}
		if u, ok := c.net.NodeIndex(t.Node); ok && energy > 0 {
			lasts := c.net.Node(u).Battery.Or(o.Battery.Or(math.Inf(1))) / energy
			life = min(life, lasts)
			if t.Node == r.FirstEmpty {
				lifeOfFirst = lasts
			}
		}
	}
	if r.Status.Met() && !nearly(r.Cost, total) {
		c.fault(r, Figure, "the cost is given as %v, but the transmissions cost %v", r.Cost, total)
	} else if !nearly(r.Energy.Or(total), total) {
		c.fault(r, Figure, "the energy is given as %v, but the transmissions cost %v", r.Energy.Or(0), total)
	}
	if bound := r.EnergyLowerBound.Or(0); !(bound >= 0 && bound <= total*(1+energySlack)) {
		c.fault(r, Figure, "the lower bound on the energy is %v, but the transmissions cost %v", bound, total)
	}
	if stated, ok := r.Lifetime.Get(); ok && !nearly(stated, life) {
		c.fault(r, Figure, "the lifetime is given as %v, but it is %v", stated, life)
	} else if r.FirstEmpty != "" && !nearly(lifeOfFirst, life) {
		c.fault(r, Figure, "the battery of %s is not the first to be empty", r.FirstEmpty)
	}
}

func nearly(a, b float64) bool {
	return math.Abs(a-b) <= energySlack*min(math.Abs(a), math.Abs(b))
}

// simulatePlan checks only that an experiment's figures agree with each other. To
// check the figures themselves, run it again with the same options.
func (c *Checker) simulatePlan(p *plan.Plan) {
	ordered := func(low network.Optional[float64], mean float64, high network.Optional[float64]) bool {
		return slices.IsSorted([]float64{0, low.Or(mean), mean, high.Or(mean), 100 * (1 + energySlack)})
	}
	for i := range p.Results {
		r := &p.Results[i]
		if !ordered(r.EERLow, r.EER.Or(-1), r.EERHigh) {
			c.fault(r, Figure, "the energy ratio of %s at density %v is no percentage within its interval", r.Method, r.Density)
		}
		if d := r.Delivery; d != nil && !ordered(d.ReachedLow, d.Reached, d.ReachedHigh) {
			c.fault(r, Figure, "the share reached by %s at density %v is no percentage within its interval", r.Method, r.Density)
		}
	}
}
