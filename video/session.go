package video

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/algo/approx"
	"github.com/routeproof/routeproof/internal/algo/graph"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// streams is the number of descriptions that a video is coded as.
const streams = 2

// tolerance is the share of packets within which two answers count as equally
// good. The chance of being late is not worked out more finely.
const tolerance = 1e-9

// A session is one demand, with the best that the stages so far have found and proved.
type session struct {
	*medium
	options         *Options
	demand          network.Demand
	from, to        int32
	bound, deadline int64 // in microseconds

	// value is the objective over the shares of packets that the paths miss, and
	// no paths have a value under lower. With full rates, distortion rises with it.
	paths        [][]int32
	value, lower float64

	fault   error        // the demand is bad
	blocked *plan.Reason // there is no answer
	failure error        // why the last stage gave none
	spent   time.Duration
}

func newSession(m *medium, given network.Demand, o *Options) *session {
	s := &session{medium: m, options: o, value: math.Inf(1)}
	s.demand, s.fault = m.g.Net.Resolve(given)
	if s.fault != nil {
		return s
	}
	d := &s.demand
	s.fault = answer.At(d, s.refusal())
	if s.fault != nil {
		return s
	}
	s.from, s.to, s.deadline = m.g.Node(d.From), m.g.Node(d.To), graph.Micros(d.Deadline)
	// Whatever its links, a path of this mean delay is late at most one time in 100.
	cautious := graph.Duration(int64(float64(s.deadline) / math.Log(100)))
	d.Paths, d.MaxDelay = streams, network.Some(d.MaxDelay.Or(cautious))
	s.bound = graph.Micros(d.MaxDelay)
	if s.from == s.to {
		s.offer(make([][]int32, streams))
	}
	return s
}

func (s *session) refusal() error {
	d := &s.demand
	switch {
	case d.Rate == 0:
		return errors.New("a video session needs a rate above 0: the bit rate of each stream, in the unit of capacity")
	case d.Deadline.Or(0) == 0:
		return errors.New("a video session needs a deadline above 0: the delay after which a packet counts as lost")
	case d.Paths != 0 && d.Paths != streams:
		return fmt.Errorf("a video session has 2 paths, and paths is %d; leave it out", d.Paths)
	case max(d.Alpha.Or(0), d.Beta.Or(0)) > decimal.MaxUnits:
		return errors.New("alpha or beta is above 10^15; check their unit")
	case s.g.Net.HasNodeDelays():
		return errors.New("video cannot honour the nodes' delay, since its model has only links; add it to theirs, and give --column nodes:delay=ignore")
	case s.options.Method == "ncc" && s.splitsRisks():
		return errors.New("method ncc cannot honour disjoint srlg; use auto or naive")
	}
	m, _ := findMethod(s.options.Method)
	if field := m.Honours.With(overruled).Refuses(d); field != "" {
		return fmt.Errorf("video cannot honour %s; leave it out, or use paths", field)
	}
	return nil
}

func (s *session) splitsRisks() bool {
	return s.demand.Disjoint&network.SRLGDisjoint != 0 && len(s.g.Groups.Names) > 0
}

// slots returns how many of the streams an arc may carry.
func (s *session) slots(a int32) int {
	switch capacity := s.g.Capacity[a]; {
	case capacity < s.demand.Rate:
		return 0
	case capacity < streams*s.demand.Rate || s.demand.Disjoint != 0:
		return 1
	}
	return streams
}

// problem returns the search for two paths of least loss, over the arcs that a stream may use.
func (s *session) problem() *approx.Problem {
	cost, filter := slices.Clone(s.weight), s.g.Filter(&s.demand)
	for a := range int32(len(cost)) {
		if s.slots(a) == 0 || !filter.Allows(a) {
			cost[a] = graph.Inf
		}
	}
	return &approx.Problem{
		G: s.g, Cost: cost, From: s.from, To: s.to, Paths: streams,
		Bound: s.bound, Total: streams * s.bound, Epsilon: cmp.Or(s.options.Epsilon, defaultEpsilon),
	}
}

// strike rules out the arcs that one stream's path leaves no room on for the
// other. The two directions of a link are one pool.
func (s *session) strike(cost []int64, path []int32) {
	if s.demand.Disjoint != 0 {
		approx.StrikeOut(s.g, cost, path, s.demand.Disjoint)
		return
	}
	for _, a := range path {
		if s.slots(a) == streams {
			continue
		}
		cost[a] = graph.Inf
		if s.g.Twin[a] != graph.None && s.slots(s.g.Twin[a]) < streams {
			cost[s.g.Twin[a]] = graph.Inf
		}
	}
}

// offer keeps valid paths if they are the best so far.
func (s *session) offer(paths [][]int32) {
	if value := s.options.objective().of(s.missed(paths[0]), s.missed(paths[1])); value < s.value {
		s.paths, s.value = [][]int32{slices.Clone(paths[0]), slices.Clone(paths[1])}, value
	}
}

func (s *session) proven() bool { return s.value <= s.lower+tolerance }

// raiseLower uses the fact that the weights of the two paths add up to at least total.
func (s *session) raiseLower(cost []int64, total int64) {
	// Loss is concave in weight, so a sum is least when the paths differ most, and a maximum when they are equal.
	lighter := float64(total) / 2
	if s.options.Objective != plan.ObjectiveMax {
		var tree graph.Tree
		tree.From(s.g, cost, s.from, s.to)
		lighter = min(lighter, float64(tree.Dist[s.to]))
	}
	s.lower = max(s.lower, s.options.objective().of(s.lossOf(lighter), s.lossOf(float64(total)-lighter)))
}
