package routing

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"reflect"
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A Solver finds verified paths. It is safe for concurrent use.
type Solver struct {
	// Run is job.Run, unless a test makes it fail.
	Run func(context.Context, job.Request) (*plan.Plan, error)
	Log *slog.Logger
	// Explain spends more time on the cause of a failure.
	Explain bool
}

// A Problem is one query, or several on one plane whose paths are to be disjoint.
type Problem struct {
	Queries []*Query
	// Kept are further paths of the set, which stay where they are.
	Kept     []*Path
	Disjoint network.Disjointness
	// Fallback shares as little as possible if no disjoint set fits.
	Fallback bool
	// First, if it is not nil, says by query which get their own best path before the others.
	First []bool
	// Joint, if set, is the one demand that the queries are the paths of, primary first.
	Joint *network.Demand
	// Goals are those of the set itself.
	Goals []Goal
	// Load, if set, is the bandwidth that others have booked.
	Load *Load
}

// A Failure is why a problem has no answer. Unless it is proven or refused, a path may exist.
type Failure struct {
	Cause   string
	Proven  bool
	Refusal *pcep.Error
}

func refused(format string, args ...any) *Failure {
	return Refusal(pcep.UnsupportedParameter.Because(format, args...))
}

// Refusal returns the failure for an error of the protocol.
func Refusal(err *pcep.Error) *Failure { return &Failure{Cause: err.Cause, Refusal: err} }

func outOfTime() *Failure { return &Failure{Cause: "time ran out before a path or a proof was found"} }

// Bug logs a fault of this program, for which an answer is withheld.
func (s Solver) Bug(err error) *Failure {
	s.Log.Error("pcep withholds an answer; this is a bug in routeproof, please report it", "error", err)
	return &Failure{Cause: "internal error"}
}

// An Answer has a path for each query.
type Answer struct {
	Paths []*Path
	// Shared counts the risk groups, nodes and links that the set shares by leave of Fallback.
	Shared [3]int
}

// Measure returns what the problem minimises.
func (p *Problem) Measure() (network.Measure, *pcep.Error) {
	goals := slices.Clone(p.Goals)
	for _, q := range p.Queries {
		goals = append(goals, q.goals...)
	}
	return settle(goals)
}

// Total returns the sum of the problem's measure over a path for each query.
func (p *Problem) Total(paths []*Path) (sum float64) {
	measure, _ := p.Measure()
	kind := map[network.Measure]pcep.MetricType{
		network.MinCost: pcep.MetricTE, network.MinDelay: pcep.MetricDelay, network.MinHops: pcep.MetricHops,
		minIGP: pcep.MetricIGP, minLabels: pcep.MetricDepth,
	}[measure]
	for i, q := range p.Queries {
		sum += q.Value(paths[i], kind)
	}
	return sum
}

// Solve answers a problem before ctx's deadline. Either every query gets a path or none does.
func (s Solver) Solve(ctx context.Context, p Problem) (Answer, *Failure) {
	measure, err := p.Measure()
	if err != nil {
		return Answer{}, Refusal(err)
	}
	wishful := p
	wishful.Queries = slices.Clone(p.Queries)
	for i, q := range p.Queries {
		wishful.Queries[i] = q.Wishful()
	}
	if !slices.Equal(wishful.Queries, p.Queries) {
		half, cancel := Half(ctx)
		defer cancel()
		if a, failure := s.solveBy(half, &wishful, measure); failure == nil {
			return a, nil
		}
	}
	a, failure := s.solveBy(ctx, &p, measure)
	if q := p.Queries[0]; failure != nil && failure.Refusal != nil && q.maxIGP.IsSet() && len(q.goals)+len(p.Goals) == 0 {
		return s.solveBy(ctx, &p, minIGP) // No measure was named, and this one keeps to the bound if any does.
	}
	return a, failure
}

// Half returns a context with half the time that is left, for a first attempt.
func Half(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, _ := ctx.Deadline()
	return context.WithTimeout(ctx, time.Until(deadline)/2)
}

