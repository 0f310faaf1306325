package uptime

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/network"
)

const (
	maxStates = 1 << network.MaxPromisedPaths
	maxHeld   = 64 // paths, each with a bit

	minutesInYear = 365.25 * 24 * 60
	// Floats settle a comparison unless the downtimes differ by less than this share, which is far above their error.
	margin = 1e-11
)

// A Target is an availability to reach. The zero Target is met by anything.
type Target struct{ up share }

// NewTarget returns the target of a percentage.
func NewTarget(percent float64) Target {
	if percent == 0 {
		return Target{}
	}
	return Target{shareOf(percent)}
}

// Binds reports whether anything can miss the target.
func (t Target) Binds() bool { return t != Target{} }

// Down returns the share of the time that a service may be down.
func (t Target) Down() float64 { return t.up.rest() }

// Risk returns the most risk that a lone path may have, to within a rounding error.
func (t Target) Risk() float64 {
	if down := t.Down(); down < 0.5 {
		return -math.Log1p(-down)
	}
	return float64(t.up.places)*math.Ln10 - math.Log(float64(t.up.units))
}

// A Meter measures one service at a time. Use one for each goroutine.
type Meter struct {
	table   *Table
	paths   int
	holders []uint64 // by element: a bit for each path that holds it
	held    []int32

	parts  []part[rough]
	states []state[rough]
}

// Meter returns a meter for the elements of a table.
func (t *Table) Meter() *Meter {
	if m, ok := t.meters.Get().(*Meter); ok {
		return m
	}
	return &Meter{table: t, holders: make([]uint64, len(t.elements))}
}

// Release lets another use the meter.
func (m *Meter) Release() { m.table.meters.Put(m) }

// Reset starts a service of so many paths, which hold nothing yet.
func (m *Meter) Reset(paths int) {
	for _, e := range m.held {
		m.holders[e] = 0
	}
	m.paths, m.held = paths, m.held[:0]
}

// Hold gives a path some elements.
func (m *Meter) Hold(path int, elements []int32) {
	for _, e := range elements {
		if m.holders[e] == 0 {
			m.held = append(m.held, e)
		}
		m.holders[e] |= 1 << (path % maxHeld)
	}
}

// Meets reports, exactly, whether a service of at most network.MaxPromisedPaths paths reaches a target, and the work that this took.
func (m *Meter) Meets(target Target) (meets bool, work int64) {
	down, allowed := m.roughDown(), target.Down() // Both are 0 or far above an underflow, given so few paths.
	work = int64(len(m.held)/2 + len(m.parts)*len(m.states))
	if math.Abs(down-allowed) > margin*allowed || allowed == 0 {
		return down <= allowed, work
	}
	exact, _ := m.exactDown()
	return exact.rest().atLeast(target.up), 20 * work
}

// A Figure is an availability in percent, and the minutes of downtime that it leaves in a year.
type Figure struct{ Percent, Minutes float64 }

// Figure returns the service's availability, unless it has too many paths that share too much.
func (m *Meter) Figure() (figure Figure, known bool) {
	if m.paths > maxHeld {
		return figure, false
	}
	down, known := m.exactDown()
	if !known {
		return figure, false
	}
	return Figure{down.rest().percent(), down.nearest(minutesInYear)}, true
}

// A part stands for all the elements that just these paths hold.
type part[N any] struct {
	paths    uint64
	up, down N
}

// A state is a set of paths that the shared parts leave up, with its probability.
type state[N any] struct {
	paths  uint64
	chance N
}

type number[N any] interface {
	times(N) N
	plus(N) N
}

type rough float64

func (a rough) times(b rough) rough { return a * b }
func (a rough) plus(b rough) rough  { return a + b }

func partOf[N any](parts []part[N], paths uint64) int {
	for i := range parts {
		if parts[i].paths == paths {
			return i
		}
	}
	return len(parts)
}

// roughDown adds and multiplies only probabilities of failure, so that no digits cancel.
func (m *Meter) roughDown() float64 {
	m.parts = m.parts[:0]
	for _, e := range m.held {
		at := partOf(m.parts, m.holders[e])
		if at == len(m.parts) {
			m.parts = append(m.parts, part[rough]{paths: m.holders[e], up: 1})
		}
		p := &m.parts[at]
		p.down += p.up * rough(m.table.elements[e].down)
		p.up = 1 - p.down
	}
	m.states, _ = condition(m.parts, append(m.states[:0], state[rough]{1<<m.paths - 1, 1}))
	return float64(allDown(m.parts, m.states, 0))
}

func (m *Meter) exactDown() (down fraction, known bool) {
	var parts []part[fraction]
	factor, spare := new(big.Int), new(big.Int)
	for _, e := range m.held {
		at, up := partOf(parts, m.holders[e]), m.table.elements[e].up
		if at == len(parts) {
			parts = append(parts, part[fraction]{paths: m.holders[e], up: up.exact()})
			continue
		}
		product := &parts[at].up
		product.units, spare = spare.Mul(product.units, factor.SetUint64(up.units)), product.units
		product.places += up.places
	}
	for i := range parts {
		parts[i].down = parts[i].up.rest()
	}
	states, known := condition(parts, []state[fraction]{{1<<m.paths - 1, share{units: 1}.exact()}})
	if !known {
		return down, false
	}
	return allDown(parts, states, share{}.exact()), true
}

// condition splits the states on each shared part in turn, and reports false if they get too many.
func condition[N number[N]](parts []part[N], states []state[N]) ([]state[N], bool) {
	for _, p := range parts {
		if bits.OnesCount64(p.paths) == 1 {
			continue
		}
		for i, s := range states {
			if s.paths&p.paths != 0 {
				states[i].chance = s.chance.times(p.up)
				states = append(states, state[N]{s.paths &^ p.paths, s.chance.times(p.down)})
			}
		}
		slices.SortStableFunc(states, func(a, b state[N]) int { return cmp.Compare(a.paths, b.paths) })
		merged := states[:1]
		for _, s := range states[1:] {
			if last := &merged[len(merged)-1]; last.paths == s.paths {
				last.chance = last.chance.plus(s.chance)
			} else {
				merged = append(merged, s)
			}
		}
		states = merged
		if len(states) > maxStates {
			return states, false
		}
	}
	return states, true
}

// allDown adds to a sum the probability that each path which the shared parts leave up fails by a part of its own.
func allDown[N number[N]](parts []part[N], states []state[N], sum N) N {
	for _, s := range states {
		for _, p := range parts {
			if bits.OnesCount64(p.paths) == 1 && s.paths&p.paths != 0 {
				s = state[N]{s.paths &^ p.paths, s.chance.times(p.down)}
			}
		}
		if s.paths == 0 {
			sum = sum.plus(s.chance)
		}
	}
	return sum
}
