package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/audit"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/render"
	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

type failuresFlags struct {
	options failures.Options
	sets    []string
	network string
}

func (a *app) failuresCommand() *cobra.Command {
	var flags failuresFlags
	cmd := &cobra.Command{
		Use:        "failures PLAN",
		SuggestFor: []string{"whatif"},
		GroupID:    groupPlans,
		Short:      "Replay a plan while links, nodes or risk groups are down",
		Long: `For each failure, list the services that go down, those that switch to a backup,
and the worst delay afterwards. The worst failure comes first. Nothing is
rerouted. Without --each or --fail, every link, node and risk group fails in turn.

PLAN may also be a table of deployed paths, as for verify. In --fail, write
link:A, node:A or srlg:A where a name could mean more than one thing.`,
		Example: `  routeproof failures plan.json --each srlg
  routeproof failures plan.json --fail tonight=Frankfurt,paris-east -o tonight.html`,
		Args: takes(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.runFailures(cmd.Context(), &flags, args[0]) },
	}
	cmd.Flags().Var(&textValue{set: flags.setEach}, "each", "fail each of a `sort` in turn: link, node, srlg")
	cmd.Flags().StringArrayVar(&flags.sets, "fail", nil, "fail these links, nodes and risk groups together: `[NAME=]A,B`; may repeat")
	cmd.Flags().StringVar(&flags.network, "network", "", "replay on this `network`, not the plan's own")
	cmd.Flags().BoolVar(&a.solver.strict, "strict", false, "exit with 1 if a failure takes a service down while its ends are up, or cuts off a node")
	complete(cmd, "each", "link", "node", "srlg")
	a.addOutputFlags(cmd, planOutput)
	a.addInputFlags(cmd)
	return cmd
}

func (f *failuresFlags) setEach(text string) error {
	return audit.FailEach(&f.options, strings.Split(text, ",")...)
}

// parseFailure reads "A,B" or "NAME=A,B". The first reading wins, since an id may hold "=".
func parseFailure(net *network.Network, text string) (f failures.Failure, err error) {
	list := splitList(text)
	f.Elements, err = failures.Find(net, list...)
	if name, rest, named := strings.Cut(text, "="); err != nil && named {
		f.Name, list = name, splitList(rest)
		f.Elements, err = failures.Find(net, list...)
	}
	if err != nil {
		return f, fmt.Errorf("--fail: %w", err)
	}
	if len(list) == 0 {
		return f, usagef("--fail: name at least one link, node or risk group")
	}
	return f, nil
}

func (a *app) runFailures(ctx context.Context, flags *failuresFlags, path string) error {
	p, err := a.replayable(path, flags.network)
	if err != nil {
		return err
	}
	for _, text := range flags.sets {
		if p.Network == nil {
			break
		}
		set, err := parseFailure(p.Network, text)
		if err != nil {
			return err
		}
		flags.options.Sets = append(flags.options.Sets, set)
	}
	report, err := failures.Replay(ctx, p, flags.options)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	err = a.publish(&document{
		value: report, lines: each(report.Outcomes), picture: render.Subject{Plan: p, Failures: report},
		text:   func(pg *page) { failuresText(pg, report, len(flags.sets) == len(report.Outcomes)) },
		sheets: func() []sheet { return failuresSheets(report) },
	})
	if harmful := countHarmful(report); err == nil && a.solver.strict && harmful > 0 {
		return faultf("--strict: something is lost in %d of %s", harmful, count(len(report.Outcomes), "failure"))
	}
	return err
}

// countHarmful counts the failures that lose something that routing could have saved.
func countHarmful(report *failures.Report) (harmful int) {
	for i := range report.Outcomes {
		if o := &report.Outcomes[i]; len(o.Down)+len(o.CutOff) > 0 {
			harmful++
		}
	}
	return harmful
}

// replayable loads a plan that holds together. Its other faults are worth replaying.
func (a *app) replayable(path, networkPath string) (*plan.Plan, error) {
	subject, err := a.loadAudit(path, networkPath)
	if err != nil {
		return nil, err
	}
	if err := subject.badRows(); err != nil {
		return nil, err
	}
	if notes := subject.Report.Notes; len(notes) > 0 && notes[0].Message == audit.Relinked {
		a.notef("Warning: %s", audit.Relinked)
	}
	p, fault := subject.Replayable()
	if fault != nil {
		return nil, faultf("%s has a fault: %s\nRun 'routeproof verify' on it to list them all", path, fault)
	}
	if faults := len(subject.Report.Faults); faults > 0 {
		a.notef("Warning: %s has %s; 'routeproof verify' lists them", path, count(faults, "fault"))
	}
	return p, nil
}

// sortOf says what a failure consists of.
func sortOf(f *failures.Failure) string {
	switch {
	case len(f.Links)+len(f.Nodes)+len(f.SRLGs) > 1:
		return "set"
	case len(f.Links) > 0:
		return "link"
	case len(f.Nodes) > 0:
		return "node"
	}
	return "srlg"
}

func switchedIDs(o *failures.Outcome) []string {
	ids := make([]string, len(o.Switched))
	for i, s := range o.Switched {
		ids[i] = s.ID
	}
	return ids
}

