package pack

import (
	"math"
	"slices"
)

const (
	longestChain = 3
	mostTried    = 8 // of the options of an item that must give way
)

// try draws a chain of moves and keeps it by the rule of Metropolis. The first
// move is random. Each further one takes another item off a row that the last overloaded.
func (a *annealer) try(temperature float64) {
	first, ok := a.draw()
	if !ok {
		return
	}
	allowed := -temperature * math.Log(a.chance())
	change := a.lift(first.slot, first.amount) + a.weigh(a.option(first), first.amount)
	a.drop(first)
	for change > allowed && len(a.chain) < longestChain {
		more, ok := a.eject()
		if !ok {
			break
		}
		change += more
	}
	for _, m := range a.chain {
		if change <= allowed {
			a.commit(m)
		} else {
			a.shift(a.option(m), m.amount)
			a.shift(a.current(m.slot), -m.amount)
		}
	}
	a.chain = a.chain[:0]
	if change <= allowed {
		a.over = slices.DeleteFunc(a.over, func(row int32) bool { return a.rows[row].room >= 0 })
		a.record()
	}
}

func (a *annealer) current(s int32) *Option {
	return &a.Items[a.slots[s].item].Options[a.slots[s].Option]
}

func (a *annealer) option(m move) *Option { return &a.Items[a.slots[m.slot].item].Options[m.option] }

// draw picks a move at random, often one that relieves an overloaded row.
func (a *annealer) draw() (move, bool) {
	s, excess := int32(a.intn(len(a.slots))), 0.0
	if len(a.over) > 0 && a.intn(4) == 0 {
		row := a.over[a.intn(len(a.over))]
		if users := a.users[row]; len(users) > 0 {
			s, excess = users[a.intn(len(users))], -a.rows[row].room
		}
	}
	from := &a.slots[s]
	item := &a.Items[from.item]
	if from.Amount == 0 || len(item.Options) < 2 {
		return move{}, false
	}
	// Options come cheapest first, and the lesser of two draws favours those.
	m := move{s, int32(min(a.intn(len(item.Options)-1), a.intn(len(item.Options)-1))), from.Amount}
	if m.option >= from.Option {
		m.option++
	}
	if item.Pieces == 1 {
		return m, true
	}
	if a.intn(2) == 0 {
		m.amount = a.part(m, excess)
	}
	return m, a.permits(m)
}

// part picks how much of a piece to move: what relieves a row, what fits, or any amount.
func (a *annealer) part(m move, excess float64) float64 {
	if excess > 0 {
		return min(math.Ceil(excess), m.amount)
	}
	fits, leaving := m.amount, a.current(m.slot).Rows
	for _, row := range a.option(m).Rows {
		if room := a.rows[row].room; room < fits && !slices.Contains(leaving, row) {
			fits = math.Floor(room)
		}
	}
	if fits > 0 && a.intn(4) > 0 {
		return fits
	}
	return math.Floor(math.Pow(m.amount+1, a.chance()))
}

// permits reports whether a move leaves its item with few enough pieces.
func (a *annealer) permits(m move) bool {
	from := &a.slots[m.slot]
	if a.option(m).Whole || a.current(m.slot).Whole {
		return m.amount == a.Items[from.item].Size
	}
	return m.amount == from.Amount || m.amount < from.Amount && a.target(m) != m.slot
}

// target returns the slot that a move's amount goes to: one that has the option, else a free one, else its own.
func (a *annealer) target(m move) int32 {
	item, target := a.slots[m.slot].item, m.slot
	for s := a.first[item]; s < a.first[item]+int32(a.Items[item].Pieces); s++ {
		if a.slots[s].Amount == 0 {
			target = s
		} else if a.slots[s].Option == m.option {
			return s
		}
	}
	return target
}

