package graph

// Max sends as much as it can, up to limit, from one node to another, and
// returns the amount. Capacities are by arc; Inf is unlimited.
//
// It takes O(n²m) time, and O(m√m) if every capacity is 1. The method is
// Dinitz's (1970) form of Ford and Fulkerson's.
func (f *Flow) Max(g *Graph, capacity []int64, from, to int32, limit int64) (sent int64) {
	f.On = filled(f.On, g.Arcs(), 0)
	if from == to {
		return limit
	}
	for sent < limit {
		if reached := f.layer(g, capacity, from, to); !reached {
			break
		}
		f.cursor = filled(f.cursor, g.Nodes, 0)
		sent += f.block(g, capacity, from, to, limit-sent)
	}
	return sent
}

// SourceSide reports whether v lies on the source's side of the minimum cut
// nearest the source. Call it right after a Max that sent less than its limit.
func (f *Flow) SourceSide(v int32) bool { return f.level[v] != None }

// Cut returns the full arcs that leave the SourceSide. Together they carry what Max sent.
func (f *Flow) Cut(g *Graph) (arcs []int32) {
	for a, amount := range f.On {
		if amount > 0 && f.SourceSide(g.Tail[a]) && !f.SourceSide(g.Head[a]) {
			arcs = append(arcs, int32(a))
		}
	}
	return arcs
}

// layer sets each node's level to its number of steps from the source, and
// reports whether the sink has one.
func (f *Flow) layer(g *Graph, capacity []int64, from, to int32) bool {
	f.level, f.queue = filled(f.level, g.Nodes, None), append(f.queue[:0], from)
	f.level[from] = 0
	for next := 0; next < len(f.queue) && f.level[to] == None; next++ {
		v := f.queue[next]
		for i := range g.degree(v) {
			if step, w := g.step(v, i); f.level[w] == None && f.room(capacity, step) > 0 {
				f.level[w], f.queue = f.level[v]+1, append(f.queue, w)
			}
		}
	}
	return f.level[to] != None
}

// block sends up to limit from v along steps that each go up one level.
func (f *Flow) block(g *Graph, capacity []int64, v, to int32, limit int64) (sent int64) {
	if v == to {
		return limit
	}
	for ; f.cursor[v] < g.degree(v); f.cursor[v]++ {
		step, w := g.step(v, f.cursor[v])
		if room := f.room(capacity, step); room > 0 && f.level[w] == f.level[v]+1 {
			amount := f.block(g, capacity, w, to, min(room, limit-sent))
			f.push(step, amount)
			sent += amount
			if sent == limit {
				break
			}
		}
	}
	return sent
}
