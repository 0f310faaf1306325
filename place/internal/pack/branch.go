package pack

import (
	"context"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/lp"
)

// A brancher searches a tree of bans, depth first. A banned option stays in the
// linear program at a surcharge, so one basis serves the whole tree.
type brancher struct {
	*Problem
	lp                 *lp.Grouped
	sizeUnit, costUnit float64
	first              []int32 // by item: the column of its first option
	banned             []bool  // by column
	trail              []ban

	ceiling float64 // the most that a better choice can cost
	step    float64
	best    Choice
	stop    func() bool
	work    int64
	prices  []float64
}

type ban struct{ item, option int32 }

const surcharge = 1e4

// Branch finds the cheapest choice that costs less than below, taking one option for each
// item. All costs must be multiples of step. It returns the best that it finds, or nil,
// and whether it proved that there is no better one within so much work.
func (p *Problem) Branch(ctx context.Context, below, step float64, work int64) (best Choice, proven bool) {
	b := &brancher{Problem: p, ceiling: below - step, step: step, prices: make([]float64, len(p.Rows))}
	if slices.ContainsFunc(p.Rows, func(row Row) bool { return row.Room < 0 }) {
		return nil, true
	}
	for _, item := range p.Items {
		b.sizeUnit += item.Size / float64(len(p.Items))
	}
	b.costUnit = below / b.sizeUnit / float64(len(p.Items))
	limits := make([]float64, len(p.Rows))
	for i, row := range p.Rows {
		limits[i] = row.Room / b.sizeUnit
	}
	b.lp = lp.NewGrouped(limits)
	for i, item := range p.Items {
		b.first, b.banned = append(b.first, b.lp.AddGroup(item.Size/b.sizeUnit, 2*surcharge, nil, nil)+1), append(b.banned, true)
		for _, option := range item.Options {
			b.lp.AddColumn(i, option.Cost/b.costUnit, option.Rows)
			b.banned = append(b.banned, false)
		}
	}
	b.stop = func() bool { return b.work+b.lp.Work() > work || ctx.Err() != nil }
	proven = b.visit()
	return b.best, proven
}

// visit searches all choices that the bans allow, and reports whether it got through them.
func (b *brancher) visit() bool {
	defer b.undo(len(b.trail))
	if !b.propagate() {
		return true
	}
	if !b.lp.Solve(b.stop) || b.stop() {
		return false
	}
	if !b.prune() {
		return true
	}
	item, leading, second := b.pick()
	if second < 0 || b.lp.Value(b.first[item]+second) < 1e-6 {
		b.tryRounding()
	}
	if second < 0 {
		return true
	}
	alike := b.divide(item, leading, second)
	for _, side := range [...]bool{true, false} {
		mark := len(b.trail)
		for k := range b.allowed(item) {
			if alike(k) != side {
				b.ban(item, k)
			}
		}
		if !b.visit() {
			return false
		}
		b.undo(mark)
	}
	return true
}

// allowed yields the options of an item that are not banned.
func (b *brancher) allowed(item int32) func(yield func(int32, *Option) bool) {
	return func(yield func(int32, *Option) bool) {
		options, banned := b.Items[item].Options, b.banned[b.first[item]:]
		for k := range options {
			if !banned[k] && !yield(int32(k), &options[k]) {
				return
			}
		}
	}
}

func (b *brancher) ban(item, option int32) {
	b.trail = append(b.trail, ban{item, option})
	b.set(item, option, true)
}

func (b *brancher) undo(mark int) {
	for _, undone := range b.trail[mark:] {
		b.set(undone.item, undone.option, false)
	}
	b.trail = b.trail[:mark]
}

func (b *brancher) set(item, option int32, banned bool) {
	column, cost := b.first[item]+option, b.Items[item].Options[option].Cost/b.costUnit
	b.banned[column] = banned
	if banned {
		cost += surcharge
	}
	b.lp.SetCost(column, cost)
}

// propagate bans the options that do not fit beside the loads that are certain,
// and reports whether those loads fit.
func (b *brancher) propagate() bool {
	room, certain := make([]float64, len(b.Rows)), make([][]int32, len(b.Items))
	for i, row := range b.Rows {
		room[i] = row.Room
	}
	for i, item := range b.Items {
		certain[i] = b.commonRows(int32(i))
		for _, row := range certain[i] {
			room[row] -= item.Size
			if room[row] < 0 {
				return false
			}
		}
	}
	for i, item := range b.Items {
		for k, option := range b.allowed(int32(i)) {
			b.work += int64(20 + 6*len(option.Rows))
			if slices.ContainsFunc(option.Rows, func(row int32) bool { return room[row] < item.Size && !slices.Contains(certain[i], row) }) {
				b.ban(int32(i), k)
			}
		}
	}
	return true
}

