package video

import (
	"math"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// stream applies the thesis's model to one path, beside the other stream's.
func (s *session) stream(path, other []int32) plan.Stream {
	g, d := s.g, &s.demand
	rate := d.Rate
	for _, a := range path {
		rate = min(rate, g.Capacity[a])
		if i := slices.IndexFunc(other, func(b int32) bool { return g.Link[b] == g.Link[a] }); i >= 0 {
			rate = min(rate, max(g.Capacity[a], g.Capacity[other[i]])/streams)
		}
	}
	lost, late := s.lostAndLate(path)
	return plan.Stream{
		Distortion: d.Alpha.Or(1)*(either(lost, late)+(1-rate/d.Rate)) + d.Beta.Or(0),
		Loss:       100 * lost, Late: 100 * late, Rate: rate,
	}
}

// missed returns the share of packets that a path loses or delivers late.
func (s *session) missed(path []int32) float64 { return either(s.lostAndLate(path)) }

func (s *session) lostAndLate(path []int32) (lost, late float64) {
	means := make([]float64, 0, len(path))
	for _, a := range path {
		lost = either(lost, s.loss(a))
		if s.g.Delay[a] > 0 {
			means = append(means, float64(s.g.Delay[a]))
		}
	}
	return lost, lateness(means, float64(s.deadline))
}

// either returns the chance of at least one of two independent events.
func either(p, q float64) float64 { return p + q*(1-p) }

// lateness returns the chance that independent exponential delays with these
// means, which are above 0, add up to more than the deadline.
//
// The closed form divides by differences of means, so close means ruin it. This
// takes the exponential of the chain's generator instead, by a series for a
// short time and then by squaring. No step subtracts, so equal means do no harm.
func lateness(means []float64, deadline float64) float64 {
	if len(means) == 0 || neverLate(means, deadline) {
		return 0
	}
	least, elapsed, repeats := slices.Min(means), deadline, 1
	for elapsed > least {
		elapsed, repeats = elapsed/2, repeats*2
	}
	m := shortStep(means, least, elapsed)
	for repeats > len(means) { // Below that, products with one row are cheaper.
		elapsed, repeats = elapsed*2, repeats/2
		for i, row := range m {
			m[i] = m.times(row, i)
			m[i][i] = math.Exp(-elapsed / means[i]) // Squaring would double its error each time.
		}
	}
	on := m[0]
	for range repeats - 1 {
		on = m.times(on, 0)
	}
	var late float64
	for _, p := range on {
		late += p
	}
	return min(late, 1)
}

// neverLate reports whether Chernoff's bound puts lateness below what a float64 can add to 1.
func neverLate(means []float64, deadline float64) bool {
	theta := 1 / (2 * slices.Max(means))
	logBound := -theta * deadline
	for _, mean := range means {
		logBound -= math.Log1p(-theta * mean)
	}
	return logBound < -40
}

// A chain gives the chance that a packet on link i is on link j some time later. It is upper triangular.
type chain [][]float64

// shortStep returns the chain for a time no longer than the least mean.
func shortStep(means []float64, least, elapsed float64) chain {
	const terms = 20
	m, y := make(chain, len(means)), elapsed/least
	for i := range m {
		m[i] = make([]float64, len(means))
		// term[j] is the chance of being on link i+j after exactly n ticks, times the chance of n ticks.
		term := [terms + 1]float64{math.Exp(-y)}
		for n := range terms {
			for j := min(n, len(means)-1-i); j >= 0; j-- {
				m[i][i+j] += term[j]
				onward, factor := least/means[i+j], y/float64(n+1)
				term[j+1] += term[j] * onward * factor
				term[j] *= (1 - onward) * factor
			}
		}
	}
	return m
}

// times multiplies a row that is 0 before first by the chain. It reads no earlier row.
func (m chain) times(row []float64, first int) []float64 {
	product := make([]float64, len(row))
	for k := first; k < len(row); k++ {
		if p := row[k]; p > negligible {
			for j := k; j < len(row); j++ {
				product[j] += p * m[k][j]
			}
		}
	}
	return product
}

// negligible is a chance too small to matter. Dropping it keeps a long chain sparse.
const negligible = 1e-40

// psnr returns the peak signal-to-noise ratio of 8-bit frames with this mean squared error.
func psnr(meanSquaredError float64) float64 {
	const peak = 255
	return 20*math.Log10(peak) - 10*math.Log10(meanSquaredError)
}
