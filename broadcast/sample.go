package broadcast

import (
	"math"

	"github.com/routeproof/routeproof/network"
)

// A sample sums up measurements.
type sample struct {
	count        int
	sum, squares float64
}

func (s *sample) add(v float64) { s.merge(sample{1, v, float64(v * v)}) }

func (s *sample) merge(other sample) {
	s.count, s.sum, s.squares = s.count+other.count, s.sum+other.sum, s.squares+other.squares
}

func (s *sample) mean() float64 { return s.sum / float64(s.count) }

// interval returns the 95 % confidence interval of the mean of percentages, by
// Student's t. One measurement has none.
func (s *sample) interval() (low, high network.Optional[float64]) {
	if s.count < 2 {
		return low, high
	}
	n, mean := float64(s.count), s.mean()
	variance := max(0, s.squares-float64(s.sum*mean)) / (n - 1)
	half := float64(studentT(s.count-1) * math.Sqrt(variance/n))
	return network.Some(max(0, mean-half)), network.Some(max(mean, min(100, mean+half)))
}

// studentT returns the 97.5th percentile of Student's t, to three decimals. Past
// the table it uses the Cornish-Fisher expansion around the normal percentile.
func studentT(freedom int) float64 {
	if few := [...]float64{12.706, 4.303, 3.182, 2.776, 2.571, 2.447}; freedom <= len(few) {
		return few[freedom-1]
	}
	n := float64(freedom)
	return 1.959964 + (2.372272+(2.822499+(2.555850+1.589534/n)/n)/n)/n
}
