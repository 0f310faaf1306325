package view

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// sendersShown is the most transmissions that the text lists.
const sendersShown = 200

func broadcastText(pg *render.Page, p *plan.Plan) {
	for i := range p.Results {
		r, o := &p.Results[i], &p.Options.BroadcastOptions
		pg.Linef("Broadcast from %s to %s%s.", o.Source, audience(p), byMethod(p.Options.Method))
		pg.Linef("%s", energyModelText(o))
		pg.Blank()
		if len(r.Transmissions) > 0 && len(p.Summary.Comparison) == 0 {
			transmissionsText(pg, r.Transmissions)
			pg.Blank()
		}
		broadcastVerdict(pg, p, r)
		if r.Protocol != nil {
			pg.Wrap("Protocol  ", protocolText(r.Protocol))
		}
		if d := r.Delivery; d != nil {
			pg.Wrap("Delivery  ", fmt.Sprintf("%s of the targets are reached with %s (95%% interval %s, %s), for a mean energy of %s",
				words.Percent(d.Reached/100), conditionsText(o), cmp.Or(interval(d.ReachedLow, d.ReachedHigh, 1), "unknown"), words.Count(d.Runs, "trial"), energyText(d.Energy)))
			if d.Protocol != nil {
				pg.Wrap("          ", "With that loss the protocol takes "+protocolText(d.Protocol))
			}
		} else if o.Runs > 0 && r.Status != plan.Unknown {
			pg.Wrap("Delivery  ", "the run ended before the first trial")
		}
		if s, timed := r.SolveSeconds.Get(); timed {
			pg.Linef("Time      %s", words.Seconds(s))
		}
	}
}

func audience(p *plan.Plan) string {
	if targets := p.Options.Targets; len(targets) > 0 {
		return words.Count(len(targets), "target")
	} else if p.Network == nil {
		return "all nodes"
	}
	return words.Count(p.Network.NumNodes()-1, "other node")
}

func energyModelText(o *plan.BroadcastOptions) string {
	text := "A radius r costs r^" + words.Number(cmp.Or(o.Alpha, 2))
	if o.Overhead > 0 {
		text += " + " + words.Number(o.Overhead)
	}
	if limit, ok := o.Range.Get(); ok {
		return text + ", up to " + words.Number(limit) + " m."
	}
	return text + ", and the range is unlimited."
}

func transmissionsText(pg *render.Page, list []plan.Transmission) {
	const feedsShown = 6
	longest := slices.MaxFunc(list, func(a, b plan.Transmission) int { return cmp.Compare(a.Radius, b.Radius) }).Radius
	places := 2
	if longest > 0 && longest < 1 {
		places += int(math.Ceil(-math.Log10(longest)))
	}
	var rows [][]any
	for _, t := range list[:min(len(list), sendersShown)] {
		feeds := t.Feeds
		if len(feeds) > feedsShown+1 {
			feeds = append(slices.Clip(feeds[:feedsShown]), fmt.Sprintf("and %d more", len(feeds)-feedsShown))
		}
		// A radius is rounded up, so that one copied from here still reaches.
		radius := math.Ceil(t.Radius*math.Pow10(places)*(1-1e-14)) / math.Pow10(places)
		rows = append(rows, []any{t.Node, words.Figure(strconv.FormatFloat(radius, 'f', places, 64) + " m"), energyText(t.Energy), feeds})
	}
	pg.Table([]string{"Sender", "Radius", "Energy", "Feeds"}, rows)
	if len(list) > sendersShown {
		pg.Linef("and %d more; --format csv lists all", len(list)-sendersShown)
	}
}

func broadcastVerdict(pg *render.Page, p *plan.Plan, r *plan.Result) {
	lifetimeFirst := p.Options.Objective == plan.ObjectiveLifetime
	if energy, ok := r.Energy.Get(); ok {
		pg.Linef("Energy    %s in %s", energyText(energy), words.Count(len(r.Transmissions), "transmission"))
	}
	switch status := proof(r.Status, r.Cost, significant(r.LowerBound, math.Floor)); {
	case r.Reason != nil:
		pg.Wrap("Status    ", status+": "+r.Reason.Message)
		if len(r.Transmissions) > 0 {
			pg.Wrap("          ", "The transmissions serve the rest, which takes an energy of at least "+words.Number(significant(r.EnergyLowerBound.Or(0), math.Floor))+".")
		}
	case lifetimeFirst:
		pg.Wrap("Status    ", status+" with this lifetime")
	default:
		pg.Wrap("Status    ", status)
	}
	if life, ok := r.Lifetime.Get(); ok {
		text := fmt.Sprintf("%s broadcasts, until the battery of %s is empty", words.Number(significant(life, math.Floor)), r.FirstEmpty)
		if lifetimeFirst {
			text += "; no radii last longer"
		}
		pg.Wrap("Lifetime  ", text)
	}
}

