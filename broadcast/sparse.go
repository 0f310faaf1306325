package broadcast

import (
	"context"
	"math"
)

// roomyArcs is the most arcs that a narrowed field gets, unless it needs more to
// reach the targets.
const roomyArcs = 4_000_000

// A sparseField stands in for a field that has too many arcs to compile.
type sparseField struct {
	// near has the arcs up to a shorter range, with which it reaches all targets.
	near *field
	// star has the arcs of the source at the full range, and no others.
	star *field
}

// newSparseField narrows a layout to a range of at least enough, in metres, which must
// reach the targets. It returns nil if that range is too dense too.
func newSparseField(l *layout, model energyModel, source int32, targets []int32, enough float64) *sparseField {
	narrow := *l
	narrow.limit = enough * l.scale * (1 + 1e-9)
	// An overhead makes it pay to send past the distance that costs as much.
	useful := min(l.limit, max(1.25*narrow.limit, 3*l.scale*math.Pow(model.overhead, 1/model.alpha)))
	var finder pairFinder
	for narrow.limit < useful {
		wider := min(useful, max(1e-9, 1.5*narrow.limit))
		finder.index(l.points, wider)
		if _, fits := finder.degrees(roomyArcs); !fits {
			break
		}
		narrow.limit = wider
	}
	c := &sparseField{near: newField(&narrow, model), star: newStar(l, model, source)}
	if c.near == nil {
		return nil
	}
	c.near.aim(source, targets)
	c.star.aim(source, targets)
	return c
}

func newStar(l *layout, model energyModel, source int32) *field {
	pairs := func(yield func(u, v int32) bool) {
		for v := range int32(len(l.points)) {
			if v != source && dist2(&l.points[source], &l.points[v]) <= l.limit*l.limit && !yield(source, v) {
				return
			}
		}
	}
	degree := make([]int32, len(l.points))
	for u, v := range pairs {
		degree[u]++
		degree[v]++
	}
	return compile(l, model, degree, pairs)
}

// solve is auto on the near field, or one transmission from the source if that is
// cheaper. It returns the field that the radii belong to, and a bound that holds
// at the full range.
func (c *sparseField) solve(ctx context.Context, o *Options) (*field, power, float64) {
	f := c.near
	// A broadcast that leaves the near field has a disc that is wider than its range.
	beyond := f.cost(f.limit * f.limit)
	if f.targets() == f.size()-1 {
		beyond = max(beyond, spanningBound(f))
	}
	p, within := auto(ctx, f, o, o.TimeLimit > 0)
	bound := min(within, beyond)
	if one := oneDisc(c.star); one != nil && len(c.star.unreached) == 0 && c.star.energy(one) < f.energy(p) {
		f, p = c.star, one
	}
	if f.wholeCosts() && bound < f.energy(p) { // safeBound would round up, but other arcs may cost fractions.
		bound = math.Floor(bound)
	}
	return f, p, bound
}
