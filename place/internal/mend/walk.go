package mend

import (
	"context"
	"math"
	"slices"
)

// A walker goes through choices that may break constraints: the rows, the goal's
// limits, and a limit that asks for better than the best. It makes the move that does
// most for a broken one. If none gains, the broken ones come to weigh more.
// This is Morris's breakout method (AAAI 1993).
type walker struct {
	*solver
	goal
	choice Choice
	room   []int64
	users  [][]int32 // by row
	over   []int32   // the overloaded rows
	sum    Score

	penalty []float64 // by row, for each unit of overload
	fine    Score     // for each unit above a limit
	lean    Score     // for each unit, whatever the limits
	raises  int
	resting []int // by item: the step until which it stays
	steps   int
	prices  []float64 // scratch, by row
}

const (
	exploreEvery = 2   // of the steps at which no known option gains, one in so many asks the router
	raiseBy      = 0.5 // what a broken constraint gains in weight, for a typical item
	forgetEvery  = 200 // raises
)

// A move is a change of one item's option.
type move struct {
	item   int
	option *Option
	change float64
}

// walk improves a root's goal from a choice, which may overload rows, with about so much work.
func (s *solver) walk(ctx context.Context, r *root, start Choice, work int64) {
	w := s.newWalker(r, start)
	for end := s.work + work; s.work < end; w.steps++ {
		if w.steps%16 == 0 && ctx.Err() != nil {
			return
		}
		if len(w.over) == 0 && s.beatsBest(w.sum) {
			s.offer(w.choice)
			w.sum = w.choice.Score()
			if s.closed(w.level) || s.goalOf(w.level) != r.goal {
				return
			}
			w.limit[w.level] = s.Score[w.level] - s.step[w.level]
		}
		s.work += 100
		w.advance(ctx)
	}
}

func (s *solver) newWalker(r *root, start Choice) *walker {
	w := &walker{
		solver: s, goal: r.goal, choice: slices.Clone(start), room: s.roomBeside(start), sum: start.Score(), users: make([][]int32, len(s.Room)),
		penalty: slices.Repeat([]float64{1 / s.meanSize}, len(s.Room)), resting: make([]int, len(start)), prices: make([]float64, len(s.Room)),
	}
	w.limit[w.level] = s.Score[w.level] - s.step[w.level]
	if w.level <= Left && !r.solved { // Most often all can be served, and it is quickest to ask for that.
		w.limit[w.level] = s.Bound[w.level]
	}
	for i, o := range start {
		for _, row := range o.Rows {
			w.users[row] = append(w.users[row], int32(i))
		}
	}
	for row, room := range w.room {
		if room < 0 {
			w.over = append(w.over, int32(row))
		}
	}
	leans := Score{Lost: 4, Left: 3, Moved: 1, Paths: 0.2, Cost: 0.2}
	if s.allows(&s.Score) && w.level == Cost {
		leans[Moved], leans[Paths] = 0, 0
	}
	for l, unit := range s.unit {
		w.fine[l], w.lean[l] = 1/unit, leans[l]/unit
	}
	return w
}

// advance works on one broken constraint.
func (w *walker) advance(ctx context.Context) {
	const mostTried = 24
	broken := make([]int, 0, levels)
	for l := range levels {
		if w.sum[l] > w.limit[l] {
			broken = append(broken, l)
		}
	}
	best := move{item: -1, change: -1e-9}
	var last int
	switch pick := w.random.IntN(max(len(w.over)+len(broken), 1)); {
	case pick < len(w.over):
		users := w.users[w.over[pick]]
		first := w.random.IntN(len(users))
		for k := range min(len(users), mostTried) {
			last = int(users[(first+k)%len(users)])
			w.try(last, &best)
		}
	case len(broken) > 0:
		level, tried := broken[pick-len(w.over)], 0
		first := w.random.IntN(len(w.choice))
		for k := 0; k < len(w.choice) && tried < mostTried; k++ {
			if i := (first + k) % len(w.choice); w.choice[i].Score[level] > 0 {
				last, tried = i, tried+1
				w.try(i, &best)
			}
			w.work++
		}
	}
	if best.item < 0 {
		w.explore(ctx, last, &best)
	}
	if best.item < 0 {
		w.raise(broken)
		return
	}
	w.apply(best)
}

// levelChange returns what an item's levels weigh if it had this score, beside a constant.
func (w *walker) levelWeight(others, score *Score) (weight float64) {
	for l := range levels {
		weight += w.lean[l] * score[l]
		if above := others[l] + score[l] - w.limit[l]; above > 0 {
			weight += w.fine[l] * above
		}
	}
	return weight
}

