package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/algo/answer"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Measure names what a result's Cost counts: "cost", "delay (ms)" or "hops".
func Measure(r *plan.Result) string { return measure(r) }

// A wording is how a page speaks of what a result minimises.
type wording struct{ name, unit, better string }

func wordingOf(r *plan.Result) wording {
	switch {
	case r.Distortion.IsSet():
		return wording{"Distortion", "", "with less distortion"}
	case r.Demand.Minimize == network.MinDelay:
		return wording{"Total delay", " ms", "faster in total"}
	case r.Demand.Minimize == network.MinHops:
		return wording{"Total hops", "", "with fewer hops"}
	}
	return wording{"Cost", "", "cheaper"}
}

func (w wording) figure(value float64) string { return words.Grouped(value) + w.unit }

// accountOf says all that a page shows of one result, and of the answers that stand beside it.
func accountOf(p *plan.Plan, pic *picture.Picture, r *plan.Result) picture.Account {
	a := figuresOf(p, pic, r)
	a.Title = ends(r)
	a.Asked = askedText(&r.Demand, pic.Streams)
	if !pic.Placed { // A placement is judged as a whole.
		a.Verdict = meaningOf(r)
	}
	if r.Change != "" {
		a.GivenUp = pathsBeyond(deployedPaths(r), r.Paths)
		a.Verdict = changeText(r, a.GivenUp)
	}
	add := func(label, verdict string, other *plan.Alternative) {
		beside := &plan.Result{
			ID: r.ID, From: r.From, To: r.To, Demand: r.Demand, Status: other.Status, Cost: other.Cost, Paths: other.Paths,
			Availability: other.Availability, DowntimeMinutes: other.DowntimeMinutes,
		}
		beside.Shared, beside.Separation = other.Shared, other.Separation
		account := figuresOf(p, pic, beside)
		account.Label, account.Verdict = label, verdict
		a.Others = append(a.Others, picture.Other{Result: beside, Account: account})
	}
	for i := range r.Alternatives {
		add(fmt.Sprint("Alternative ", i+1), contrast(r, &r.Alternatives[i]), &r.Alternatives[i])
	}
	if r.Moved != nil && r.Moved.Status.Answered() && r.Moved.Saving.Or(1) > 0 {
		add("If the primary could move", contrast(r, r.Moved), r.Moved)
	}
	switch {
	case r.AlternativesCut:
		a.Verdict += " A limit ended the list of alternatives early."
	case r.Alternatives != nil && len(r.Alternatives) < p.Options.Alternatives && r.Status.Answered():
		a.Verdict += fmt.Sprintf(" It has %s.", cmp.Or(cellIf(len(r.Alternatives) == 0, "no alternative"), any("only "+words.Count(len(r.Alternatives), "alternative"))))
	}
	return a
}

func figuresOf(p *plan.Plan, pic *picture.Picture, r *plan.Result) (a picture.Account) {
	if w := wordingOf(r); r.Status.Answered() {
		a.Measure, a.Figure = w.name, w.figure(r.Cost)
	}
	if r.Distortion.IsSet() && p.Options.Objective == plan.ObjectiveMax {
		a.Measure = "Distortion of the worse stream"
	}
	a.Facts.AddIfSet("PSNR", r.PSNR, func(decibels float64) string { return fmt.Sprintf("%.2f dB", decibels) })
	addAvailability(&a.Facts, r)
	if s := r.Separation; s != nil {
		a.Facts.Add("closest approach", words.Distance(s.Metres))
		if s.Close() {
			a.Caution = "The paths come within 25 m, so one digger could cut both."
		}
	}
	for i := range r.Paths {
		path := pathAccount(p.Network, r, i)
		if !pic.Streams { // A session's bound is the method's own, unless it was given; its deadline is what counts.
			path.Bound = picture.DelayBound(&r.Demand, i)
		}
		if r.MaxDelay.IsSet() && (i == 0 || !r.Demand.MaxBackupDelay.IsSet()) {
			path.Bound = r.MaxDelay
		}
		a.Paths = append(a.Paths, path)
	}
	return a
}

