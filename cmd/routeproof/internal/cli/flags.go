package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/job"
)

// addOptionFlag gives cmd the flag of an option. An idle one is left out of its help.
func addOptionFlag(cmd *cobra.Command, o *job.Option, into *job.Options) {
	if o.Flag == "" {
		return
	}
	usage := o.Help
	if o.Default != "" {
		usage += " (default " + o.Default + ")"
	}
	value := &textValue{kind: string(o.Type), set: func(text string) error { return o.Set(into, text) }}
	addTextFlag(cmd, value, o.Flag, "", usage).Hidden = o.Idle
	if len(o.Choices) > 0 {
		complete(cmd, o.Flag, o.Choices...)
	}
}

// addSavedPlanFlags gives a command that reads plans the flags that set its exit code.
func (a *app) addSavedPlanFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.options.Strict, "strict", false, "exit with 1 unless every demand is met")
	a.addWarningFlag(cmd)
}

// acceptSharedFlags lets a script give one set of flags to every command. A flag with nothing
// to act on is hidden and has no effect. One that would promise too much is refused.
func (a *app) acceptSharedFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	shared := []string{"tradeoff", "epsilon", "time-limit", "threads", "seed", "explain", "timings", "strict", "split"}
	for _, o := range job.Place.Spec().Options {
		if slices.Contains(shared, o.Flag) && flags.Lookup(o.Flag) == nil {
			o.Idle = true
			addOptionFlag(cmd, &o, &a.idle)
		}
	}
	for name, commands := range map[string]string{"shard": "'routeproof paths'", "export-mip": "'routeproof paths', 'routeproof place' and 'routeproof expand'"} {
		if flags.Lookup(name) == nil {
			flags.VarPF(&textValue{set: func(string) error { return errors.New("only " + commands + " can do this") }}, name, "", "").Hidden = true
		}
	}
	if flags.Lookup("fail-on-warning") == nil {
		a.addWarningFlag(cmd)
		hide(cmd, "fail-on-warning")
	}
}

// limitThreads applies --threads to the whole process, so that reading, verifying and
// writing keep to it too.
func limitThreads(threads int) {
	if threads > 0 && threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(threads)
	}
}

// hide leaves flags out of cmd's help.
func hide(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		cmd.Flags().Lookup(name).Hidden = true
	}
}

// complete offers the values of a flag to the shell.
func complete(cmd *cobra.Command, name string, values ...string) {
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// flagError words a mistake in a flag, and suggests the nearest name for an unknown one.
func flagError(cmd *cobra.Command, err error) error {
	if bad, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		cause := bad.Unwrap().Error()
		if errors.As(err, new(*strconv.NumError)) {
			cause = fmt.Sprintf("%q is not a valid %s", bad.GetValue(), bad.GetFlag().Value.Type())
		}
		return usagef("--%s: %s", bad.GetFlag().Name, cause)
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !f.Hidden {
				names = append(names, "--"+f.Name)
			}
		})
		return usagef("%w%s", err, spell.Hint("--"+unknown.GetSpecifiedName(), slices.Values(names)))
	}
	return usageError{err}
}

// takes accepts any of the given numbers of arguments.
func takes(counts ...int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if slices.Contains(counts, len(args)) {
			return nil
		}
		return usagef("the usage is 'routeproof %s', but it got %s%s", cmd.Use, words.Count(len(args), "argument"), secondFileHint(cmd, args))
	}
}

// secondFileHint names the flag for a second file that was given as an argument.
func secondFileHint(cmd *cobra.Command, args []string) string {
	if len(args) != 2 {
		return ""
	}
	switch _, err := os.Stat(args[1]); {
	case err != nil:
	case cmd.Flags().Lookup("network") != nil:
		return "; give the network with --network"
	case cmd.Flags().Lookup("demands") != nil && !cmd.Flags().Lookup("demands").Hidden:
		return "; give a file of demands with --demands"
	}
	return ""
}
