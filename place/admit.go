package place

import (
	"context"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// An obstacle is what is proven to keep a demand out, whatever the others do.
type obstacle uint8

const (
	noObstacle obstacle = iota
	noRoute             // its own constraints cannot be met
	noRoom              // they can, but not in the room that deployed paths leave
)

// admit takes the deployed paths out of the limits, and finds each demand's cheapest route when
// it is alone beside them. It places the demands that load nothing more, sets
// aside those that cannot be placed, and makes the others active.
func (r *run) admit(ctx context.Context, limit []int64) {
	ctx, cancel := context.WithDeadline(ctx, r.deadline)
	defer cancel()
	start := time.Now()
	r.reserve(limit)
	costs := r.costs()
	r.each(ctx, r.batches(r.demands), func(router *router, i int) { router.admit(ctx, r.demands[i], costs, limit) })
	r.admission = time.Since(start)
	for _, d := range r.demands {
		switch {
		case d.obstacle != noObstacle:
			r.excluded += d.size
		case len(d.routes) > 1 && (d.size == 0 || len(d.routes[1].rows) == 0):
			r.pieces[d] = []piece{{1, d.size}}
		case d.size > 0:
			r.active = append(r.active, d)
		}
	}
}

// reserve books the deployed paths in the order given, as long as they fit.
func (r *run) reserve(room []int64) {
	for _, d := range r.demands {
		if d.kept == nil || d.BothWays && slices.ContainsFunc(d.kept, func(a int32) bool { return r.g.Twin[a] == graph.None }) {
			continue
		}
		primary := route{[][]int32{d.kept}, r.loaded(d, d.kept)}
		d.deployed = primary.fits(room, d.size)
		if d.deployed {
			for _, a := range primary.rows {
				r.reserved[a] += d.size
				if room[a] < unlimited {
					room[a] -= d.size
				}
			}
		} else {
			d.obstacle, d.wanted = noRoom, primary
		}
	}
}

func (r *router) admit(ctx context.Context, d *demand, costs *pricing, limit []int64) {
	const patientWork = 100_000_000
	if d.obstacle != noObstacle {
		return
	}
	q := request{demand: d, pricing: costs, room: limit, need: d.need(), below: graph.Inf, work: patientWork}
	found := r.cheapest(ctx, &q)
	d.least = found.least
	if found.found() {
		d.learn(found.route)
		return
	}
	if found.least < graph.Inf {
		return
	}
	q.room = nil
	found = r.cheapest(ctx, &q)
	d.obstacle, d.wanted = noRoom, found.route
	if found.least >= graph.Inf {
		d.obstacle = noRoute
	}
}
