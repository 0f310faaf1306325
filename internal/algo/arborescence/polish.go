package arborescence

import (
	"cmp"
	"math"
	"slices"
)

// A bend is a distance by which a dual can move before an arc's reduced cost
// changes sign, with what that takes from the slope of the bound.
type bend struct{ distance, loss float64 }

// polish returns the duals, each moved in turn to where the bound is highest, in
// scratch memory. Those of the iteration overpay many arcs by a little, and each
// such arc counts against the bound.
func (r *Relaxation) polish() (duals []float64, work int64) {
	duals = r.rowDuals()
	reduced, _, _ := r.reducedCosts(duals)
	for i, row := range r.rows {
		change := r.bestChange(row.Row, duals[i], reduced)
		work += 10 + 4*int64(len(row.Arcs))
		if change == 0 {
			continue
		}
		duals[i] += change
		for k, a := range row.Arcs {
			reduced[a] -= change * row.factor(k)
		}
		work += 20 * int64(len(row.Arcs))
	}
	return duals, work
}

// bestChange returns how far to move one dual. It stays at 0 or above.
func (r *Relaxation) bestChange(row *Row, dual float64, reduced []float64) float64 {
	slope := row.Least
	for k, a := range row.Arcs {
		if state := r.state[a]; state == required || (state == free && reduced[a] < 0) {
			slope -= row.factor(k)
		}
	}
	if slope == 0 || (slope < 0 && dual == 0) {
		return 0
	}
	direction, bends := math.Copysign(1, slope), r.bends[:0]
	for k, a := range row.Arcs {
		if factor := direction * row.factor(k); r.state[a] == free && factor != 0 && (factor < 0) == (reduced[a] < 0) {
			bends = append(bends, bend{reduced[a] / factor, math.Abs(factor)})
		}
	}
	r.bends = bends
	slices.SortFunc(bends, func(a, b bend) int { return cmp.Compare(a.distance, b.distance) })
	distance := 0.0
	slope *= direction
	for i := 0; i < len(bends) && slope > 0; i++ {
		distance, slope = bends[i].distance, slope-bends[i].loss
	}
	if slope > 0 && direction < 0 {
		return -dual
	}
	return max(direction*distance, -dual)
}
