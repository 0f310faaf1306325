package place

import (
	"context"
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/place/internal/mend"
)

// A family is the routes of a service that keep some of its deployed paths.
type family struct {
	*demand           // with the primary as its keep, if that is one of them
	held    [][]int32 // by path, if a backup is one of them
}

// newItems states each service's choices.
func (r *replanner) newItems(ctx context.Context) []mend.Item {
	items, costs := make([]mend.Item, len(r.services)), r.costs()
	everyone := make([][]int, len(items))
	for i := range everyone {
		everyone[i] = []int{i}
	}
	// A service that is sound stays, however little time there is.
	r.each(context.WithoutCancel(ctx), everyone, func(router *router, i int) { items[i] = r.newItem(router, r.services[i]) })
	ctx, cancel := r.effort(0.5).within(ctx, 1)
	defer cancel()
	for _, homeless := range [...]bool{true, false} {
		r.each(ctx, r.batches(r.demands), func(router *router, i int) {
			if s := r.services[i]; !s.pinned() && (len(items[i].Options) == 1) == homeless {
				router.admit(ctx, s.demand, costs, r.roomFor(s))
			}
		})
	}
	for i, s := range r.services {
		r.complete(&items[i], s)
	}
	return items
}

// roomFor returns the limits, or nil for a service that loads nothing and so fits even where they are passed.
func (r *replanner) roomFor(s *service) []int64 {
	if s.size == 0 {
		return nil
	}
	return r.limit
}

// newItem lists leaving a service out, and the routes that are made of its deployed paths alone.
func (r *replanner) newItem(router *router, s *service) mend.Item {
	out := &mend.Option{}
	item := mend.Item{Size: s.size, Options: []*mend.Option{out}}
	if s.old == nil {
		out.Score[mend.Left] = float64(s.size)
		return item
	}
	out.Score[mend.Lost] = float64(s.size)
	if s.pinned() {
		item.Size -= s.old.held
	}
	for _, paths := range subsets(s.usable(), s.Paths, s.Paths) {
		if paths = router.arrange(s.demand, paths); paths == nil {
			continue
		}
		o := r.newOption(s, item.Size, paths)
		fits := s.size == 0 || (&route{rows: o.Rows}).fits(r.limit, item.Size)
		if fits && (!s.pinned() || o.Score[mend.Moved] == 0) {
			item.Options = append(item.Options, o)
		}
	}
	return item
}

// complete adds the families of a service that may move, and its cheapest route.
func (r *replanner) complete(item *mend.Item, s *service) {
	switch {
	case s.pinned() && len(item.Options) == 1:
		s.obstacle = noRoom
	case s.pinned(), s.obstacle != noObstacle:
	default:
		r.addFamilies(item, s)
		if len(s.routes) > 1 && (len(item.Options) == 1 || !slices.Equal(item.Options[1].Rows, s.routes[1].rows)) {
			item.Options = append(item.Options, r.newOption(s, item.Size, s.routes[1].paths))
		}
	}
	if item.Size == 0 && len(item.Options) > 1 { // It takes no room, so it is never left out.
		item.Options = item.Options[1:]
	}
}

// usable returns the surviving paths that join the service's ends over arcs that it allows.
func (s *service) usable() (paths [][]int32) {
	if s.old == nil {
		return nil
	}
	for k, path := range s.old.arcs {
		nodes := s.old.Paths[k].Nodes
		joins := slices.Contains(s.Sources(), nodes[0]) && slices.Contains(s.Targets(), nodes[len(path)])
		if joins && !slices.ContainsFunc(path, func(a int32) bool { return !s.filter.Allows(a) }) {
			paths = append(paths, path)
		}
	}
	return paths
}

// mostSubsetPaths is the most deployed paths of which every subset is tried.
const mostSubsetPaths = 4

// subsets returns those of a size in a range. Of many paths, it returns only the first so many of each size.
func subsets(paths [][]int32, least, most int) (all [][][]int32) {
	if len(paths) > mostSubsetPaths {
		for size := least; size <= min(most, len(paths)); size++ {
			all = append(all, paths[:size])
		}
		return all
	}
	for mask := range uint(1) << len(paths) {
		if size := bits.OnesCount(mask); size < least || size > most {
			continue
		}
		var subset [][]int32
		for k, path := range paths {
			if mask>>k&1 == 1 {
				subset = append(subset, path)
			}
		}
		all = append(all, subset)
	}
	return all
}

// withPrimary returns the paths with one of them first.
func withPrimary(paths [][]int32, k int) [][]int32 {
	return slices.Concat(paths[k:k+1], paths[:k], paths[k+1:])
}