// significant rounds v to six digits, or to a whole number if it has more.
func significant(v float64, round func(float64) float64) float64 {
	if v <= 0 || v == math.Floor(v) {
		return v
	}
	scale := math.Pow10(min(300, max(0, 5-int(math.Floor(math.Log10(v))))))
	return round(v*scale) / scale
}

func energyText(energy float64) words.Figure {
	return words.Figure(words.Number(significant(energy, math.Round)))
}

func protocolText(p *plan.Protocol) string {
	var kinds []string
	for _, kind := range slices.Sorted(maps.Keys(p.ByKind)) {
		if n := p.ByKind[kind]; n > 0 {
			kinds = append(kinds, fmt.Sprintf("%s %s", kind, words.Rounded(n, 1)))
		}
	}
	rescues := string(words.Rounded(p.Rescues, 1)) + " rescues"
	if p.Rescues == 1 {
		rescues = "1 rescue"
	}
	return fmt.Sprintf("%s messages (%s), %s rounds, %s and a control energy of %s",
		words.Rounded(p.Messages, 0), strings.Join(kinds, ", "), words.Rounded(p.Rounds, 0), rescues, energyText(p.ControlEnergy))
}

// conditionsText says how trials differ from the ideal.
func conditionsText(o *plan.BroadcastOptions) string {
	var parts []string
	if o.Loss > 0 {
		parts = append(parts, words.Number(o.Loss)+"% loss")
	}
	if o.Speed > 0 {
		parts = append(parts, fmt.Sprintf("nodes moving at %s m/s for %s", words.Number(o.Speed), o.Age.Or(time.Second)))
	}
	if o.Margin > 0 {
		parts = append(parts, "a margin of "+words.Number(o.Margin)+" m")
	}
	if len(parts) == 3 {
		parts = []string{parts[0] + ", " + parts[1], parts[2]}
	}
	return strings.Join(parts, " and ")
}

// interval writes "1.2 to 1.4", or nothing if there is no interval.
func interval(low, high network.Optional[float64], places int) string {
	if !low.IsSet() {
		return ""
	}
	return fmt.Sprintf("%.*f to %.*f", places, low.Or(0), places, high.Or(0))
}

// broadcastSheets has a row for each sender and each target out of reach, and
// then the result as a whole.
func broadcastTables(p *plan.Plan) []render.Table {
	radii := func(yield func([]any) bool) {
		for i := range p.Results {
			r := &p.Results[i]
			var rows [][]any
			for _, t := range r.Transmissions {
				rows = append(rows, []any{t.Node, "sender", t.Radius, t.Energy, t.Feeds})
			}
			for _, id := range r.Unreached {
				rows = append(rows, []any{id, "unreached", nil, nil, nil})
			}
			if len(rows) == 0 {
				rows = append(rows, make([]any, 5))
			}
			for _, row := range rows {
				if !yield(append(row, broadcastTotals(r)...)) {
					return
				}
			}
		}
	}
	totals := []string{"status", "cost", "lower_bound"}
	return []render.Table{
		render.NewTable("radii", slices.Concat([]string{"node", "role", "radius", "energy", "feeds"}, totals), radii),
		render.NewTable("result", slices.Concat(totals, []string{"reason", "energy", "lifetime", "first_empty"}, trialColumns()), render.RowsOf(p.Results, func(r *plan.Result) []any {
			return slices.Concat(broadcastTotals(r), []any{reasonCell(r), render.CellOf(r.Energy), render.CellOf(r.Lifetime), r.FirstEmpty}, trialCells(r))
		})),
	}
}

func broadcastTotals(r *plan.Result) []any {
	if !r.Status.Answered() {
		return []any{string(r.Status), nil, nil}
	}
	return []any{string(r.Status), r.Cost, r.LowerBound}
}

// trialColumns are the columns of trialCells.
func trialColumns() []string {
	return []string{"messages", "rounds", "rescues", "control_energy", "reached", "reached_low", "reached_high", "trial_energy"}
}

func trialCells(r *plan.Result) []any {
	cells := make([]any, len(trialColumns()))
	if p := r.Protocol; p != nil {
		copy(cells, []any{p.Messages, p.Rounds, p.Rescues, p.ControlEnergy})
	}
	if d := r.Delivery; d != nil {
		copy(cells[4:], []any{d.Reached, render.CellOf(d.ReachedLow), render.CellOf(d.ReachedHigh), d.Energy})
	}
	return cells
}

