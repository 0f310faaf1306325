package broadcast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/internal/base/unionfind"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An Experiment is the comparison of section 7.4 of the thesis: the mean energy of
// each method on random placements in a square. The zero value is the thesis's
// own, in its first energy model.
type Experiment struct {
	// Options are those of each broadcast. The nodes are named n0, n1 and so on,
	// and the range is 250 m by default. Method is ignored, and there are no batteries.
	Options
	// Methods are names from Methods. The default is all but auto. Here auto makes
	// a short search, and no bound.
	Methods []string
	// Nodes is the size of a placement, 100 by default.
	Nodes int
	// Densities are in nodes to a disc of full range. The default is 6, 10, … 30.
	Densities []float64
	// Progress, if not nil, is told the number of placements done and in all. The
	// calls come one at a time.
	Progress func(done, total int)
}

const (
	thesisRange = 250
	thesisNodes = 100
	thesisRuns  = 5000
	maxNodes    = 1_000_000

	// A block of placements has about so many nodes in all.
	nodesInBlock = 2000
	// drawBudget is how many nodes are placed before a connected placement is given up on.
	drawBudget = 20_000_000
	// movesByNode is the effort of auto.
	movesByNode = 40
)

// Simulate runs an experiment. The plan has a result for each density and method.
// All methods see the same placements, which depend only on the seed, the number
// of nodes and the density. A placement that is not connected is drawn again.
//
// At the time limit or when ctx ends, the results cover the runs made so far; in
// the second case they come with ctx.Err().
func Simulate(ctx context.Context, e Experiment) (*plan.Plan, error) {
	s, err := newSimulation(e)
	if err != nil {
		return nil, err
	}
	running, stop := context.WithTimeout(ctx, cmp.Or(e.TimeLimit, math.MaxInt64))
	defer stop()
	// The densities take turns, so that a run cut short has figures for all.
	densities, size := len(s.Densities), max(1, nodesInBlock/s.Nodes)
	totals, done := make([]outcomes, densities*len(s.methods)), 0
	err = parallel.Fold(running, s.threads(), densities*((s.Runs+size-1)/size), func(i int) ([]outcomes, error) {
		first := i / densities * size
		return s.block(running, s.Densities[i%densities], first, min(first+size, s.Runs))
	}, func(i int, block []outcomes) {
		for m := range block {
			totals[i%densities*len(block)+m].merge(&block[m])
		}
		done += block[0].eer.count
		if s.Progress != nil {
			s.Progress(done, densities*s.Runs)
		}
	})
	if err != nil {
		return nil, err
	}
	return s.plan(totals), ctx.Err()
}

// A simulation is a checked experiment with its defaults filled in.
type simulation struct {
	Experiment
	methods []*method
	source  int32
	targets []int32
}

