// Package job is the one way to run anything in routeproof. It checks a request,
// fills in its defaults, warns, solves and verifies. The command line and the
// servers are doors onto it, so a program gets the answers that they give.
//
// Run makes a plan, and Audit examines one. Kinds describes both as data.
package job

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A Request says what to run, and on what. A job changes nothing that it points to.
type Request struct {
	Kind    Kind
	Network *network.Network
	// Compiled stands in for Network, and saves the work that requests on one network share.
	Compiled *Compiled

	// Give at most one of Demands, Rows, From with To, and AllPairs. Without any, the
	// network's own demands are answered. A bad demand in a list is a result with
	// the status invalid, but a bad pair is an error.
	Demands []network.Demand
	// Rows are demands, with ids, that may be too many to hold. They are read more than once.
	Rows     iter.Seq[network.Demand]
	From, To string
	AllPairs bool
	// Defaults fills the fields that a demand leaves empty.
	Defaults network.Demand

	// Audit examines, and Replan starts from, either Plan or Services, which are paths that another tool
	// made. Network is then the one to check against, by default the plan's own.
	// What a service must meet comes from its own Demand, then from the demand
	// with its id, and then from Defaults.
	Plan     *plan.Plan
	Services []plan.Result
	// After is the later plan, which Diff compares with those.
	After *plan.Plan

	Options Options
	// Warnings join those that the readers left with the network and the demands.
	Warnings []plan.Warning

	// Warn, if not nil, is told each warning that is not a reader's, as it arises.
	Warn func(plan.Warning)
	// Progress, if not nil, is told how the run advances. The calls come one at a time.
	Progress func(Progress)
	// Stream, if not nil, is called before the first result of a run that can hand out
	// its results as they come, in constant memory: Paths by one method. They then
	// go to the sinks that it returns, and the plan holds only their summary.
	Stream func(*Outline) ([]Sink, error)
}

// A Progress is the state of a run.
type Progress struct {
	Step        string // such as "Routing"
	Done, Total int    // Total is 0 if it is not known
	Detail      string // such as the best value so far
	Outcome     string // what the step has made beside the answer, once it is over
}

// ErrNoDemands reports a request without demands, on a network that has none.
var ErrNoDemands = errors.New("the network has no demands of its own")

// An UnverifiedError reports an answer that is withheld because the verifier found a fault in it.
type UnverifiedError struct{ Fault error }

func (e *UnverifiedError) Error() string {
	return "an answer failed verification and is withheld: " + e.Fault.Error()
}

func (e *UnverifiedError) Unwrap() error { return e.Fault }

func unverified(fault error) error {
	if fault == nil {
		return nil
	}
	return &UnverifiedError{fault}
}

// Run answers a request with a plan that has passed the verifier. "No route" is an
// answer, and an error is for bad input. If ctx ends, the best answer so far comes
// with ctx.Err(), marked as interrupted; the plan is nil with any other error.
func Run(ctx context.Context, request Request) (*plan.Plan, error) {
	t, err := begin(request)
	if err != nil {
		return nil, err
	}
	if t.spec.solve == nil {
		return nil, fmt.Errorf("%s examines a plan and makes none; call Audit", t.Kind)
	}
	if t.spec.open != nil {
		if err := t.spec.open(t); err != nil {
			return nil, err
		}
	}
	if t.spec.Takes&(TakesDemands|TakesPair) != 0 {
		if err := t.openDemands(); err != nil {
			return nil, err
		}
	}
	if t.Options.RoundTrip {
		t.warnOfNoWayBack()
	}
	t.progress(Progress{Step: t.spec.step})
	p, err := t.spec.solve(ctx, t)
	interrupted := err != nil && errors.Is(err, ctx.Err())
	if p == nil || (err != nil && !interrupted) {
		return nil, err
	}
	if t.Options.RoundTrip {
		answer.AddAllRoundTrips(p)
	}
	if fault := t.check(p); fault != nil {
		return nil, unverified(fault)
	}
	for i := 0; i < len(p.Results) && !t.verified; i++ { // A stream has noted its own.
		if err := noteUnproven(p, &p.Results[i]); err != nil {
			return nil, err
		}
	}
	p.Summary.Interrupted = interrupted
	for _, w := range p.Warnings {
		t.tell(w)
	}
	p.Warnings = t.allWarnings(p.Warnings)
	return p, err
}

