package verify

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// videoStreams is the number of paths of a video session.
const videoStreams = 2

// chanceNoise is how far a stated share of packets may be from the one worked out here.
const chanceNoise = 1e-8

func (c *Checker) videoPlan(p *plan.Plan) {
	objective := p.Options.Objective
	if objective != "" && objective != plan.ObjectiveSum && objective != plan.ObjectiveMax {
		c.fault(nil, Broken, "%q is not an objective for video", objective)
	}
	var sum, count float64
	for i := range p.Results {
		r := &p.Results[i]
		c.checkFields(r, videoFields)
		switch r.Status {
		case plan.Optimal, plan.Feasible:
			c.checkSession(r, objective == plan.ObjectiveMax)
			c.checkLowerBound(r)
			sum, count = sum+r.Distortion.Or(0), count+1
		case plan.Infeasible, plan.Unknown, plan.Invalid:
			if r.Status == plan.Infeasible && len(r.Paths) == 0 && r.Reason != nil && r.Reason.Code == plan.ReasonLimits && len(r.Reason.Links) > 0 {
				c.checkNoRoom(r)
			} else {
				c.checkUnanswered(r)
			}
		default:
			c.fault(r, Status, "%q is not a status of a video session", r.Status)
		}
	}
	if mean, stated := p.Summary.MeanDistortion.Get(); stated {
		c.checkFigure(nil, "the mean distortion", mean, sum/count, mean*chanceNoise)
	}
}

// checkNoRoom checks that the links of a reason part the session's ends, and cannot carry both streams.
func (c *Checker) checkNoRoom(r *plan.Result) {
	cut := plan.Elements{Links: r.Reason.Links}
	from, known := c.net.NodeIndex(r.From)
	if _, knownToo := c.net.NodeIndex(r.To); !known || !knownToo || c.joined(r, &cut) {
		c.fault(r, Reason, "the cut does not block: a path avoids %s", describe(&cut)).Elements = cut
		return
	}
	var crossing []step
	near, stamp := []int32{int32(from)}, c.nextStamp()
	c.nodes[from].mark = stamp
	for i := 0; i < len(near); i++ {
		for _, s := range c.leaving(near[i]) {
			switch next := c.head(s); {
			case !c.allows(r, s):
			case c.inCut(r, s, &cut):
				crossing = append(crossing, s)
			case c.nodes[next].mark != stamp:
				near, c.nodes[next].mark = append(near, next), stamp
			}
		}
	}
	room := 0
	for _, s := range crossing {
		switch capacity := c.stepCapacity(s); {
		case c.nodes[c.head(s)].mark == stamp || capacity < r.Demand.Rate || c.net.Link(s.link()).Loss >= 100:
		case capacity < videoStreams*r.Demand.Rate || r.Demand.Disjoint != 0:
			room++
		default:
			room += videoStreams
		}
	}
	if room >= videoStreams {
		c.fault(r, Reason, "the cut does not block: both streams can pass %s", describe(&cut)).Elements = cut
	}
}

func (c *Checker) checkSession(r *plan.Result, worstCounts bool) {
	d := &r.Demand
	if !(d.Rate > 0) || d.Deadline.Or(0) <= 0 {
		c.fault(r, Broken, "the session lacks a rate or a deadline")
		return
	}
	if len(r.Paths) != videoStreams || len(r.Streams) != videoStreams {
		c.fault(r, Broken, "it has %s and %s, but a video has 2 of each", words.Count(len(r.Paths), "path"), words.Count(len(r.Streams), "stream"))
		return
	}
	routes, ok := c.walkAll(r)
	if !ok {
		return
	}
	bounded := *r
	bounded.Demand.MaxDelay = network.Some(d.MaxDelay.Or(duration(int64(float64(d.Deadline.Or(0).Microseconds()) / math.Log(100)))))
	c.checkBounds(&bounded, routes)
	if d.Disjoint != 0 {
		c.checkDisjoint(r, routes)
	}
	var shared []string
	for _, id := range r.Paths[0].Links {
		if slices.Contains(r.Paths[1].Links, id) {
			shared = append(shared, id)
		}
	}
	if !slices.Equal(shared, r.SharedLinks) {
		c.fault(r, Figure, "the shared links are given as %q, but are %q", r.SharedLinks, shared)
	}
	for i := range routes {
		c.checkExclusions(r, &routes[i], d.Bandwidth)
		c.checkStream(r, &routes[i], &routes[1-i])
	}
	c.checkSessionFigures(r, worstCounts)
}

