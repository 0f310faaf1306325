package place

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// reroute moves each demand that is placed whole to its lightest route that has room, one at a time.
func (f *pricer) reroute(ctx context.Context, demands []*demand, chosen placement, limit []int64, t *pricing) placement {
	chosen, room := slices.Clone(chosen), roomBeside(demands, chosen, limit)
	for _, i := range slices.Concat(f.batches(demands)...) {
		if d := demands[i]; len(chosen[i]) == 1 && chosen[i][0].route != leftOut && ctx.Err() == nil {
			now := graph.Sum(t.weight, d.routes[chosen[i][0].route].rows)
			if t.price == nil && now <= d.least { // It has its cheapest route.
				continue
			}
			d.addLoad(room, chosen[i], 1)
			if found := f.routers[0].cheapest(ctx, &request{demand: d, pricing: t, room: room, need: d.size, below: now, work: f.haste}); found.found() {
				chosen[i] = []piece{{d.learn(found.route), d.size}}
			}
			d.addLoad(room, chosen[i], -1)
		}
	}
	return chosen
}

// roomBeside returns what a placement leaves of each row's limit.
func roomBeside(demands []*demand, chosen placement, limit []int64) []int64 {
	room := slices.Clone(limit)
	for i, d := range demands {
		d.addLoad(room, chosen[i], -1)
	}
	return room
}

// fill routes the demands that a placement leaves out, where room is left for them.
func (f *pricer) fill(ctx context.Context, demands []*demand, chosen placement, limit []int64, t *pricing, work int64) placement {
	chosen, room := slices.Clone(chosen), roomBeside(demands, chosen, limit)
	absent := func(i int) bool { return chosen[i][0].route == leftOut }
	for _, i := range largestFirst(demands) {
		if d := demands[i]; absent(i) {
			if route := d.lightestFit(t, room); route != leftOut {
				chosen[i] = []piece{{route, d.size}}
				d.addLoad(room, chosen[i], -1)
			}
		}
	}
	for _, i := range slices.Concat(f.batches(demands)...) {
		if d := demands[i]; absent(i) && ctx.Err() == nil {
			if found := f.routers[0].cheapest(ctx, &request{demand: d, pricing: t, room: room, need: d.size, below: graph.Inf, work: work}); found.found() {
				chosen[i] = []piece{{d.learn(found.route), d.size}}
				d.addLoad(room, chosen[i], -1)
			}
		}
	}
	return chosen
}

// lightestFit returns the lightest known route with room for the whole demand, or leftOut.
func (d *demand) lightestFit(t *pricing, room []int64) int32 {
	best, least := int32(leftOut), int64(graph.Inf)
	for k := 1; k < len(d.routes); k++ {
		if weight := graph.Sum(t.weight, d.routes[k].rows); weight < least && d.routes[k].fits(room, d.size) {
			best, least = int32(k), weight
		}
	}
	return best
}
