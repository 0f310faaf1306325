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
	"github.com/routeproof/routeproof/internal/base/units"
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

// The rest are for pictures, where figures do not stand in columns and need not be exact.

// Grouped writes v with its thousands apart, and with three decimals or three
// significant digits, whichever shows more.
func Grouped(v float64) string {
	size := math.Abs(v)
	if size >= 1e15 || size < 0.1 || math.IsNaN(v) {
		return strconv.FormatFloat(v, 'g', 3, 64)
	}
	digits, decimals, _ := strings.Cut(strconv.FormatFloat(size, 'f', 3, 64), ".")
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if v < 0 {
		digits = "-" + digits
	}
	return strings.TrimSuffix(digits+"."+strings.TrimRight(decimals, "0"), ".")
}

// Share writes a share, of which 1 is all. It writes 0% and 100% only for 0 and 1.
func Share(share float64) string {
	rounded := math.Round(share*1000) / 10
	if share < 1 {
		rounded = min(rounded, 99.9)
	}
	if rounded == 0 || rounded == 100 {
		return Grouped(share*100) + "%"
	}
	return Grouped(rounded) + "%"
}

// ShortMillis writes a delay without trailing zeros, as "4.25 ms".
func ShortMillis(d time.Duration) string { return units.Millis(d) + " ms" }

// Brief is Grouped without the decimals that the size of v makes noise.
func Brief(v float64) string {
	if math.Abs(v) >= 100000 {
		v = math.Round(v)
	}
	return Grouped(v)
}

// GroupedCount is Count with its thousands apart.
func GroupedCount(n int, noun string) string { return Grouped(float64(n)) + " " + Plural(n, noun) }
