package words

import (
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
)

// Availability writes a percentage up to the third digit after its leading nines, as "99.99873 %".
// It never rounds up, so that a miss cannot look like a fit.
func Availability(percent float64) string {
	const digits = 3
	whole, rest, _ := strings.Cut(decimal.Format(percent), ".")
	kept := digits
	if whole == "99" {
		kept += len(rest) - len(strings.TrimLeft(rest, "9"))
	}
	return strings.TrimSuffix(whole+"."+strings.TrimRight(rest[:min(kept, len(rest))], "0"), ".") + " %"
}

// Downtime writes the minutes that something is down in a year, in the unit that suits them, as "52.6 min a year".
func Downtime(minutes float64) string {
	const hour, day = 60, 24 * 60
	value, unit := minutes, " min"
	switch {
	case minutes >= 3*day:
		value, unit = minutes/day, " days"
	case minutes >= 2*hour:
		value, unit = minutes/hour, " h"
	case minutes > 0 && minutes < 0.01/60:
		return "under 0.01 s a year"
	case minutes > 0 && minutes < 1:
		value, unit = minutes*60, " s"
	}
	places := 1
	if value < 10 {
		places = 2
	}
	return string(Rounded(value, places)) + unit + " a year"
}

// AvailabilityBeside is Availability for a figure that is held against a promise. Where
// cutting it short would make a fit look like a miss, it shows the promise's digits.
func AvailabilityBeside(percent, promised float64) string {
	text := Availability(percent)
	if shown, _ := decimal.Parse(strings.TrimSuffix(text, " %"), 0); shown < promised && promised <= percent {
		return decimal.Format(promised) + " %"
	}
	return text
}
