package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/audit"
	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/view"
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
	err = a.publish(view.Failures(p, report, len(flags.sets) == len(report.Outcomes)))
	if harmful := view.Harmful(report); err == nil && a.solver.strict && harmful > 0 {
		return faultf("--strict: something is lost in %d of %s", harmful, words.Count(len(report.Outcomes), "failure"))
	}
	return err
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
		a.notef("Warning: %s has %s; 'routeproof verify' lists them", path, words.Count(faults, "fault"))
	}
	return p, nil
}
