package picture

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A fact is one figure of a plan's summary.
type fact struct {
	Label string `json:"label"`
	Value string `json:"value"`
	// tally says that the value counts what the label names, and so comes first in a sentence.
	tally bool
}

type facts []fact

func (f *facts) add(label, value string) { *f = append(*f, fact{Label: label, Value: value}) }

func (f *facts) addTally(label string, n int) { *f = append(*f, fact{label, whole(n), true}) }

func (f *facts) addIfSet(label string, value network.Optional[float64], format func(float64) string) {
	if v, ok := value.Get(); ok {
		f.add(label, format(v))
	}
}

// summarise returns the few figures that say how the plan came out.
func summarise(s Subject) facts {
	f, p := facts{}, s.Plan
	switch {
	case s.Failures != nil:
		f.addFailures(s)
	case p.Kind == plan.KindSimulate:
		if p.Options.Nodes > 0 {
			f.addTally("nodes", p.Options.Nodes)
		}
		if len(p.Results) > 0 && p.Results[0].Runs > 0 {
			f.addTally("runs", slices.MinFunc(p.Results, func(a, b plan.Result) int { return a.Runs - b.Runs }).Runs)
		}
		f.addRadio(&p.Options)
	case p.Kind == plan.KindFrontier:
		f.addFrontier(p)
	case p.Kind == plan.KindPlace || p.Kind == plan.KindVideo:
		f.addTotals(p)
	case len(p.Results) == 1:
		f.addResult(p, &p.Results[0])
	default:
		f.addStatuses(p)
		f.addTotalCost(p)
	}
	if p.Summary.Interrupted {
		f.add("run", "interrupted")
	}
	if shard := p.Options.Shard; shard != nil {
		f.add("shard", fmt.Sprint(shard.Index, "/", shard.Count))
	}
	if method := p.Options.Method; method != "" && method != "auto" && method != "all" {
		f.add("method", method)
	}
	return f
}

func (f *facts) addResult(p *plan.Plan, r *plan.Result) {
	f.add("status", string(r.Status))
	if r.Status.Answered() {
		f.add(measure(p, r), figure(r.Cost))
	}
	if r.Status == plan.Feasible || r.Status == plan.Unknown {
		f.add("lower bound", figure(r.LowerBound))
	}
	switch {
	case p.Kind == plan.KindBackbone && r.Status.Answered():
		f.addTally("links", len(r.Links))
		f.addTally("hubs", len(r.Inner))
		if delay, ok := r.TotalDelay.Get(); ok && p.Options.MaxTotalDelay.IsSet() {
			f.add("total delay", millis(delay))
		}
	case p.Kind == plan.KindBroadcast:
		if !r.Status.Answered() {
			f.addIfSet("energy", r.Energy, figure)
			f.addTally("not reached", len(r.Unreached))
		}
		f.addTally("senders", len(r.Transmissions))
		f.addIfSet("lifetime", r.Lifetime, figure)
		f.addRadio(&p.Options)
	case p.Kind == plan.KindPaths:
		f.addDemand(&r.Demand)
	}
}

const askedFor = "asked for"

// addDemand says what was asked, which the result may not meet.
func (f *facts) addDemand(d *network.Demand) {
	asked, within := "1 path", " within "
	if d.Paths > 1 {
		asked, within = count(d.Paths, answer.Disjoint(d.Disjoint)+" path"), ", each within "
	}
	if bound, ok := d.MaxDelay.Get(); ok {
		if backup, ok := d.MaxBackupDelay.Get(); ok && d.Paths > 1 {
			asked += ", the primary within " + millis(bound) + " and a backup within " + millis(backup)
		} else {
			asked += within + millis(bound)
		}
	}
	f.add(askedFor, asked)
}

func (f *facts) addRadio(o *plan.Options) {
	f.addIfSet("range", o.Range, func(v float64) string { return number(v) + " m" })
	if o.Alpha != 0 {
		f.add("exponent", number(o.Alpha))
	}
	if o.Overhead != 0 {
		f.add("overhead", number(o.Overhead))
	}
}

func (f *facts) addFrontier(p *plan.Plan) {
	steps := frontierSteps(p)
	f.addStatuses(p)
	if len(steps) == 0 {
		return
	}
	describe := func(s step) string { return number(s.cost) + " at " + number(s.bound) + " ms" }
	f.add("fastest", describe(steps[0]))
	f.add("cheapest", describe(steps[len(steps)-1]))
	asked := p.Results[0].Demand
	asked.MaxDelay = network.Optional[time.Duration]{} // Each step has its own.
	f.addDemand(&asked)
}

func (f *facts) addTotals(p *plan.Plan) {
	s := &p.Summary
	if s.Status != "" {
		f.add("status", string(s.Status))
	}
	format, label := figure, cmp.Or(s.Objective, "value")
	switch {
	case p.Kind == plan.KindVideo:
		label = strings.TrimPrefix(label+" distortion", "value ")
	case label == "utilisation":
		format, label = percent, "peak utilisation"
	case label == "rejected":
		label = "rejected bandwidth"
	}
	f.addIfSet(label, s.Value, format)
	if s.Status != plan.Optimal {
		f.addIfSet("lower bound", s.LowerBound, format)
	}
	if label != "peak utilisation" {
		f.addIfSet("peak utilisation", s.PeakUtilisation, percent)
	}
	f.addIfSet("mean distortion", s.MeanDistortion, number)
	f.addStatuses(p)
}

func (f *facts) addStatuses(p *plan.Plan) {
	counts := map[plan.Status]int{}
	for i := range p.Results {
		counts[p.Results[i].Status]++
	}
	for _, s := range [...]plan.Status{plan.Optimal, plan.Feasible, plan.Relaxed, plan.Infeasible, plan.Unknown, plan.Rejected, plan.Invalid} {
		label := string(s)
		if p.Kind == plan.KindPlace && s == plan.Feasible {
			label = "placed"
		}
		if counts[s] > 0 {
			f.addTally(label, counts[s])
		}
	}
}

// addTotalCost adds nothing where the demands minimise different measures.
func (f *facts) addTotalCost(p *plan.Plan) {
	totals := map[string]float64{}
	for i := range p.Results {
		if r := &p.Results[i]; r.Status.Answered() {
			totals[measure(p, r)] += r.Cost
		}
	}
	if len(totals) == 1 {
		for name, total := range totals {
			f.add("total "+name, number(total))
		}
	}
}
