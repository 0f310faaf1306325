package approx

import (
	"context"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A boundedSearch looks for a residual cycle that sheds delay fast enough and
// costs little more than a guess G at OPTF.
//
// With x the flow's excess over the bound, a cycle of cost C and delay T will do
// if T < 0 and G·T + x·C ≤ 0. One exists, with C ≤ G, whenever G ≥ OPTF.
type boundedSearch struct {
	residual
	precision, excess int64

	size   []int64 // by arc: the cost rounded up to a multiple of G/(qn)
	weight []gain  // by arc
	labels []walkLabel
	heap   graph.Heap
}

// A gain is the pair (G·T + x·C, T), ordered by its first part and then its
// second. A cycle will do exactly if its gain is below zero.
type gain struct {
	rate  wide
	delay int64
}

func (a gain) add(b gain) gain { return gain{a.rate.add(b.rate), a.delay + b.delay} }

func (a gain) less(b gain) bool { return a.rate.less(b.rate) || a.rate == b.rate && a.delay < b.delay }

type walkLabel struct {
	gain
	parent, arc int32
}

// raiseGuess doubles the guess until there is a cycle, and then bisects until it
// is within the factor 1+1/q of a guess that failed. It returns the cycle and its guess.
func (s *boundedSearch) raiseGuess(ctx context.Context, guess int64) (cycle, int64, error) {
	var failed int64
	w, err := s.find(ctx, guess)
	for err == nil && w.arcs == nil {
		failed, guess = guess, 2*guess
		w, err = s.find(ctx, guess)
	}
	for err == nil && failed > 0 && guess-failed > max(1, failed/s.precision) {
		var cheaper cycle
		mid := (failed + guess) / 2
		if cheaper, err = s.find(ctx, mid); cheaper.arcs != nil {
			w, guess = cheaper, mid
		} else {
			failed = mid
		}
	}
	return w, guess, err
}

// find is the thesis's FCYCLE. The cycle has no arcs if there is none.
func (s *boundedSearch) find(ctx context.Context, guess int64) (cycle, error) {
	s.size, s.weight = make([]int64, s.Arcs()), make([]gain, s.Arcs())
	onFlow := make([]bool, s.Nodes)
	for a, cost := range s.Cost {
		// An arc above twice the guess is over the limit, whatever its exact size.
		s.size[a] = int64(mul(min(cost, 2*guess), s.precision*int64(s.Nodes)).div(guess).lo) + 1
		s.weight[a] = gain{mul(guess, s.Delay[a]).add(mul(s.excess, cost)), s.Delay[a]}
		onFlow[s.Tail[a]] = onFlow[s.Tail[a]] || s.Delay[a] < 0
	}
	for root := range int32(s.Nodes) {
		if !onFlow[root] {
			continue
		}
		if walk, err := s.closedWalk(ctx, root); walk != nil || err != nil {
			return s.negativePart(walk), err
		}
	}
	return cycle{}, nil
}

// closedWalk is the thesis's SCYCLE. It returns the closed walk through root of
// least size whose gain is below zero, or nil if that size is over (q+1)·n.
func (s *boundedSearch) closedWalk(ctx context.Context, root int32) ([]int32, error) {
	best := slices.Repeat([]int32{graph.None}, s.Nodes) // by node: its label of least gain so far
	s.labels, best[root] = append(s.labels[:0], walkLabel{}), 0
	s.heap.Reset()
	s.extend(root, 0, best)
	var improved []int32 // the labels of the size at hand
	for count := 0; s.heap.Len() > 0; count++ {
		if err := checkLabels(ctx, count, len(s.labels)); err != nil {
			return nil, err
		}
		size, label := s.heap.Pop()
		if v := s.Head[s.labels[label].arc]; s.beats(s.labels[label].gain, best[v]) {
			best[v], improved = label, append(improved, label)
		}
		if s.heap.Len() > 0 && s.heap.Min() == size {
			continue
		}
		if best[root] != 0 {
			return s.trace(best[root]), nil
		}
		for _, label := range improved {
			if v := s.Head[s.labels[label].arc]; best[v] == label {
				s.extend(v, size, best)
			}
		}
		improved = improved[:0]
	}
	return nil, nil
}

func (s *boundedSearch) beats(g gain, label int32) bool {
	return label == graph.None || g.less(s.labels[label].gain)
}

func (s *boundedSearch) extend(v int32, size int64, best []int32) {
	limit := (s.precision + 1) * int64(s.Nodes)
	for a := s.First[v]; a < s.First[v+1]; a++ {
		if next := s.labels[best[v]].add(s.weight[a]); size+s.size[a] <= limit && s.beats(next, best[s.Head[a]]) {
			s.heap.Push(size+s.size[a], int32(len(s.labels)))
			s.labels = append(s.labels, walkLabel{next, best[v], a})
		}
	}
}

func (s *boundedSearch) trace(label int32) (arcs []int32) {
	for ; label > 0; label = s.labels[label].parent {
		arcs = append(arcs, s.labels[label].arc)
	}
	slices.Reverse(arcs)
	return arcs
}

// negativePart cuts a closed walk into cycles, and returns the first whose gain
// is below zero. If the walk's is, there is one.
func (s *boundedSearch) negativePart(walk []int32) cycle {
	var open []int32
	for _, a := range walk {
		open = append(open, a)
		start := slices.IndexFunc(open, func(b int32) bool { return s.Tail[b] == s.Head[a] })
		if start < 0 {
			continue
		}
		var total gain
		for _, b := range open[start:] {
			total = total.add(s.weight[b])
		}
		if total.less(gain{}) {
			return s.cycle(open[start:])
		}
		open = open[:start]
	}
	return cycle{}
}
