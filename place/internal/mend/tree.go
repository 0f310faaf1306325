package mend

import (
	"context"
	"math"
	"slices"
)

// A tree is branch and price on some items, while the others keep their best options.
//
// A branch is on whether a member loads a row, or on its count at a level. One side
// forbids that. The other makes the member pay for it, whichever option it takes. So
// the router is never asked for more than a lightest route, whatever else a route must meet.
type tree struct {
	*solver
	goal
	members []member
	others  Score
	base    Choice  // the best when the tree was made
	room    []int64 // beside the others, and what members have paid for
	reach   int64   // the members' size together: a row with that much room is no constraint
	stop    func() bool
}

type member struct {
	item           int
	floor, ceiling Score // it pays for at least the one, and takes no option above the other
	paid, barred   []int32
	last           *Option // that the program leaned to
}

func (s *solver) newTree(g goal, items []int) *tree {
	t := &tree{solver: s, goal: g, others: s.Score, base: s.Choice, room: s.roomBeside(s.Choice)}
	for _, i := range items {
		t.members, t.reach = append(t.members, member{item: i, ceiling: noLimit()}), t.reach+s.Items[i].Size
		t.others.add(&s.Choice[i].Score, -1)
		shift(t.room, s.Choice[i].Rows, s.Items[i].Size)
	}
	if len(items) == len(s.Items) {
		t.others = Score{}
	}
	s.work += int64(30 * len(s.Items))
	return t
}

func (t *tree) admits(m *member, o *Option) bool {
	size := t.Items[m.item].Size
	return o.Score.within(&m.ceiling) && !slices.ContainsFunc(o.Rows, func(row int32) bool {
		return t.room[row] < size && !slices.Contains(m.paid, row) || slices.Contains(m.barred, row)
	})
}

// least returns the least that a member can pay at a level.
func (t *tree) least(m *member, level int) float64 {
	it, least := &t.Items[m.item], math.Inf(1)
	for _, o := range it.Options[:it.fixed] {
		if o.Score[level] < least && t.admits(m, o) {
			least = o.Score[level]
		}
	}
	for k := range it.Families {
		if score := &it.Families[k].Least; score.within(&m.ceiling) {
			least = min(least, score[level])
		}
	}
	return max(least, m.floor[level])
}

// floor lowers each member's ceiling to what the limits leave it if all others pay their least.
// It returns a bound on the goal's level, which is infinite if the limits cannot be met.
func (t *tree) floor() (sum float64) {
	least := make([]float64, len(t.members))
	for level := range t.level + 1 {
		sum = t.others[level]
		for k := range t.members {
			least[k] = t.least(&t.members[k], level)
			sum += least[k]
		}
		if sum > t.limit[level] || math.IsInf(sum, 1) {
			return math.Inf(1)
		}
		for k := range t.members {
			t.members[k].ceiling[level] = min(t.members[k].ceiling[level], least[k]+t.limit[level]-sum)
		}
	}
	t.work += int64(200 * len(t.members))
	if sum > 1<<53 { // The sum is no longer exact.
		sum *= 1 - rounding
	}
	return sum
}

// exhaust searches for a better choice with about so much work, and reports whether there is none left.
func (t *tree) exhaust(ctx context.Context, work int64) bool {
	end := t.work + work
	t.stop = func() bool { return t.work > end || ctx.Err() != nil || t.goalOf(t.level) != t.goal }
	return t.visit(ctx)
}

func (t *tree) cutoff() float64 { return t.Score[t.level] - t.step[t.level] }

func (t *tree) visit(ctx context.Context) (exhausted bool) {
	if t.stop() {
		return false
	}
	saved := slices.Clone(t.members)
	defer func() { copy(t.members, saved) }()
	if t.floor() > t.cutoff() {
		return true
	}
	x := t.relax(ctx, t.cutoff(), t.stop)
	if x.bound > t.cutoff() || !x.solved {
		return x.bound > t.cutoff()
	}
	t.tryRounding(x)
	if x.bound > t.cutoff() {
		return true
	}
	b, ok := x.chooseBranch()
	if !ok {
		return false
	}
	exhausted = true
	for _, pays := range [...]bool{b.amount >= 0.5, b.amount < 0.5} {
		exhausted = t.descend(ctx, &b, pays) && exhausted
	}
	return exhausted
}

func (t *tree) tryRounding(x *relaxation) {
	rounded, c := x.rounded(), slices.Clone(t.base)
	for k := range t.members {
		c[t.members[k].item] = rounded[t.members[k].item]
	}
	if t.work += int64(30 * len(c)); slices.Min(append(t.roomBeside(c), 0)) >= 0 {
		t.offer(c)
	}
}