// weight returns what an option weighs for an item that has been lifted off its rows.
func (w *walker) weight(o *Option, size int64, others *Score, most float64) float64 {
	weight := w.levelWeight(others, &o.Score)
	w.work += 10
	if weight >= most {
		return weight
	}
	for _, row := range o.Rows {
		if room := w.room[row]; room < size {
			weight += w.penalty[row] * float64(min(size-room, size))
		}
	}
	w.work += int64(2 * len(o.Rows))
	return weight
}

// lift takes an item off its rows, and returns the score of the others and what the item weighs now.
func (w *walker) lift(i int) (others Score, now float64) {
	current, size := w.choice[i], w.Items[i].Size
	shift(w.room, current.Rows, size)
	others = w.sum
	others.add(&current.Score, -1)
	return others, w.weight(current, size, &others, math.Inf(1))
}

// try makes an item's best known option the best move, if it is better.
func (w *walker) try(i int, best *move) {
	it := &w.Items[i]
	if w.resting[i] > w.steps || len(it.Options) < 2 {
		return
	}
	others, now := w.lift(i)
	for _, o := range it.Options {
		if change := w.weight(o, it.Size, &others, now+best.change) - now; change < best.change {
			*best = move{i, o, change}
		}
	}
	shift(w.room, w.choice[i].Rows, -it.Size)
}

// explore is try with the options that the router finds.
func (w *walker) explore(ctx context.Context, i int, best *move) {
	it := &w.Items[i]
	if w.resting[i] > w.steps || it.Size == 0 || w.random.IntN(exploreEvery) > 0 {
		return
	}
	others, now := w.lift(i)
	var weights *Weights
	for k := range it.Families {
		family := &it.Families[k]
		if w.weight(&Option{Rows: family.Rows, Score: family.Least}, it.Size, &others, now) >= now+best.change {
			continue
		}
		if weights == nil {
			weights = w.marginal(it.Size)
		}
		counts := family.Least
		counts[Cost] = 0
		w.work += w.searchWork(i)
		found, _ := w.search(ctx, 0, Request{Item: i, Family: k, Weights: weights, Room: w.Room, Hasty: true}, w.reach(now+best.change, &others, counts))
		if found == nil {
			continue
		}
		if change := w.weight(found, it.Size, &others, now) - now; change < best.change {
			*best = move{i, found, change}
		}
	}
	shift(w.room, w.choice[i].Rows, -it.Size)
}

// reach returns the most that the rows of an option with these counts may weigh, as marginal weighs them, for it to weigh less than most.
func (w *walker) reach(most float64, others *Score, counts Score) float64 {
	most -= w.levelWeight(others, &counts)
	if w.level == Cost { // Below the limit, cost is not fined.
		most += w.fine[Cost] * max(w.limit[Cost]-others[Cost], 0)
	}
	return most
}

// marginal returns what each row weighs for a lifted item of this size.
func (w *walker) marginal(size int64) *Weights {
	for row, room := range w.room {
		w.prices[row] = w.penalty[row] * float64(min(max(size-room, 0), size)) / float64(size)
	}
	share := w.lean[Cost]
	if w.level == Cost {
		share += w.fine[Cost]
	}
	w.work += int64(5 * len(w.room))
	return w.weigh(share, w.prices)
}

// raise makes the broken constraints weigh more, and now and then lets all forget a little.
func (w *walker) raise(broken []int) {
	for _, row := range w.over {
		w.penalty[row] += raiseBy / w.meanSize
	}
	for _, l := range broken {
		w.fine[l] += raiseBy / w.unit[l]
	}
	if w.raises++; w.raises%forgetEvery > 0 {
		return
	}
	const kept = 0.9
	for row := range w.penalty {
		w.penalty[row] *= kept
	}
	for l := range w.fine {
		w.fine[l] *= kept
	}
	w.work += int64(len(w.penalty))
}

func (w *walker) apply(m move) {
	old, size := w.choice[m.item], w.Items[m.item].Size
	shift(w.room, old.Rows, size)
	shift(w.room, m.option.Rows, -size)
	for _, row := range old.Rows {
		users := w.users[row]
		users[slices.Index(users, int32(m.item))] = users[len(users)-1]
		w.users[row] = users[:len(users)-1]
	}
	w.over = slices.DeleteFunc(w.over, func(row int32) bool { return w.room[row] >= 0 })
	for _, row := range m.option.Rows {
		w.users[row] = append(w.users[row], int32(m.item))
		if w.room[row] < 0 && !slices.Contains(w.over, row) {
			w.over = append(w.over, row)
		}
	}
	w.sum.add(&old.Score, -1)
	w.sum.add(&m.option.Score, 1)
	w.choice[m.item], w.resting[m.item] = m.option, w.steps+2+w.random.IntN(4)
	w.work += int64(30 * len(old.Rows))
}
