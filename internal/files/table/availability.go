package table

import (
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// A scale says what the bare numbers of a column of availabilities are.
type scale uint8

const (
	unknownScale scale = iota
	percentScale
	fractionScale // none is above 1
	lowScale      // none is large enough to tell
)

// Nothing that is sold is up for 1 % of the time, so a number from here to 1 is a fraction.
const leastFraction = 0.5

// ShowsAvailability tells a percentage, even a mistyped one, from the dates, words and
// spare capacities that other columns named "availability" hold.
func ShowsAvailability(cell string) bool {
	const mistyped = 110
	v, unit, ok := roughNumber(cell)
	return ok && !IsDate(cell) && (isUnit(Percent, unit) || unit == "" && v < mistyped)
}

// roughNumber reads a small number with either decimal mark.
func roughNumber(cell string) (v float64, unit string, ok bool) {
	n, ok := splitNumber(withoutSign(Bandwidth, Unguard(cell)))
	if ok {
		v, ok = decimal.Parse(strings.Replace(n.digits, ",", ".", 1)+n.exponent, 0)
	}
	return v, n.unit, ok
}

// Availability reads a share of the time, in percent. A column with nothing above 1 holds fractions.
// In any other, a fraction is a fault, since taking it as it stands would void a promise.
func (r *Row) Availability(column int) (none network.Optional[float64]) {
	cell := r.cell(column)
	if cell == "" {
		return none
	}
	text := withoutSign(Bandwidth, Unguard(cell))
	if _, _, isNumber := roughNumber(text); isNumber {
		text = strings.Replace(text, ",", ".", 1) // 99,999 groups no thousands.
	} else {
		text = words.Clip(r.Text(column))
	}
	percent, err := units.ParsePercent(strings.TrimSuffix(strings.TrimSuffix(text, "percent"), "pct"))
	if r.Fail(column, err); err != nil {
		return none
	}
	if percent > 1 || strings.HasSuffix(text, "%") {
		return network.Some(percent)
	}
	scaled, _ := decimal.Parse(decimal.Format(percent), 2)
	switch s := r.table.scaleOf(column); {
	case s == fractionScale:
		t := r.table
		if b := &t.columns[column]; !b.warned {
			b.warned = true
			t.log.Warn(intake.AssumedUnit, t.Name, r.Line, "%q has nothing above 1, so %s is read as %s %%; if it is in percent, write %% after it", t.Header[b.at], cell, decimal.Format(scaled))
		}
		return network.Some(scaled)
	case s == percentScale && percent >= leastFraction:
		r.Fail(column, fmt.Errorf("%s looks like a fraction, but other rows are in percent; write %s", cell, decimal.Format(scaled)))
		return none
	}
	return network.Some(percent)
}

func (t *Table) scaleOf(column int) scale {
	b := &t.columns[column]
	if b.scale != unknownScale {
		return b.scale
	}
	b.scale = lowScale
	for cells := range t.rawRows {
		switch v, unit, ok := roughNumber(t.Row(cells, 0).at(b.at)); {
		case ok && v > 1:
			b.scale = percentScale
			return b.scale
		case ok && unit == "" && v >= leastFraction:
			b.scale = fractionScale
		}
	}
	return b.scale
}
