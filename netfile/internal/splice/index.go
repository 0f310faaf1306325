package splice

import (
	"cmp"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/arc"
	"github.com/routeproof/routeproof/internal/base/globe"
)

// A box holds part of the globe, in the space of its vectors.
type box struct{ low, high arc.Vector }

func (b box) with(other box) box {
	for axis := range b.low {
		b.low[axis], b.high[axis] = min(b.low[axis], other.low[axis]), max(b.high[axis], other.high[axis])
	}
	return b
}

// metresFrom returns a distance that nothing in the box is nearer than.
func (b *box) metresFrom(p arc.Vector) float64 {
	square := 0.0
	for axis, at := range p {
		if at < b.low[axis] {
			square += (b.low[axis] - at) * (b.low[axis] - at)
		} else if at > b.high[axis] {
			square += (at - b.high[axis]) * (at - b.high[axis])
		}
	}
	return math.Sqrt(square) * globe.Radius
}

// An item is a place, or a run of a line's arcs from one of its points.
type item struct {
	box
	owner, first int
}

func placeItem(owner int, at arc.Vector) item { return item{box: box{at, at}, owner: owner} }

// runArcs is how many arcs make an item.
const runArcs = 16

func appendRuns(items []item, owner int, line []arc.Vector) []item {
	for first := 0; first < len(line)-1; first += runArcs {
		run := item{box{line[first], line[first]}, owner, first}
		longest := 0.0
		for i := first + 1; i < min(len(line), first+runArcs+1); i++ {
			run.box, longest = run.with(box{line[i], line[i]}), max(longest, arc.Chord(line[i-1], line[i])/globe.Radius)
		}
		bulge := longest * longest / 4 // An arc is no further from its chord.
		run.low, run.high = run.low.Plus(-bulge, arc.Vector{1, 1, 1}), run.high.Plus(bulge, arc.Vector{1, 1, 1})
		items = append(items, run)
	}
	return items
}

// An index is a balanced tree of boxes. The item in the middle of a stretch is
// the root of that stretch, and bounds has the box of the whole stretch at its position.
type index struct {
	items  []item
	bounds []box
}

func newIndex(items []item) *index {
	x := &index{items, make([]box, len(items))}
	x.build(0, len(items))
	return x
}

func (x *index) build(from, to int) {
	if from == to {
		return
	}
	whole := x.items[from].box
	for i := from; i < to; i++ {
		whole = whole.with(x.items[i].box)
	}
	size := whole.high.Plus(-1, whole.low)
	axis := slices.Index(size[:], slices.Max(size[:]))
	slices.SortFunc(x.items[from:to], func(a, b item) int { return cmp.Compare(a.low[axis]+a.high[axis], b.low[axis]+b.high[axis]) })
	middle := (from + to) / 2
	x.bounds[middle] = whole
	x.build(from, middle)
	x.build(middle+1, to)
}

// A search visits the items that may be within reach of a place, roughly the nearest first. A visit may shorten the reach.
type search struct {
	at    arc.Vector
	reach float64 // metres
	work  *int    // the steps that are left; the search stops when none is
}

func (s *search) each(x *index, visit func(*item)) { s.descend(x, 0, len(x.items), visit) }

func (s *search) descend(x *index, from, to int, visit func(*item)) {
	middle := (from + to) / 2
	if *s.work--; from == to || *s.work < 0 || x.bounds[middle].metresFrom(s.at) > s.reach {
		return
	}
	if x.items[middle].metresFrom(s.at) <= s.reach {
		visit(&x.items[middle])
	}
	if to-from >= 3 && x.bounds[(middle+1+to)/2].metresFrom(s.at) < x.bounds[(from+middle)/2].metresFrom(s.at) {
		s.descend(x, middle+1, to, visit)
		s.descend(x, from, middle, visit)
		return
	}
	s.descend(x, from, middle, visit)
	s.descend(x, middle+1, to, visit)
}

// nearest returns the owner of the nearest place within reach that passes the test, or None. The lowest wins a tie.
func (s *search) nearest(x *index, test func(owner int) bool) int {
	best := None
	s.each(x, func(it *item) {
		if metres := arc.Chord(s.at, it.low); test(it.owner) && (best == None || metres < s.reach || it.owner < best) {
			best, s.reach = it.owner, metres
		}
	})
	return best
}
