package view

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// proof says what is known about an answer's value beside the best there is,
// as "optimal: nothing better exists" or "feasible: at most 1.2% above the best (lower bound 83)".
func proof(status plan.Status, value, lowerBound float64) string {
	switch {
	case status == plan.Optimal:
		return "optimal: nothing better exists"
	case status == plan.Feasible && lowerBound > 0:
		gap := math.Ceil(1000*(value-lowerBound)/lowerBound) / 1000
		return fmt.Sprintf("feasible: at most %s above the best (lower bound %s)", words.Percent(gap), words.Number(lowerBound))
	case status == plan.Feasible:
		return "feasible: something better may exist"
	}
	return string(status)
}

// statusCounts writes a summary's counts, as "38 optimal, 2 infeasible".
func statusCounts(s *plan.Summary) string {
	var parts []string
	for _, status := range statuses() {
		if n := s.Statuses[status]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, status))
		}
	}
	return strings.Join(parts, ", ")
}

// statuses lists them from the best to the worst.
func statuses() []plan.Status {
	return []plan.Status{plan.Optimal, plan.Feasible, plan.Relaxed, plan.Infeasible, plan.Unknown, plan.Rejected, plan.Invalid}
}

// addStatuses counts the results of each status, with a word of the kind's own for feasible.
func addStatuses(f *picture.Facts, p *plan.Plan, feasible string) {
	counts := plan.New(p.Kind, nil, p.Options, p.Results).Summary.Statuses
	for _, s := range statuses() {
		label := string(s)
		if s == plan.Feasible {
			label = feasible
		}
		if counts[s] > 0 {
			f.AddTally(label, counts[s])
		}
	}
	if proven := countProven(p.Results); proven > 0 {
		f.AddTally("with a checked proof", proven)
	}
}

// addVerdict says how a plan's lone result came out.
func addVerdict(f *picture.Facts, r *plan.Result, measure string) {
	f.Add("status", string(r.Status))
	if r.Proven {
		f.Add("proof", "checked")
	}
	if r.Status.Answered() {
		f.Add(measure, words.Brief(r.Cost))
	}
	if r.Status == plan.Feasible || r.Status == plan.Unknown {
		f.Add("lower bound", words.Brief(r.LowerBound))
		f.Explain("no answer has less " + measure)
	}
	if r.Availability.IsSet() {
		f.Add("availability", availabilityOf(r))
	}
}

// addDemand says what was asked, which the result may not meet.
func addDemand(f *picture.Facts, d *network.Demand) {
	asked, within := "1 path", " within "
	if d.Paths > 1 {
		asked, within = words.GroupedCount(d.Paths, answer.Disjoint(d.Disjoint)+" path"), ", each within "
	}
	if bound, ok := d.MaxDelay.Get(); ok {
		if backup, ok := d.MaxBackupDelay.Get(); ok && d.Paths > 1 {
			asked += ", the primary within " + words.ShortMillis(bound) + " and a backup within " + words.ShortMillis(backup)
		} else {
			asked += within + words.ShortMillis(bound)
		}
	}
	*f = append(*f, picture.Fact{Label: "asked for", Value: asked, Detail: true})
}

// measure names what a result's Cost counts.
func measure(r *plan.Result) string {
	if r.Demand.Minimize == network.MinDelay {
		return "delay (ms)"
	}
	return string(cmp.Or(r.Demand.Minimize, network.MinCost))
}

func firstMeasure(p *plan.Plan) string {
	if len(p.Results) == 0 {
		return "value"
	}
	return measure(&p.Results[0])
}

func ends(r *plan.Result) string { return fromName(r) + " to " + toName(r) }

func fromName(r *plan.Result) string {
	from, _ := r.EndNames()
	return from
}

func toName(r *plan.Result) string {
	_, to := r.EndNames()
	return to
}

// byNode returns the values of a column of the page's table of nodes.
func byNode(net *network.Network, cell func(id string) any) []any {
	values := make([]any, net.NumNodes())
	for v := range values {
		values[v] = cell(net.NodeID(v))
	}
	return values
}

func byMethod(method string) string {
	if method == "" || method == "auto" || method == "all" {
		return ""
	}
	return " by " + method
}
