// Package units reads and writes delays, bandwidths and the other values that
// people type into flags and cells.
package units

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/routeproof/routeproof/internal/base/decimal"
)

// MaxDelay is the longest delay that any value or sum may have.
const MaxDelay = decimal.MaxUnits * time.Microsecond

// split separates a number from the unit that follows it.
func split(text string) (number, unit string) {
	text = strings.TrimSpace(text)
	end := strings.LastIndexAny(text, "0123456789.") + 1
	return text[:end], strings.ToLower(strings.TrimFunc(text[end:], unicode.IsSpace))
}

// DelayShift returns the power of ten that turns the unit, given in lower
// case, into nanoseconds. No unit means milliseconds.
func DelayShift(unit string) (shift int, ok bool) {
	switch unit {
	case "ns", "nsec", "nanoseconds":
		return 0, true
	case "us", "µs", "μs", "usec", "µsec", "μsec", "microsecond", "microseconds":
		return 3, true
	case "", "ms", "msec", "millisecond", "milliseconds":
		return 6, true
	case "s", "sec", "second", "seconds":
		return 9, true
	}
	return 0, false
}

// ParseDelay reads a delay in milliseconds, or in the unit that follows it.
// It drops fractions of a nanosecond.
func ParseDelay(text string) (time.Duration, error) {
	number, unit := split(text)
	shift, known := DelayShift(unit)
	nanos, ok := decimal.Parse(number, shift)
	switch {
	case !ok || !known:
		return 0, fmt.Errorf("%q is not a delay; write milliseconds, or a number with a unit such as 800us or 4.5ms", text)
	case nanos < 0:
		return 0, fmt.Errorf("%q is negative; a delay is 0 or more", text)
	case nanos > float64(MaxDelay):
		return 0, fmt.Errorf("%q is too large; a delay is at most %s ms", text, Millis(MaxDelay))
	case nanos > decimal.MaxUnits: // A float64 no longer holds every nanosecond.
		return time.Duration(math.Round(nanos/1e3)) * time.Microsecond, nil
	}
	return time.Duration(nanos), nil
}

// Millis writes d in milliseconds, exactly and without a unit.
func Millis(d time.Duration) string { return string(AppendMillis(nil, d)) }

// AppendMillis appends what Millis returns.
func AppendMillis(out []byte, d time.Duration) []byte {
	if d < 0 {
		out, d = append(out, '-'), -d
	}
	out = strconv.AppendInt(out, int64(d/time.Millisecond), 10)
	rest := d % time.Millisecond
	if rest != 0 {
		out = append(out, '.')
	}
	for digit := time.Millisecond / 10; rest != 0; digit /= 10 {
		out = append(out, byte('0'+rest/digit))
		rest %= digit
	}
	return out
}

// BandwidthShift returns the power of ten that turns the unit, given in lower
// case, into Mbit/s. No unit leaves a number as it is.
func BandwidthShift(unit string) (shift int, ok bool) {
	if unit == "" {
		return 0, true
	}
	for _, suffix := range [...]string{
		"bit/s", "bits/s", "b/s", "bit/sec", "bits/sec", "b/sec", "bit/second", "bits/second", "bps", "bits", "bit", "be", "b", "e",
	} {
		if prefix, cut := strings.CutSuffix(unit, suffix); cut {
			if prefix == "" && len(suffix) > 2 {
				return -6, true
			}
			unit = prefix
			break
		}
	}
	for at, prefix := range [...]string{"kilo", "mega", "giga", "tera"} {
		if unit == prefix || unit == prefix[:1] {
			return 3*at - 3, true
		}
	}
	return 0, false
}

// ParseBandwidth reads a plain number, or converts one with a unit to Mbit/s.
func ParseBandwidth(text string) (float64, error) {
	number, unit := split(text)
	shift, known := BandwidthShift(unit)
	v, ok := decimal.Parse(number, shift)
	if !ok || !known {
		return 0, fmt.Errorf("%q is not a bandwidth; write a number, or one with a unit such as 400M or 10G", text)
	}
	return v, notNegative(text, v)
}

// ParseNumber reads a number that is 0 or more.
func ParseNumber(text string) (float64, error) {
	v, ok := decimal.Parse(strings.TrimSpace(text), 0)
	if !ok {
		return 0, fmt.Errorf("%q is not a number; write one such as 12 or 0.5", text)
	}
	return v, notNegative(text, v)
}

// ParsePercent reads a number from 0 to 100, with or without a percent sign.
func ParsePercent(text string) (float64, error) {
	v, err := ParseNumber(strings.TrimSuffix(strings.TrimSpace(text), "%"))
	if err == nil && v > 100 {
		err = fmt.Errorf("%q is above 100; write a percentage", text)
	}
	return v, err
}

// ParseCount reads a whole number that is 0 or more. It accepts 2.0, which is
// how some programs save a column of whole numbers.
func ParseCount(text string) (int, error) {
	v, err := ParseNumber(text)
	if err == nil && (v != math.Trunc(v) || v > math.MaxInt32) {
		return 0, fmt.Errorf("%q is not a whole number below 2^31", text)
	}
	return int(v), err
}

// ParseBool reads yes or no in the ways that spreadsheets write them.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "y", "t", "1", "1.0", "x", "on", "wahr", "vrai", "verdadero", "vero", "waar", "ja", "oui":
		return true, nil
	case "false", "no", "n", "f", "0", "0.0", "", "off", "falsch", "faux", "falso", "onwaar", "nein", "non":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}

func notNegative(text string, v float64) error {
	if v < 0 {
		return fmt.Errorf("%q is negative; write 0 or more", text)
	}
	return nil
}
