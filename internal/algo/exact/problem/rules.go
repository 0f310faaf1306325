package problem

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/apart"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/algo/uptime"
)

// The rules on a whole answer. A new one is a field of Rules, which NewQuery
// sets and setFits tests. If it can refuse an answer of one path, OnePlainPath
// must rule it out. If it says what two paths may not both have, make that a
// resource instead, in resource.go: prices and branches then work on it.
// The empty paths from a node to itself are recorded untested.

// Rules are the constraints that tie the paths together.
type Rules struct {
	NodeDisjoint, GroupDisjoint bool
	Fallback                    bool
	Apart                       bool // the paths are the rows of a group
	MaxTotal, MaxSkew           int64
	Conflicts                   *apart.Conflicts // nil without a min_separation
	Availability                uptime.Target
}

// OnePlainPath reports whether the problem is a shortest path within a delay bound, and no more.
// Only then may a stage take the lightest such path for the answer.
func (p *Problem) OnePlainPath() bool {
	return len(p.Slots) == 1 && p.Kinds[0].Plain() && p.Ranking == nil
}

// Flows reports whether every answer is a flow of several units between two nodes.
func (p *Problem) Flows() bool { return !p.Apart && !p.Sharing.Allowed && len(p.Slots) > 1 }

// setFits tests paths that each fit their kind against the rules, and counts what they share.
func (p *Problem) setFits(paths [][]int32, delays Delays) (shared Counts, ok bool) {
	if !p.DelaysFit(delays) {
		return shared, false
	}
	if len(paths) == 1 {
		return shared, true
	}
	_, shared = p.Shared(paths)
	for class, count := range shared {
		if count > p.Sharing.Budget[class] {
			return shared, false
		}
	}
	return shared, (shared[ClassLink] == 0 || p.differ(paths)) && p.reaches(p.Availability, paths...)
}

// differ reports whether no two paths have the same links.
func (p *Problem) differ(paths [][]int32) bool {
	sameLink := func(a, b int32) bool { return p.G.Link[a] == p.G.Link[b] }
	for i, path := range paths {
		if len(path) > 0 && slices.ContainsFunc(paths[:i], func(other []int32) bool { return slices.EqualFunc(other, path, sameLink) }) {
			return false
		}
	}
	return true
}

// Delays sums up the delays of some paths.
type Delays struct{ Total, Fastest, Slowest int64 }

// NoDelays returns the Delays of no path.
func NoDelays() Delays { return Delays{Fastest: graph.Inf} }

// With adds a path.
func (d Delays) With(delay int64) Delays {
	return Delays{d.Total + delay, min(d.Fastest, delay), max(d.Slowest, delay)}
}

// DelaysFit reports whether paths keep the bounds on total delay and skew.
func (r *Rules) DelaysFit(d Delays) bool {
	return d.Total <= r.MaxTotal && d.Slowest-d.Fastest <= r.MaxSkew
}

// Sharing says what the paths may have in common. The zero value allows nothing.
type Sharing struct {
	Allowed bool
	Budget  Counts // inf where the class does not count yet
	Counted int    // the class whose count is minimised, or none where weight is
}

// Ignores reports whether a class may be shared at no cost for now.
func (s *Sharing) Ignores(class int) bool {
	return s.Allowed && s.Budget[class] == graph.Inf && s.Counted != class
}

// Counting reports whether the search minimises sharing and not weight.
func (p *Problem) Counting() bool { return p.Sharing.Allowed && p.Sharing.Counted != graph.None }

// Penalty is what sharing one element of a class adds to the scaled objective.
func (p *Problem) Penalty(class int) int64 {
	return int64(scratch.Bit(p.Sharing.Counted == class)) << p.Shift
}