// Check reports a mistake that shows without the input, so that a door can refuse
// a request before it reads any. Run and Audit make the same check.
func (r *Request) Check() error {
	s := r.Kind.Spec()
	if s == nil {
		return fmt.Errorf("no kind of job is named %q%s", r.Kind, kindHint(r.Kind))
	}
	if err := s.checkOptions(&r.Options); err != nil {
		return err
	}
	if err := s.checkInput(r); err != nil || s.check == nil {
		return err
	}
	return s.check(r)
}

// checkInput refuses input that the kind would not read.
func (s *Spec) checkInput(r *Request) error {
	switch {
	case count(r.Demands != nil, r.Rows != nil, r.isPair(), r.AllPairs) > 1:
		return errors.New("give only one of a pair, a list of demands and all pairs")
	case r.isPair() && s.Takes&TakesPair == 0:
		return fmt.Errorf("%s takes no pair of nodes", s.Kind)
	case r.AllPairs && s.Takes&TakesAllPairs == 0:
		return fmt.Errorf("%s cannot answer all pairs", s.Kind)
	case s.Takes&(TakesDemands|TakesPair) == 0 && (r.listsDemands() || r.hasDefaults()):
		return fmt.Errorf("%s takes no demands", s.Kind)
	case (r.Plan != nil || r.Services != nil) && s.Takes&TakesPlan == 0:
		return fmt.Errorf("%s takes no plan", s.Kind)
	case r.After != nil && s.Takes&TakesAfter == 0:
		return fmt.Errorf("%s takes no second plan", s.Kind)
	case r.Defaults.Fault != nil:
		return fmt.Errorf("defaults: %w", r.Defaults.Fault)
	case r.Defaults.ID != "" || r.Defaults.From != "" || r.Defaults.To != "":
		return errors.New("defaults: id, from and to belong in each demand")
	}
	return nil
}

func count(conditions ...bool) (held int) {
	for _, holds := range conditions {
		if holds {
			held++
		}
	}
	return held
}

// A task is a checked request that is under way.
type task struct {
	Request
	spec *Spec
	// demands has the defaults filled in. It is nil for all pairs.
	demands iter.Seq[network.Demand]
	// list holds them too, unless they came as Rows.
	list     []network.Demand
	readings []*network.Reading // of the demands' files
	summed   map[string]bool    // the columns that a max_sums names, in lower case
	warnings []plan.Warning     // the job's own
	// warned has, by code, the values that warnOnce has named.
	warned     map[string][]string
	groupSizes map[string]int // of the demands so far
	rowsRead   bool
	verified   bool
}

func begin(request Request) (*task, error) {
	t := &task{Request: request, spec: request.Kind.Spec()}
	if err := t.Check(); err != nil {
		return nil, err
	}
	switch {
	case t.Compiled != nil && t.Network != nil && t.Network != t.Compiled.net:
		return nil, errors.New("the request has two networks; give either Network or Compiled")
	case t.Compiled != nil:
		t.Network = t.Compiled.net
	case t.Network != nil:
		t.Compiled = lazily(t.Network)
	case t.spec.Takes&TakesNetwork != 0:
		return nil, fmt.Errorf("%s needs a network", t.Kind)
	}
	t.settleCandidates()
	return t, nil
}

// check returns the first fault that the verifier finds in the answer.
func (t *task) check(p *plan.Plan) error {
	switch {
	case t.verified:
		return nil
	case p.Kind == plan.KindPaths:
		return t.Compiled.check(p.Results)
	}
	return verify.Plan(p).Err()
}

func (t *task) progress(p Progress) {
	if t.Progress != nil {
		t.Progress(p)
	}
}

func (t *task) warnf(level plan.Level, code, format string, args ...any) {
	w := plan.Warning{Code: code, Level: level, Message: fmt.Sprintf(format, args...)}
	t.warnings = append(t.warnings, w)
	t.tell(w)
}

// allWarnings returns the readers' warnings, the job's, and then those of a plan.
func (t *task) allWarnings(ofPlan []plan.Warning) []plan.Warning {
	var lists [][]plan.Warning
	if t.Network != nil {
		lists = append(lists, t.networkWarnings())
	}
	for _, reading := range t.readings {
		lists = append(lists, reading.Warnings)
	}
	return plan.JoinWarnings(append(lists, t.Warnings, t.warnings, ofPlan)...)
}

func (t *task) tell(w plan.Warning) {
	if t.Warn != nil {
		t.Warn(w)
	}
}
