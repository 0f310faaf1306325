package expand

import (
	"cmp"
	"slices"
)

// A score ranks plans: by the value left out, then by the price, then by the orders left out.
type score struct {
	unserved, cost int64
	absent         int
}

func (s score) beats(t score) bool {
	return cmp.Or(cmp.Compare(s.unserved, t.unserved), cmp.Compare(s.cost, t.cost), cmp.Compare(s.absent, t.absent)) < 0
}

// A solution has a route for each open order that it serves. It builds the candidates that they need.
type solution struct {
	routes []*route // by order
	score
}

// A layout is a solution that is being changed.
type layout struct {
	solution
	p     *problem
	users []int32 // by candidate
	built []bool  // by candidate: it has users
	load  []int64 // by arc
}

// newLayout returns one that serves no order.
func (p *problem) newLayout() *layout {
	l := &layout{p: p, users: make([]int32, len(p.price)), built: make([]bool, len(p.price)), load: make([]int64, p.g.Arcs())}
	l.routes, l.absent = make([]*route, len(p.orders)), len(p.open)
	for _, o := range p.open {
		l.unserved += o.value
	}
	return l
}

// assign gives an order another route, or with nil leaves it out.
func (l *layout) assign(o *order, r *route) {
	l.count(o, l.routes[o.number], -1)
	l.count(o, r, 1)
	l.routes[o.number] = r
}

func (l *layout) count(o *order, r *route, times int64) {
	if r == nil {
		return
	}
	l.unserved, l.absent = l.unserved-times*o.value, l.absent-int(times)
	for _, a := range r.loads {
		l.load[a] += times * o.size
	}
	for _, c := range r.needs {
		l.users[c] += int32(times)
		if built := l.users[c] > 0; built != l.built[c] {
			l.built[c], l.cost = built, l.cost+times*l.p.price[c]
		}
	}
}

// adopt makes the layout that of a solution.
func (l *layout) adopt(routes []*route) {
	for _, o := range l.p.open {
		if l.routes[o.number] != routes[o.number] {
			l.assign(o, routes[o.number])
		}
	}
}

func (l *layout) clear() { l.adopt(make([]*route, len(l.routes))) }

func (l *layout) snapshot() solution { return solution{slices.Clone(l.routes), l.score} }

// hasRoom reports whether a route fits beside the others. Its order must have none.
func (l *layout) hasRoom(o *order, r *route) bool {
	return !slices.ContainsFunc(r.loads, func(a int32) bool { return l.load[a]+o.size > l.p.room[a] })
}

// affords reports whether what a route needs can be built within the budget.
func (l *layout) affords(r *route) bool {
	cost := l.cost
	for _, c := range r.needs {
		if !l.built[c] {
			cost += l.p.price[c]
		}
	}
	return cost <= l.p.budget
}