// commonRows returns the rows that all allowed options of an item load.
func (b *brancher) commonRows(item int32) []int32 {
	var rows []int32
	seen := false
	for _, option := range b.allowed(item) {
		if !seen {
			rows, seen = option.Rows, true
			continue
		}
		rows = slices.DeleteFunc(slices.Clone(rows), func(row int32) bool { return !slices.Contains(option.Rows, row) })
		if len(rows) == 0 {
			break
		}
	}
	return rows
}

// prune bounds the cost from the program's prices, bans the options that are too dear
// for a better choice, and reports whether there can be one. The bound holds for any
// prices, and a margin far above the rounding error of its sum keeps it safe.
func (b *brancher) prune() bool {
	var paid, worth float64
	for i, row := range b.Rows {
		b.prices[i] = b.lp.Price(i) * b.costUnit
		worth += b.prices[i] * row.Room
	}
	least := make([]float64, len(b.Items))
	for i, item := range b.Items {
		least[i] = math.Inf(1)
		for _, option := range b.allowed(int32(i)) {
			least[i] = min(least[i], b.priced(option))
		}
		paid += item.Size * least[i]
		if math.IsInf(paid, 1) {
			return false
		}
	}
	slack := b.ceiling - (paid - worth) + 1e-11*(paid+worth+b.ceiling)
	if slack < 0 {
		return false
	}
	for i, item := range b.Items {
		for k, option := range b.allowed(int32(i)) {
			if item.Size*(b.priced(option)-least[i]) > slack {
				b.ban(int32(i), k)
			}
		}
	}
	return true
}

func (b *brancher) priced(option *Option) float64 {
	cost := option.Cost
	for _, row := range option.Rows {
		cost += b.prices[row]
	}
	return cost
}

// topTwo returns the two allowed options of an item on which the program puts most, or -1 for lack of one.
func (b *brancher) topTwo(item int32) (leading, second int32) {
	leading, second = -1, -1
	for k := range b.allowed(item) {
		switch value := b.lp.Value(b.first[item] + k); {
		case leading < 0 || value > b.lp.Value(b.first[item]+leading):
			leading, second = k, leading
		case second < 0 || value > b.lp.Value(b.first[item]+second):
			second = k
		}
	}
	return leading, second
}

// pick returns the item to branch on, a large one that the program divides if
// there is one, and its top two options. The second is -1 if no item has two.
func (b *brancher) pick() (item, leading, second int32) {
	second = -1
	most := math.Inf(-1)
	for i, candidate := range b.Items {
		top, next := b.topTwo(int32(i))
		if next < 0 {
			continue
		}
		score := -1 / candidate.Size
		if minor := b.lp.Value(b.first[i] + next); minor >= 1e-6 {
			score = candidate.Size * math.Sqrt(minor)
		}
		if score > most {
			item, leading, second, most = int32(i), top, next, score
		}
	}
	return item, leading, second
}

// divide returns a test that holds for the leading option and not for the second:
// whether an option treats the dearest row on which they differ as the leading one does.
func (b *brancher) divide(item, leading, second int32) func(option int32) bool {
	options := b.Items[item].Options
	uses := func(option, row int32) bool { return slices.Contains(options[option].Rows, row) }
	dearest := int32(-1)
	for _, row := range slices.Concat(options[leading].Rows, options[second].Rows) {
		if uses(leading, row) != uses(second, row) && (dearest < 0 || b.prices[row] > b.prices[dearest]) {
			dearest = row
		}
	}
	if dearest < 0 {
		return func(option int32) bool { return option == leading }
	}
	return func(option int32) bool { return uses(option, dearest) == uses(leading, dearest) }
}

// tryRounding keeps the choice of each item's leading option if it fits and is better.
func (b *brancher) tryRounding() {
	choice, load := make(Choice, len(b.Items)), make([]float64, len(b.Rows))
	for i, item := range b.Items {
		leading, _ := b.topTwo(int32(i))
		choice[i] = []Piece{{leading, item.Size}}
		for _, row := range item.Options[leading].Rows {
			load[row] += item.Size
			if load[row] > b.Rows[row].Room {
				return
			}
		}
	}
	if cost := b.Cost(choice); cost <= b.ceiling {
		b.best, b.ceiling = choice, cost-b.step
	}
}