func broadcastValue(p *plan.Plan) string { return "energy (" + energyUnit(&p.Options) + ")" }

// energyUnit is that of a radius in metres, raised to the exponent.
func energyUnit(o *plan.Options) string {
	alpha := words.Number(cmp.Or(o.Alpha, 2))
	return "m" + cmp.Or(map[string]string{"2": "²", "3": "³", "4": "⁴"}[alpha], "^"+alpha)
}

func drawBroadcast(p *plan.Plan, pic *picture.Picture) {
	pic.Title, pic.Radio = strings.TrimSuffix("Broadcast from "+p.Options.Source, " from "), true
	if len(p.Results) == 0 {
		return
	}
	r, f := &p.Results[0], &pic.Facts
	energy := broadcastValue(p)
	pic.EnergyUnit = energyUnit(&p.Options)
	addVerdict(f, r, energy)
	if !r.Status.Answered() {
		f.AddIfSet(energy, r.Energy, words.Brief)
		f.AddTally("not reached", len(r.Unreached))
	}
	f.AddTally("senders", len(r.Transmissions))
	if life, ok := r.Lifetime.Get(); ok {
		f.Add("lifetime", words.Brief(significant(life, math.Floor))+" broadcasts")
		f.Explain("until the battery of " + r.FirstEmpty + " is empty")
	}
	addRadio(f, &p.Options)

	pic.Mark = func(d *picture.Drawing, s *picture.Scene) { markBroadcast(d, s, r, &p.Options) }
	pic.Roles = func(d *picture.Drawing, nodes, _ []string) {
		for _, t := range r.Transmissions {
			picture.Assign(nodes, "sender", d.Nodes(t.Node))
		}
		picture.Assign(nodes, "unreached", d.Nodes(r.Unreached...))
		picture.Assign(nodes, "source", d.Nodes(p.Options.Source))
	}
	sent := map[string]plan.Transmission{}
	for _, t := range r.Transmissions {
		sent[t.Node] = t
	}
	ofSenders := func(cell func(plan.Transmission) any) picture.Values {
		return func() []any {
			return byNode(p.Network, func(id string) any {
				t, sends := sent[id]
				return cellIf(sends, cell(t))
			})
		}
	}
	pic.NodeColumns = []picture.Column{
		{Title: "Radius, m", Values: ofSenders(func(t plan.Transmission) any { return t.Radius })},
		{Title: words.Capital(energy), First: true, Values: ofSenders(func(t plan.Transmission) any { return t.Energy })},
		{Title: "Hearers", Help: "the nodes that get the message from it", Values: ofSenders(func(t plan.Transmission) any { return len(t.Feeds) })},
	}
}

func addRadio(f *picture.Facts, o *plan.Options) {
	f.AddIfSet("range", o.Range, func(v float64) string { return words.Grouped(v) + " m" })
	if o.Alpha != 0 {
		f.Add("exponent", words.Grouped(o.Alpha))
		f.Explain("to send r metres takes an energy of r to this power")
	}
	if o.Overhead != 0 {
		f.Add("overhead", words.Grouped(o.Overhead)+" "+energyUnit(o))
		f.Explain("the energy that each transmission takes besides")
	}
}

// markBroadcast draws each sender's disc, and a line to each node that depends on it.
func markBroadcast(d *picture.Drawing, s *picture.Scene, r *plan.Result, o *plan.Options) {
	var discs []picture.Disc
	var senders []int
	var feeds [][2]int
	for _, t := range r.Transmissions {
		if node, ok := d.Network.NodeIndex(t.Node); ok {
			discs, senders = append(discs, picture.Disc{Node: node, Radius: t.Radius}), append(senders, node)
			for _, child := range d.Nodes(t.Feeds...) {
				feeds = append(feeds, [2]int{node, child})
			}
		}
	}
	source, unreached := d.Nodes(o.Source), d.Nodes(r.Unreached...)
	sender := picture.Dot
	if len(senders) > 150 {
		sender = picture.SmallDot
	}
	s.Add(picture.Layer{Class: "radius", Label: "Radius", Discs: discs})
	s.Add(picture.Layer{Class: "access", Label: "Sender to hearer", Lines: feeds})
	s.Add(picture.Layer{Class: "target", Label: "Target", Nodes: d.Nodes(o.Targets...), Shape: picture.Square})
	s.Add(picture.Layer{Class: "sender", Label: "Sender", Nodes: senders, Shape: sender})
	s.Add(picture.CrossNodes("Not reached", unreached))
	s.Add(picture.Layer{Class: "end", Label: "Source", Nodes: source, Shape: picture.Ring})
	s.Named = source
}
