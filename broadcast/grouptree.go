package broadcast

import "math/bits"

// Prices of trees are whole numbers, so sums are exact and a heap entry holds its node too.
const (
	nodeBits = 12
	// wholePrice is about what the best known broadcast costs.
	wholePrice = 1 << 42
	// noPrice is above every tree that is worth having.
	noPrice = wholePrice << 4
)

// A groupTree finds the cheapest way for the source to reach a few targets.
//
// It takes O(3^k m + 2^k m log n) time for k targets, n nodes and m arcs. The method
// is Dreyfus and Wagner's (Networks 1, 1971), with branches that share their sender's disc.
type groupTree struct {
	*discList
	price []int64 // by arc: of the disc that reaches this far; the caller fills it in

	targets []int32
	parts   []part // by subset of the targets, as a bit mask
	open    []int64
	work    int // arcs looked at

	power   power // of the last tree
	senders []int32
}

// A part holds what it costs to reach one subset of the targets.
type part struct {
	from  []int64 // by node that has the message
	after []int64 // by arc: once the disc that reaches this far is paid for
	via   []int32 // by node: its arc in the tree; none if it needs none, or leaves the part to the source
	forks []bool  // by node: the disc of that arc feeds several branches
}

func newGroupTree(d *discList, groupSize int) *groupTree {
	n, m := len(d.into), len(d.head)
	t := &groupTree{discList: d, price: make([]int64, m), parts: make([]part, 1<<groupSize), power: make(power, n)}
	for s := range t.parts {
		t.parts[s] = part{make([]int64, n), make([]int64, m), make([]int32, n), make([]bool, n)}
	}
	return t
}

// solve returns the price of the cheapest tree, and leaves it in power and senders.
func (t *groupTree) solve(targets []int32) int64 {
	t.targets = targets
	all := 1<<len(targets) - 1
	for s := 1; s <= all; s++ {
		t.fork(s)
		t.extend(s)
		if s < all {
			t.hear(s)
		}
	}
	for _, u := range t.senders {
		t.power[u] = 0
	}
	t.senders = t.senders[:0]
	t.trace(all, t.source)
	return t.parts[all].from[t.source]
}

// only returns the target of a subset of one, or none.
func (t *groupTree) only(s int) int32 {
	if s&(s-1) != 0 {
		return none
	}
	return t.targets[bits.TrailingZeros(uint(s))]
}

// fork prices the trees whose first disc feeds two smaller subsets.
func (t *groupTree) fork(s int) {
	p := &t.parts[s]
	if target := t.only(s); target != none {
		for u := range p.from {
			p.from[u], p.via[u] = noPrice, none
		}
		p.from[target] = 0
		return
	}
	after := p.after
	first := (s - 1) & s
	for a := first; a > s^a; a = (a - 1) & s {
		left, right := t.parts[a].after[:len(after)], t.parts[s^a].after[:len(after)]
		if a == first {
			for i := range after {
				after[i] = left[i] + right[i]
			}
		} else {
			for i := range after {
				after[i] = min(after[i], left[i]+right[i])
			}
		}
		t.work += len(after) / 2
	}
	for u := range p.from {
		least := int64(noPrice << nodeBits)
		price := t.price[t.first[u]:t.first[u+1]]
		for place, rest := range after[t.first[u]:][:len(price)] {
			least = min(least, (price[place]+rest)<<nodeBits|int64(place))
		}
		p.from[u], p.via[u], p.forks[u] = least>>nodeBits, t.first[u]+int32(least&(1<<nodeBits-1)), true
	}
	t.work += len(after)
}

// extend lets paths lead to those trees, by Dijkstra's method. It stops at the
// source: a node that would pay more leaves the subset to it.
func (t *groupTree) extend(s int) {
	p := &t.parts[s]
	from, price := p.from, t.price
	t.open = t.open[:0]
	for u, d := range from {
		if d < from[t.source] {
			t.push(d<<nodeBits | int64(u))
		}
	}
	for len(t.open) > 0 {
		entry := t.pop()
		d, v := entry>>nodeBits, entry&(1<<nodeBits-1)
		if d >= from[t.source] {
			break
		}
		if d > from[v] {
			continue
		}
		for _, in := range t.into[v] {
			if u, through := in.tail, d+price[in.arc]; through < from[u] && through < from[t.source] {
				from[u], p.via[u], p.forks[u] = through, in.arc, false
				t.push(through<<nodeBits | int64(u))
			}
		}
		t.work += len(t.into[v]) + 30
	}
	for u, d := range from {
		if d > from[t.source] {
			from[u], p.via[u] = from[t.source], none
		}
	}
}

// hear works out what is left to pay after each disc.
func (t *groupTree) hear(s int) {
	p := &t.parts[s]
	from, alone := p.from, t.only(s)
	for u := range int32(len(from)) {
		least := int64(noPrice)
		if u == alone {
			least = 0
		}
		heads := t.head[t.first[u]:t.first[u+1]]
		after := p.after[t.first[u]:][:len(heads)]
		for i, v := range heads {
			least = min(least, from[v])
			if alone == none {
				least = min(least, after[i])
			}
			after[i] = least
		}
	}
	t.work += len(t.head)
}

// trace adds the tree by which u reaches a subset.
func (t *groupTree) trace(s int, u int32) {
	p := &t.parts[s]
	for u != t.only(s) {
		if p.via[u] == none {
			u = t.source
		}
		a := p.via[u]
		if t.power[u] == 0 {
			t.senders = append(t.senders, u)
		}
		t.power[u] = max(t.power[u], a-t.first[u]+1)
		if p.forks[u] {
			t.traceFork(s, u, a, p.from[u]-t.price[a])
			return
		}
		u = t.head[a]
	}
}

// traceFork adds the two branches that cost this much after the disc of arc a, and reports whether there are such.
func (t *groupTree) traceFork(s int, u, a int32, cost int64) bool {
	for left := (s - 1) & s; left > s^left; left = (left - 1) & s {
		if t.parts[left].after[a]+t.parts[s^left].after[a] == cost {
			t.traceBranch(left, u, a)
			t.traceBranch(s^left, u, a)
			return true
		}
	}
	return false
}

func (t *groupTree) traceBranch(s int, u, a int32) {
	p := &t.parts[s]
	if u == t.only(s) || t.traceFork(s, u, a, p.after[a]) {
		return
	}
	for _, v := range t.head[t.first[u] : a+1] {
		if p.from[v] == p.after[a] {
			t.trace(s, v)
			return
		}
	}
}

func (t *groupTree) push(entry int64) {
	t.open = append(t.open, entry)
	list := t.open
	i := len(list) - 1
	for ; i > 0 && entry < list[(i-1)/2]; i = (i - 1) / 2 {
		list[i] = list[(i-1)/2]
	}
	list[i] = entry
}

func (t *groupTree) pop() int64 {
	list := t.open
	n := len(list) - 1
	top, last := list[0], list[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		child += int(uint64(list[child+1]-list[child]) >> 63) // The lesser child, without a branch.
		if list[child] >= last {
			break
		}
		list[i], i = list[child], child
	}
	list[i], t.open = last, list[:n]
	return top
}