// alike reports whether no field tells a demand's primary from its backups.
func (f *pricer) alike(d *demand) bool {
	query := exact.NewQuery(f.g, d.unsized())
	return query.Interchangeable() == d.Paths
}

// newFamily returns the routes with these paths, the primary first, where nil is any path.
// It reports false if the demand keeps another primary.
func (f *pricer) newFamily(d *demand, paths [][]int32) (family, bool) {
	own := family{demand: d}
	if len(paths) > 0 && len(paths[0]) > 0 {
		copied, asked := *d, *d.Demand
		asked.Keep = make([]string, len(paths[0]))
		for k, a := range paths[0] {
			asked.Keep[k] = f.linkID(a)
		}
		if len(d.Keep) > 0 && !slices.Equal(d.Keep, asked.Keep) {
			return own, false
		}
		copied.Demand, copied.plain = &asked, false
		own.demand = &copied
	}
	if len(paths) > 1 && len(paths[1]) > 0 {
		own.held = append(slices.Clone(paths), make([][]int32, d.Paths-len(paths))...)
	}
	return own, true
}

// arrange returns the paths in an order in which they meet a demand, their own if that does, or else nil.
func (r *router) arrange(d *demand, paths [][]int32) [][]int32 {
	room := make([]int64, r.g.Arcs())
	for _, a := range r.loaded(d, paths...) {
		room[a] = 1
	}
	if r.unweighted == nil {
		r.unweighted = r.costs()
	}
	for k := range paths {
		arranged := withPrimary(paths, k)
		f, ok := r.newFamily(d, arranged)
		if len(paths) <= 2 { // The arcs beside the primary make only one path.
			f.held = nil
		}
		if !ok {
			continue
		}
		found := r.askEngine(context.Background(), &request{demand: f.demand, held: f.held, pricing: r.unweighted, room: room, need: 1, below: graph.Inf})
		stranger := func(path []int32) bool {
			return !slices.ContainsFunc(paths, func(own []int32) bool { return slices.Equal(own, path) })
		}
		if found.found() && !slices.ContainsFunc(found.route.paths, stranger) {
			return arranged
		}
	}
	return nil
}

// addFamilies adds a family for each set of deployed paths that a route may keep, and each part that they may play.
func (r *replanner) addFamilies(item *mend.Item, s *service) {
	usable, alike := s.usable(), r.alike(s.demand)
	for _, kept := range subsets(usable, 0, s.Paths-1) {
		least := mend.Score{mend.Cost: float64(s.size) * float64(s.least)}
		if s.old != nil {
			least[mend.Moved], least[mend.Paths] = 1, float64(s.Paths-len(kept))
		}
		if len(kept) == 0 && len(usable) > mostSubsetPaths { // It stands for the subsets that are not tried.
			least[mend.Paths] = float64(max(s.Paths-len(usable), 0))
		}
		orders := [][][]int32{kept}
		if !alike && len(kept) > 0 {
			orders = append(orders, append([][]int32{nil}, kept...))
			for k := 1; k < len(kept); k++ {
				orders = append(orders, withPrimary(kept, k))
			}
		}
		for _, paths := range orders {
			if f, ok := r.newFamily(s.demand, paths); ok {
				s.families = append(s.families, f)
				item.Families = append(item.Families, mend.Family{Rows: r.loaded(s.demand, kept...), Least: least})
			}
		}
	}
}

func (r *replanner) newOption(s *service, size int64, paths [][]int32) *mend.Option {
	o := &mend.Option{Paths: paths, Rows: r.loaded(s.demand, paths...)}
	o.Score[mend.Cost] = float64(size) * float64(graph.Sum(r.weight, o.Rows))
	if s.old != nil {
		if fresh, same := s.old.fresh(paths); !same {
			o.Score[mend.Moved], o.Score[mend.Paths] = 1, float64(fresh)
		}
	}
	return o
}

// route is the mend.Router.
func (r *replanner) route(ctx context.Context, thread int, q *mend.Request) (*mend.Option, int64) {
	s, router := r.services[q.Item], r.routers[thread]
	if router.weighed != q.Weights {
		router.weighed, router.weights = q.Weights, &pricing{weight: q.Weights.Of, roundTrip: make([]int64, r.g.Arcs())}
		router.weights.addTwins(r.g)
	}
	f := &s.families[q.Family]
	asked := request{demand: f.demand, held: f.held, pricing: router.weights, room: q.Room, need: s.size, below: q.Below}
	if q.Hasty {
		asked.work = int64(20_000 + 20*r.g.Arcs())
	}
	found := router.cheapest(ctx, &asked)
	if !found.found() {
		return nil, found.least
	}
	return r.newOption(s, s.size, found.route.paths), found.least
}
