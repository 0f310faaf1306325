package enumerate

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
)

func TestALooseSkewRaisesNoBound(t *testing.T) {
	for s := (skewBound{maxSkew: 1e15, slots: 2, rate: 1}); s.rate < 1e15; s.rate *= 3 {
		if own, rest := s.raise(&level{}, branch.Totals{Weight: 5, Delay: 2}, 3, 7, 9, nil); own != 7 || rest != 9 {
			t.Fatalf("at the rate %d, the bounds 7 and 9 became %d and %d", s.rate, own, rest)
		}
	}
}
