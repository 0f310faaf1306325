package backbone

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// heat is the usual first temperature, as a share of a node's part of the cost.
const heat = 0.1

// A searcher looks for cheaper designs, one run of annealing after another. Under
// a budget it moves the rate of its view until the lightest design just fits.
type searcher struct {
	p     *problem
	rng   *rand.Rand
	view  *view
	tries int     // to find a first ring
	best  *design // within the budget; nil until there is one
	// lightest is the best design in the view, within the budget or not.
	lightest *design
	whole    []int32 // the least faulty ring that began as the whole network

	domination *domination // nil unless only the number of hubs counts

	stride float64 // the logarithm of the next change in the rate
}

func newSearcher(ctx context.Context, p *problem) *searcher {
	s := &searcher{p: p, rng: rand.New(rand.NewPCG(p.Seed, 1)), view: p.cheapest, stride: 0.5}
	if p.Shape == plan.ShapeRing {
		s.whole = p.cheapest.depthFirstTour()
	} else {
		s.offer(p.cheapest.onCore(p.everyNode()))
	}
	if p.budgeted() {
		s.walkLagrangian(ctx)
	}
	if p.onlyHubsCount() {
		s.domination = newDomination(s.view, s.rng)
	}
	return s
}

// walkLagrangian offers the fastest spanning tree and those of a bisection on the rate, and keeps the rate.
func (s *searcher) walkLagrangian(ctx context.Context) {
	p := s.p
	offered := func(d *design) *design {
		if p.Shape != plan.ShapeRing {
			s.offer(d)
		}
		return d
	}
	fastest := offered(p.fastestTree())
	natural := float64(fastest.cost+1) / float64(fastest.delay+1)
	low, high := math.Log(natural)-8, math.Log(natural)+8
	for high-low > 0.1 && ctx.Err() == nil {
		if middle := (low + high) / 2; p.fits(offered(p.spanning(p.byWeight(math.Exp(middle))))) {
			high = middle
		} else {
			low = middle
		}
	}
	s.view = p.view(max(math.Exp(high), natural/4))
}

func (s *searcher) offer(d *design) {
	if d == nil {
		return
	}
	s.best = s.p.better(s.best, d)
	if s.lightest == nil || s.view.weigh(d.load) <= s.view.weigh(s.lightest.load) {
		s.lightest = d
	}
}

// scale returns the weight of a typical node with its links.
func (s *searcher) scale() float64 {
	d := s.lightest
	if d == nil {
		d = s.view.onCore(s.p.everyNode())
	}
	return max(s.view.weigh(d.load), 1) / float64(s.p.n)
}

// advance does about work steps, given the best design that is known and perhaps a hint.
func (s *searcher) advance(ctx context.Context, known *design, h *hint, work int64) {
	s.offer(known)
	if s.domination != nil {
		s.anneal(ctx, h, work/4)
		if core := s.domination.advance(ctx, s.best.core, work-work/4); core != nil {
			s.offer(s.view.onCore(core))
		}
		return
	}
	if !s.p.budgeted() {
		s.anneal(ctx, h, work)
		return
	}
	const viewWork = 500 // for each link
	rates := min(max(work/(viewWork*int64(len(s.p.links)+1)), 1), 4)
	for i := int64(0); i < rates && ctx.Err() == nil; i++ {
		s.anneal(ctx, h, work/(2*rates))
		h = nil
		if s.lightest != nil {
			s.exchange(ctx, s.lightest, work/(4*rates))
			s.adjustRate()
		}
	}
	if s.best != nil {
		s.exchange(ctx, s.best, work/4)
	}
}

func (s *searcher) adjustRate() {
	if over := !s.p.fits(s.lightest); over == (s.stride > 0) {
		s.stride = math.Copysign(min(1.5*math.Abs(s.stride), 1.5), s.stride)
	} else {
		s.stride = -math.Copysign(max(math.Abs(s.stride)/2, 0.03), s.stride)
	}
	s.view = s.p.view(min(max(s.view.rate*math.Exp(s.stride), 1e-18), float64(s.p.ceiling)))
	s.offer(s.best)
}

func (s *searcher) exchange(ctx context.Context, d *design, work int64) {
	temperature := heat * s.rng.Float64() * float64(d.cost) / float64(s.p.n) / 2
	penalty := s.view.rate * (1.2 + 3*s.rng.Float64())
	s.offer(newExchange(s.p, d, penalty, newSchedule(s.rng, temperature, work)).run(ctx))
}

func (s *searcher) anneal(ctx context.Context, h *hint, work int64) {
	if s.p.Shape == plan.ShapeRing {
		s.annealRing(ctx, h, work)
		return
	}
	if h != nil {
		s.annealCore(ctx, s.p.innerNodes(h.links), heat/4*s.scale(), work/3)
		work -= work / 3
	}
	s.annealCore(ctx, s.lightest.core, heat*s.scale()*(0.5+s.rng.Float64()), work)
}

// annealCore anneals from a core, and then combines the result with the lightest design.
func (s *searcher) annealCore(ctx context.Context, start []bool, temperature float64, work int64) {
	if ctx.Err() != nil {
		return
	}
	cooling := newSchedule(s.rng, temperature, work)
	lightest, fitting := newCoreSearch(s.view, start, cooling).run(ctx)
	if fitting != nil {
		s.offer(s.view.onCore(fitting))
	}
	found, other := s.view.onCore(lightest), s.lightest
	s.offer(found)
	if s.lightest != found {
		other = found
	}
	c := newCoreSearch(s.view, s.lightest.core, cooling)
	c.borrow(ctx, other.core)
	s.offer(s.view.onCore(c.core))
}

func (s *searcher) annealRing(ctx context.Context, h *hint, work int64) {
	scale := s.scale()
	// One fault can save about as much as the dearest node and two links cost.
	heaviest := s.view.weigh(arcLoad(s.view.g, s.view.g.Forward[s.view.g.Links-1]))
	penalty := max(float64(slices.Max(s.p.price))+2*heaviest, scale)
	run := func(start []int32, penalty, temperature float64, work int64) []int32 {
		lightest, fitting := newRingSearch(s.view, start, penalty, newSchedule(s.rng, temperature, work)).run(ctx)
		s.offer(s.view.onTour(lightest))
		if fitting != nil {
			s.offer(s.view.onTour(fitting))
		}
		return lightest
	}
	if h != nil && len(h.tour) >= 3 {
		run(s.view.bridged(h.tour), 2*penalty, 2*heat*scale, work/3)
		work -= work / 3
	}
	if s.lightest == nil {
		grown := newRingGrowth(s.view, newSchedule(s.rng, 0, work/2)).run(ctx)
		if grown != nil {
			s.offer(s.view.onTour(grown))
		}
		if s.lightest == nil {
			// Tries take turns: mend the ring that was grown, and shake up the whole network as a ring.
			s.tries++
			if s.tries%2 == 1 && grown != nil {
				run(grown, 20*penalty, penalty, work/2)
			} else {
				s.whole = run(s.whole, 20*penalty, 5*penalty, work/2)
			}
			return
		}
	}
	runs := min(max(work/(1e6*int64(s.p.n)), 1), 4)
	for range runs {
		temperature := scale * math.Exp(2.5*s.rng.Float64()-2)
		run(s.lightest.tour, max(penalty*(0.5+2*s.rng.Float64()), 2*temperature*math.Log(float64(s.p.n))), temperature, work/runs)
	}
}
