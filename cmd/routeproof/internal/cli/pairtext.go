package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// pairText writes one demand's answer in full: the request, each path, and what is proven.
func pairText(pg *page, p *plan.Plan, r *plan.Result) {
	requestText(pg, &r.Demand)
	for i := range r.Paths {
		pg.blank()
		pathText(pg, p.Network, pathName(i, len(r.Paths)), &r.Paths[i], delayBound(&r.Demand, i))
	}
	pg.blank()
	if r.Status.Answered() {
		pg.linef("Total %s: %s", cmp.Or(r.Demand.Minimize, network.MinCost), measureText(&r.Demand, r.Cost))
	}
	pg.wrap("Status: ", verdictText(r))
	if r.Shared != nil && !says(r.Reason, slices.Concat(r.Shared.SRLGs, r.Shared.Nodes, r.Shared.Links)) {
		elementsText(pg, "Shared", r.Shared)
	}
	if r.Reason != nil {
		reasonDetails(pg, r.Reason)
	}
	if r.Moved != nil {
		movedText(pg, r)
	}
	if s, ok := r.SolveSeconds.Get(); ok {
		pg.linef("Solved in %s", seconds(s))
	}
}

// requestText restates a demand, so that the answer can be read without the command.
func requestText(pg *page, d *network.Demand) {
	request, each := count(d.Paths, "path"), ""
	if d.Paths > 1 {
		request, each = fmt.Sprintf("%d %s paths", d.Paths, answer.Disjoint(d.Disjoint)), "each "
	}
	if bound, ok := d.MaxDelay.Get(); ok {
		if d.MaxBackupDelay.IsSet() && d.Paths > 1 {
			each = "the primary "
		}
		request += ", " + each + "within " + units.Millis(bound) + " ms"
	}
	if d.Paths == 0 { // The demand was never resolved.
		pg.linef("%s to %s", d.From, d.To)
		return
	}
	pg.wrap("", fmt.Sprintf("%s to %s: %s", d.From, d.To, request))
	var conditions []string
	for _, field := range network.Fields() {
		items := field.Get(d)
		if items == nil || slices.Contains([]string{"paths", "disjoint", "max_delay"}, field.Name) {
			continue
		}
		switch name := strings.NewReplacer("_", " ", "srlg", "SRLG").Replace(field.Name); {
		case field.Kind == network.DelayField:
			conditions = append(conditions, name+" "+items[0]+" ms")
		case field.Kind == network.PercentField:
			conditions = append(conditions, name+" "+items[0]+"%")
		case field.Kind != network.BoolField:
			conditions = append(conditions, name+" "+strings.Join(items, ", "))
		case items[0] == "true":
			conditions = append(conditions, name)
		}
	}
	if len(conditions) > 0 {
		pg.wrap("Also: ", strings.Join(conditions, "; "))
	}
}

func pathName(i, paths int) string {
	switch {
	case paths == 1:
		return "Path"
	case i == 0:
		return "Primary"
	case paths == 2:
		return "Backup"
	}
	return fmt.Sprintf("Backup %d", i)
}

// delayBound returns the bound on the delay of path number i.
func delayBound(d *network.Demand, i int) network.Optional[time.Duration] {
	if i > 0 && d.MaxBackupDelay.IsSet() {
		return d.MaxBackupDelay
	}
	return d.MaxDelay
}

func pathText(pg *page, net *network.Network, name string, path *plan.Path, bound network.Optional[time.Duration]) {
	facts := "cost " + number(path.Cost)
	if net.HasDelays() {
		facts += ", delay " + millis(path.Delay)
	}
	if limit, ok := bound.Get(); ok && path.Delay <= limit {
		facts += ", margin " + millis(limit-path.Delay)
	} else if ok {
		facts += ", " + millis(path.Delay-limit) + " over the bound"
	}
	pg.linef("%s: %s, %s", name, facts, count(len(path.Links), "hop"))
	pg.wrapWords("  Route: ", routeWords(path.Nodes))
	if len(path.Links) > 0 {
		pg.wrapWords("  Links: ", separated(path.Links, ","))
	}
}

func routeWords(nodes []string) []string { return separated(nodes, " >") }

// separated returns the names with a separator after each but the last.
func separated(names []string, separator string) []string {
	words := slices.Clone(names)
	for i := range len(words) - 1 {
		words[i] += separator
	}
	return words
}

// measureText writes a value of what the demand minimises.
func measureText(d *network.Demand, value float64) string {
	if d.Minimize == network.MinDelay {
		return number(value) + " ms"
	}
	return number(value)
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
func reasonDetails(pg *page, reason *plan.Reason) {
	if !says(reason, slices.Concat(reason.SRLGs, reason.Nodes, reason.Links)) {
		elementsText(pg, "Blocking", &reason.Elements)
	}
	if !says(reason, reason.Drop) {
		pg.wrapWords("It works without any one of: ", separated(reason.Drop, ","))
	}
}

func elementsText(pg *page, adjective string, e *plan.Elements) {
	for i, names := range [][]string{e.SRLGs, e.Nodes, e.Links} {
		if len(names) > 0 {
			pg.wrapWords(adjective+" "+[]string{"risk groups", "nodes", "links"}[i]+": ", separated(names, ","))
		}
	}
}

// movedText says what moving a kept primary would gain.
func movedText(pg *page, r *plan.Result) {
	saving, priced := r.Moved.Saving.Get()
	total := measureText(&r.Demand, r.Moved.Cost)
	pg.blank()
	switch {
	case r.Moved.Status == plan.Unknown:
		pg.linef("Whether moving the primary would help is not known.")
		return
	case !r.Moved.Status.Answered():
		pg.linef("Moving the primary would not help.")
		return
	case r.Moved.Status.Met() && !r.Status.Met():
		pg.linef("Moving the primary would meet the request, at a total of %s:", total)
	case priced && saving <= 0:
		pg.linef("Moving the primary would save nothing.")
		return
	case priced:
		pg.linef("Moving the primary would save %s, for a total of %s:", measureText(&r.Demand, saving), total)
	default:
		pg.linef("Moving the primary would give a %s answer, at a total of %s:", r.Moved.Status, total)
	}
	for i := range r.Moved.Paths {
		pg.wrapWords("  "+pathName(i, len(r.Moved.Paths))+": ", routeWords(r.Moved.Paths[i].Nodes))
	}
}
