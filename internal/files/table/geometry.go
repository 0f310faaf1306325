package table

import (
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
)

// parseLength reads a length with a sign, in units of 10^-shift km, which are also those of a bare number.
func parseLength(text string, shift int) (float64, bool) {
	end := strings.LastIndexAny(text, "0123456789.") + 1
	km, known := KmPer(text[end:])
	switch {
	case end == len(text):
		shift = 0
	case km < 1: // Moving the point keeps metres exact.
		km, shift = 1, shift-3
	}
	v, ok := decimal.Parse(text[:end], shift)
	return v * km, ok && known
}

// ParseKm reads a length in km, or in the unit that follows it.
func ParseKm(text string) (float64, error) {
	km, ok := parseLength(text, 0)
	if !ok || km < 0 {
		return 0, fmt.Errorf("%q is not a length; write kilometres, 0 or more, or a number with km, m or mi", text)
	}
	return km, nil
}

func parseMetres(text string) (float64, error) {
	metres, ok := parseLength(text, 3)
	if !ok {
		return 0, fmt.Errorf("%q is not a position; write a number such as -12.5", text)
	}
	return metres, nil
}

func parseDegrees(text string) (float64, error) {
	number := strings.TrimRight(text, "°NSEW ")
	v, ok := decimal.Parse(number, 0)
	if opposite := strings.ContainsAny(text[len(number):], "SW"); !ok || (opposite && v < 0) {
		return 0, fmt.Errorf("%q is not a coordinate; write decimal degrees such as -3.7", text)
	} else if opposite {
		v = -v
	}
	return v, nil
}