// solveBy first seeks one path beside kept ones as a demand of its own, which is many times faster than a group.
// That asks no more than the group does, so its path is the best if it is disjoint, and if it has none, neither has the group.
func (s Solver) solveBy(ctx context.Context, p *Problem, measure network.Measure) (Answer, *Failure) {
	if q := p.Queries[0]; len(p.Queries) == 1 && len(p.Kept) > 0 && p.Disjoint != 0 && !slices.Contains(p.First, true) {
		alone := Problem{Queries: []*Query{q.avoiding(p.Kept, p.Disjoint)}, Load: p.Load}
		a, failure := s.solveWithRoom(ctx, &alone, measure)
		if failure != nil && failure.Proven && !p.Fallback {
			return a, &Failure{Cause: "with the group's other paths to avoid: " + failure.Cause, Proven: true}
		}
		if all := slices.Concat(a.Paths, p.Kept); failure == nil && q.Plane.Apart(p.Disjoint, all...) == nil && CheckJoint(p.Joint, all) == nil {
			return a, nil
		}
	}
	return s.solveWithRoom(ctx, p, measure)
}

// avoiding returns the query without the links of some paths, nor their inner nodes if those may not be shared.
func (q *Query) avoiding(paths []*Path, kinds network.Disjointness) *Query {
	narrow := *q
	d := &narrow.Demand
	for _, p := range paths {
		d.AvoidLinks = append(slices.Clip(d.AvoidLinks), p.Links...)
		if kinds&network.NodeDisjoint == 0 {
			continue
		}
		for _, node := range p.Nodes[1:len(p.Links)] {
			if node != d.From && node != d.To && !slices.Contains(d.Via, node) {
				d.AvoidNodes = append(slices.Clip(d.AvoidNodes), node)
			}
		}
	}
	return &narrow
}

// solveWithRoom first leaves out only the links that are full both ways. If that
// answer does not fit, it compiles a network with what is left of each direction.
func (s Solver) solveWithRoom(ctx context.Context, p *Problem, measure network.Measure) (Answer, *Failure) {
	q, demands := p.Queries[0], p.demands()
	if len(demands) == 1 && len(q.strict) > 0 && !q.Demand.BothWays {
		capacity := q.closeDetours(p.Load)
		demands[0].Bandwidth = max(demands[0].Bandwidth, math.SmallestNonzeroFloat32)
		return s.solveOn(ctx, p, measure, demands, capacity)
	}
	a, failure := s.solveOn(ctx, p, measure, demands, nil)
	if failure != nil || p.Fits(a.Paths) {
		return a, failure
	}
	a, failure = s.solveOn(ctx, p, measure, demands, func(at step) float64 { return p.Load.roomOn(q.Plane, at) })
	if failure == nil && !p.Fits(a.Paths) {
		return Answer{}, refused("the paths found share a link that cannot carry them all")
	}
	return a, failure
}

// Fits reports whether the paths find room together.
func (p *Problem) Fits(paths []*Path) bool {
	if p.Load == nil {
		return true
	}
	for i, q := range p.Queries {
		if p.Load.Short(paths[i].Arcs, q.Demand.Bandwidth) != "" {
			return false
		}
		p.Load.Add(paths[i].Arcs, q.Demand.Bandwidth)
		defer p.Load.Remove(paths[i].Arcs, q.Demand.Bandwidth)
	}
	return true
}

// closeDetours returns capacities that leave no way but the direct one to each strict stop.
func (q *Query) closeDetours(load *Load) func(step) float64 {
	if load == nil {
		load = q.topology.NewLoad()
	}
	next := map[string]string{}
	for _, i := range q.strict {
		if before, node := q.strictPair(i); before != node {
			next[before] = node
		}
	}
	return func(s step) float64 {
		l := q.Plane.link(s)
		if only, bound := next[l.From]; bound && l.To != only {
			return 0
		}
		return max(load.roomOn(q.Plane, s), math.SmallestNonzeroFloat32)
	}
}

