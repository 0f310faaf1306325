package expand

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A verdict says whether some orders fit together on some links.
type verdict int

const (
	undecided verdict = iota
	fitting
	unfit // with proof
)

// A packer fits orders into the capacities of a given set of links. Its layout may be overloaded while it works.
type packer struct {
	*builder
	allowed []bool  // by candidate
	penalty []int64 // by arc: what an overload there weighs
	until   int64   // the total of work at which it gives up

	// The exhaustive search decides, for an order and an arc, whether the order loads it.
	decided map[use]bool
	booked  []int64 // by arc: the load that is decided
}

type use struct{ order, arc int32 }

func newPacker(b *builder) *packer {
	return &packer{builder: b, penalty: make([]int64, b.g.Arcs()), decided: map[use]bool{}, booked: make([]int64, b.g.Arcs())}
}

// pack moves the competing orders of the layout, whose routes must need only the allowed candidates, until no arc is overloaded.
func (k *packer) pack(allowed []bool, work int64) verdict {
	k.allowed, k.until = allowed, k.work+work/2
	if k.negotiate() {
		return fitting
	}
	k.until = k.work + work/2
	return k.decide()
}

func (k *packer) overloaded() (arcs []int32) {
	for a, load := range k.load {
		if load > k.room[a] {
			arcs = append(arcs, int32(a))
		}
	}
	k.work += int64(len(k.load)) / 8
	return arcs
}

func (k *packer) usersOf(a int32) (users []*order) {
	for _, o := range k.sized {
		if r := k.routes[o.number]; r != nil && slices.Contains(r.loads, a) {
			users = append(users, o)
		}
	}
	k.work += int64(len(k.sized))
	return users
}

// negotiate moves orders off overloaded arcs, which weigh more each time (McMurchie and Ebeling, 1995). It reports whether all then fits.
func (k *packer) negotiate() bool {
	clear(k.penalty)
	for moves := 30 * len(k.sized); ; moves-- {
		arcs := k.overloaded()
		if len(arcs) == 0 || moves == 0 || k.work >= k.until || k.stopped() {
			return len(arcs) == 0
		}
		a := arcs[k.random.IntN(len(arcs))]
		k.penalty[a]++
		users := k.usersOf(a)
		k.reroute(users[k.random.IntN(len(users))], func(int32) bool { return true })
	}
}

// reroute moves an order to the route that adds least overload, over the arcs that it may load. If there is none, it stays.
func (k *packer) reroute(o *order, mayLoad func(arc int32) bool) finding {
	const ofOverload, mostPenalty = 40, 1 << 12
	old := k.routes[o.number]
	k.assign(o, nil)
	weigh := func(a int32) int64 {
		if a == graph.None || o.size > k.room[a] || !mayLoad(a) {
			return barred
		}
		over := float64(min(max(k.load[a]+o.size-k.room[a], 0), o.size)) / float64(o.size)
		penalty := min(k.penalty[a], mostPenalty)
		return 4 + penalty + int64(over*ofOverload*float64(2+penalty))
	}
	exists := k.exists(k.allowed)
	found := k.lightest(o, hastyWork, func(a int32) int64 {
		switch {
		case !exists(a):
			return barred
		case o.bothWays:
			return min(weigh(a)+weigh(k.g.Twin[a]), barred)
		}
		return weigh(a)
	})
	if found.route != nil {
		old = k.remember(o, found.route)
	}
	k.assign(o, old)
	return found
}

// decide searches all ways to settle an overload: the largest order on the arc either keeps off it, or has its room booked.
func (k *packer) decide() verdict {
	arcs := k.overloaded()
	if len(arcs) == 0 {
		return fitting
	}
	if k.work >= k.until || k.stopped() {
		return undecided
	}
	a := slices.MaxFunc(arcs, func(a, b int32) int { return int(k.penalty[a] - k.penalty[b]) })
	var o *order // The booked load fits, so some user is not decided.
	for _, user := range k.usersOf(a) {
		if !k.decided[use{int32(user.number), a}] && (o == nil || user.size > o.size) {
			o = user
		}
	}
	key := use{int32(o.number), a}
	defer delete(k.decided, key)

	k.decided[key] = false
	without := undecided
	found := k.reroute(o, func(a int32) bool {
		loads, isDecided := k.decided[use{key.order, a}]
		return loads || !isDecided && k.booked[a]+o.size <= k.room[a]
	})
	if found.refuted() {
		without = unfit
	} else if found.route != nil {
		without = k.decide()
	}
	if without != unfit || k.booked[a]+o.size > k.room[a] {
		return without
	}
	k.decided[key], k.booked[a] = true, k.booked[a]+o.size
	with := k.decide()
	k.booked[a] -= o.size
	return with
}
