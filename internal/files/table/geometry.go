package table

import (
	"fmt"
	"math"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
)

// parseLength reads a length with a sign, in units of 10^-shift km, which are also those of a bare number.
func parseLength(text string, shift int) (float64, bool) {
	end := strings.LastIndexAny(text, "0123456789.") + 1
	km, known := units.KmPer(text[end:])
	switch {
	case end == len(text):
		shift = 0
	case km == 0.001: // Moving the point keeps metres exact.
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

// ParseMetres reads a length with a sign, in metres or in the unit that follows it.
func ParseMetres(text string) (float64, error) {
	metres, ok := parseLength(text, 3)
	if !ok {
		return 0, fmt.Errorf("%q is not a position; write a number such as -12.5", text)
	}
	return metres, nil
}

// parseDegrees reads decimal degrees, or degrees with minutes and perhaps seconds. N, S, E or W may stand at either end.
func parseDegrees(text string) (float64, error) {
	number := strings.Trim(text, "NSEWnsew ")
	letter := strings.ToUpper(strings.Replace(text, number, "", 1))
	parts := strings.FieldsFunc(strings.ReplaceAll(number, ",", "."), func(r rune) bool { return strings.ContainsRune(`°º˚'′’"″”: dms`, r) })
	negative, opposite := strings.HasPrefix(number, "-"), strings.ContainsAny(letter, "SW")
	ok := len(parts) >= 1 && len(parts) <= 3 && (!negative || !opposite)
	var v float64
	for i, part := range parts {
		n, isNumber := decimal.Parse(part, 0)
		ok = ok && isNumber && (i == 0 || (n >= 0 && n < 60)) && (i == len(parts)-1 || n == math.Trunc(n))
		v += math.Abs(n) / math.Pow(60, float64(i))
	}
	if !ok {
		return 0, fmt.Errorf(`%q is not a coordinate; write degrees such as -3.7 or 3°42'W`, text)
	}
	if len(parts) > 1 {
		v = math.Round(v*1e7) / 1e7 // a centimetre
	}
	if negative || opposite {
		v = -v
	}
	return v, nil
}