func (p *Problem) demands() (rows []network.Demand) {
	for i, q := range p.Queries {
		d := q.Demand
		d.ShortestFirst = p.First != nil && p.First[i]
		if p.Load != nil && d.Bandwidth > 0 {
			d.AvoidLinks = append(slices.Clip(d.AvoidLinks), p.Load.full(q.Plane, d.Bandwidth)...)
		}
		rows = append(rows, d)
	}
	if p.Joint != nil && len(p.Kept) == 0 && len(rows) == p.Joint.Paths && !p.Joint.HasEndLists() {
		d := &rows[0]
		d.Paths, d.MaxBackupDelay, d.MaxTotalDelay, d.MaxSkew = p.Joint.Paths, p.Joint.MaxBackupDelay, p.Joint.MaxTotalDelay, p.Joint.MaxSkew
		rows = rows[:1]
	} else if len(p.Kept) == 0 && p.Disjoint != 0 && areAlike(rows) { // One demand for several paths is far faster than a group.
		rows[0].Paths = len(rows)
		rows = rows[:1]
	}
	for _, kept := range p.Kept {
		rows = append(rows, keeping(kept))
	}
	for i := range rows {
		d := &rows[i]
		d.ID, d.Disjoint, d.Fallback = "path "+strconv.Itoa(i+1), p.Disjoint, p.Fallback
		if len(rows) > 1 {
			d.Group = "set"
		}
	}
	return rows
}

// areAlike reports whether rows could be the paths of one demand, whose stops and shortest_first bind only the first.
func areAlike(rows []network.Demand) bool {
	differs := func(d network.Demand) bool { return !reflect.DeepEqual(d, rows[0]) }
	return len(rows) <= network.MaxPaths && len(rows[0].Via) == 0 && !rows[0].ShortestFirst && !slices.ContainsFunc(rows[1:], differs)
}

// full returns the ids of the links of a plane that bookings leave without room either way.
func (l *Load) full(p *Plane, bandwidth float64) (ids []string) {
	for i := range p.Network().NumLinks() {
		if l.roomOn(p, step(2*i)) < bandwidth && l.roomOn(p, step(2*i+1)) < bandwidth {
			ids = append(ids, p.Network().LinkID(i))
		}
	}
	return ids
}

func (s Solver) solveOn(ctx context.Context, p *Problem, measure network.Measure, demands []network.Demand, capacity func(step) float64) (a Answer, _ *Failure) {
	results, failure := s.route(ctx, p.Queries[0].Plane, measure, demands, capacity)
	if failure != nil {
		return a, failure
	}
	a.Shared = countShared(&results[0])
	for i, q := range p.Queries {
		r, index := &results[0], i
		if len(results) > 1 {
			r, index = &results[i], 0
		}
		path, failure := s.Judge(q, measure, r, index)
		if failure != nil {
			return Answer{}, failure
		}
		a.Paths = append(a.Paths, path)
	}
	if err := CheckJoint(p.Joint, slices.Concat(a.Paths, p.Kept)); err != nil {
		return Answer{}, refused("%v", err)
	}
	return a, nil
}

func countShared(r *plan.Result) (counts [3]int) {
	if r.Shared == nil {
		return counts
	}
	return [3]int{len(r.Shared.SRLGs), len(r.Shared.Nodes), len(r.Shared.Links)}
}

// Shared counts what two or more paths have in common, as an Answer does. It is not known for paths that are the same.
func (s Solver) Shared(ctx context.Context, on *Plane, kinds network.Disjointness, paths []*Path) (counts [3]int, known bool) {
	p := Problem{Kept: paths, Disjoint: kinds, Fallback: true}
	results, failure := s.route(ctx, on, network.MinCost, p.demands(), nil)
	if failure != nil {
		return counts, false
	}
	return countShared(&results[0]), true
}

// Route answers one demand of a plane, which may ask for several paths.
func (s Solver) Route(ctx context.Context, on *Plane, measure network.Measure, d network.Demand) (*plan.Result, *Failure) {
	results, failure := s.route(ctx, on, measure, []network.Demand{d}, nil)
	if failure != nil {
		return nil, failure
	}
	return &results[0], nil
}

