package network

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
)

// A SumBound bounds the sum of a numeric column over the links of each path.
type SumBound struct {
	Column string // as for Link.Number
	Most   float64
}

// String returns the bound as it is written: "km=1800".
func (b SumBound) String() string { return b.Column + "=" + decimal.Format(b.Most) }

// ownNumbers are the fields of a link that can be added up.
var ownNumbers = [...]string{"km", "cost", "delay", "loss", "capacity"}

// Number returns the link's value, on the way from From to To, for km, cost, delay
// (in milliseconds), loss, capacity or one of its Columns, if it has a number there.
func (l *Link) Number(column string) (float64, bool) {
	switch column {
	case "km":
		return l.Km, l.Km > 0 || l.ZeroKm
	case "cost":
		return l.Cost, true
	case "delay":
		return float64(l.Delay.Microseconds()) / 1000, !l.DelayUnknown
	case "loss":
		return l.Loss, true
	case "capacity":
		return l.Capacity.Get()
	}
	return cellNumber(l.Columns.Get(column))
}

func cellNumber(cell string) (float64, bool) { return decimal.Parse(cell, 0) }

func parseSumBounds(items []string) (bounds []SumBound, err error) {
	for item := range strings.SplitSeq(strings.Join(items, ";"), ";") {
		if item = strings.TrimSpace(strings.Replace(item, "≤", "=", 1)); item == "" {
			continue
		}
		at := strings.LastIndexByte(item, '=')
		column := strings.TrimRight(item[:max(at, 0)], "< ")
		most, ok := decimal.Parse(strings.TrimSpace(item[at+1:]), 0)
		if !ok || column == "" || most < 0 {
			return nil, fmt.Errorf("%q is not a column and its bound; write a plain number of 0 or more, as in km=1800;jitter=0.4", words.Clip(item))
		}
		bounds = append(bounds, SumBound{column, most})
	}
	return bounds, nil
}

// resolveSums returns the bounds with their columns spelt as the network has them.
func (n *Network) resolveSums(given []SumBound) ([]SumBound, error) {
	bounds := slices.Clone(given)
	for i := range bounds {
		b := &bounds[i]
		err := amount("the bound on "+b.Column, b.Most)
		if err == nil {
			b.Column, err = n.findNumberColumn(b.Column)
		}
		if err != nil {
			return nil, err
		}
	}
	return bounds, nil
}

// findNumberColumn takes "jitter" for "Jitter (ms)", if no other column could be meant.
func (n *Network) findNumberColumn(name string) (string, error) {
	columns := n.numberColumns()
	if slices.Contains(columns, name) {
		return name, nil
	}
	alike := slices.DeleteFunc(slices.Clone(columns), func(column string) bool {
		bare := column
		if at := strings.IndexAny(column, "(["); at > 0 {
			bare = strings.TrimSpace(column[:at])
		}
		return spell.Fold(column) != spell.Fold(name) && spell.Fold(bare) != spell.Fold(name)
	})
	switch len(alike) {
	case 0:
		const mostNamed = 12
		return "", fmt.Errorf("the links have no column of numbers named %q; they have %s", words.Clip(name), words.First(columns, mostNamed))
	case 1:
		return alike[0], nil
	}
	return "", fmt.Errorf("%q could be the column %s; spell one in full", name, words.List(alike, "or"))
}

// numberColumns gathers, on first use, the columns in which some link has a number.
func (n *Network) numberColumns() []string {
	n.numberOnce.Do(func() {
		n.numbers = slices.Clone(ownNumbers[:])
		known := map[string]bool{}
		for _, columns := range n.linkColumns {
			for name, cell := range columns.All() {
				if _, ok := cellNumber(cell); ok && !known[name] && !slices.Contains(ownNumbers[:], name) {
					known[name], n.numbers = true, append(n.numbers, name)
				}
			}
		}
	})
	return n.numbers
}

// savedNumbers are the cells of a link that a plan keeps: those that max_sums can name.
type savedNumbers Columns

func (s savedNumbers) IsZero() bool {
	for _, cell := range Columns(s).All() {
		if _, ok := cellNumber(cell); ok {
			return false
		}
	}
	return true
}

func (s savedNumbers) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for name, cell := range Columns(s).All() {
		if v, ok := cellNumber(cell); ok {
			if len(out) > 1 {
				out = append(out, ',')
			}
			out = jsonout.Number(append(jsonout.String(out, name), ':'), v)
		}
	}
	return append(out, '}'), nil
}

func (s *savedNumbers) UnmarshalJSON(data []byte) error {
	var cells Extra
	err := json.Unmarshal(data, &cells)
	*s = savedNumbers(NewColumns(cells...))
	return err
}
