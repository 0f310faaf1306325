package view

import (
	"github.com/routeproof/routeproof/internal/algo/exact/problem"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
)

// Each reduction returns a new view, or nil if no path is left.

type reduction struct {
	gone                      []int64 // by arc: inf if removed, else 0
	w, amount                 []int64
	behind, ahead             []int64 // by node: the distances from S and to T of the last pass
	pricedBehind, pricedAhead []int64
	sumAhead                  [problem.NumSums][]int64
	order, sorted, name       []int32
	key, buckets              []int32
}

// Reduce returns the arcs that a walk within the view's limits can use. If allowed is not nil, it holds their IDs.
func (z *Workspace) Reduce(v *View, allowed scratch.Bitset) *View {
	z.gone = scratch.Zeroed(z.gone, v.Arcs())
	if allowed != nil {
		gone := z.gone[:len(v.ID)]
		for a, id := range v.ID {
			gone[a] = int64(scratch.Bit(!allowed.Has(id))) * graph.Inf
		}
	}
	if !z.removeByLimits(v) {
		return nil
	}
	return z.copyRest(v, z.order)
}

// ReduceFor is Reduce under the limits of one kind.
func (z *Workspace) ReduceFor(k *problem.Kind, shared *View, amounts *Amounts, allowed scratch.Bitset) *View {
	v := *shared
	v.MaxDelay, v.maxSum, v.amounts = min(v.MaxDelay, k.MaxDelay), k.MaxSum, nil
	if v.MinDelay = k.MinDelay; v.MinDelay > v.MaxDelay {
		return nil
	}
	if k.Limited() {
		v.amounts = amounts
	}
	if k.CountsSegments() {
		v.counted = k
	}
	return z.Reduce(&v, allowed)
}

// ReduceBy is Reduce with one more limit, on the given weights. It puts a large
// view in the order of these weights, which makes sweeps under similar ones quick.
func (z *Workspace) ReduceBy(v *View, weight []int64, limit int64) *View {
	z.gone = scratch.Zeroed(z.gone, v.Arcs())
	if !z.remove(v, weight, limit) {
		return nil
	}
	z.pricedBehind, z.behind = z.behind, z.pricedBehind
	z.pricedAhead, z.ahead = z.ahead, z.pricedAhead
	if !z.removeByLimits(v) {
		return nil
	}
	if len(z.order) < z.p.Tuning.LargeNodes {
		return z.copyRest(v, z.order)
	}
	return z.copyRest(v, z.AlongTheWay(z.order, z.pricedBehind, z.pricedAhead))
}

// remove marks the arcs on no walk of weight up to limit, and reports whether a walk is left.
func (z *Workspace) remove(v *View, weight []int64, limit int64) bool {
	z.w = scratch.Sized(z.w, len(weight))
	w, gone := z.w, z.gone[:len(weight)]
	for i, x := range weight {
		w[i] = max(x, gone[i])
	}
	limit = min(limit, graph.Inf-1)
	open := z.measure(v, w, limit)
	if !open {
		return false
	}
	behind, ahead, tail, head := z.behind, z.ahead, v.Tail[:len(w)], v.Head[:len(w)]
	for i, x := range w {
		gone[i] = (limit - behind[tail[i]] - x - ahead[head[i]]) >> 63 & graph.Inf
	}
	return true
}

// removeByLimits is remove for each of the view's own limits. It lists the remaining nodes in z.order.
func (z *Workspace) removeByLimits(v *View) bool {
	for sum, limit := range &v.maxSum {
		if limit == graph.Inf {
			continue
		}
		z.amount = scratch.Sized(z.amount, v.Arcs())
		for i, id := range v.ID {
			z.amount[i] = v.amounts.BySum[sum][id]
		}
		if !z.remove(v, z.amount, limit) {
			return false
		}
		z.sumAhead[sum], z.ahead = z.ahead, z.sumAhead[sum]
	}
	if !z.remove(v, v.Delay, v.MaxDelay) {
		return false
	}
	order, n := scratch.Sized(z.order, v.N+1), 0
	for node := range int32(v.N) {
		order[n] = node
		n += scratch.Bit(z.behind[node]+z.ahead[node] <= min(v.MaxDelay, graph.Inf-1))
	}
	z.order = order[:n]
	return true
}

// copyRest copies the arcs that are not marked, with the nodes in the given order.
func (z *Workspace) copyRest(v *View, order []int32) *View {
	z.name = scratch.Sized(z.name, v.N)
	name, out := z.name, z.New(len(order), v.Arcs()+1, v.MaxDelay)
	for i, node := range order {
		name[node], out.ToGo[i] = int32(i), z.ahead[node]
	}
	m := 0
	for i, node := range order {
		out.First[i] = int32(m)
		for a := v.First[node]; a < v.First[node+1]; a++ {
			out.Tail[m], out.Head[m], out.ID[m] = int32(i), name[v.Head[a]], v.ID[a]
			out.Weight[m], out.Delay[m] = v.Weight[a], v.Delay[a]
			m += scratch.Bit(z.gone[a] == 0)
		}
	}
	out.Seal(m)
	out.S, out.T, out.MinDelay, out.maxSum, out.amounts = name[v.S], name[v.T], v.MinDelay, v.maxSum, v.amounts
	out.counted = v.counted
	for sum, limit := range &v.maxSum {
		if limit < graph.Inf {
			out.sumToGo[sum] = scratch.Sized(out.sumToGo[sum], out.N)
			for i, node := range order {
				out.sumToGo[sum][i] = z.sumAhead[sum][node]
			}
		}
	}
	z.p.Work += int64(v.Arcs())
	return out
}

// AlongTheWay returns the nodes roughly by the share of a walk through them
// that lies before them, given its two lengths by node.
func (z *Workspace) AlongTheWay(nodes []int32, behind, ahead []int64) []int32 {
	z.buckets, z.key, z.sorted = scratch.Zeroed(z.buckets, 2*len(nodes)+2), scratch.Sized(z.key, len(nodes)), scratch.Sized(z.sorted, len(nodes))
	buckets, key, into, top := z.buckets, z.key, z.sorted, float64(2*len(nodes))
	for i, v := range nodes {
		key[i] = int32(top * float64(behind[v]) / float64(behind[v]+ahead[v]+1))
		buckets[key[i]+1]++
	}
	var sum int32
	for i, count := range buckets {
		sum += count
		buckets[i] = sum
	}
	for i, v := range nodes {
		into[buckets[key[i]]] = v
		buckets[key[i]]++
	}
	return into
}