// eject adds the best move of some other item off a row that the last move
// overloaded, and returns the change in cost and penalties.
func (a *annealer) eject() (float64, bool) {
	row, ok := a.worstOverload()
	if !ok {
		return 0, false
	}
	s := a.users[row][a.intn(len(a.users[row]))]
	from := &a.slots[s]
	if slices.ContainsFunc(a.chain, func(m move) bool { return a.slots[m.slot].item == from.item }) {
		return 0, false
	}
	item := &a.Items[from.item]
	amount := from.Amount
	if item.Pieces > 1 && !a.current(s).Whole && a.intn(2) == 0 {
		amount = min(amount, math.Ceil(-a.rows[row].room))
	}
	change := a.lift(s, amount)
	best, least := move{}, math.Inf(1)
	for k := range min(len(item.Options), mostTried) {
		if k >= mostTried/2 && len(item.Options) > mostTried {
			k = mostTried/2 + a.intn(len(item.Options)-mostTried/2)
		}
		m := move{s, int32(k), amount}
		if m.option != from.Option && amount*item.Options[k].Cost < least && (item.Pieces == 1 || a.permits(m)) {
			if weight := a.weigh(&item.Options[k], amount); weight < least {
				best, least = m, weight
			}
		}
	}
	if best.amount == 0 {
		a.shift(a.current(s), -amount)
		return 0, false
	}
	a.drop(best)
	return change + least, true
}

// worstOverload returns the row of the last move that pays the largest penalty for it.
func (a *annealer) worstOverload() (int32, bool) {
	last := a.chain[len(a.chain)-1]
	worst, most := int32(0), 0.0
	for _, row := range a.option(last).Rows {
		if r := a.rows[row]; r.room < 0 && len(a.users[row]) > 0 {
			if paid := min(-r.room, last.amount) * r.penalty; paid > most && !slices.Contains(a.current(last.slot).Rows, row) {
				worst, most = row, paid
			}
		}
	}
	return worst, most > 0
}

// lift takes an amount off the rows of a slot, and returns the change in cost and penalties.
func (a *annealer) lift(s int32, amount float64) float64 {
	option := a.current(s)
	saved := amount * (option.Cost + option.Bias)
	for _, row := range option.Rows {
		r := &a.rows[row]
		if r.room < 0 {
			saved += min(-r.room, amount) * r.penalty
		}
		r.room += amount
	}
	return -saved
}

// weigh returns the cost and penalties of putting an amount on an option.
func (a *annealer) weigh(option *Option, amount float64) float64 {
	weight := amount * (option.Cost + option.Bias)
	for _, row := range option.Rows {
		if r := &a.rows[row]; r.room < amount {
			weight += min(amount-r.room, amount) * r.penalty
		}
	}
	return weight
}

// drop puts a lifted amount on its new option, and adds the move to the chain.
func (a *annealer) drop(m move) {
	a.shift(a.option(m), -m.amount)
	a.chain = append(a.chain, m)
}

func (a *annealer) shift(option *Option, room float64) {
	for _, row := range option.Rows {
		a.rows[row].room += room
	}
}

// commit brings the slots and the lists into line with a move that the rooms already show.
func (a *annealer) commit(m move) {
	old, next, target := a.current(m.slot), a.option(m), a.target(m)
	a.cost += m.amount * (next.Cost - old.Cost)
	from, to := &a.slots[m.slot], &a.slots[target]
	from.Amount -= m.amount
	if from.Amount == 0 {
		for _, row := range old.Rows {
			users := a.users[row]
			users[slices.Index(users, m.slot)] = users[len(users)-1]
			a.users[row] = users[:len(users)-1]
		}
	}
	for _, row := range next.Rows {
		if to.Amount == 0 {
			a.users[row] = append(a.users[row], target)
		}
		if a.rows[row].room < 0 && !slices.Contains(a.over, row) {
			a.over = append(a.over, row)
		}
	}
	to.Piece = Piece{m.option, to.Amount + m.amount}
	for _, s := range [...]int32{m.slot, target} {
		if !a.slots[s].changed {
			a.slots[s].changed, a.changed = true, append(a.changed, s)
		}
	}
}
