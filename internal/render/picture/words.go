package picture

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// title names what is shown, and on which network.
func title(s Subject) string {
	text := question(s.Plan)
	if s.Failures != nil {
		text = s.failureTitle()
	}
	if s.Network != nil && s.Network.Name() != "" {
		text += " · " + s.Network.Name()
	}
	return text
}

// question names what the plan answers.
func question(p *plan.Plan) (text string) {
	switch p.Kind {
	case plan.KindSimulate:
		text = "Broadcast energy by density"
	case plan.KindBackbone:
		text = "Backbone (" + cmp.Or(p.Options.Shape, "tree") + ")"
	case plan.KindBroadcast:
		text = strings.TrimSuffix("Broadcast from "+p.Options.Source, " from ")
	case plan.KindPlace:
		text = "Placement of " + count(len(p.Results), "demand")
	case plan.KindVideo:
		text = count(len(p.Results), "video session")
	case plan.KindFrontier:
		text = "Cost against delay"
		if len(p.Results) > 0 {
			text += ", " + ends(&p.Results[0])
		}
	default:
		text = "Paths for " + count(len(p.Results), "demand")
		if len(p.Results) == 1 {
			text = ends(&p.Results[0])
		}
	}
	return text
}

func ends(r *plan.Result) string { return r.From + " to " + r.To }

// measure names what a result's Cost counts.
func measure(p *plan.Plan, r *plan.Result) string {
	switch {
	case p.Kind == plan.KindBroadcast:
		return "energy"
	case r.Demand.Minimize == network.MinDelay:
		return "delay (ms)"
	}
	return string(cmp.Or(r.Demand.Minimize, network.MinCost))
}

// subtitle returns the summary as a line, and below it the reason, if there is one.
func subtitle(p Subject) []string {
	var parts []string
	for _, f := range summarise(p) {
		switch {
		case f.Label == "status":
			parts = append(parts, f.Value)
		case f.tally && f.Value == "1":
			parts = append(parts, "1 "+strings.TrimSuffix(f.Label, "s"))
		case f.tally:
			parts = append(parts, f.Value+" "+f.Label)
		default:
			parts = append(parts, f.Label+" "+f.Value)
		}
	}
	return []string{strings.Join(parts, " · "), reason(p)}
}

// reason says why the plan as a whole, or its lone result, is not met.
func reason(p Subject) string {
	switch {
	case p.Failures != nil:
		return p.worstFailure()
	case p.Summary.Reason != nil:
		return p.Summary.Reason.Message
	case len(p.Results) == 1 && p.Results[0].Reason != nil:
		return p.Results[0].Reason.Message
	}
	return ""
}

// number writes v with its thousands apart, and with three decimals or three
// significant digits, whichever shows more.
func number(v float64) string {
	size := math.Abs(v)
	if size >= 1e15 || size < 0.1 || math.IsNaN(v) {
		return strconv.FormatFloat(v, 'g', 3, 64)
	}
	digits, decimals, _ := strings.Cut(strconv.FormatFloat(size, 'f', 3, 64), ".")
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if v < 0 {
		digits = "-" + digits
	}
	return strings.TrimSuffix(digits+"."+strings.TrimRight(decimals, "0"), ".")
}

func whole(n int) string { return number(float64(n)) }

// percent writes a share, of which 1 is all. It writes 0% and 100% only for 0 and 1.
func percent(share float64) string {
	rounded := math.Round(share*1000) / 10
	if share < 1 {
		rounded = min(rounded, 99.9)
	}
	if rounded == 0 || rounded == 100 {
		return number(share*100) + "%"
	}
	return number(rounded) + "%"
}

// firstFew lists the first few names, and counts the rest.
func firstFew(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%s and %s more", strings.Join(names[:most], ", "), whole(len(names)-most))
	}
	return strings.Join(names, ", ")
}

func millis(d time.Duration) string { return units.Millis(d) + " ms" }

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%s %ss", whole(n), noun)
}
