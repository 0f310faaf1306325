package broadcast

import (
	"cmp"
	"math"
	"slices"
)

// A groupSharing is a sharing whose payers are groups of targets. Each takes its
// cheapest tree at its own shares, and no broadcast costs less than those trees
// together. A tree cannot split as the paths to its targets can, so the bound passes
// that of the linear relaxation.
type groupSharing struct {
	*groupTree
	groups []group
	scale  float64   // prices for each unit of energy; a power of two
	rise   []float64 // by arc: its price less that of the arc before
	total  []float64 // by arc: the sum of the weights
	unit   []float64 // by arc: the share that a weight of 1 pays
	round  int
	// picks says, by arc, how often a tree has used its disc. Late rounds count for more.
	picks []float64
}

type group struct {
	targets []int32
	weight  []float64 // by arc
	mean    []float64 // of recent weights, which swing around the best ones
}

const (
	// regionGroups is about how many groups share a region.
	regionGroups = 8
	rescaleEvery = 8 // rounds
)

// newGroupSharing makes groups of up to size targets. It needs the energy of some broadcast.
func newGroupSharing(f *field, discs *discList, upper float64, size int) *groupSharing {
	m := len(discs.head)
	_, exponent := math.Frexp(upper)
	s := &groupSharing{
		groupTree: newGroupTree(discs, size), scale: math.Ldexp(wholePrice, -exponent),
		rise: make([]float64, m), total: make([]float64, m), unit: make([]float64, m), picks: make([]float64, m),
	}
	for u := range f.size() {
		before := 0.0
		for i := s.first[u]; i < s.first[u+1]; i++ {
			s.rise[i], before = (s.cost[i]-before)*s.scale, s.cost[i]
		}
	}
	for _, targets := range f.groups(size) {
		g := group{targets, s.firstWeights(f, targets), make([]float64, m)}
		for i, w := range g.weight {
			s.total[i] += w
		}
		s.groups = append(s.groups, g)
	}
	s.rescale()
	return s
}

// groups cuts the field into regions, from the rim inward, and deals out each
// region's targets. Neighbours would share most of their path and gain little as a
// group, and so would targets at opposite ends of the field.
func (f *field) groups(size int) (groups [][]int32) {
	var left []int32
	for v, needed := range f.needed {
		if needed {
			left = append(left, int32(v))
		}
	}
	nearerTo := func(centre int32) func(u, v int32) int {
		at := &f.points[centre]
		return func(u, v int32) int { return cmp.Compare(dist2(at, &f.points[u]), dist2(at, &f.points[v])) }
	}
	regionSize := regionGroups * size
	for regions := max(1, (len(left)+regionSize/2)/regionSize); len(left) > 0; regions-- {
		slices.SortStableFunc(left, nearerTo(slices.MaxFunc(left, nearerTo(f.source))))
		hands := make([][]int32, (len(left)/regions+size-1)/size)
		dealt := min(len(left), size*len(hands))
		for i, v := range left[:dealt] {
			hands[i%len(hands)] = append(hands[i%len(hands)], v)
		}
		groups, left = append(groups, hands...), left[dealt:]
	}
	return groups
}

// firstWeights favours the discs that come close to a target.
func (d *discList) firstWeights(f *field, targets []int32) []float64 {
	weights := make([]float64, 0, len(d.head))
	for u := range int32(f.size()) {
		nearest := math.Inf(1)
		for _, v := range targets {
			if v != u {
				nearest = min(nearest, dist2(&f.points[u], &f.points[v]))
			}
		}
		for _, a := range f.disc(u, d.first[u+1]-d.first[u]) {
			closeness := 1.0
			if a.dist2 < nearest {
				closeness = max(a.dist2/nearest, 1e-6)
			}
			weights = append(weights, closeness*math.Sqrt(closeness))
		}
	}
	return weights
}

// rescale is that of a sharing. It also moves the means, which span about the last quarter of the rounds.
func (s *groupSharing) rescale() {
	const leastWeight = 1e-5
	for i, total := range s.total {
		s.unit[i] = 1 / total
	}
	clear(s.total)
	mix := min(1, 4/float64(1+s.round/rescaleEvery))
	for _, g := range s.groups {
		for i, w := range g.weight {
			w = max(w*s.unit[i], leastWeight)
			g.weight[i] = w
			g.mean[i] += float64(mix * (w - g.mean[i]))
			s.total[i] += w
		}
	}
}

// split fixes the shares, given the sums of the weights.
func (s *groupSharing) split(total []float64) {
	for i, sum := range total {
		s.unit[i] = s.rise[i] / sum
	}
}

// pay returns the price of the targets' cheapest tree at these weights. Prices round down.
func (s *groupSharing) pay(targets []int32, weights []float64) int64 {
	for u := range s.into {
		at := s.first[u]
		price := s.price[at:s.first[u+1]]
		unit, own, sum := s.unit[at:][:len(price)], weights[at:][:len(price)], 0.0
		for j := range price {
			sum += float64(own[j] * unit[j])
			price[j] = int64(sum)
		}
	}
	s.work += len(weights)
	return s.solve(targets)
}

// step makes one round and returns its bound.
func (s *groupSharing) step() float64 {
	s.round++
	if s.round%rescaleEvery == 0 {
		s.rescale()
	}
	s.split(s.total)
	sum, growth := int64(0), 2/math.Pow(1+float64(s.round)/10, 0.6)
	for _, g := range s.groups {
		sum += s.pay(g.targets, g.weight)
		for _, u := range s.senders {
			last := s.first[u] + s.power[u] - 1
			s.picks[last] += float64(s.round)
			for i := s.first[u]; i <= last; i++ {
				gain := float64(g.weight[i] * growth)
				g.weight[i] += gain
				s.total[i] += gain
			}
		}
	}
	return float64(sum) / s.scale
}

// settle returns the bound of the mean weights.
func (s *groupSharing) settle() float64 {
	total := make([]float64, len(s.total))
	for _, g := range s.groups {
		for i, w := range g.mean {
			total[i] += w
		}
	}
	s.split(total)
	sum := int64(0)
	for _, g := range s.groups {
		sum += s.pay(g.targets, g.mean)
	}
	return float64(sum) / s.scale
}

// A hint is a disc that the groups' trees use, and so a good broadcast may.
type hint struct {
	node, count int32
	weight      float64
}

// hints favours the large discs, as annealing finds the small ones by itself.
func (s *groupSharing) hints() (hints []hint) {
	for u := range int32(len(s.into)) {
		for i := s.first[u]; i < s.first[u+1]; i++ {
			if price := s.cost[i] * s.scale; s.picks[i] > 0 {
				hints = append(hints, hint{u, i - s.first[u] + 1, s.picks[i] * price * math.Sqrt(price)})
			}
		}
	}
	return hints
}