// checkSessionFigures checks what follows from the distortions of the two streams.
func (c *Checker) checkSessionFigures(r *plan.Result, worstCounts bool) {
	const noise, peak = 1e-12, 255
	a, b := r.Streams[0].Distortion, r.Streams[1].Distortion
	cost := a + b
	if worstCounts {
		cost = max(a, b)
	}
	c.checkFigure(r, "the distortion", r.Distortion.Or(math.NaN()), a+b, (a+b)*noise)
	c.checkFigure(r, "the cost", r.Cost, cost, cost*noise)
	if decibels, stated := r.PSNR.Get(); stated {
		c.checkFigure(r, "the PSNR", decibels, 10*(math.Log10(peak*peak)-math.Log10((a+b)/videoStreams)), chanceNoise)
	}
}

func (c *Checker) checkStream(r *plan.Result, p, other *route) {
	d, stated := &r.Demand, r.Streams[p.index]
	rate, kept := d.Rate, 1.0
	var means []float64
	for _, s := range p.steps {
		room := c.stepCapacity(s)
		for _, t := range other.steps {
			if t.link() == s.link() {
				room = min(room, max(room, c.stepCapacity(t))/videoStreams)
			}
		}
		if room < d.Rate {
			id := c.net.LinkID(s.link())
			c.fault(r, Capacity, "link %q gives stream %d a rate of %s, but it needs %s", id, p.index+1, decimal.Format(room), decimal.Format(d.Rate)).Links = []string{id}
		}
		rate, kept = min(rate, room), kept*(1-c.net.Link(s.link()).Loss/100)
		means = append(means, millis(c.weight(s, network.MinDelay)))
	}
	onTime, alpha := chanceWithin(means, millis(d.Deadline.Or(0).Microseconds())), d.Alpha.Or(1)
	distortion := alpha*(1-onTime*kept+1-rate/d.Rate) + d.Beta.Or(0)
	name := [...]string{"stream 1's ", "stream 2's "}[p.index]
	c.checkFigure(r, name+"rate", stated.Rate, rate, 0)
	c.checkFigure(r, name+"loss", stated.Loss, 100*(1-kept), 100*chanceNoise)
	c.checkFigure(r, name+"share of late packets", stated.Late, 100*(1-onTime), 100*chanceNoise)
	c.checkFigure(r, name+"distortion", stated.Distortion, distortion, (alpha+distortion)*chanceNoise)
}

func (v *view) stepCapacity(s step) float64 {
	l := v.net.Link(s.link())
	if s.back() {
		l = l.Reversed()
	}
	return l.Capacity.Or(math.Inf(1))
}

func (c *Checker) checkFigure(r *plan.Result, name string, stated, actual, noise float64) {
	if !(math.Abs(stated-actual) <= noise) {
		c.fault(r, Figure, "%s is given as %.9g, but is %.9g", name, stated, actual)
	}
}

// chanceWithin returns the chance that independent exponential delays with these
// means add up to at most t, to about 10^-10.
//
// It inverts the Laplace transform of their distribution numerically, by Abate
// and Whitt's Euler method: an alternating series whose last partial sums are averaged.
func chanceWithin(means []float64, t float64) float64 {
	const damping, averaged = 24, 20
	terms := 50 + int(6*math.Sqrt(float64(len(means)))) // Many links make the distribution steep.
	sums, sum, sign := make([]float64, 0, terms), 0.0, 1.0
	for k := range terms {
		s := complex(damping/2, float64(k)*math.Pi)
		transform := 1 / s
		for _, mean := range means {
			transform /= 1 + s*complex(mean/t, 0)
		}
		if k == 0 {
			transform /= 2
		}
		sum, sign = sum+sign*real(transform), -sign
		sums = append(sums, sum)
	}
	for sums = sums[terms-averaged:]; len(sums) > 1; sums = sums[:len(sums)-1] {
		for i := range len(sums) - 1 {
			sums[i] = (sums[i] + sums[i+1]) / 2
		}
	}
	return min(max(math.Exp(damping/2)*sums[0], 0), 1)
}
