// Package failures replays a plan while links, nodes or risk groups are down.
// Nothing is rerouted: a service has only the paths that the plan gave it.
package failures

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Options say what fails. The zero value fails each link, node and risk group in turn.
type Options struct {
	// Links, Nodes and SRLGs fail each one of that sort in turn.
	Links, Nodes, SRLGs bool
	// Sets are failures of several elements at once, such as a night's maintenance.
	Sets []Failure
	// Depth is 1, the default, or 2 for the pairs of failures that lose something which neither
	// loses alone. With Sets, each of those is then paired with every single failure that adds to it.
	Depth int
}

// Check reports a setting that is out of range.
func (o Options) Check() error {
	if o.Depth < 0 || o.Depth > 2 {
		return fmt.Errorf("the depth is %d; give 1 or 2, and name further failures with --fail", o.Depth)
	}
	return nil
}

// A Failure is a set of elements that are down together. A node takes its links
// with it, and a risk group its links and nodes.
type Failure struct {
	// Name is made from the elements if it is empty.
	Name string `json:"name"`
	plan.Elements
}

// An Outcome is what one failure does. A service is a demand, or a group of
// them, under its id or the group's name. It is in at most one of the lists.
type Outcome struct {
	Failure
	// Down lists the services that lose every path, and EndDown those that do so
	// because their own end fails, which no routing can help.
	Down    []string `json:"down"`
	EndDown []string `json:"end_down,omitempty"`
	// Switched lists the services that move to a backup.
	Switched []Switch `json:"switched"`
	// Unprotected lists the services that keep their primary but lose every backup.
	Unprotected []string `json:"unprotected,omitempty"`
	// WorstDelay is the longest delay of any service that is still up.
	WorstDelay network.Optional[time.Duration] `json:"worst_delay,omitzero"`

	// DowntimeMinutes is what the failure is expected to cost in a year: the minutes for which
	// all its elements are down, times what is Down or CutOff. It needs a network with availabilities.
	// A pair counts only what is lost Together, and beside a given set, only the other failure has to happen.
	DowntimeMinutes network.Optional[float64] `json:"downtime_minutes,omitzero"`
	// CutOff lists the nodes that a backbone or a broadcast no longer reaches.
	CutOff []string `json:"cut_off,omitempty"`
	// Together lists, for a pair of failures, those of Down and CutOff that neither loses alone.
	Together []string `json:"together,omitempty"`

	Traffic
}

// A Switch is a service moving to its first backup that is still up.
type Switch struct {
	ID string `json:"id"`
	// Path counts from 1, the primary.
	Path int `json:"path"`
	// Delay is the backup's. It is absent on a network without delays.
	Delay network.Optional[time.Duration] `json:"delay,omitzero"`
}

// Harmless reports whether the failure touches nothing that matters.
func (o *Outcome) Harmless() bool {
	return len(o.Down)+len(o.EndDown)+len(o.Switched)+len(o.Unprotected)+len(o.CutOff)+len(o.Degraded)+len(o.Loads) == 0
}

// SlowestSwitch returns the longest delay among the services that switch.
func (o *Outcome) SlowestSwitch() (slowest network.Optional[time.Duration]) {
	for _, s := range o.Switched {
		if delay, known := s.Delay.Get(); known && delay >= slowest.Or(0) {
			slowest = s.Delay
		}
	}
	return slowest
}

// A Report holds the outcome of every failure, the worst first: by expected downtime where that is known.
type Report struct {
	Kind plan.Kind `json:"kind"`
	// Services counts those that have paths, and Unrouted those that have none even without a failure.
	Services int       `json:"services"`
	Unrouted int       `json:"unrouted"`
	Outcomes []Outcome `json:"failures"`
	Pairs
}

// A replayer fills in the outcome of an outage.
type replayer func(*outage, *Outcome)

// replayerFor returns the function that prepares a kind of plan for replay, or nil if there is none.
func replayerFor(kind plan.Kind) func(*plan.Plan, *Report) (replayer, error) {
	return map[plan.Kind]func(*plan.Plan, *Report) (replayer, error){
		plan.KindBroadcast: replayBroadcast,
		plan.KindPaths:     replayServices,
		plan.KindFrontier:  replayServices,
		plan.KindBackbone:  replayBackbone,
		plan.KindPlace:     replayPlacement,
		plan.KindReplan:    replayPlacement,
		plan.KindExpand:    replayExpansion,
		plan.KindVideo:     replayServices,
	}[kind]
}

// Replay works out what each failure does to a plan, which should have passed the verifier.
// It gives up with ctx.Err() when ctx ends.
func Replay(ctx context.Context, p *plan.Plan, options Options) (*Report, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	prepare := replayerFor(p.Kind)
	if prepare == nil {
		return nil, fmt.Errorf("a plan of kind %q has nothing that can fail", p.Kind)
	}
	if p.Network == nil {
		return nil, errors.New("the plan holds no network")
	}
	standing := *p
	standing.Network, p = p.AsBuilt(), &standing
	report := &Report{Kind: p.Kind}
	replay, err := prepare(p, report)
	if err != nil {
		return nil, err
	}
	if options.Depth == 2 {
		if err := replayPairs(ctx, p, options, replay, report); err != nil {
			return nil, err
		}
		return report, nil
	}
	out := newOutage(p.Network)
	list := out.list(options)
	report.Outcomes = make([]Outcome, len(list))
	for i, failure := range list {
		if err := cmp.Or(ctx.Err(), out.set(&failure)); err != nil {
			return nil, err
		}
		report.Outcomes[i] = Outcome{Failure: failure, Down: []string{}, Switched: []Switch{}}
		replay(out, &report.Outcomes[i])
		report.Outcomes[i].expectDowntime(p.Network, &failure.Elements, len(report.Outcomes[i].Down)+len(report.Outcomes[i].CutOff))
	}
	sortByHarm(report.Outcomes)
	return report, nil
}

func sortByHarm(outcomes []Outcome) {
	slices.SortStableFunc(outcomes, func(a, b Outcome) int { return harm(&b, &a) })
}

// harm orders outcomes from the least harmful to the most.
func harm(a, b *Outcome) int {
	counts := func(o *Outcome) []int {
		return []int{len(o.Down), len(o.CutOff), len(o.EndDown), len(o.Switched)}
	}
	if order := cmp.Compare(a.DowntimeMinutes.Or(0), b.DowntimeMinutes.Or(0)); order != 0 {
		return order
	}
	if order := cmp.Or(cmp.Compare(a.Lost.Or(0), b.Lost.Or(0)), slices.Compare(counts(a), counts(b))); order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(a.SlowestSwitch().Or(0), b.SlowestSwitch().Or(0)), cmp.Compare(len(a.Unprotected), len(b.Unprotected)))
}
