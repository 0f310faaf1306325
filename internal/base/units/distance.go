package units

import (
	"fmt"
	"math"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
)

// KmPer returns the kilometres in one of a unit of length. No unit means km.
func KmPer(unit string) (km float64, ok bool) {
	switch strings.ToLower(unit) {
	case "", "km", "kms", "kilometre", "kilometer", "kilometres", "kilometers":
		return 1, true
	case "m", "metre", "meter", "metres", "meters":
		return 0.001, true
	case "mi", "mile", "miles":
		return 1.609344, true
	case "ft", "foot", "feet":
		return 0.0003048, true
	}
	return 0, false
}

// ParseDistance reads a distance in metres, or in the unit that follows it. It keeps micrometres.
func ParseDistance(text string) (float64, error) {
	const farthest = 1e9
	number, unit := split(text)
	km, known := KmPer(unit)
	metres, ok := decimal.Parse(number, 0)
	if !ok || !known {
		return 0, fmt.Errorf("%q is not a distance; write metres, or a number with a unit such as 25m or 1.5km", text)
	}
	if unit != "" {
		metres = math.Round(metres*km*1e9) / 1e6
	}
	if metres > farthest {
		return 0, fmt.Errorf("%q is too large; a distance is at most a million km", text)
	}
	return metres, notNegative(text, metres)
}
