package problem

// A Scale is the fixed-point form of one search. Weights are shifted left so
// that prices can be fractions of a unit, as far as 64 bits leave room.
type Scale struct {
	Shift int
	Unit  int64 // every answer's value is a multiple of it
	Most  int64 // no answer's value is above it
	// Cutoff is the largest scaled value that would beat the incumbent. A bound above it closes a search.
	Cutoff int64
	// While sharing is counted, weights only break ties, and add at most Slack to an answer's scaled value.
	Slack int64

	DelayBudget int64 // for all paths together
	MaxLambda   int64 // the largest safe price of a microsecond
	MaxPrices   int64 // the largest safe sum of prices
	TieBreak    int64 // 1 if that price of a microsecond never outweighs a unit of weight, else 0
}

// Grain is the least difference between the scaled values of two answers.
func (s *Scale) Grain() int64 { return s.Unit << s.Shift }

// SetUpper sets the value to beat, and the cutoff with it.
func (p *Problem) SetUpper(value int64) {
	p.Upper, p.Cutoff = value, -1
	if value > 0 {
		p.Cutoff = min(value-1, p.Most)/p.Unit*p.Unit<<p.Shift + p.Slack
	}
}

// Unscaled turns a scaled lower bound into the one that the search has proved.
func (p *Problem) Unscaled(lower int64) int64 {
	if lower > p.Cutoff {
		return p.Upper
	}
	return (max(lower-p.Slack, 0) + p.Grain() - 1) / p.Grain() * p.Unit
}