func pathAccount(net *network.Network, r *plan.Result, i int) picture.PathAccount {
	path := &r.Paths[i]
	var figures, notes []string
	if amount, ok := path.Amount.Get(); ok {
		figures = append(figures, "carries "+words.Grouped(amount))
	}
	if !r.Distortion.IsSet() {
		figures = append(figures, "cost "+words.Grouped(path.Cost))
	}
	figures = append(figures, words.GroupedCount(len(path.Links), "hop"))
	if net.HasDelays() {
		figures = append(figures, words.ShortMillis(path.Delay))
	}
	if i < len(r.Streams) {
		s := r.Streams[i]
		notes = append(notes, fmt.Sprintf("%s%% lost · %s%% late · distortion %s", words.Rounded(s.Loss, 3), words.Rounded(s.Late, 3), distortionFigure(s.Distortion)))
	}
	if roundTrip, ok := path.RoundTrip.Get(); ok {
		notes = append(notes, words.ShortMillis(roundTrip)+" round trip")
	}
	if path.Km > 0 {
		notes = append(notes, kmText(path.Km))
	}
	if len(path.Segments) > 0 {
		notes = append(notes, "segments: "+strings.Join(picture.SegmentNames(path), ", "))
	}
	return picture.PathAccount{Figures: strings.Join(figures, " · "), Note: strings.Join(notes, " · ")}
}

// meaningOf says what a result's status means. The page shows its reason apart.
func meaningOf(r *plan.Result) string {
	switch w := wordingOf(r); {
	case r.Status == plan.Optimal:
		return "Nothing " + w.better + " meets the request."
	case r.Status == plan.Feasible && r.LowerBound > 0:
		return "Something " + w.better + " may exist, but nothing below " + w.figure(r.LowerBound) + "."
	case r.Status == plan.Feasible:
		return "Something " + w.better + " may exist."
	case r.Status == plan.Unknown:
		return "This does not mean that no route exists."
	}
	return ""
}

// contrast says how another answer differs from a result.
func contrast(r *plan.Result, other *plan.Alternative) string {
	if !r.Status.Answered() {
		return ""
	}
	w := wordingOf(r)
	var text string
	switch more := costDifference(other.Cost, r.Cost); {
	case more > 0:
		text = fmt.Sprintf("Its %s is %s more.", strings.ToLower(w.name), w.figure(more))
	case more < 0:
		text = fmt.Sprintf("Its %s is %s less.", strings.ToLower(w.name), w.figure(-more))
	default:
		text = fmt.Sprintf("Its %s is the same.", strings.ToLower(w.name))
	}
	if added := linksOnlyIn(other.Paths, r.Paths); len(added) > 0 {
		text += " It adds " + words.First(added, 6) + "."
	}
	if dropped := linksOnlyIn(r.Paths, other.Paths); len(dropped) > 0 {
		text += " It drops " + words.First(dropped, 6) + "."
	}
	return text
}

func linksOnlyIn(paths, others []plan.Path) (links []string) {
	for _, path := range paths {
		for _, link := range path.Links {
			if !slices.Contains(links, link) && !slices.ContainsFunc(others, func(o plan.Path) bool { return slices.Contains(o.Links, link) }) {
				links = append(links, link)
			}
		}
	}
	return links
}

// askedText lists a demand's fields. That of a session leaves out the bound that its method fills in.
func askedText(d *network.Demand, session bool) string {
	var asked []string
	if d.Paths > 1 && !session {
		asked = append(asked, words.Count(d.Paths, answer.Disjoint(d.Disjoint)+" path"))
	} else if d.Paths == 1 {
		asked = append(asked, "1 path")
	}
	if bound, ok := d.MaxDelay.Get(); ok && !session {
		asked = append(asked, "max delay "+words.ShortMillis(bound))
	}
	return strings.Join(append(asked, conditionsOf(d)...), " · ")
}

// measureColumns give each measure a column of the page, which drops those that are empty.
func measureColumns() (all columns) {
	for i, m := range []network.Measure{network.MinCost, network.MinDelay, network.MinHops} {
		all = append(all, column{Label: [...]string{"Cost", "Total delay, ms", "Total hops"}[i], Cell: func(r *plan.Result) any {
			return cellIf(r.Status.Answered() && !r.Distortion.IsSet() && cmp.Or(r.Demand.Minimize, network.MinCost) == m, r.Cost)
		}})
	}
	return all
}
