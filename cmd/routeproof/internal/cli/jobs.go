package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/job"
)

// jobCommand makes the command of a kind of job from its row.
func (a *app) jobCommand(spec *job.Spec) *cobra.Command {
	cmd := &cobra.Command{
		Use: string(spec.Kind), GroupID: groupSolve, Args: takes(0),
		SuggestFor: spec.Synonyms, Short: spec.Summary, Long: spec.Help, Example: spec.Examples,
	}
	has := func(input job.Input) bool { return spec.Takes&input != 0 }
	output := planOutput
	switch {
	case has(job.TakesAfter):
		cmd.Use, cmd.Args, cmd.GroupID = cmd.Use+" A B", takes(2), groupPlans
		cmd.Flags().StringVar(&a.input.network, "network", "", "read a table of paths on this `network`, not that of B")
	case has(job.TakesPlan) && !spec.IsAudit():
		cmd.Use, cmd.Args = cmd.Use+" DEPLOYED", takes(1)
		cmd.Flags().StringVar(&a.input.network, "network", "", "today's `network`; a plan has its own by default")
	case has(job.TakesPlan):
		cmd.Use, cmd.Args, cmd.GroupID = cmd.Use+" PLAN", takes(1), groupPlans
		cmd.Flags().StringVar(&a.input.network, "network", "", "use this `network`, not the plan's own")
	case has(job.TakesPair) && has(job.TakesDemands):
		cmd.Use, cmd.Args, cmd.ValidArgsFunction = cmd.Use+" NETWORK [FROM TO]", a.takesEnds(1, 3), a.completeEnds
	case has(job.TakesPair):
		cmd.Use, cmd.Args, cmd.ValidArgsFunction = cmd.Use+" NETWORK FROM TO", a.takesEnds(3), a.completeEnds
	case has(job.TakesNetwork):
		cmd.Use, cmd.Args = cmd.Use+" NETWORK", takes(1)
	default:
		output = plotOutput
	}
	if spec.IsAudit() && !findingsFormOf(spec.Kind).drawn {
		output = reportOutput
	}
	if has(job.TakesAllPairs) {
		cmd.Flags().BoolVar(&a.demand.allPairs, "all-pairs", false, "answer every pair of nodes")
	}
	if has(job.TakesDemands | job.TakesPair) {
		a.addDemandFlags(cmd, spec)
	}
	for i := range spec.Options {
		addOptionFlag(cmd, &spec.Options[i], &a.options)
	}
	a.addOutputFlags(cmd, output)
	if spec.Kind == job.Paths {
		a.addCustomerFlag(cmd)
	}
	if spec.Kind == job.Ducts {
		a.addDuctsOutput(cmd)
	}
	if spec.Takes != 0 {
		a.addInputFlags(cmd)
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		defer a.stopProgress()
		args = a.withListedEnds(args)
		if explain := cmd.Flags().Lookup("explain"); len(args) == 3 && !explain.Changed && !explain.Hidden {
			a.options.Explain = true // One pair is worth the time.
		}
		request, err := a.request(spec, args)
		if err != nil {
			return err
		}
		if spec.Kind == job.Ducts {
			return a.ducts(cmd.Context(), request, args[0])
		}
		if has(job.TakesAfter) {
			if request.After, err = a.loadLater(args); err != nil {
				return err
			}
		}
		if spec.IsAudit() {
			return a.audit(cmd.Context(), request, args[0])
		}
		return a.run(cmd.Context(), request, args)
	}
	return cmd
}

// takesEnds is takes for a command whose FROM or TO may be left to a list.
func (a *app) takesEnds(counts ...int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error { return takes(counts...)(cmd, a.withListedEnds(args)) }
}

// withListedEnds puts an empty argument in the place of an end that --from-any or --to-any gives.
func (a *app) withListedEnds(args []string) []string {
	from, to := len(a.demand.defaults.FromAny) > 0, len(a.demand.defaults.ToAny) > 0
	switch {
	case len(args) == 1 && from && to && a.demand.file == "" && !a.demand.allPairs:
		return []string{args[0], "", ""}
	case len(args) == 2 && from && !to:
		return []string{args[0], "", args[1]}
	case len(args) == 2 && to && !from:
		return []string{args[0], args[1], ""}
	}
	return args
}

// request returns what the flags and arguments ask for, checked, before any file is read.
func (a *app) request(spec *job.Spec, args []string) (job.Request, error) {
	r := job.Request{
		Kind: spec.Kind, AllPairs: a.demand.allPairs, Defaults: a.demand.defaults, Options: a.options,
		Warn: a.tell, Progress: a.showProgress,
	}
	pair, file := len(args) == 3, a.demand.file != ""
	if pair {
		r.From, r.To = args[1], args[2]
	}
	switch {
	case pair && r.From == "" && r.To == "" && !r.Defaults.HasEndLists(): // As from a script's unset variables. The job would see no pair.
		return r, usagef("FROM and TO are empty; name two nodes")
	case file && spec.Takes&job.TakesDemands == 0:
		return r, usagef("a %s is of one pair, so it cannot take --demands", spec.Kind)
	case (pair && file) || (r.AllPairs && (pair || file)):
		return r, usagef("give only one of %s", demandSources(spec, "--demands", "and"))
	}
	if err := r.Check(); err != nil {
		return r, usageError{err}
	}
	return r, nil
}

// run reads the input of a job that makes a plan, and delivers the plan.
func (a *app) run(ctx context.Context, r job.Request, args []string) (err error) {
	switch {
	case r.Kind.Spec().Takes&job.TakesPlan != 0:
		err = a.loadSubject(&r, args[0])
	case len(args) > 0:
		r.Network, err = a.loadNetwork(args[0])
	}
	if err != nil {
		return err
	}
	if a.demand.file != "" {
		if err := a.openDemands(&r); err != nil {
			return err
		}
	}
	d := &delivery{app: a}
	defer d.abort()
	if !a.output.customer { // Its map and its columns need all results.
		r.Stream = d.open
	}
	p, err := job.Run(ctx, r)
	if errors.Is(err, job.ErrNoDemands) {
		return usagef("%w; give %s", err, demandSources(r.Kind.Spec(), "--demands FILE", "or"))
	}
	if err := d.finish(p, err); err != nil {
		return ownFault(err)
	}
	if err := d.tally.badRows(); err != nil {
		return err
	}
	return a.checkStrict(p)
}

// demandSources lists the ways in which a command can be given demands.
func demandSources(spec *job.Spec, file, conjunction string) string {
	switch {
	case spec.Takes&job.TakesAllPairs != 0:
		return fmt.Sprintf("FROM TO, %s %s --all-pairs", file, conjunction)
	case spec.Takes&job.TakesPair != 0:
		return fmt.Sprintf("FROM TO %s %s", conjunction, file)
	}
	return "a table of them with " + file
}

// ownFault makes an answer that the verifier rejected our own fault. It passes on any other error.
func ownFault(err error) error {
	if errors.As(err, new(*job.UnverifiedError)) {
		return faultf("%w\nThis is a bug in routeproof; please report it with the input and the command", err)
	}
	return err
}

// completeEnds offers files for the network, and then its nodes.
func (a *app) completeEnds(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var names []string
	a.quiet = true
	if len(args) < 3 && args[0] != "-" {
		if net, err := a.loadNetwork(args[0]); err == nil {
			for _, node := range net.Nodes() {
				names = append(names, node.ID)
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