func failuresSheet(report *failures.Report) sheet {
	header := []string{"failure", "sort", "down", "switched", "worst_delay", "end_down", "unprotected", "cut_off"}
	if report.Kind == plan.KindPlace {
		header = append(header, "lost", "degraded", "peak_utilisation")
	}
	return sheet{"failures", header, rowsOf(report.Outcomes, func(o *failures.Outcome) []any {
		return []any{
			o.Name, sortOf(&o.Failure), o.Down, switchedIDs(o), cellOf(o.WorstDelay), o.EndDown, o.Unprotected, o.CutOff,
			cellOf(o.Lost), o.Degraded, cellOf(o.PeakUtilisation),
		}[:len(header)]
	})}
}

// failureLoadsSheet has a row for each direction of a link whose load a failure changes.
func failureLoadsSheet(report *failures.Report) sheet {
	return sheet{"loads", []string{"failure", "link", "from", "to", "load", "capacity", "utilisation"}, func(yield func([]any) bool) {
		for i := range report.Outcomes {
			for _, l := range report.Outcomes[i].Loads {
				if !yield([]any{report.Outcomes[i].Name, l.Link, l.From, l.To, l.Load, cellOf(l.Capacity), cellOf(l.Utilisation)}) {
					return
				}
			}
		}
	}}
}

func failuresSheets(report *failures.Report) []sheet {
	if report.Kind == plan.KindPlace {
		return []sheet{failuresSheet(report), failureLoadsSheet(report)}
	}
	return []sheet{failuresSheet(report)}
}

func peakCell(o *failures.Outcome) any {
	if peak, ok := o.PeakUtilisation.Get(); ok {
		return percent(peak)
	}
	return nil
}

func failuresText(pg *page, report *failures.Report, inFull bool) {
	var rows [][]any
	harmful, harmless := countHarmful(report), 0
	for i := range report.Outcomes {
		o := &report.Outcomes[i]
		switch {
		case inFull:
			outcomeText(pg, o)
		case o.Harmless():
			harmless++
		default:
			rows = append(rows, []any{
				sortOf(&o.Failure) + " " + o.Name, cellOf(o.Lost), firstFew(o.Down), firstFew(o.CutOff), countCell(len(o.Degraded)), countCell(len(o.EndDown)),
				countCell(len(o.Switched)), cellOf(o.SlowestSwitch()), countCell(len(o.Unprotected)), cellOf(o.WorstDelay), peakCell(o),
			})
		}
	}
	pg.table([]string{
		"failure", "lost", "down", "cut off", "degraded", "end down", "switch", "slowest", "unprotected", "worst delay", "peak load",
	}, rows)
	if len(rows) > 0 {
		pg.blank()
	}
	summary := fmt.Sprintf("Failures that cut off a node: %d of %d.", harmful, len(report.Outcomes))
	if report.Services+report.Unrouted > 0 {
		summary = fmt.Sprintf("Replayed %s. Failures that take one down while its ends are up: %d of %d.",
			count(report.Services, "service"), harmful, len(report.Outcomes))
	}
	if harmless > 0 {
		summary += fmt.Sprintf(" Not shown: %s without effect.", count(harmless, "failure"))
	}
	if report.Unrouted > 0 {
		summary += fmt.Sprintf(" Left out: %s without paths.", count(report.Unrouted, "demand"))
	}
	pg.wrap("", summary)
}

func outcomeText(pg *page, o *failures.Outcome) {
	pg.linef("While %s is down:", o.Name)
	list := func(lead string, names []string) {
		if len(names) > 0 {
			pg.wrap(fmt.Sprintf("  %-14s", lead), strings.Join(names, ", "))
		}
	}
	if lost, ok := o.Lost.Get(); ok {
		list("traffic lost:", []string{number(lost)})
	}
	list("down:", o.Down)
	list("degraded:", o.Degraded)
	list("cut off:", o.CutOff)
	list("end down:", o.EndDown)
	switches := switchedIDs(o)
	for i, s := range o.Switched {
		if delay, known := s.Delay.Get(); known {
			switches[i] += " (" + millis(delay) + ")"
		}
	}
	list("switch:", switches)
	list("unprotected:", o.Unprotected)
	if o.Harmless() {
		pg.linef("  nothing is affected")
	}
	if delay, known := o.WorstDelay.Get(); known {
		list("worst delay:", []string{millis(delay)})
	}
	if peak, ok := o.PeakUtilisation.Get(); ok {
		var loads []string
		for _, l := range o.Loads {
			loads = append(loads, fmt.Sprintf("%s from %s: %s", l.Link, l.From, number(l.Load)))
		}
		list("peak load:", []string{string(percent(peak))})
		if len(loads) > 0 {
			pg.wrapWords(fmt.Sprintf("  %-14s", "new loads:"), separated(loads, ","))
		}
	}
	pg.blank()
}

// firstFew keeps a list short enough for a table.
func firstFew(names []string) string {
	const most = 3
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
}

func countCell(n int) any {
	if n == 0 {
		return nil
	}
	return n
}
