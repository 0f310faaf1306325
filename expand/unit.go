package expand

import (
	"fmt"
	"math"
	"math/big"

	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
)

// A unit is step × 10^-places. Prices, values and bandwidths each count in one, so that sums are exact.
type unit struct {
	places int
	step   int64
}

// unitOf returns the coarsest unit in which all the amounts are whole. Digits too fine for their total to stay exact are dropped.
func unitOf(what string, amounts []float64) (unit, error) {
	var u unit
	var total float64
	for _, amount := range amounts {
		total, u.places = total+amount, max(u.places, decimal.Places(amount))
	}
	if total > decimal.MaxUnits {
		return u, fmt.Errorf("the %s add up to more than 1e15 and would overflow; give them in a larger unit", what)
	}
	for total*math.Pow10(u.places) > decimal.MaxUnits {
		u.places--
	}
	for _, amount := range amounts {
		for rest := decimal.Units(amount, u.places); rest != 0; {
			u.step, rest = rest, u.step%rest
		}
	}
	u.step = max(u.step, 1)
	return u, nil
}

// count returns the units in one of the amounts from which the unit was made.
func (u unit) count(amount float64) int64 { return decimal.Units(amount, u.places) / u.step }

// within returns how many whole units a limit holds, up to graph.Inf.
func (u unit) within(limit float64) int64 {
	if limit*math.Pow10(u.places) > 2*decimal.MaxUnits {
		return graph.Inf
	}
	units := new(big.Rat).Mul(decimal.Rat(limit), big.NewRat(int64(math.Pow10(u.places)), u.step))
	return new(big.Int).Div(units.Num(), units.Denom()).Int64()
}

// amount turns units into the user's own numbers.
func (u unit) amount(units int64) float64 { return decimal.Value(units*u.step, u.places) }
