package fibremap

import (
	"math"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

// A stated length counts if it is within these multiples of the drawn one. Slack and bends
// make a cable longer than its drawing, but a length beyond them is in another unit.
const leastStated, mostStated = 0.9, 2

// share returns a link for each piece. They divide by length whatever adds up along the cable.
func (p *pool) share(c *cable, pieces []piece) []draft.Link {
	reached := make([]float64, len(pieces)+1) // metres, at the start of each piece
	for i, part := range pieces {
		reached[i+1] = reached[i] + globe.Length(part.points)
	}
	total := reached[len(pieces)]
	if km, stated := c.Km.Get(); stated && !c.settled && total > 0 && (km*1000 < leastStated*total || km*1000 > mostStated*total) {
		c.Km = network.Optional[float64]{}
		p.odd.add(c)
	}
	links := make([]draft.Link, len(pieces))
	for i, part := range pieces {
		l := &links[i]
		*l = c.Link
		l.From, l.To, l.Geometry, l.Tags = part.from, part.to, part.points, slices.Clip(l.Tags)
		if len(pieces) > 1 && total > 0 {
			stretch{reached[i] / total, reached[i+1] / total}.divide(l)
		}
	}
	return links
}

// A stretch is part of a cable, between two shares of its length.
type stretch struct{ start, end float64 }

func (s stretch) divide(l *draft.Link) {
	for _, amount := range [...]*network.Optional[float64]{&l.Cost, &l.CostBack, &l.BuildCost, &l.Km, &l.IGP, &l.IGPBack} {
		if whole, ok := amount.Get(); ok {
			places := 3
			if amount != &l.Km && whole >= 100 { // A price is shared to the cent.
				places = 2
			}
			scale := math.Pow10(min(max(places, decimal.Places(whole)), 6))
			*amount = network.Some(s.of(whole*scale) / scale)
		}
	}
	for _, delay := range [...]*network.Optional[time.Duration]{&l.Delay, &l.DelayBack} {
		if whole, ok := delay.Get(); ok {
			*delay = network.Some(time.Duration(s.of(float64(whole)/float64(time.Microsecond))) * time.Microsecond)
		}
	}
	// The chances of getting through multiply.
	chance := func(percent float64) float64 { return 100 * math.Pow(percent/100, s.end-s.start) }
	if percent, ok := l.Availability.Get(); ok && percent <= 100 {
		l.Availability = network.Some(math.Floor(chance(percent)*1e9) / 1e9)
	}
	if l.Loss > 0 && l.Loss <= 100 {
		l.Loss = math.Ceil((100-chance(100-l.Loss))*1e9) / 1e9
	}
}

// of returns its part of so many units. The parts are whole, and add up.
func (s stretch) of(units float64) float64 {
	return math.Round(units*s.end) - math.Round(units*s.start)
}
