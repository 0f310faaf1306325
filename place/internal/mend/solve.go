package mend

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// An Effort says how long Solve goes on if it does not prove its answer.
type Effort struct {
	Deadline time.Time
	// Work counts steps of very roughly a nanosecond. Unlike the deadline, it ends every run at the same point.
	Work int64
	Seed uint64
	// Improved is called when the answer or a bound has moved.
	Improved func(*Answer)
}

// An Answer is the best choice so far.
type Answer struct {
	Choice Choice
	Score  Score
	// Bound is proven of each level, for the choices that are no worse on each level before it.
	// Where Allowed is met, that on Cost is for all that meet it.
	Bound Score
}

// A goal is a level to lower, within limits on those before it.
type goal struct {
	level int
	limit Score
}

// A certificate bounds a level for any limits up to its own: tighter ones raise the bound at its rates.
type certificate struct {
	limit, rates Score
	value        float64
}

func (c *certificate) bound(limit *Score) float64 {
	if !limit.within(&c.limit) {
		return 0
	}
	value := c.value
	for l, rate := range c.rates {
		if rate > 0 {
			value += rate * (c.limit[l] - limit[l]) * (1 - rounding)
		}
	}
	return value
}

// rounding is far above the relative error of any sum here.
const rounding = 1e-11

type solver struct {
	*Problem
	Effort
	Answer
	random *rand.Rand
	work   int64

	unit     Score   // what one item typically has of each level
	step     Score   // divides every value of each level
	meanSize float64 // of the items that have any

	certificates [levels][]certificate
	roots        [levels]*root
}

// Solve lowers the levels in turn, each within what the ones before it have reached.
// Its answer overloads no row, even if ctx ends at once.
func (p *Problem) Solve(ctx context.Context, e Effort) *Answer {
	s := &solver{Problem: p, Effort: e, random: rand.New(rand.NewPCG(e.Seed, 2))}
	s.measure()
	start := time.Now()
	ctx, cancel := context.WithDeadline(ctx, e.Deadline)
	defer cancel()
	s.offer(s.greedy(ctx))
	s.tidy(ctx)
	// Each level leaves time for those after it.
	shares := Score{Lost: 0.5, Left: 0.65, Moved: 0.8, Paths: 0.85, Cost: 1}
	for round := int64(1); !s.proven() && ctx.Err() == nil && s.work < e.Work; round *= 2 {
		for level, share := range shares {
			early, cancel := context.WithDeadline(ctx, start.Add(time.Duration(share*float64(e.Deadline.Sub(start)))))
			if early.Err() != nil && s.closed(Cost) {
				early = ctx
			}
			s.lower(early, level, min(round, 1<<20)*s.firstWork(level))
			cancel()
		}
	}
	s.updateBounds()
	return &s.Answer
}

// firstWork is the effort on a level in the first round.
func (s *solver) firstWork(level int) int64 {
	return int64(len(s.Items)) * [levels]int64{Lost: 200_000, Left: 200_000, Moved: 200_000, Paths: 70_000, Cost: 70_000}[level]
}

