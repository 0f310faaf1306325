package pack

import (
	"context"
	"math"
	"math/rand/v2"
)

// A Schedule sets one run of Anneal.
type Schedule struct {
	Moves int
	// The temperature falls from Hot to Cold, in units of cost.
	Hot, Cold float64
	// Penalty is what a unit of overload costs at first, above the row's price.
	Penalty float64
	// Below is the cost that a choice must be under to count, and one at Enough ends the run.
	Below, Enough float64
	// If Peak is set, Below and Enough are of the largest utilisation, and costs only guide the search.
	Peak bool
	Seed uint64
}

// An annealer is the state of one run. Rows may be overloaded at a penalty,
// which rises while a row is overloaded and falls while it is not.
type annealer struct {
	*Problem
	Schedule
	random rand.PCG

	rows  []rowState
	slots []slot    // an item has Pieces of them, side by side
	first []int32   // by item: its first slot
	users [][]int32 // by row: the slots that load it
	over  []int32   // the overloaded rows
	cost  float64
	// limits are, by row, the most load that stays under the best peak so far.
	limits []float64

	chain []move // under trial: the rows' rooms show it, and nothing else does yet

	best    []Piece // by slot
	found   bool
	changed []int32 // the slots that may differ from best
}

type rowState struct{ room, penalty float64 }

type slot struct {
	Piece
	item    int32
	changed bool
}

// A move shifts an amount from a slot to another option of its item.
type move struct {
	slot, option int32
	amount       float64
}

// Anneal searches from a choice, which may overload rows. It returns the best
// choice without overload that it meets, or nil if none counts.
func (p *Problem) Anneal(ctx context.Context, start Choice, s Schedule) Choice {
	a := newAnnealer(p, start, s)
	a.record()
	period := max(200, len(p.Rows)/2)
	for done := 0; done < s.Moves && len(a.slots) > 0 && a.Below > a.Enough && ctx.Err() == nil; done += period {
		progress := float64(done) / float64(s.Moves)
		temperature := s.Hot * math.Pow(s.Cold/s.Hot, progress)
		for range period {
			a.try(temperature)
		}
		a.adapt(progress)
	}
	return a.result()
}

func newAnnealer(p *Problem, start Choice, s Schedule) *annealer {
	a := &annealer{Problem: p, Schedule: s, rows: make([]rowState, len(p.Rows)), users: make([][]int32, len(p.Rows)), cost: p.Cost(start)}
	a.random.Seed(s.Seed, 0x9e3779b97f4a7c15)
	for i, row := range p.Rows {
		a.rows[i] = rowState{row.Room, row.Price + s.Penalty}
		if row.Soft {
			a.rows[i].penalty = 1
		}
	}
	for i, item := range p.Items {
		a.first = append(a.first, int32(len(a.slots)))
		for k := range item.Pieces {
			next := slot{item: int32(i)}
			if k < len(start[i]) {
				next.Piece = start[i][k]
				for _, row := range item.Options[next.Option].Rows {
					a.rows[row].room -= next.Amount
					a.users[row] = append(a.users[row], int32(len(a.slots)))
				}
			}
			a.slots, a.best = append(a.slots, next), append(a.best, next.Piece)
		}
	}
	if s.Peak {
		a.limits = make([]float64, len(p.Rows))
		for i, row := range p.Rows {
			a.limits[i] = row.Room
		}
		a.tighten()
	}
	a.findOverloads()
	return a
}

func (a *annealer) intn(n int) int { return int((a.random.Uint64() >> 32) * uint64(n) >> 32) }

func (a *annealer) chance() float64 { return (float64(a.random.Uint64()>>11) + 0.5) / (1 << 53) }

// adapt moves the penalties. Late in the run they only rise, which drives the last overloads out.
func (a *annealer) adapt(progress float64) {
	// They balance when a row is overloaded one time in fifteen. More often, and all rows are seldom within their room at once.
	const growth, shrink = 1.15, 0.99
	if progress < 0.9 {
		for i := range a.rows {
			if !a.Rows[i].Soft {
				a.rows[i].penalty = max(a.rows[i].penalty*shrink, a.Rows[i].Price+a.Penalty/100)
			}
		}
	}
	for _, i := range a.over {
		if !a.Rows[i].Soft {
			a.rows[i].penalty = min(a.rows[i].penalty*growth, (a.Rows[i].Price+a.Penalty)*1e9)
		}
	}
}

func (a *annealer) findOverloads() {
	a.over = a.over[:0]
	for i, row := range a.rows {
		if row.room < 0 {
			a.over = append(a.over, int32(i))
		}
	}
}

// record keeps the state if it is the best so far.
func (a *annealer) record() {
	cost := a.cost
	for _, i := range a.over {
		if !a.Rows[i].Soft {
			return
		}
		cost -= a.rows[i].room
	}
	if !a.Peak && cost >= a.Below {
		return
	}
	for _, s := range a.changed {
		a.best[s], a.slots[s].changed = a.slots[s].Piece, false
	}
	a.changed, a.found = a.changed[:0], true
	if a.Peak {
		a.lowerPeak()
	} else {
		a.Below = cost - 1e-12*math.Abs(cost)
	}
}

func (a *annealer) result() Choice {
	if !a.found {
		return nil
	}
	choice := make(Choice, len(a.Items))
	for s, piece := range a.best {
		if item := a.slots[s].item; piece.Amount > 0 {
			choice[item] = append(choice[item], piece)
		}
	}
	return choice
}

// lowerPeak makes the current peak the one to beat.
func (a *annealer) lowerPeak() {
	a.Below = 0
	for i, row := range a.Rows {
		if row.Capacity > 0 {
			a.Below = max(a.Below, (row.Used+a.limits[i]-a.rows[i].room)/row.Capacity)
		}
	}
	a.tighten()
	a.findOverloads()
	if len(a.over) == 0 { // The rest is too fine for floating point.
		a.Enough = a.Below
	}
}

// tighten sets the rooms so that only a peak under Below leaves no overload.
func (a *annealer) tighten() {
	for i, row := range a.Rows {
		if row.Capacity > 0 {
			limit := math.Ceil(a.Below*row.Capacity*(1-1e-13)) - 1 - row.Used
			a.rows[i].room += limit - a.limits[i]
			a.limits[i] = limit
		}
	}
}
