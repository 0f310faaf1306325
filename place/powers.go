package place

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/algo/graph"
)

// A lot is a demand, or a part of one, rounded down to a size that is a power of two times the smallest lot's.
type lot struct {
	*demand
	amount *big.Rat
	arcs   []int32 // its path, once it is routed
}

// skutella finds one path for each demand of one source.
//
// Each load is under twice its capacity plus the largest demand, and the cost is
// at most that of LP 5.1. If every demand is a power of two times the smallest,
// nothing is rounded: that is power-alg, and each load is under its capacity plus the largest demand.
//
// It solves one min-cost flow, and one more for each power of two. The method is
// Skutella's (Mathematical Programming 91, 2002), section 5.4.1 of the thesis.
func skutella(ctx context.Context, r *run) error {
	smallest, lots := r.shape().smallest, make([][]lot, len(r.active))
	for i, d := range r.active {
		lots[i] = []lot{{demand: d, amount: whole(smallest << (bits.Len64(uint64(d.size/smallest)) - 1))}}
	}
	if err := r.routeLots(ctx, lots); err != nil {
		return err
	}
	for i, d := range r.active {
		r.pieces[d] = []piece{{d.learn(r.newRoute(d, lots[i][0].arcs)), d.size}}
	}
	return nil
}

// routeLots trims the fractional flow down to the lots of each demand, and gives each lot a path in what is left.
func (r *run) routeLots(ctx context.Context, lots [][]lot) error {
	f, err := r.fractionalFlow(ctx)
	if err != nil {
		return err
	}
	var waiting []*lot
	for i, d := range r.active {
		rest := whole(d.size)
		for k := range lots[i] {
			waiting = append(waiting, &lots[i][k])
			rest.Sub(rest, lots[i][k].amount)
		}
		f.trim(d.to, rest)
	}
	slices.SortStableFunc(waiting, func(a, b *lot) int { return a.amount.Cmp(b.amount) })
	for size := new(big.Rat).Set(waiting[0].amount); len(waiting) > 0; size.Add(size, size) {
		deliveries := make([]delivery, len(waiting))
		for k, l := range waiting {
			deliveries[k] = delivery{l.to, floor(new(big.Rat).Quo(l.amount, size)).Int64()}
		}
		rounded, err := r.cheapestFlow(ctx, f.units(size), deliveries)
		if err != nil {
			return err
		}
		for ; len(waiting) > 0 && waiting[0].amount.Cmp(size) == 0; waiting = waiting[1:] {
			waiting[0].arcs, _ = rounded.TakePath(r.g, f.source, waiting[0].to, 1)
		}
		f.set(rounded.On, size)
	}
	return nil
}

// A cutting says how a k-split method cuts demands: no lot is above the largest
// demand over 2^halvings, and a demand is at most stretch times its lots.
type cutting struct {
	halvings int
	stretch  float64
}

func firstCutting(k int) cutting { return cutting{1, stretch(k)} }

func secondCutting(k int) cutting {
	if k == 3 {
		return cutting{2, 4.0 / 3}
	}
	q := bits.Len(uint(k)) - 1
	return cutting{q, stretch(k - 1<<q + 1 + q)}
}

func stretch(exponent int) float64 { return 1 / (1 - 1/float64(uint64(1)<<min(exponent, 62))) }

// most returns the guarantee: the largest load on an arc of this capacity.
func (c cutting) most(capacity, largest float64) float64 {
	return c.stretch * (capacity + largest/float64(int64(1)<<c.halvings))
}

// kSplit returns the method that finds at most k paths for each demand of one source.
//
// No load is above cutting.most, and the cost is at most that of LP 5.1.
//
// It solves one min-cost flow, and one more for each size of lot. The two
// cuttings are those of Theorems 5.6 and 5.7, measured against the largest demand.
func kSplit(choose func(k int) cutting) func(context.Context, *run) error {
	return func(ctx context.Context, r *run) error {
		c, s, lots := choose(r.Split), r.shape(), make([][]lot, len(r.active))
		for i, d := range r.active {
			lots[i] = c.cut(d, s)
		}
		if err := r.routeLots(ctx, lots); err != nil {
			return err
		}
		// Amounts as round as the bandwidths are best, if the guarantee survives them.
		for _, grain := range []int64{r.grain, 1} {
			load := make([]int64, r.g.Arcs())
			for i, d := range r.active {
				r.pieces[d] = r.stretchLots(d, lots[i], grain)
				d.addLoad(load, r.pieces[d], 1)
			}
			if r.keepsTo(c, load, s.largest) {
				break
			}
		}
		return nil
	}
}

func (r *run) keepsTo(c cutting, load []int64, largest int64) bool {
	for a, capacity := range r.capacity {
		if capacity != nil && float64(load[a]) > c.most(float(capacity), float64(largest)) {
			return false
		}
	}
	return true
}

// cut takes the largest lots that fit from a demand. It stops short of lots too small to count in a flow of all demands.
func (c cutting) cut(d *demand, s shape) []lot {
	var lots []lot
	least, rest := big.NewRat(s.total, 1<<58), whole(d.size)
	for size := big.NewRat(s.largest, 1<<c.halvings); len(lots) < d.pieces && rest.Sign() > 0 && size.Cmp(least) >= 0; {
		if size.Cmp(rest) > 0 {
			size = new(big.Rat).Quo(size, whole(2))
			continue
		}
		lots = append(lots, lot{demand: d, amount: size})
		rest.Sub(rest, size)
	}
	return lots
}

// stretchLots scales a demand's lots to its size, in multiples of a grain. What
// rounding leaves over goes to the cheapest paths, so the cost does not rise.
func (r *run) stretchLots(d *demand, lots []lot, grain int64) []piece {
	sum, onRoute := whole(0), map[int32]*big.Rat{}
	var pieces []piece
	for _, l := range lots {
		route := d.learn(r.newRoute(d, l.arcs))
		if onRoute[route] == nil {
			onRoute[route], pieces = whole(0), append(pieces, piece{route: route})
		}
		onRoute[route].Add(onRoute[route], l.amount)
		sum.Add(sum, l.amount)
	}
	cost := func(part piece) int64 { return graph.Sum(r.weight, d.routes[part.route].rows) }
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(cost(a), cost(b)) })
	missing := d.size
	for k, part := range pieces {
		grains := onRoute[part.route]
		grains.Quo(grains.Mul(grains, whole(d.size/grain)), sum)
		pieces[k].amount = floor(grains).Int64() * grain
		missing -= pieces[k].amount
	}
	for k, part := range pieces {
		if missing > 0 && !onRoute[part.route].IsInt() {
			pieces[k].amount, missing = part.amount+grain, missing-grain
		}
	}
	return slices.DeleteFunc(pieces, func(part piece) bool { return part.amount == 0 })
}
