// Package problem says what the engine is asked, and holds the little that all
// its stages share: the clock, the budget of memory, the fixed-point scale and the incumbent.
//
// It alone defines what an answer is. A rule on one path is in kind.go, and a
// rule on the paths together is in rules.go. The stages solve relaxations and
// hand what they find to [Problem.Offer], so a rule that is tested here gives
// right answers at once, and teaching it to a stage only makes them fast.
package problem

import (
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/segment"
	"github.com/routeproof/routeproof/internal/algo/uptime"
)

// A Problem is the search that one workspace is running.
type Problem struct {
	G      *graph.Graph
	Tuning Tuning
	// Segments is nil until a query has a max_labels.
	Segments *segment.Table

	Rules
	Kinds   []Kind
	Slots   []int32 // the kind of each path
	Weight  []int64 // by arc
	Custom  bool    // the weights are the caller's own
	Timed   bool    // delay is constrained
	Any     bool    // the first answer will do
	Sharing Sharing
	Ranking *Ranking // nil unless several answers are wanted

	Clock
	Memory
	Scale
	Incumbent

	held, shared []int32
	seen         scratch.Marks
	meter        *uptime.Meter // made when it is first wanted
}

// An Incumbent is the best answer so far.
type Incumbent struct {
	Found bool
	Best  [][]int32 // the graph's arcs of each path
	Upper int64     // the value to beat; change it with SetUpper while a scale is in force
}

// Tuning holds the sizes at which the stages change their ways. They affect
// only speed, and tests change them to reach every stage on tiny graphs.
type Tuning struct {
	HugeNodes    int    // above this, there is no hierarchy, and a demand without a delay bound searches within a growing radius
	LargeNodes   int    // from this size, a view is reordered
	WideNodes    int    // from this size, the corridor of one plain path is narrowed before it is copied
	BallArcs     int    // from this size, a ball finds the distances in a view, and no sweeps
	Sweeps       int    // before a ball takes over
	ListRoom     int    // how many paths the first shortlists may hold; later ones get a multiple
	PairSteps    int    // of about 2 ns each, before the search for a pair gives up
	DirectLabels int    // how many labels the search for one path on the whole graph may set for each node
	Seed         uint64 // of the random choices
	Patience     int64  // the work of an enumeration, before its branch is split on a path; and of a search that counts as long
	Memory       int64  // the budget in bytes, or 0 for the usual one; unlike the rest, it can end a search
}

// DefaultTuning suits real networks.
var DefaultTuning = Tuning{HugeNodes: 10_000, LargeNodes: 64, WideNodes: 300, BallArcs: 1000, Sweeps: 6, ListRoom: 100, PairSteps: 8000, DirectLabels: 3, Patience: 100_000}

// New returns a Problem on a graph, with nothing posed yet.
func New(g *graph.Graph, tuning Tuning, stock *scratch.Stock) *Problem {
	p := &Problem{G: g, Tuning: tuning, Kinds: scratch.Room[Kind](2), Incumbent: Incumbent{Best: stock.Paths()}}
	stock.Int32(4*scratch.Short, &p.Slots, &p.held, &p.shared)
	p.seen.Reset(p.NumResources())
	return p
}

// Pose asks for paths of some kinds that meet the rules and weigh less than below. It drops the incumbent.
func (p *Problem) Pose(r Rules, kinds []Kind, below int64) {
	p.Rules, p.Kinds, p.Slots = r, append(p.Kinds[:0], kinds...), p.Slots[:0]
	p.Timed = r.MaxTotal < graph.Inf || r.MaxSkew < graph.Inf
	for i := range p.Kinds {
		k := &p.Kinds[i]
		p.Timed = p.Timed || k.MaxDelay < graph.Inf || k.MinDelay > 0
		k.MaxDelay = min(k.MaxDelay, r.MaxTotal)
		for range k.Count {
			p.Slots = append(p.Slots, int32(i))
		}
	}
	p.Found, p.Upper = false, below
}

// RoundBounds lowers each bound on delay to a multiple of a unit that divides all
// delays. No answer is lost, and a relaxation cannot spend the remainder.
func (p *Problem) RoundBounds(unit int64) {
	round := func(bound *int64) {
		if unit > 1 && *bound < graph.Inf {
			*bound -= *bound % unit
		}
	}
	round(&p.MaxTotal)
	round(&p.MaxSkew)
	for i := range p.Kinds {
		round(&p.Kinds[i].MaxDelay)
	}
}

// LoosestDelay returns the largest delay that any path of one demand may have.
func (p *Problem) LoosestDelay() int64 {
	return max(p.Kinds[0].MaxDelay, p.Kinds[len(p.Kinds)-1].MaxDelay)
}

// Offer reports whether paths meet every constraint, and makes them the
// incumbent if they also beat it. They are the graph's arcs, in the order of the
// kinds, and known to use only allowed arcs.
func (p *Problem) Offer(paths [][]int32) bool {
	var value int64
	delays := NoDelays()
	next := paths
	for i := range p.Kinds {
		k := &p.Kinds[i]
		for _, path := range next[:k.Count] {
			delay := p.G.PathDelay(path)
			if delay > k.MaxDelay || !k.Plain() && !p.PathFits(k, path) {
				return false
			}
			value += p.WeightOf(path)
			delays = delays.With(delay)
		}
		next = next[k.Count:]
	}
	p.Work += 10
	shared, ok := p.setFits(paths, delays)
	if !ok {
		return false
	}
	if p.Ranking != nil {
		p.Rank(paths, value)
		return false
	}
	if p.Counting() {
		value = shared[p.Sharing.Counted]
	}
	p.Record(paths, value)
	return true
}

// Record is Offer for paths that are known to meet every constraint.
func (p *Problem) Record(paths [][]int32, value int64) {
	if value >= p.Upper {
		return
	}
	p.Found, p.Best = true, scratch.Paths(p.Best, len(paths))
	for i, path := range paths {
		p.Best[i] = append(p.Best[i][:0], path...)
	}
	if p.Any {
		value = 0 // nothing beats it, so every stage ends
	}
	p.SetUpper(value)
}

// HasTarget reports whether there is a value to beat, by which arcs can be ruled out: an incumbent's, or one that the query gave.
func (p *Problem) HasTarget() bool { return p.Found || p.Upper <= p.Most }

// BestWeight returns the weight of the incumbent.
func (p *Problem) BestWeight() (weight int64) {
	for _, path := range p.Best {
		weight += p.WeightOf(path)
	}
	return weight
}
