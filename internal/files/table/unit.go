package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/routeproof/routeproof/internal/base/units"
)

func isCurrency(unit string) bool {
	const codes = " eur usd gbp chf jpy cny inr cad aud sek nok dkk pln czk brl nzd sgd hkd zar mxn aed huf ron krw us$ euro euros dollars kr zł "
	isSign := func(r rune) bool { return unicode.Is(unicode.Sc, r) }
	return unit != "" && (strings.TrimFunc(unit, isSign) == "" || strings.Contains(codes, " "+strings.ToLower(unit)+" "))
}

// isBytes knows "MB/s" and "MBps", which lower case would turn into bits, and "bytes".
func isBytes(unit string) bool {
	return strings.Contains(unit, "B/s") || strings.Contains(unit, "Bps") || strings.Contains(strings.ToLower(unit), "byte")
}

// isUnit reports whether a column of the kind can be in the unit.
func isUnit(kind Kind, unit string) (ok bool) {
	if unit == "" {
		return false
	}
	switch lower := strings.ToLower(unit); kind {
	case Delay:
		_, ok = units.DelayShift(strings.ReplaceAll(lower, "μ", "µ"))
	case Bandwidth:
		_, ok = units.BandwidthShift(lower)
	case Length, Position:
		_, ok = units.KmPer(lower)
	case Period:
		_, ok = units.HoursPer(lower)
	case Percent:
		ok = lower == "%" || lower == "pct" || lower == "percent"
	case Degrees:
		ok = lower == "°" || lower == "deg" || lower == "degrees"
	case Number:
		ok = isCurrency(unit)
	case Text, List, Labels, Count:
	}
	return ok
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("_-,;:()[]", r) })
}

// isScaled reports whether a factor stands before the unit, as in "x10 Gbps" or "0.1 ms".
func isScaled(remark, unit string) bool {
	parts := strings.Fields(strings.ToLower(remark))
	at := slices.Index(parts, unit)
	if at < 1 {
		return false
	}
	factor := strings.Trim(parts[at-1], "x×*")
	return factor != "" && factor != "1" && isDigit(factor[len(factor)-1])
}

// These faults of a header get a warning, and the reading goes on.
var (
	errOtherQuantity = errors.New("the column holds another quantity")
	errOtherPeriod   = errors.New("its unit is unknown; write min, h, d or years in the header")
	errOtherUnit     = errors.New("the column is in a unit of the user's own")
)

// headerUnit returns the unit of a column's bare numbers, given the remark that follows its name.
func headerUnit(column *Column, header, remark string) (string, error) {
	said := wordsOf(remark)
	if column.Unit != "" {
		return column.Unit, nil
	}
	if column.Kind == Bandwidth && isBytes(remark) {
		return "", fmt.Errorf("%q is in bytes, but bandwidths are in bits; multiply by 8 and write a unit such as Mbit/s", header)
	}
	for _, word := range said {
		if column.Kind == Number || !isUnit(column.Kind, word) {
			continue
		}
		if isScaled(remark, word) {
			return "", fmt.Errorf("%q counts in a multiple of its unit; multiply the values, and leave only the unit in the header", header)
		}
		return word, nil
	}
	said = slices.DeleteFunc(said, func(word string) bool {
		return slices.Contains([]string{"one", "two", "way", "round", "trip", "optional"}, word) || isRoundTrip(word)
	})
	switch {
	case len(said) == 0:
	case column.Kind == Number:
		return remark, nil
	case column.Kind == Percent:
		return "", errOtherQuantity
	case column.Kind == Bandwidth:
		return "", errOtherUnit
	case column.Kind == Delay:
		return "", fmt.Errorf("the unit of %q is unknown; write ns, us, ms or s in the header, or give --delay-unit", header)
	case column.Kind == Period:
		return "", errOtherPeriod
	case column.Kind == Length:
		return "", fmt.Errorf("the unit of %q is unknown; write km, m or mi in the header", header)
	}
	return "", nil
}