func newSimulation(e Experiment) (*simulation, error) {
	e.Nodes, e.Runs, e.Range = cmp.Or(e.Nodes, thesisNodes), cmp.Or(e.Runs, thesisRuns), network.Some(e.Range.Or(thesisRange))
	e.Method = ""
	if len(e.Densities) == 0 {
		e.Densities = []float64{6, 10, 14, 18, 22, 26, 30}
	}
	if len(e.Methods) == 0 {
		for _, m := range named() {
			e.Methods = append(e.Methods, m.Name)
		}
	}
	if err := e.check(); err != nil {
		return nil, err
	}
	s := &simulation{Experiment: e}
	s.Densities = slices.Compact(slices.Sorted(slices.Values(e.Densities)))
	for _, name := range e.Methods {
		m, err := findMethod(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(s.methods, m) {
			s.methods = append(s.methods, m)
		}
	}
	nodes := make([]network.Node, e.Nodes)
	for i := range nodes {
		nodes[i].ID = "n" + strconv.Itoa(i)
	}
	names, err := network.New(nodes, nil)
	if err == nil {
		s.source, s.targets, err = s.findEnds(names)
	}
	if err != nil {
		return nil, fmt.Errorf("%w (the nodes are n0 to n%d)", err, e.Nodes-1)
	}
	return s, nil
}

func (e *Experiment) check() error {
	switch {
	case e.Nodes < 2 || e.Nodes > maxNodes:
		return fmt.Errorf("the number of nodes is %d; give 2 to %d", e.Nodes, maxNodes)
	case e.Objective == plan.ObjectiveLifetime || e.Battery.IsSet():
		return errors.New("the experiment measures energy, and has no batteries")
	case e.Range.Or(0) < 1e-3:
		return fmt.Errorf("the range is %v; give a distance in metres of at least 0.001", e.Range.Or(0))
	}
	for _, d := range e.Densities {
		if !(d >= 1e-3 && d <= maxNodes) {
			return fmt.Errorf("a density is %v; give the mean number of nodes within range of a point, such as 6 or 30", d)
		}
	}
	return e.Check()
}

// outcomes sums up the runs of one method at one density.
type outcomes struct {
	eer   sample
	setUp *tally
	deliveries
}

func (o *outcomes) merge(other *outcomes) {
	o.eer.merge(other.eer)
	o.setUp = o.setUp.plus(other.setUp)
	o.deliveries.merge(&other.deliveries)
}

// block makes the runs from first up to end, or until ctx ends.
func (s *simulation) block(ctx context.Context, density float64, first, end int) ([]outcomes, error) {
	block := make([]outcomes, len(s.methods))
	for run := first; run < end && ctx.Err() == nil; run++ {
		one, err := s.run(ctx, density, run)
		if ctx.Err() != nil {
			break
		} else if err != nil {
			return nil, err
		}
		for m := range block {
			block[m].merge(&one[m])
		}
	}
	return block, nil
}

// run tries every method on one placement.
func (s *simulation) run(ctx context.Context, density float64, run int) ([]outcomes, error) {
	rng := rand.New(rand.NewPCG(s.Seed^math.Float64bits(density), uint64(run)))
	l, err := s.place(ctx, density, rng)
	if err != nil {
		return nil, err
	}
	f := newField(l, s.model())
	if f == nil {
		return nil, errors.New("too many pairs of nodes are within range of each other; give fewer nodes or a lower density")
	}
	f.aim(s.source, s.targets)
	c, seed := s.conditions(), rng.Uint64()
	later, err := c.moved(f, rng)
	if err != nil {
		return nil, err
	}
	flooding := float64(f.size()) * f.cost(f.limit*f.limit)
	one := make([]outcomes, len(s.methods))
	for i, m := range s.methods {
		var p power
		if m.run == nil {
			search := newSearch(f, bestStart(ctx, f, &s.Options), seed)
			search.advance(ctx, movesByNode*f.size())
			p = f.trim(search.power)
		} else if p, one[i].setUp, err = m.solve(ctx, f, lossyLink{}); err != nil {
			return nil, err
		}
		one[i].eer.add(100 * f.energy(p) / flooding)
		if !c.ideal() {
			if err := one[i].try(ctx, f, later, m, p, c, rand.New(rand.NewPCG(seed, 0))); err != nil {
				return nil, err
			}
		}
	}
	return one, nil
}

// place draws placements until one is connected. Positions are whole steps of
// 1/250 of the range, which are whole metres in the thesis's setting.
func (s *simulation) place(ctx context.Context, density float64, rng *rand.Rand) (*layout, error) {
	l := &layout{points: make([]point, s.Nodes), scale: thesisRange / s.Range.Or(0), limit: thesisRange}
	side := thesisRange * math.Sqrt(float64(s.Nodes)*math.Pi/density)
	var finder pairFinder
	parts := unionfind.New(s.Nodes)
	draws := max(20, drawBudget/s.Nodes)
	for range draws {
		for i := range l.points {
			l.points[i] = point{math.Round(rng.Float64() * side), math.Round(rng.Float64() * side)}
		}
		finder.index(l.points, l.limit)
		parts.Reset()
		left := s.Nodes - 1
		for u, v := range finder.pairs() {
			if parts.Union(u, v) {
				left--
				if left == 0 {
					return l, nil
				}
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return nil, fmt.Errorf("none of %d placements of %d nodes at density %v was connected; give a higher density or fewer nodes", draws, s.Nodes, density)
}

func (s *simulation) plan(totals []outcomes) *plan.Plan {
	p := &plan.Plan{Kind: plan.KindSimulate, Options: s.record()}
	p.Options.Nodes, p.Options.Densities = s.Nodes, s.Densities
	for i := range totals {
		o := &totals[i]
		if o.eer.count == 0 {
			continue
		}
		var r plan.Result
		r.Density, r.Method = s.Densities[i/len(s.methods)], s.methods[i%len(s.methods)].Name
		r.EER, r.Runs, r.Protocol, r.Delivery = network.Some(o.eer.mean()), o.eer.count, o.setUp.mean(o.eer.count), o.report()
		r.EERLow, r.EERHigh = o.eer.interval()
		p.Results = append(p.Results, r)
	}
	p.Summary.Results = len(p.Results)
	return p
}