func (s *solver) measure() {
	var sized float64
	var prices, sizes int64
	for i := range s.Items {
		it := &s.Items[i]
		it.fixed = len(it.Options)
		if it.Size > 0 {
			sized, s.meanSize, sizes = sized+1, s.meanSize+float64(it.Size), gcd(sizes, it.Size)
			s.unit[Cost] += it.Options[len(it.Options)-1].Score[Cost]
		}
		for _, l := range [...]int{Lost, Left} {
			s.step[l] = float64(gcd(int64(s.step[l]), int64(it.Options[0].Score[l])))
		}
	}
	for _, price := range s.Price {
		prices = gcd(prices, price)
	}
	s.meanSize = max(s.meanSize/max(sized, 1), 1)
	s.unit = Score{s.meanSize, s.meanSize, 1, 1, max(s.unit[Cost]/max(sized, 1), 1)}
	s.step = Score{max(s.step[Lost], 1), max(s.step[Left], 1), 1, 1, max(float64(prices)*float64(sizes), 1)}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// allows reports whether so few items move that moves do not count.
func (s *solver) allows(score *Score) bool { return score[Moved] <= float64(s.Allowed) }

// rank returns what counts of a score.
func (s *solver) rank(score Score) Score {
	if s.allows(&score) {
		score[Moved], score[Paths] = float64(s.Allowed), math.Inf(1)
	}
	return score
}

func (s *solver) beatsBest(score Score) bool {
	if s.Choice == nil {
		return true
	}
	rank, best := s.rank(score), s.rank(s.Score)
	return slices.Compare(rank[:], best[:]) < 0
}

// offer keeps a copy of a choice that overloads no row, if it is the best so far.
func (s *solver) offer(c Choice) {
	s.work += int64(10 * len(c))
	if score := c.Score(); s.beatsBest(score) {
		s.Choice, s.Score = slices.Clone(c), score
		s.updateBounds()
	}
}

func (s *solver) goalOf(level int) goal {
	g, rank := goal{level, noLimit()}, s.rank(s.Score)
	copy(g.limit[:level], rank[:])
	return g
}

func (s *solver) certify(g *goal, c certificate) {
	c.limit = g.limit
	kept := slices.DeleteFunc(s.certificates[g.level], func(old certificate) bool { return old.limit == c.limit && old.value <= c.value })
	s.certificates[g.level] = append(kept, c)
	s.updateBounds()
}

func (s *solver) updateBounds() {
	for level := range s.Bound {
		g := s.goalOf(level)
		s.Bound[level] = 0
		for _, c := range s.certificates[level] {
			s.Bound[level] = max(s.Bound[level], s.roundUp(level, c.bound(&g.limit)))
		}
	}
	s.Improved(&s.Answer)
}

// roundUp raises a bound to the next value that the level can have.
func (s *solver) roundUp(level int, bound float64) float64 {
	return math.Ceil(bound/s.step[level]) * s.step[level]
}

// closed reports whether nothing is left to gain on a level.
func (s *solver) closed(level int) bool {
	return s.Score[level] <= s.Bound[level] || (level == Moved || level == Paths) && s.allows(&s.Score)
}

func (s *solver) proven() bool {
	for level := range levels {
		if !s.closed(level) {
			return false
		}
	}
	return true
}

// lower spends about so much work on each way to improve a level.
func (s *solver) lower(ctx context.Context, level int, work int64) {
	g := s.goalOf(level)
	open := func() bool { return ctx.Err() == nil && !s.closed(level) && g == s.goalOf(level) }
	r := s.roots[level]
	if r == nil || r.goal != g {
		r = &root{goal: g}
		s.roots[level] = r
		s.certify(&g, certificate{value: s.newTree(g, s.everyone()).floor()})
	}
	if level <= Moved && open() { // The program may take long, and a good answer comes first.
		s.walk(ctx, r, s.Choice, work/2)
	}
	if !r.solved && (open() || level == Moved && s.Score[level] > s.Bound[level]) {
		s.solveRoot(ctx, r)
	}
	if open() && r.rounded != nil {
		s.walk(ctx, r, r.rounded, work)
	}
	if open() && level > Moved {
		s.walk(ctx, r, s.Choice, work/2)
	}
	for end := s.work + work; open() && len(s.Items) > smallestPart && s.work < end; {
		s.improvePart(ctx, r)
	}
	if open() && s.newTree(g, s.everyone()).exhaust(ctx, work/2) {
		s.certify(&g, certificate{value: min(s.Score[level], s.provenOf(&g))})
	}
	if level < Cost {
		s.tidy(ctx)
	}
}

// provenOf returns what an exhausted search for a goal has shown of its level.
func (s *solver) provenOf(g *goal) float64 {
	if *g != s.goalOf(g.level) { // It has bettered an earlier level by chance, and stopped.
		return 0
	}
	return s.Score[g.level]
}

func (s *solver) everyone() []int {
	all := make([]int, len(s.Items))
	for i := range all {
		all[i] = i
	}
	return all
}

// greedy puts each item on its start while that fits, the largest first, and then finds room for the others.
func (s *solver) greedy(ctx context.Context) Choice {
	c, room, order := make(Choice, len(s.Items)), slices.Clone(s.Room), s.everyone()
	slices.SortStableFunc(order, func(i, j int) int {
		a, b := &s.Items[i].Options[0].Score, &s.Items[j].Options[0].Score
		return cmp.Or(cmp.Compare(b[Lost], a[Lost]), cmp.Compare(b[Left], a[Left]))
	})
	for _, i := range order {
		it := &s.Items[i]
		c[i] = it.Options[0]
		if len(it.Options) > 1 && it.Options[0].Score[Left] == 0 && it.Options[1].Score[Moved] == 0 && it.Options[1].fits(room, it.Size) {
			c[i] = it.Options[1]
		}
		shift(room, c[i].Rows, -it.Size)
	}
	weights := s.weigh(1, make([]float64, len(room)))
	for _, i := range order {
		if c[i].Paths == nil {
			c[i] = s.bestFit(ctx, i, c[i], room, weights, func(a, b Score) bool { return slices.Compare(a[:], b[:]) < 0 })
		}
	}
	return c
}

// tidy gives each item that is not at home its best option in the room that the others leave.
func (s *solver) tidy(ctx context.Context) {
	c, room, weights := slices.Clone(s.Choice), s.roomBeside(s.Choice), s.weigh(1, make([]float64, len(s.Room)))
	better := func(a, b Score) bool {
		if s.allows(&s.Score) {
			a[Paths], b[Paths] = 0, 0
		}
		return slices.Compare(a[:], b[:]) < 0
	}
	for i, o := range c {
		if o.Paths == nil || o.Score[Moved] > 0 || s.Items[i].Options[0].Score[Left] > 0 {
			c[i] = s.bestFit(ctx, i, o, room, weights, better)
		}
	}
	s.offer(c)
}

// bestFit moves an item to the best option that has room, and returns that.
func (s *solver) bestFit(ctx context.Context, i int, best *Option, room []int64, weights *Weights, better func(a, b Score) bool) *Option {
	it := &s.Items[i]
	shift(room, best.Rows, it.Size)
	for _, o := range it.Options {
		if better(o.Score, best.Score) && o.fits(room, it.Size) {
			best = o
		}
	}
	for k := range it.Families {
		if ctx.Err() != nil || !better(it.Families[k].Least, best.Score) {
			continue
		}
		s.work += s.searchWork(i)
		if found, _ := s.search(ctx, 0, Request{Item: i, Family: k, Weights: weights, Room: room, Hasty: true}, math.Inf(1)); found != nil && better(found.Score, best.Score) {
			best = found
		}
	}
	shift(room, best.Rows, -it.Size)
	return best
}

// searchWork estimates the work of one request for an item.
func (s *solver) searchWork(i int) int64 {
	options := s.Items[i].Options
	paths := int64(max(len(options[len(options)-1].Paths), 1))
	return 500 + 30*paths*paths*int64(len(s.Room))
}
