package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/plan"
)

// number writes v without an exponent, and without the noise that sums of floats gather.
func number(v float64) string {
	const exactDigits = 15
	clean, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', exactDigits, 64), 64)
	return decimal.Format(clean)
}

// rounded writes v to at most that many decimal places.
func rounded(v float64, places int) figure {
	scale := math.Pow10(places)
	return figure(number(math.Round(v*scale) / scale))
}

// millis writes a delay to the microsecond, as "4.250 ms".
func millis(d time.Duration) string { return string(appendMillis(nil, d)) + " ms" }

// appendMillis appends what millis returns, without the unit.
func appendMillis(out []byte, d time.Duration) []byte {
	micros := d.Microseconds()
	if micros < 0 {
		out, micros = append(out, '-'), -micros
	}
	out = strconv.AppendInt(out, micros/1000, 10)
	return append(out, '.', byte('0'+micros/100%10), byte('0'+micros/10%10), byte('0'+micros%10))
}

// percent writes a share of 1, as "12.5%".
func percent(share float64) figure { return figure(strconv.FormatFloat(100*share, 'f', 1, 64) + "%") }

// seconds writes a running time to three digits, in the unit that suits it.
func seconds(s float64) figure {
	unit := "s"
	for _, smaller := range []string{"ms", "µs"} {
		if s < 1 {
			s, unit = s*1e3, smaller
		}
	}
	places := 2
	for limit := 10.0; s >= limit && places > 0; limit *= 10 {
		places--
	}
	return figure(strconv.FormatFloat(s, 'f', places, 64) + " " + unit)
}

// count writes "1 link" or "3 links".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// proof says what is known about an answer's value beside the best there is,
// as "optimal: nothing better exists" or "feasible: at most 1.2% above the best (lower bound 83)".
func proof(status plan.Status, value, lowerBound float64) string {
	switch {
	case status == plan.Optimal:
		return "optimal: nothing better exists"
	case status == plan.Feasible && lowerBound > 0:
		gap := math.Ceil(1000*(value-lowerBound)/lowerBound) / 1000
		return fmt.Sprintf("feasible: at most %s above the best (lower bound %s)", percent(gap), number(lowerBound))
	case status == plan.Feasible:
		return "feasible: something better may exist"
	}
	return string(status)
}

// statusCounts writes a summary's counts, as "38 optimal, 2 infeasible".
func statusCounts(s *plan.Summary) string {
	var parts []string
	for _, status := range []plan.Status{plan.Optimal, plan.Feasible, plan.Relaxed, plan.Infeasible, plan.Unknown, plan.Rejected, plan.Invalid} {
		if n := s.Statuses[status]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, status))
		}
	}
	return strings.Join(parts, ", ")
}

// printable replaces control characters, so that a name from a file cannot
// break a line or steer the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || r == '\r':
			return ' '
		case unicode.IsControl(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// printableLines is printable for text whose line breaks are meant.
func printableLines(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i := range lines {
		lines[i] = printable(lines[i])
	}
	return strings.Join(lines, "\n")
}
