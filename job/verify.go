package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func verifySpec() *Spec {
	return &Spec{
		Kind:    Verify,
		Summary: "Check a plan, or a table of deployed paths",
		Help: `Check a plan against its own network, or with --network against a newer one.
List each fault, and exit with 1 if there is any. A breach that the plan
declares as relaxed is no fault. That an answer is optimal, or a demand
infeasible, is confirmed where 'paths --prove' has given it a proof.

PLAN may also be a CSV or XLSX table of paths that another tool made. A row has
an id and the columns primary and backup, each a list of nodes or of link ids.
What a service must meet comes from the row's other columns, then from the
demand with its id in --demands or in the network, and then from the flags.`,
		Examples: `  routeproof verify plan.json
  routeproof verify plan.json --network today/ --savings
  routeproof verify live-paths.csv --network europe --disjoint node,srlg`,
		Synonyms: []string{"check", "audit"},
		Takes:    TakesPlan | TakesDemands,
		Options: solverOptions(paths.Methods(), "method tradeoff epsilon seed explain timings",
			option("require_proof", parseBool, "count it as a fault if a status or a lower bound has no proof", ""),
			option("savings", parseBool, "work out what each service would save if it were rerouted", ""),
		),
		Honours: paths.Methods()[0].Honours,
		step:    "Rerouting", audit: giveVerdict,
	}
}

// A Verdict is the answer of Verify.
type Verdict struct {
	OK bool `json:"ok"`
	verify.Report
	Scope   string   `json:"scope"`
	Savings []Saving `json:"savings,omitempty"`
	// Unread repeats the faults of the services that could not be read.
	Unread []verify.Fault `json:"-"`
}

// A Saving compares a service as it is with the best answer to its demand.
type Saving struct {
	ID      string          `json:"id"`
	Measure network.Measure `json:"measure"`
	// Faults counts the service's faults. One that has any may cost less than the best answer.
	Faults int `json:"faults"`
	// Cost is absent if the service has no whole paths, and Saving if either side has none.
	Cost   network.Optional[float64] `json:"cost,omitzero"`
	Saving network.Optional[float64] `json:"saving,omitzero"`
	Best   plan.Result               `json:"best"`
}

func giveVerdict(ctx context.Context, t *task, s *subject) (*Findings, error) {
	v := &Verdict{Report: s.report, Scope: scopeOf(s.report.Proven), Unread: s.unread}
	if t.Options.RequireProof {
		v.Faults = append(v.Faults, verify.MissingProofs(s.plan)...)
	}
	v.OK = len(v.Faults) == 0
	if t.Options.Savings {
		var err error
		if v.Savings, err = t.savings(ctx, s); err != nil {
			return nil, fmt.Errorf("savings: %w", err)
		}
	}
	return &Findings{Plan: s.plan, Verdict: v}, nil
}

// scopeOf says how many results are proven, and by what.
func scopeOf(n verify.Proven) string {
	const limit = "does not prove again that an answer is optimal, or that a demand is infeasible other than by a named cut."
	var backed []string
	if n.ByProof > 0 {
		backed = append(backed, words.Count(n.ByProof, "result")+" by a checked proof")
	}
	if n.ByCut > 0 {
		backed = append(backed, words.Count(n.ByCut, "result")+" by a cut")
	}
	if len(backed) == 0 {
		return "This check " + limit
	}
	scope := "Proven: " + words.List(backed, "and") + "."
	if n.Not > 0 {
		scope += fmt.Sprintf(" Not proven: %d. Without a proof, this check %s", n.Not, limit)
	}
	return scope
}

// savings routes every service afresh.
func (t *task) savings(ctx context.Context, on *subject) ([]Saving, error) {
	if on.net == nil {
		return nil, errors.New("the plan holds no network")
	}
	now, err := on.current()
	if err != nil {
		return nil, err
	}
	demands, faults := make([]network.Demand, len(now.Results)), map[string]int{}
	for i := range demands {
		demands[i] = now.Results[i].Demand
	}
	for _, f := range on.report.Faults {
		faults[f.ID]++
	}
	compiled, options := t.Compiled, t.Options.forPaths()
	if on.net != t.Network { // It is the plan's own, or its links have taken the plan's ids.
		compiled = lazily(on.net)
	}
	options.Method = ""
	t.progress(Progress{Step: t.spec.step})
	best, err := compiled.router().With(options).Solve(ctx, demands)
	if err != nil {
		return nil, err
	}
	if err := verify.Plan(best).Err(); err != nil {
		return nil, unverified(err)
	}
	savings := make([]Saving, len(demands))
	for i := range savings {
		r, s := &now.Results[i], &savings[i]
		*s = Saving{ID: r.ID, Measure: cmp.Or(r.Demand.Minimize, network.MinCost), Faults: faults[r.ID], Best: best.Results[i]}
		if r.Status.Answered() {
			s.Cost = network.Some(r.Cost)
		}
		if r.Status.Answered() && s.Best.Status.Answered() {
			const microsecondPlaces = 3
			scale := math.Pow10(max(on.net.CostDecimals(), microsecondPlaces))
			s.Saving = network.Some(math.Round((r.Cost-s.Best.Cost)*scale) / scale)
		}
	}
	return savings, nil
}
