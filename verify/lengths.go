package verify

import (
	"math"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/plan"
)

// checkLengths checks the length and the round trip of a path that states them.
func (c *Checker) checkLengths(r *plan.Result, p *route) {
	stated := &r.Paths[p.index]
	roundTrip, timed := stated.RoundTrip.Get()
	if stated.Km == 0 && !timed {
		return
	}
	km, back := 0.0, p.delay
	measured, returns := true, true
	for _, s := range p.steps {
		l, way := c.link(s.link()), s&1
		km, measured = km+l.km, measured && l.km > 0
		back, returns = back-l.delay[way]+l.delay[1-way], returns && !l.directed
	}
	const millimetre = 1e-6
	switch {
	case stated.Km == 0:
	case !measured:
		c.fault(r, Figure, "the length of path %d is given, but one of its links has none", p.index+1)
	case math.Abs(stated.Km-km) > millimetre*max(1, km/1e6):
		c.fault(r, Figure, "the length of path %d is given as %s km, but is %.3f km", p.index+1, decimal.Format(stated.Km), km)
	}
	switch actual := duration(p.delay + back); {
	case !timed:
	case !returns:
		c.fault(r, Figure, "the round trip of path %d is given, but one of its links runs one way", p.index+1)
	case roundTrip != actual:
		c.fault(r, Figure, "the round trip of path %d is given as %s ms, but is %s ms", p.index+1, units.Millis(roundTrip), units.Millis(actual))
	}
}
