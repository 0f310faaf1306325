package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// pairText writes one demand's answer in full: the request, each path, and what is proven.
func pairText(pg *render.Page, p *plan.Plan, r *plan.Result) {
	requestText(pg, &r.Demand)
	for i := range r.Paths {
		pg.Blank()
		pathText(pg, p.Network, picture.PathName(i, len(r.Paths)), &r.Paths[i], picture.DelayBound(&r.Demand, i))
	}
	pg.Blank()
	if r.Status.Answered() {
		pg.Linef("Total %s: %s", cmp.Or(r.Demand.Minimize, network.MinCost), measureText(&r.Demand, r.Cost))
	}
	availabilityText(pg, r)
	separationText(pg, r)
	pg.Wrap("Status: ", verdictText(r))
	if r.Shared != nil && !says(r.Reason, slices.Concat(r.Shared.SRLGs, r.Shared.Nodes, r.Shared.Links)) {
		elementsText(pg, "Shared", r.Shared)
	}
	if r.Reason != nil {
		reasonDetails(pg, r.Reason)
	}
	if r.Proven {
		pg.Linef("Proof: checked.")
	}
	if r.Moved != nil {
		movedText(pg, r)
	}
	alternativesText(pg, p, r, "")
	if s, ok := r.SolveSeconds.Get(); ok {
		pg.Linef("Solved in %s", words.Seconds(s))
	}
}

// requestText restates a demand, so that the answer can be read without the command.
func requestText(pg *render.Page, d *network.Demand) {
	request, each := words.Count(d.Paths, "path"), ""
	if d.Paths > 1 {
		request, each = fmt.Sprintf("%d %s paths", d.Paths, answer.Disjoint(d.Disjoint)), "each "
	}
	if bound, ok := d.MaxDelay.Get(); ok {
		if d.MaxBackupDelay.IsSet() && d.Paths > 1 {
			each = "the primary "
		}
		request += ", " + each + "within " + units.Millis(bound) + " ms"
	}
	from, to := d.EndNames()
	if d.Paths == 0 { // The demand was never resolved.
		pg.Linef("%s to %s", from, to)
		return
	}
	pg.Wrap("", fmt.Sprintf("%s to %s: %s", from, to, request))
	if conditions := conditionsOf(d); len(conditions) > 0 {
		pg.Wrap("Also: ", strings.Join(conditions, "; "))
	}
}

// conditionsOf words a demand's fields, other than its paths and their bound.
func conditionsOf(d *network.Demand) (conditions []string) {
	for _, field := range network.Fields() {
		items := field.Get(d)
		if items == nil || slices.Contains([]string{"paths", "disjoint", "max_delay", "from_any", "to_any"}, field.Name) {
			continue
		}
		switch name := strings.NewReplacer("_", " ", "srlg", "SRLG").Replace(field.Name); {
		case field.Kind == network.DelayField:
			conditions = append(conditions, name+" "+items[0]+" ms")
		case field.Kind == network.DistanceField:
			conditions = append(conditions, name+" "+items[0]+" m")
		case field.Kind == network.PercentField:
			conditions = append(conditions, name+" "+items[0]+"%")
		case field.Kind != network.BoolField:
			conditions = append(conditions, name+" "+strings.Join(items, ", "))
		case items[0] == "true":
			conditions = append(conditions, name)
		}
	}
	return conditions
}

func pathText(pg *render.Page, net *network.Network, name string, path *plan.Path, bound network.Optional[time.Duration]) {
	facts := "cost " + words.Number(path.Cost)
	if net.HasDelays() {
		facts += ", delay " + words.Millis(path.Delay)
	}
	if limit, ok := bound.Get(); ok && path.Delay <= limit {
		facts += ", margin " + words.Millis(limit-path.Delay)
	} else if ok {
		facts += ", " + words.Millis(path.Delay-limit) + " over the bound"
	}
	if roundTrip, ok := path.RoundTrip.Get(); ok {
		facts += ", round trip " + words.Millis(roundTrip)
	}
	facts += ", " + words.Count(len(path.Links), "hop")
	if path.Km > 0 {
		facts += ", " + kmText(path.Km)
	}
	if percent, ok := path.Availability.Get(); ok {
		facts += ", " + words.Availability(percent)
	}
	pg.Linef("%s: %s", name, facts)
	pg.WrapWords("  Route: ", routeWords(path.Nodes))
	if len(path.Links) > 0 {
		pg.WrapWords("  Links: ", separated(path.Links, ","))
	}
	segmentsText(pg, "  ", path)
}

