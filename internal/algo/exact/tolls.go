package exact

import "math/bits"

// The side constraints, beside "one path to a resource": total delay, and a budget for each class that may be shared.
const (
	sideDelay = iota
	sideShared
	numSides = sideShared + numShared
)

// duals are multipliers for the constraints that tie the paths together. Any
// that are not negative give a lower bound: each path takes its cheapest way
// under them, and an offset is taken off the sum.
type duals struct {
	prices []price
	side   [numSides]int64
}

type price struct {
	resource int32
	amount   int64
}

func (d *duals) copy(from *duals) {
	d.prices, d.side = append(d.prices[:0], from.prices...), from.side
}

// tolls are the installed duals, spread over the model's arcs.
type tolls struct {
	charged []price
	amount  []int64  // by resource
	byArc   []int64  // the prices that a path pays on the arc
	groups  []uint64 // by arc: its resources that are paid once, as bits
	ofGroup []int64  // by bit
	lambda  int64
	offset  int64
	dropped bool // some price was too large to install whole
}

func (t *tolls) reset(m *model) {
	t.charged, t.ofGroup = t.charged[:0], t.ofGroup[:0]
	t.amount, t.byArc, t.groups = zeroed(t.amount, len(m.global)), zeroed(t.byArc, m.arcs()), zeroed(t.groups, m.arcs())
}

// install puts duals in force, cut down to what is valid under a deal, and safe.
func (s *Solver) install(d *duals, terms deal) {
	t, m := &s.tolls, &s.model
	for _, p := range t.charged {
		t.amount[p.resource] = 0
		for _, a := range m.members.at(p.resource) {
			t.byArc[a], t.groups[a] = 0, 0
		}
	}
	t.charged, t.ofGroup, t.dropped = t.charged[:0], t.ofGroup[:0], false
	t.lambda = min(d.side[sideDelay], s.maxLambda)
	t.offset = t.lambda * s.delayBudget
	var cost counts
	if s.sharing.allowed {
		cost = s.priceSharing(d, terms.paid)
	}
	left := s.maxPrices
	for _, p := range d.prices {
		r := p.resource
		amount := min(p.amount, left)
		if s.sharing.allowed {
			amount = min(amount, s.highestPrice(r, &terms, &cost)-t.amount[r])
		}
		if m.once[r] && (len(t.ofGroup) == 64 || t.amount[r] > 0) {
			amount = 0
		}
		if t.dropped = t.dropped || amount < p.amount; amount <= 0 {
			continue
		}
		t.charged, t.amount[r], t.offset, left = append(t.charged, price{r, amount}), t.amount[r]+amount, t.offset+amount, left-amount
		if m.once[r] {
			for _, a := range m.members.at(r) {
				t.groups[a] |= 1 << len(t.ofGroup)
			}
			t.ofGroup = append(t.ofGroup, amount)
			continue
		}
		for _, a := range m.members.at(r) {
			t.byArc[a] += amount
		}
	}
	s.work += int64(len(d.prices))
}

// add returns w plus each arc's toll, in the memory of into.
func (t *tolls) add(v *view, w, into []int64) []int64 {
	into = sized(into, len(w))
	for i, id := range v.id {
		into[i] = w[i] + t.byArc[id]
	}
	return into
}

// priced returns the weights of a view's arcs under the installed duals, without the prices that are paid once.
func (s *Solver) priced(v *view, into []int64) []int64 {
	into = s.tolls.add(v, v.weight, into)
	if s.tolls.lambda > 0 {
		into = mix(v, into, s.tolls.lambda, into)
	}
	return into
}

func (t *tolls) groupPrice(set uint64) (sum int64) {
	for ; set != 0; set &= set - 1 {
		sum += t.ofGroup[bits.TrailingZeros64(set)]
	}
	return sum
}

// of returns a path's weight under the installed duals.
func (t *tolls) of(p *path) int64 {
	weight := p.weight + t.lambda*p.delay
	for _, r := range p.holds {
		weight = min(inf, weight+t.amount[r])
	}
	return weight
}
