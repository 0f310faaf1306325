package proven

import (
	"math"
	"slices"
	"time"

	"github.com/routeproof/routeproof/network"
)

// A step sets a field. A bound is drawn a little above what the best path needs, so that it binds.
type step func(*row)

func often(s step) step {
	return func(r *row) {
		if r.chance(70) {
			s(r)
		}
	}
}

func oneOf(steps ...step) step { return func(r *row) { pick(r.dice, steps...)(r) } }
func count(paths ...int) step  { return func(r *row) { r.Paths = pick(r.dice, paths...) } }

func disjoint(modes ...network.Disjointness) step {
	return func(r *row) { r.Disjoint = pick(r.dice, modes...) }
}

const byLink, byNode, bySRLG = network.LinkDisjoint, network.NodeDisjoint, network.SRLGDisjoint

var (
	anyDisjoint = disjoint(byLink, byLink, byNode, byNode, bySRLG, byNode|bySRLG)
	limit       = oneOf(maxBackupDelay, maxTotalDelay, maxHops, maxLoss)
	exclusion   = oneOf(bandwidth, avoidNodes, avoidLinks, avoidSRLGs, avoidTags, needTags)
)

// above returns a value from least to most percent of a base.
func (r *row) above(base, least, most int) int { return base * r.between(least, most) / 100 }

func (r *row) delayBound(paths, least, most int) network.Optional[time.Duration] {
	return network.AtMost(time.Duration(r.above(paths*r.fastest.length, least, most)) * time.Microsecond)
}

func maxDelay(r *row)       { r.MaxDelay = r.delayBound(1, 90+15*r.Paths, 170+20*r.Paths) }
func maxBackupDelay(r *row) { r.MaxBackupDelay = r.delayBound(1, 120, 260) }
func maxTotalDelay(r *row)  { r.MaxTotalDelay = r.delayBound(r.Paths, 115, 190) }
func maxSkew(r *row)        { r.MaxSkew = r.delayBound(1, 0, 10) }

func maxHops(r *row) {
	fewest := r.shortest(func(network.Link) int { return 1 })
	r.MaxHops = network.AtMost(fewest.length + r.between(1, 4))
}

func maxLoss(r *row) {
	hundredths := r.shortest(func(l network.Link) int { return int(l.Loss * 100) }).length
	r.MaxLoss = network.AtMost(float64(r.above(hundredths+10, 130, 280)) / 100)
}

func maxLabels(r *row)     { r.MaxLabels = network.AtMost(r.between(2, 4)) }
func minimize(r *row)      { r.Minimize = pick(r.dice, network.MinDelay, network.MinHops) }
func shortestFirst(r *row) { r.ShortestFirst = true }
func fallback(r *row)      { r.Fallback = true }
func avoidTags(r *row)     { r.AvoidTags = []string{"leased"} }
func needTags(r *row)      { r.NeedTags = []string{"lit"} }
func avoidLinks(r *row)    { r.AvoidLinks = []string{pick(r.dice, r.fastest.links...)} }
func bandwidth(r *row)     { r.Bandwidth, r.BothWays = pick(r.dice, 40., 100), r.chance(50) }

func avoidNodes(r *row) {
	if inner := r.wander().inner; len(inner) > 0 {
		r.AvoidNodes = []string{pick(r.dice, inner...)}
	}
}

func avoidSRLGs(r *row) {
	for len(r.AvoidSRLGs) == 0 {
		r.AvoidSRLGs = slices.Clone(r.net.Link(r.IntN(r.net.NumLinks())).SRLGs)
	}
}

func keep(r *row) { r.Keep = r.wander().links }

// via names up to two nodes of a plausible path, sometimes against its order.
func via(r *row) {
	r.Via = r.wander().inner
	for most := r.between(1, 2); len(r.Via) > most; {
		i := r.IntN(len(r.Via))
		r.Via = slices.Delete(r.Via, i, i+1)
	}
	if r.chance(25) {
		slices.Reverse(r.Via)
	}
}

func minSeparation(r *row) {
	r.MinSeparation = network.Some(float64(r.between(300, 900)))
	r.EndRadius = network.Some(float64(r.between(1000, 2000)))
}

func anyTags(r *row) { r.AnyTags = []string{"lit", "dark"} }

func minDelay(r *row) {
	r.MinDelay = network.Some((r.MaxDelay.Or(0) * time.Duration(r.between(85, 99)) / 100).Truncate(time.Microsecond))
}

func maxSums(r *row) {
	least := r.shortest(func(l network.Link) int {
		jitter, _ := l.Number("jitter")
		return int(jitter)
	})
	r.MaxSums = []network.SumBound{{Column: "jitter", Most: float64(r.above(least.length, 120, 200))}}
}

// minAvailability is for a lone path, since that of several has no integer program.
func minAvailability(r *row) {
	hundredths := r.shortest(func(l network.Link) int { return 10001 - int(math.Round(l.Availability.Or(100)*100)) }).length
	r.MinAvailability = network.Some(float64(10000-r.above(hundredths, 110, 200)) / 100)
}

// lists turns the target into a list of it and the nodes numbered next to it, and often the source. It must be the last step.
func lists(r *row) {
	around := func(id string) (list []string) {
		first := min(r.node(id), r.net.NumNodes()-3)
		for i := range r.between(2, 3) {
			list = append(list, r.net.NodeID(first+i))
		}
		return list
	}
	if r.To, r.ToAny = "", around(r.To); r.chance(50) {
		r.From, r.FromAny = "", around(r.From)
	}
}