// kmText writes a length to ten metres, or to a km from 100.
func kmText(km float64) string {
	if km >= 100 {
		return string(words.Rounded(km, 0)) + " km"
	}
	return string(words.Rounded(km, 2)) + " km"
}

func routeWords(nodes []string) []string { return separated(nodes, " >") }

// separated returns the names with a separator after each but the last.
func separated(names []string, separator string) []string {
	parts := slices.Clone(names)
	for i := range len(parts) - 1 {
		parts[i] += separator
	}
	return parts
}

// measureText writes a value of what the demand minimises.
func measureText(d *network.Demand, value float64) string {
	if d.Minimize == network.MinDelay {
		return words.Number(value) + " ms"
	}
	return words.Number(value)
}

func measureTitle(d *network.Demand) string {
	switch d.Minimize {
	case network.MinDelay:
		return "Total ms"
	case network.MinHops:
		return "Hops"
	}
	return "Cost"
}

// costDifference returns a − b without the noise of subtracting floats.
func costDifference(a, b float64) float64 {
	places := max(decimal.Places(a), decimal.Places(b))
	return decimal.Value(decimal.Units(a, places)-decimal.Units(b, places), places)
}

// verdictText gives a result's status by its name, and says what it means here.
func verdictText(r *plan.Result) string {
	better := map[network.Measure]string{network.MinDelay: "faster", network.MinHops: "shorter"}[r.Demand.Minimize]
	better = cmp.Or(better, "cheaper")
	text := string(r.Status) + "."
	switch {
	case r.Status == plan.Optimal:
		text += " Nothing " + better + " meets the request."
	case r.Status == plan.Feasible:
		text += " It meets the request. Something " + better + " may exist, but nothing below " + measureText(&r.Demand, r.LowerBound) + "."
	case r.Status == plan.Unknown && r.Reason != nil:
		return text + " " + r.Reason.Message + " This does not mean that no route exists."
	}
	if r.Reason != nil {
		text += " " + r.Reason.Message
	}
	return text
}

// says reports whether the reason's message has all the names.
func says(reason *plan.Reason, names []string) bool {
	return reason != nil && !slices.ContainsFunc(names, func(name string) bool { return !strings.Contains(reason.Message, name) })
}

// reasonDetails lists what the reason holds and its message leaves out.
func reasonDetails(pg *render.Page, reason *plan.Reason) {
	if !says(reason, slices.Concat(reason.SRLGs, reason.Nodes, reason.Links)) {
		elementsText(pg, "Blocking", &reason.Elements)
	}
	if !says(reason, reason.Drop) {
		pg.WrapWords("It works without any one of: ", separated(reason.Drop, ","))
	}
}

func elementsText(pg *render.Page, adjective string, e *plan.Elements) {
	for i, names := range [][]string{e.SRLGs, e.Nodes, e.Links} {
		if len(names) > 0 {
			pg.WrapWords(adjective+" "+[]string{"risk groups", "nodes", "links"}[i]+": ", separated(names, ","))
		}
	}
}

// movedText says what moving a kept primary would gain.
func movedText(pg *render.Page, r *plan.Result) {
	saving, priced := r.Moved.Saving.Get()
	total := measureText(&r.Demand, r.Moved.Cost)
	pg.Blank()
	switch {
	case r.Moved.Status == plan.Unknown:
		pg.Linef("Whether moving the primary would help is not known.")
		return
	case !r.Moved.Status.Answered():
		pg.Linef("Moving the primary would not help.")
		return
	case r.Moved.Status.Met() && !r.Status.Met():
		pg.Linef("Moving the primary would meet the request, at a total of %s:", total)
	case priced && saving <= 0:
		pg.Linef("Moving the primary would save nothing.")
		return
	case priced:
		pg.Linef("Moving the primary would save %s, for a total of %s:", measureText(&r.Demand, saving), total)
	default:
		pg.Linef("Moving the primary would give a %s answer, at a total of %s:", r.Moved.Status, total)
	}
	for i := range r.Moved.Paths {
		pg.WrapWords("  "+picture.PathName(i, len(r.Moved.Paths))+": ", routeWords(r.Moved.Paths[i].Nodes))
	}
}
