package picture

import (
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
)

// A Fact is one figure of a summary.
type Fact struct {
	Label string `json:"label"`
	Value string `json:"value"`
	// Help says on the page what the figure means, where the label cannot.
	Help string `json:"help,omitempty"`
	// Tally says that the value counts what the label names, and so comes first in a sentence.
	Tally bool `json:"-"`
	// Detail keeps it off the head of the page, whose details give it in full.
	Detail bool `json:"-"`
}

// Facts are the few figures that say how a plan came out.
type Facts []Fact

// Add adds a fact. The page shows one with the label "status" as a badge.
func (f *Facts) Add(label, value string) { *f = append(*f, Fact{Label: label, Value: value}) }

// Explain gives the last fact its help.
func (f Facts) Explain(help string) { f[len(f)-1].Help = help }

// AddTally adds a count of what the label names.
func (f *Facts) AddTally(label string, n int) {
	*f = append(*f, Fact{Label: label, Value: words.Grouped(float64(n)), Tally: true})
}

// AddIfSet adds a value unless it is absent.
func (f *Facts) AddIfSet(label string, value network.Optional[float64], format func(float64) string) {
	if v, ok := value.Get(); ok {
		f.Add(label, format(v))
	}
}

// subtitle returns the facts as a line, and below it the reason.
func (p *Picture) subtitle() []string {
	var parts []string
	for _, f := range p.Facts {
		switch {
		case f.Label == "status":
			parts = append(parts, f.Value)
		case f.Tally && f.Value == "1":
			parts = append(parts, "1 "+strings.TrimSuffix(f.Label, "s"))
		case f.Tally:
			parts = append(parts, f.Value+" "+f.Label)
		default:
			parts = append(parts, f.Label+" "+f.Value)
		}
	}
	return []string{strings.Join(parts, " · "), p.Reason}
}
