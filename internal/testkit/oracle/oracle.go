// Package oracle answers demands on tiny networks by listing every path and
// every combination of them. It is the reference for tests, and shares no code
// with the solvers or the verifier.
package oracle

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// An Answer is the truth about one demand or one group.
type Answer struct {
	// Status is Optimal, Relaxed (the paths share by leave of a fallback),
	// Infeasible, or Invalid with Err.
	Status plan.Status
	Err    error
	// Cost is the sum over all paths in the demand's measure, as a plan shows it.
	// Units is the same in cost units, microseconds or links.
	Cost  float64
	Units int64
	// Sharing counts the shared risk groups, nodes and links.
	Sharing [3]int
	// Results has one best answer, a result for each row. Others may be as good.
	Results []plan.Result
}

// Solve answers one demand, or the rows of one group.
func Solve(net *network.Network, rows ...network.Demand) Answer {
	q, err := newQuestion(net, rows)
	if err != nil {
		return Answer{Status: plan.Invalid, Err: err}
	}
	return q.solve()
}

// Every returns the paths of each answer that shares no more than the best one, the primary first.
func Every(net *network.Network, rows ...network.Demand) (answers [][]plan.Path) {
	q, err := newQuestion(net, rows)
	if err != nil {
		return nil
	}
	least, s := q.solve().Sharing, search{question: q, conflicts: q.conflicts()}
	for row := range q.rows {
		s.addSlots(row)
	}
	s.visit = func(shared sharing) {
		if shared.score(0).sharing == least {
			paths := make([]plan.Path, len(s.chosen))
			for i, p := range s.chosen {
				paths[i] = p.Path
			}
			answers = append(answers, paths)
		}
	}
	s.fill(sharing{}, 0)
	return answers
}

// LeastMaxDelay returns the least max_delay, put in place of each row's own,
// with which there is an answer. A relaxed answer counts.
func LeastMaxDelay(net *network.Network, rows ...network.Demand) (least time.Duration, ok bool) {
	q, err := newQuestion(net, rows)
	if err != nil {
		return 0, false
	}
	for _, bound := range q.delays() {
		if q.solveWithin(bound).Status.Answered() {
			return bound, true
		}
	}
	return 0, false
}

// A Step is a point of a frontier.
type Step struct {
	MaxDelay time.Duration
	Answer
}

// Frontier returns each max_delay, up to the demand's own, at which the answer
// is better than at every tighter one: in Sharing first, then in cost.
func Frontier(net *network.Network, d network.Demand) (steps []Step) {
	q, err := newQuestion(net, []network.Demand{d})
	if err != nil {
		return nil
	}
	for _, bound := range q.delays() {
		if bound > d.MaxDelay.Or(bound) {
			break
		}
		a := q.solveWithin(bound)
		if a.Status.Answered() && (len(steps) == 0 || a.score().less(steps[len(steps)-1].score())) {
			a.Results[0].MaxDelay = network.Some(bound)
			steps = append(steps, Step{bound, a})
		}
	}
	return steps
}

// Compare returns an error unless the results, one for each row, have the
// answer's status, sharing and total cost. It does not look at their paths.
func (a *Answer) Compare(net *network.Network, results ...plan.Result) error {
	status, cost := results[0].Status, 0.0
	var shared plan.Elements
	for i := range results {
		r := &results[i]
		if r.Status != status && (a.Status != plan.Relaxed || !r.Status.Answered()) {
			return fmt.Errorf("%s is %s and %s is %s, want %s", results[0].ID, status, r.ID, r.Status, a.Status)
		}
		if r.Status == plan.Relaxed {
			status = r.Status
		}
		if cost += r.Cost; r.Shared != nil {
			shared = plan.Elements{SRLGs: union(shared.SRLGs, r.Shared.SRLGs), Nodes: union(shared.Nodes, r.Shared.Nodes), Links: union(shared.Links, r.Shared.Links)}
		}
	}
	if status != a.Status {
		return fmt.Errorf("status %s, want %s (cost %v)", status, a.Status, a.Cost)
	}
	got := score{[3]int{len(shared.SRLGs), len(shared.Nodes), len(shared.Links)}, decimal.Units(cost, Places(net, results[0].Demand.Minimize))}
	if status.Answered() && got != a.score() {
		return fmt.Errorf("cost %v sharing %v, want %v sharing %v", cost, got.sharing, a.Cost, a.Sharing)
	}
	return nil
}

