package units

import (
	"fmt"
	"strings"
	"unicode"
)

// HoursInYear is the length of a year of 365.25 days.
const HoursInYear = 8766

// HoursPer returns the hours in a unit of time between failures. No unit is hours.
func HoursPer(unit string) (float64, bool) {
	switch strings.ToLower(unit) {
	case "s", "sec", "second", "seconds":
		return 1.0 / 3600, true
	case "min", "mins", "minute", "minutes":
		return 1.0 / 60, true
	case "", "h", "hr", "hrs", "hour", "hours":
		return 1, true
	case "d", "day", "days":
		return 24, true
	case "w", "week", "weeks":
		return 7 * 24, true
	case "month", "months":
		return HoursInYear / 12.0, true
	case "y", "yr", "yrs", "year", "years":
		return HoursInYear, true
	}
	return 0, false
}

// ParseHours reads a time such as "12h", "30min" or "5 years", in hours, which a bare number is.
func ParseHours(text string) (float64, error) {
	text = strings.TrimSpace(text)
	number := strings.TrimRightFunc(text, unicode.IsLetter)
	v, err := ParseNumber(strings.TrimSpace(number))
	hours, known := HoursPer(text[len(number):])
	if err != nil || !known || v < 0 || v > 1e15 {
		return 0, fmt.Errorf("%q is not a time; write hours, or add a unit: min, h, d or years", text)
	}
	return v * hours, nil
}
