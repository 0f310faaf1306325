package broadcast

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/plan"
)

// conditions are the ways in which a trial differs from the ideal.
type conditions struct {
	loss          float64 // a share of 1
	shift, margin float64 // metres
}

func (c conditions) ideal() bool { return c == conditions{} }

var errTooDense = errors.New("too many pairs of nodes are within range of each other; give a smaller range")

// moved returns the field after each node has gone c.shift in a random direction.
func (c conditions) moved(f *field, rng *rand.Rand) (*field, error) {
	if c.shift == 0 {
		return f, nil
	}
	l := *f.layout
	l.points = make([]point, f.size())
	for i, p := range f.points {
		way := direction(p, f.globe, rng)
		for axis := range p {
			l.points[i][axis] = p[axis] + float64(way[axis]*c.shift*f.scale)
		}
	}
	if later := newField(&l, f.model); later != nil {
		return later, nil
	}
	return nil, errTooDense
}

// direction returns a random unit vector along the ground at p.
func direction(p point, globe bool, rng *rand.Rand) point {
	way := point{rng.NormFloat64(), rng.NormFloat64()}
	if globe {
		way[2] = rng.NormFloat64()
		up := (way[0]*p[0] + way[1]*p[1] + way[2]*p[2]) / (earthRadius * earthRadius)
		way = point{way[0] - up*p[0], way[1] - up*p[1], way[2] - up*p[2]}
	}
	length := max(math.Sqrt(dist2(&way, &point{})), math.SmallestNonzeroFloat64)
	return point{way[0] / length, way[1] / length, way[2] / length}
}

// A deliveries sums up trials.
type deliveries struct {
	reached, energy sample
	setUp           *tally // of a protocol under loss
}

func (d *deliveries) merge(other *deliveries) {
	d.reached.merge(other.reached)
	d.energy.merge(other.energy)
	d.setUp = d.setUp.plus(other.setUp)
}

// try adds one trial of the radii p, which m chose on f, with the nodes where later has them.
// A protocol that loses messages chooses its radii anew. The error is that of ctx.
func (d *deliveries) try(ctx context.Context, f, later *field, m *method, p power, c conditions, rng *rand.Rand) error {
	link := lossyLink{c.loss, rng}
	if m.protocol && c.loss > 0 {
		agreed, counts, err := m.solve(ctx, f, link)
		if err != nil {
			return err
		}
		p, d.setUp = agreed, d.setUp.plus(counts)
	}
	has, order := make([]bool, f.size()), []int32{f.source}
	has[f.source] = true
	energy, reached := 0.0, 0
	for i := 0; i < len(order); i++ {
		u := order[i]
		if f.needed[u] {
			reached++
		}
		if p[u] == 0 {
			continue
		}
		r2 := f.around(u)[p[u]-1].dist2
		if c.margin > 0 {
			r := min(math.Sqrt(r2)+float64(c.margin*f.scale), f.limit)
			r2 = max(r2, r*r)
		}
		energy += f.cost(r2)
		for _, a := range later.around(u) {
			if a.dist2 > r2 {
				break
			}
			if !has[a.to] && !link.lost() {
				has[a.to], order = true, append(order, a.to)
			}
		}
	}
	share := 100.0
	if wanted := f.targets() + len(f.unreached); wanted > 0 {
		share = 100 * float64(reached) / float64(wanted)
	}
	d.reached.add(share)
	d.energy.add(energy)
	return nil
}

// report returns nil if there was no trial.
func (d *deliveries) report() *plan.Delivery {
	if d.reached.count == 0 {
		return nil
	}
	r := &plan.Delivery{Reached: d.reached.mean(), Energy: d.energy.mean(), Runs: d.reached.count, Protocol: d.setUp.mean(d.reached.count)}
	r.ReachedLow, r.ReachedHigh = d.reached.interval()
	return r
}

// trialsInBlock is how many trials share a generator and a thread.
const trialsInBlock = 10

// deliver tries the radii so many times, or until ctx ends.
func deliver(ctx context.Context, f *field, m *method, p power, o *Options) (*plan.Delivery, error) {
	c, blocks := o.conditions(), (o.Runs+trialsInBlock-1)/trialsInBlock
	var total deliveries
	err := parallel.Fold(ctx, o.threads(), blocks, func(block int) (*deliveries, error) {
		d, rng := &deliveries{}, rand.New(rand.NewPCG(o.Seed, uint64(block)))
		for range min(trialsInBlock, o.Runs-block*trialsInBlock) {
			later, err := c.moved(f, rng)
			if err != nil {
				return nil, err
			}
			err = d.try(ctx, f, later, m, p, c, rng)
			if err != nil || ctx.Err() != nil {
				break
			}
		}
		return d, nil
	}, func(_ int, d *deliveries) { total.merge(d) })
	return total.report(), err
}
