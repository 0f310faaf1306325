package problem

import (
	"math"
	"math/big"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
)

// Losses add up as −ln(1 − loss). The searches round each link's share down and
// the limit up, so they miss no path, and lossFits has the last word.
const (
	lossScale  = 1 << 40
	lossMargin = 1e-9 // relative; far above any rounding error
)

// lossLog returns a number near −ln(1 − percent/100), below it for side −1 and above it for side +1.
func lossLog(percent, side float64) float64 {
	return -math.Log1p(-min(1, percent/100*(1+side*lossMargin))) * (1 + side*lossMargin)
}

func lossUnits(percent float64) int64 { return int64(lossLog(percent, -1) * lossScale) }

func lossLimit(percent float64) int64 {
	return int64(min(lossLog(percent, +1)*lossScale, graph.Inf/2)) + 1
}

// lossFits reports, exactly, whether a path loses at most so many percent.
func (p *Problem) lossFits(arcs []int32, percent float64) bool {
	var below, above float64
	for _, a := range arcs {
		loss := p.G.Loss[p.G.Link[a]]
		below, above = below+lossLog(loss, -1), above+lossLog(loss, +1)
	}
	if above <= lossLog(percent, -1) || below > lossLog(percent, +1) {
		return above <= lossLog(percent, -1)
	}
	kept := big.NewRat(1, 1)
	for _, a := range arcs {
		kept.Mul(kept, survival(p.G.Loss[p.G.Link[a]]))
	}
	p.Work += int64(100 * len(arcs))
	return kept.Cmp(survival(percent)) >= 0
}

func survival(percent float64) *big.Rat {
	share := new(big.Rat).Quo(decimal.Rat(percent), big.NewRat(100, 1))
	return share.Sub(big.NewRat(1, 1), share)
}
