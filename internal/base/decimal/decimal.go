// Package decimal treats a float64 as the shortest decimal that names it, so
// that 0.1 is one tenth, and converts such numbers to and from whole units.
package decimal

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// MaxPlaces is the most decimal places that Places reports.
const MaxPlaces = 9

// MaxUnits is the largest count of units that survives a trip through a
// float64 and its decimal text, whatever the number of places.
const MaxUnits = 1_000_000_000_000_000

// Places returns how many decimal places v has, at most MaxPlaces. Noise in
// the sixteenth digit, as in 0.30000000000000004, does not count.
func Places(v float64) int {
	for places := range MaxPlaces {
		scaled := v * math.Pow10(places)
		if math.Abs(scaled-math.Round(scaled)) <= math.Abs(scaled)*4e-16 {
			return places
		}
	}
	return MaxPlaces
}

// Units returns v in units of 10^-places, rounded to the nearest.
func Units(v float64, places int) int64 {
	return int64(math.Round(v * math.Pow10(places)))
}

// Value is the inverse of Units.
func Value(units int64, places int) float64 {
	return float64(units) / math.Pow10(places)
}

// Format writes v without an exponent and without trailing zeros.
func Format(v float64) string {
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// Rat returns the decimal that the finite number v stands for, exactly.
func Rat(v float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

// Parse reads a finite decimal number, with an optional exponent, and
// multiplies it by 10^shift without a second rounding.
func Parse(text string, shift int) (float64, bool) {
	if v, ok := parseShort(text, shift); ok {
		return v, true
	}
	for i := range len(text) {
		if c := text[i]; (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	if shift != 0 {
		if at := strings.IndexAny(text, "eE"); at >= 0 {
			exponent, err := strconv.ParseInt(text[at+1:], 10, 16)
			if err != nil {
				return 0, false
			}
			text, shift = text[:at], shift+int(exponent)
		}
		text += "e" + strconv.Itoa(shift)
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil
}

// parseShort reads up to 15 digits with at most a point. They and the power of
// ten are exact in a float64, so the one operation rounds as ParseFloat does.
func parseShort(text string, shift int) (float64, bool) {
	const exactDigits, exactPower = 15, 22
	if len(text) > exactDigits {
		return 0, false
	}
	whole, digits, point := int64(0), 0, -1
	for i := range len(text) {
		switch c := text[i]; {
		case c-'0' <= 9:
			whole, digits = whole*10+int64(c-'0'), digits+1
		case c == '.' && point < 0:
			point, shift = i, shift-(len(text)-1-i)
		default:
			return 0, false
		}
	}
	if shift < 0 {
		return float64(whole) / math.Pow10(-shift), digits > 0 && -shift <= exactPower
	}
	return float64(whole) * math.Pow10(shift), digits > 0 && shift <= exactPower
}