func union(a, b []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

func (a *Answer) score() score { return score{a.Sharing, a.Units} }

// Places returns the decimal places of a measure, which turn Cost into Units.
func Places(net *network.Network, m network.Measure) int {
	const microsInMilli = 3
	return map[network.Measure]int{network.MinCost: net.CostDecimals(), network.MinDelay: microsInMilli}[cmp.Or(m, network.MinCost)]
}

// A question is a demand or a group with every path that its exclusions allow.
type question struct {
	net      *network.Network
	rows     []network.Demand
	paths    [][]*path // by row, best first
	mode     network.Disjointness
	fallback bool
	measure  network.Measure
	risks    []string
	taken    []set // sets of links that an answer may not have
	igp      *igp  // made on first use
}

func newQuestion(net *network.Network, rows []network.Demand) (*question, error) {
	q := &question{net: net, measure: cmp.Or(rows[0].Minimize, network.MinCost), risks: riskNames(net)}
	if max(net.NumLinks(), net.NumNodes(), len(q.risks)) > setSize {
		return nil, fmt.Errorf("the oracle takes at most %d links, nodes and risk groups", setSize)
	}
	for _, given := range rows {
		d, err := net.Resolve(given)
		if err != nil {
			return nil, err
		}
		if cmp.Or(d.Minimize, network.MinCost) != q.measure {
			return nil, errors.New("the rows of a group differ in minimize")
		}
		if d.Paths = cmp.Or(d.Paths, 2); d.Group != "" || len(rows) > 1 {
			d.Paths = 1
		}
		q.mode, q.fallback = q.mode|d.Disjoint, q.fallback || d.Fallback
		q.rows, q.paths = append(q.rows, d), append(q.paths, q.listPaths(&d))
	}
	return q, nil
}

// delays returns the bounds at which an answer can change.
func (q *question) delays() []time.Duration {
	var all []time.Duration
	for _, p := range slices.Concat(q.paths...) {
		all = append(all, p.bounded)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (q *question) solveWithin(bound time.Duration) Answer {
	for i := range q.rows {
		q.rows[i].MaxDelay = network.AtMost(bound)
	}
	return q.solve()
}

func (q *question) solve() Answer {
	s := search{question: q, conflicts: q.conflicts()}
	for row := range q.rows {
		s.addSlots(row)
	}
	s.fill(sharing{}, 0)
	a := Answer{Status: plan.Infeasible}
	if s.best != nil {
		a = Answer{Status: plan.Optimal, Units: s.bestScore.value, Sharing: s.bestScore.sharing}
		a.Cost = decimal.Value(a.Units, Places(q.net, q.measure))
		if a.Sharing != [3]int{} {
			a.Status = plan.Relaxed
		}
	}
	for row := range q.rows {
		a.Results = append(a.Results, s.result(row, a.Status))
	}
	return a
}

func (s *search) result(row int, status plan.Status) plan.Result {
	d := s.rows[row]
	r := plan.Result{ID: d.ID, From: d.From, To: d.To, Demand: d, Status: status}
	if status == plan.Infeasible {
		r.Reason = &plan.Reason{Code: plan.ReasonLimits, Message: "No combination of paths fits."}
		return r
	}
	var value int64
	for i, p := range s.best {
		if s.slots[i].row == row {
			r.Paths, value = append(r.Paths, p.Path), value+p.value
			last := &r.Paths[len(r.Paths)-1]
			last.Nodes, last.Links = slices.Clone(last.Nodes), slices.Clone(last.Links)
		}
	}
	r.Cost = decimal.Value(value, Places(s.net, s.measure))
	r.LowerBound = r.Cost
	if status == plan.Relaxed {
		r.Reason = &plan.Reason{Code: plan.ReasonShared, Message: "The paths are not disjoint."}
		r.Shared = &plan.Elements{
			SRLGs: s.bestSharing.risks.names(func(i int) string { return s.risks[i] }),
			Nodes: s.bestSharing.nodes.names(s.net.NodeID), Links: s.bestSharing.links.names(s.net.LinkID),
		}
	}
	return r
}
