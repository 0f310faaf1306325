package broadcast

import "slices"

// A state is how far a node has come in the forwarding-tree methods. It only rises.
type state uint8

const (
	unheard   state = iota // in a node's own table: nothing is known of this neighbour
	uncovered              // in no disc yet
	covered
	waiting // a relay before its turn
	done    // a relay after its turn
)

// cnft is the thesis's centralised neighbour forwarding tree (7.3.1).
//
// It reaches every node that can be reached, with no more energy than the path
// tree of the source, and so with at most n − 1 times the least.
//
// It takes O(m log n) time for the tree, and a walk below each relay. It departs
// from the pseudo-code as the thesis's prose does: a relay sends to its farthest
// uncovered child, and leaves a node only to a relay that is still waiting.
func cnft(f *field) power {
	tree := f.pathTree()
	rank, children := make([]int32, f.size()), make([][]int32, f.size())
	for i, v := range tree.order[1:] {
		rank[v], children[tree.parent[v]] = int32(i), append(children[tree.parent[v]], v)
	}
	p, states := make(power, f.size()), filled(f.size(), uncovered)
	queue := []int32{f.source}
	var below, fringe []int32
	for i := 0; i < len(queue); i++ {
		t := queue[i]
		states[t] = done
		if place := farthestChild(f.around(t), t, tree.parent, states); place != none {
			p[t] = f.through(t, place)
			queue = append(queue, cover(f.disc(t, p[t]), place, states))
		}
		// Only the first uncovered node of a branch can call for a relay.
		below, fringe = append(below[:0], children[t]...), fringe[:0]
		for j := 0; j < len(below); j++ {
			if v := below[j]; states[v] == uncovered {
				fringe = append(fringe, v)
			} else if states[v] != waiting {
				below = append(below, children[v]...)
			}
		}
		slices.SortFunc(fringe, func(a, b int32) int { return int(rank[a] - rank[b]) })
		queue = appendRelays(queue, t, fringe, tree.parent, states)
	}
	return p
}

// farthestChild returns the place in t's list of its farthest uncovered child, or none.
func farthestChild(list []arc, t int32, parent []int32, states []state) int32 {
	far := int32(none)
	for place, a := range list {
		if parent[a.to] == t && states[a.to] == uncovered && (far == none || a.dist2 > list[far].dist2) {
			far = int32(place)
		}
	}
	return far
}

// cover marks a disc as covered, and makes a relay of the node at this place in it.
func cover(disc []arc, place int32, states []state) (relay int32) {
	for _, a := range disc {
		states[a.to] = max(states[a.to], covered)
	}
	relay = disc[place].to
	states[relay] = waiting
	return relay
}

// appendRelays goes through nodes below t. For each uncovered one that has no
// waiting relay on its path from t, it makes a relay of the last covered node on
// that path, unless that node has had its turn.
func appendRelays(queue []int32, t int32, nodes, parent []int32, states []state) []int32 {
	for _, u := range nodes {
		if states[u] != uncovered {
			continue
		}
		last, v := int32(none), parent[u]
		for ; v != t && states[v] != waiting; v = parent[v] {
			if last == none && states[v] != uncovered {
				last = v
			}
		}
		if v == t && last != none && states[last] == covered {
			states[last], queue = waiting, append(queue, last)
		}
	}
	return queue
}
