package words

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/routeproof/routeproof/internal/base/decimal"
)

// Number writes v without an exponent, and without the noise that sums of floats gather.
func Number(v float64) string {
	const exactDigits = 15
	clean, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', exactDigits, 64), 64)
	return decimal.Format(clean)
}

// Rounded writes v to at most that many decimal places.
func Rounded(v float64, places int) Figure {
	scale := math.Pow10(places)
	return Figure(Number(math.Round(v*scale) / scale))
}

// Millis writes a delay to the microsecond, as "4.250 ms".
func Millis(d time.Duration) string { return string(AppendMillis(nil, d)) + " ms" }

// AppendMillis appends what millis returns, without the unit.
func AppendMillis(out []byte, d time.Duration) []byte {
	micros := d.Microseconds()
	if micros < 0 {
		out, micros = append(out, '-'), -micros
	}
	out = strconv.AppendInt(out, micros/1000, 10)
	return append(out, '.', byte('0'+micros/100%10), byte('0'+micros/10%10), byte('0'+micros%10))
}

// Percent writes a share of 1, as "12.5%".
func Percent(share float64) Figure { return Figure(strconv.FormatFloat(100*share, 'f', 1, 64) + "%") }

// Seconds writes a running time to three digits, in the unit that suits it.
func Seconds(s float64) Figure {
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
	return Figure(strconv.FormatFloat(s, 'f', places, 64) + " " + unit)
}

// Printable replaces control characters, so that a name from a file cannot
// break a line or steer the terminal.
func Printable(text string) string {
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

// A Figure is a number that is already text, such as "12 %". A table aligns it to the right.
type Figure string

// DisplayWidth returns how many columns of a terminal the text takes.
func DisplayWidth(text string) int {
	for i := range len(text) {
		if text[i] > '~' {
			return uniseg.StringWidth(text)
		}
	}
	return len(text)
}

// Capital returns the text with its first letter in upper case.
func Capital(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}
