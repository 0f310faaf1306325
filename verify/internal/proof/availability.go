package proof

import (
	"math/big"

	"github.com/routeproof/routeproof/internal/check/odds"
	"github.com/routeproof/routeproof/network"
)

// wholeRisk is the risk of an element that is never up. A path whose risks add up
// to y·wholeRisk is down for at least y/(1+y) of the time, since 1−q ≤ 1/(1+q).
const wholeRisk = 10_000_000_000

// riskOf returns the share of the time that something is down, split among so many and rounded down.
func riskOf(availability network.Optional[float64], among int) uint64 {
	down := minus(1, fraction(availability.Or(100)))
	down.Mul(down, big.NewRat(wholeRisk, int64(among)))
	return new(big.Int).Quo(down.Num(), down.Denom()).Uint64()
}

// risksTo returns, by arc, the risk of its link and of the node that it enters, unless that is the target.
func (c *Checker) risksTo(target int32) []uint64 {
	if c.linkRisk == nil {
		ofGroup := make([]uint64, len(c.inRisk))
		for name, number := range c.riskNumbers {
			ofGroup[number] = riskOf(c.net.GroupAvailability(name), len(c.inRisk[number]))
		}
		for i, l := range c.net.Links() {
			c.linkRisk = append(c.linkRisk, riskOf(l.Availability, 1)+total(ofGroup, c.risks[i]))
		}
		for i, n := range c.net.Nodes() {
			c.nodeRisk = append(c.nodeRisk, riskOf(n.Availability, 1)+total(ofGroup, c.nodeRisks[i]))
		}
	}
	risks := make([]uint64, len(c.head))
	for a, head := range c.head {
		if risks[a] = c.linkRisk[a/2]; head != target {
			risks[a] += c.nodeRisk[head]
		}
	}
	c.words += len(risks)
	return risks
}

// boundRisk adds the sum of risks to the rules. A path that is its service alone must also reach the availability.
func (q *question) boundRisk(r *rules, least float64, only bool) {
	risk := sum{byArc: q.risksTo(r.to), most: endless - 1}
	if only {
		r.minAvailability = least
		most := minus(1, fraction(least))
		most.Quo(most.Mul(most, big.NewRat(wholeRisk, 1)), fraction(least))
		if units := new(big.Int).Quo(most.Num(), most.Denom()); units.BitLen() < 53 {
			risk.most = units.Uint64()
		}
	}
	r.riskSum, r.sums = len(r.sums), append(r.sums, risk)
}

// reaches reports whether one of some whole paths is up for a percentage of the time.
func (q *question) reaches(percent float64, paths ...[]arc) bool {
	if q.odds == nil {
		q.odds = odds.NewService(q.net)
	}
	q.odds.Reset()
	for _, path := range paths {
		q.odds.StartPath()
		for hop, a := range path {
			if q.odds.AddLink(int(a / 2)); hop > 0 {
				q.odds.AddNode(int(q.tail(a)))
			}
		}
	}
	reaches, steps := q.odds.Reaches(percent)
	q.work += steps
	return reaches
}

// tooRisky reports whether the least risks of a case rule out the availability. Sharing
// only makes paths likelier to be down together (Harris, 1960), so the product is a floor.
func (q *question) tooRisky(slots []slot) bool {
	if q.minAvailability == 0 {
		return false
	}
	down := big.NewRat(1, 1)
	for _, s := range slots {
		down.Mul(down, big.NewRat(int64(s.leastRisk), int64(s.leastRisk+wholeRisk)))
	}
	q.work += 200 * len(slots)
	return down.Cmp(minus(1, fraction(q.minAvailability))) > 0
}