// route answers demands together. It sets what they minimise.
func (s Solver) route(ctx context.Context, on *Plane, measure network.Measure, demands []network.Demand, capacity func(step) float64) ([]plan.Result, *Failure) {
	for i := range demands {
		if demands[i].Minimize = measure; measure == minIGP || measure == minLabels {
			demands[i].Minimize = network.MinCost
		}
	}
	var err error
	compiled := on.Compiled
	if capacity != nil {
		compiled, err = on.variant(measure == minIGP, capacity)
	} else if measure == minIGP {
		compiled, err = on.byIGP()
	}
	if err != nil {
		return nil, refused("%v", err)
	}
	results, failure := s.run(ctx, on, compiled, demands)
	if failure == nil && measure == minLabels {
		results = s.withFewestLabels(ctx, on, compiled, demands, results)
	}
	return results, failure
}

// withFewestLabels lowers the limit on labels for as long as there is an answer that shares no more.
func (s Solver) withFewestLabels(ctx context.Context, on *Plane, compiled *job.Compiled, demands []network.Demand, best []plan.Result) []plan.Result {
	for demands = slices.Clone(demands); ; {
		deepest := 0
		for _, r := range best {
			for _, path := range r.Paths {
				deepest = max(deepest, len(path.Segments))
			}
		}
		if deepest <= 1 {
			return best
		}
		for i := range demands {
			if demands[i].MaxLabels.IsSet() { // A kept path has none.
				tighten(&demands[i].MaxLabels, deepest-1)
			}
		}
		results, failure := s.run(ctx, on, compiled, demands)
		if failure != nil && !failure.Proven {
			for i := range best {
				best[i].Status = plan.Feasible
			}
		}
		if failure != nil || countShared(&results[0]) != countShared(&best[0]) {
			return best
		}
		best = results
	}
}

func (s Solver) run(ctx context.Context, on *Plane, compiled *job.Compiled, demands []network.Demand) ([]plan.Result, *Failure) {
	// The solver stops a little early, since the end of ctx would cut a set's best answer short.
	deadline, _ := ctx.Deadline()
	p, err := s.Run(ctx, job.Request{
		Kind: job.Paths, Compiled: compiled, Demands: demands,
		Options: job.Options{TimeLimit: max(1, time.Until(deadline)/10*9), Threads: 1, Explain: s.Explain},
		Warn: func(w plan.Warning) { // The protocol has no place for one.
			if _, told := on.warned.LoadOrStore(w.Code, true); !told {
				s.Log.Warn(w.Message, "code", w.Code)
			}
		},
	})
	switch {
	case p == nil && errors.Is(err, ctx.Err()):
		return nil, outOfTime()
	case p == nil:
		return nil, s.Bug(err)
	}
	for _, r := range p.Results {
		if r.Status == plan.Invalid {
			return nil, refused("%s", r.Reason.Message)
		}
	}
	switch r := &p.Results[0]; {
	case r.Status.Answered():
		return p.Results, nil
	case r.Status == plan.Infeasible:
		return nil, &Failure{Cause: r.Reason.Message, Proven: true}
	}
	return nil, outOfTime()
}

// Judge accepts a path of a verified result if it also keeps to what a demand cannot say. If it
// breaks a bound, only a path that was solved alone for the least of that measure proves that all do.
func (s Solver) Judge(q *Query, measure network.Measure, r *plan.Result, index int) (*Path, *Failure) {
	p, err := q.Name(r.Paths[index].Links)
	if err == nil && p.Segments != nil && !slices.Equal(p.Segments, r.Paths[index].Segments) {
		err = fmt.Errorf("the labels %v are not those that were verified", p.Route.Labels())
	}
	if err != nil {
		return nil, s.Bug(err)
	}
	p.Status = r.Status
	broken, err := q.checkRest(p)
	bound := q.maxCost
	if broken == minIGP {
		bound = q.maxIGP
	}
	switch alone := len(r.Paths) == 1 && r.Demand.Group == ""; {
	case err == nil:
		return p, nil
	case !alone || broken != measure:
		return nil, refused("the search cannot enforce all that is asked, and of the path found, %v", err)
	case r.LowerBound > bound.Or(0):
		return nil, &Failure{Cause: fmt.Sprintf("no path has less %s than %s", measure, decimal.Format(r.LowerBound)), Proven: true}
	}
	return nil, outOfTime()
}
