package broadcast

// bip is broadcast incremental power (Wieselthier, Nguyen and Ephremides, 2000):
// it covers next the node that costs the least extra energy. There is no final sweep.
//
// It spends no more than the weight of a minimum spanning tree, which is at most
// 6 times the least energy when there is no overhead and alpha is at least 2.
//
// It takes O(m log n) time.
func bip(f *field) power {
	p, reached := make(power, f.size()), make([]bool, f.size())
	next := make([]int32, f.size()) // the place of each node's nearest neighbour that may be uncovered
	var offers heap
	offer := func(u int32) {
		list := f.out(u)
		for int(next[u]) < len(list) && reached[list[next[u]].to] {
			next[u]++
		}
		if int(next[u]) < len(list) {
			offers.push(list[next[u]].cost-f.pays(u, p[u]), u)
		}
	}
	reached[f.source] = true
	offer(f.source)
	for len(offers) > 0 {
		_, u := offers.pop()
		if list := f.out(u); !reached[list[next[u]].to] {
			p[u] = f.through(u, next[u])
			for _, a := range list[next[u]:p[u]] {
				if !reached[a.to] {
					reached[a.to] = true
					offer(a.to)
				}
			}
		}
		offer(u)
	}
	return p
}

// relativeNeighbours marks the arcs of the relative neighbourhood graph: those
// with no node strictly closer to both ends than they are to each other.
func relativeNeighbours(f *field) []bool {
	marked := make([]bool, len(f.arcs))
	for u := range int32(f.size()) {
		list := f.around(u)
		for place, a := range list {
			if a.to > u && !hasWitness(f, list[:place], a) {
				marked[int(f.first[u])+place], marked[f.first[a.to]+a.back] = true, true
			}
		}
	}
	return marked
}

func hasWitness(f *field, nearer []arc, a arc) bool {
	for _, w := range nearer {
		if w.dist2 == a.dist2 {
			break
		}
		if dist2(&f.points[w.to], &f.points[a.to]) < a.dist2 {
			return true
		}
	}
	return false
}

// toFarthest returns the least disc of u that holds all its marked arcs.
func toFarthest(f *field, u int32, marked []bool) int32 {
	for i := f.first[u+1] - 1; i >= f.first[u]; i-- {
		if marked[i] {
			return f.through(u, i-f.first[u])
		}
	}
	return 0
}

// rtcp is topology control on the relative neighbourhood graph (Cartigny, Simplot
// and Stojmenović, 2003): each node that gets the message sends to its farthest
// neighbour in that graph. It reaches every node that can be reached, because the
// graph holds every minimum spanning tree.
func rtcp(f *field) power {
	marked, p := relativeNeighbours(f), make(power, f.size())
	_, order := f.flood(f.usable)
	for _, u := range order {
		p[u] = toFarthest(f, u, marked)
	}
	return p
}

// rbop is rtcp with neighbour elimination, from the same paper: a node leaves out
// the neighbours that were in the disc of a transmission it heard. Nodes that hear
// a relative neighbour act before those that hear only others.
//
// It reaches every node that can be reached, and never spends more than rtcp.
func rbop(f *field) power {
	relative := relativeNeighbours(f)
	owed := append([]bool(nil), relative...)
	p, acted, inDisc := make(power, f.size()), make([]bool, f.size()), filled(f.size(), int32(none))
	fast, slow := []int32{f.source}, []int32(nil)
	for len(fast)+len(slow) > 0 {
		var u int32
		if len(fast) > 0 {
			u, fast = fast[0], fast[1:]
		} else {
			u, slow = slow[0], slow[1:]
		}
		if acted[u] {
			continue
		}
		acted[u], p[u], inDisc[u] = true, toFarthest(f, u, owed), u
		for _, a := range f.disc(u, p[u]) {
			inDisc[a.to] = u
		}
		for place, a := range f.disc(u, p[u]) {
			if acted[a.to] {
				continue
			}
			for i := f.first[a.to]; i < f.first[a.to+1]; i++ {
				owed[i] = owed[i] && inDisc[f.arcs[i].to] != u
			}
			if relative[int(f.first[u])+place] {
				fast = append(fast, a.to)
			} else {
				slow = append(slow, a.to)
			}
		}
	}
	return p
}