// A branch is on a member's use of a row, or if that is -1 on whether it reaches a count at a level.
type branch struct {
	member, level int
	row           int32
	count         float64
	amount        float64 // of the member that does so in the program
	urgency       float64
}

func (t *tree) descend(ctx context.Context, b *branch, pays bool) bool {
	m := &t.members[b.member]
	before, size := *m, t.Items[m.item].Size
	defer func() { *m = before }()
	switch {
	case b.row < 0 && pays:
		m.floor[b.level] = b.count
	case b.row < 0:
		m.ceiling[b.level] = b.count - 1
	case pays:
		m.paid = append(slices.Clip(m.paid), b.row)
		t.room[b.row] -= size
		defer func() { t.room[b.row] += size }()
	default:
		m.barred = append(slices.Clip(m.barred), b.row)
	}
	return t.visit(ctx)
}

// chooseBranch prefers the earliest level on which the program divides a member, and then the dearest row.
func (x *relaxation) chooseBranch() (best branch, ok bool) {
	consider := func(b branch, weight float64) {
		if b.urgency = weight * min(b.amount, 1-b.amount); b.amount < 1-1e-5 && b.urgency > best.urgency {
			best = b
		}
	}
	shares := make([][]share, len(x.members))
	for k := range shares {
		shares[k] = x.shares(k)
	}
	for level := 0; level <= min(x.level, Paths) && best.urgency == 0; level++ {
		for k := range x.members {
			for _, s := range shares[k] {
				if count := s.Score[level]; count > x.members[k].floor[level] && (level == x.level || !math.IsInf(x.limit[level], 1)) {
					amount := amountOf(shares[k], func(o *Option) bool { return o.Score[level] >= count })
					consider(branch{member: k, level: level, row: -1, count: count, amount: amount}, 1+float64(x.Items[x.members[k].item].Size))
				}
			}
		}
	}
	if best.urgency > 0 {
		return best, true
	}
	room, faint := x.roomBeside(x.rounded()), 1e-3*x.unit[x.level]/x.meanSize
	for k := range x.members {
		m := &x.members[k]
		for _, s := range shares[k] {
			for _, row := range s.Rows {
				if (x.prices[row] > 0 || room[row] < 0) && !slices.Contains(m.paid, row) {
					amount := amountOf(shares[k], func(o *Option) bool { return slices.Contains(o.Rows, row) })
					consider(branch{member: k, row: row, amount: amount}, float64(x.Items[m.item].Size)*(x.prices[row]+faint))
				}
			}
		}
	}
	return best, best.urgency > 0
}

func amountOf(shares []share, has func(*Option) bool) (amount float64) {
	for _, s := range shares {
		if has(s.Option) {
			amount += s.amount
		}
	}
	return amount
}

// smallestPart is the fewest items that improvePart frees.
const smallestPart = 12

// improvePart frees some items that compete for rows, around one that the best choice treats worse than the program does.
func (s *solver) improvePart(ctx context.Context, r *root) {
	count := min(smallestPart<<s.random.IntN(3), len(s.Items)-1)
	room, users := s.roomBeside(s.Choice), make([][]int, len(s.Room))
	var troubled, part []int
	for i, o := range s.Choice {
		for _, row := range o.Rows {
			users[row] = append(users[row], i)
		}
		if o.Paths == nil || o.Score[Moved] > 0 || r.rounded != nil && r.rounded[i] != o {
			troubled = append(troubled, i)
		}
	}
	if len(troubled) == 0 {
		troubled = s.everyone()
	}
	var wanted []int32 // the rows that lack room for other options of the part
	taken := make([]bool, len(s.Items))
	for tries := 0; len(part) < count && tries < 20*count; tries++ {
		i := troubled[s.random.IntN(len(troubled))]
		if len(wanted) > 0 && s.random.IntN(4) > 0 {
			if rivals := users[wanted[s.random.IntN(len(wanted))]]; len(rivals) > 0 {
				i = rivals[s.random.IntN(len(rivals))]
			}
		}
		it := &s.Items[i]
		if taken[i] || len(it.Options) < 2 {
			continue
		}
		taken[i], part = true, append(part, i)
		others := []*Option{it.Options[1]}
		if r.rounded != nil {
			others = append(others, r.rounded[i])
		}
		for _, o := range others {
			for _, row := range o.Rows {
				if room[row] < it.Size && !slices.Contains(s.Choice[i].Rows, row) {
					wanted = append(wanted, row)
				}
			}
		}
	}
	s.work += int64(200 * len(s.Items))
	s.newTree(r.goal, part).exhaust(ctx, int64(count)*int64(20_000+1000*len(s.Room)))
}
