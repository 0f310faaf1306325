package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/plan"
)

// methodAll is the value of --method that compares every method.
const methodAll = "all"

// solverFlags are the settings that all solvers share. A value that was not
// given is zero, which every solver's options read as the default.
type solverFlags struct {
	method    string
	tradeoff  int
	epsilon   float64
	timeLimit time.Duration
	threads   int
	seed      uint64
	explain   bool
	timings   bool
	strict    bool
}

// addSolverFlags gives cmd the shared settings. Those named as idle have nothing
// to act on in this command: they are accepted, and left out of its help.
func (a *app) addSolverFlags(cmd *cobra.Command, methods func() []plan.Method, idle ...string) {
	cmd.Flags().Var(&methodValue{&a.solver, methods}, "method", "a `name` from 'routeproof methods', or all to compare them (default auto)")
	a.solver.bind(cmd.Flags())
	hide(cmd, idle...)
	_ = cmd.RegisterFlagCompletionFunc("method", func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return methodNames(methods()), cobra.ShellCompDirectiveNoFileComp
	})
}

func (s *solverFlags) bind(flags *pflag.FlagSet) {
	flags.Var(parsed(&s.tradeoff, parsePositive), "tradeoff", "the thesis's k: a larger `N` allows more cost for less delay (default 4)")
	flags.Var(parsed(&s.epsilon, parseEpsilon), "epsilon", "the error `E` that an approximation scheme may make (default 0.1)")
	flags.Var(parsed(&s.timeLimit, parseTimeLimit), "time-limit", "return the best answer so far after this `time`, such as 2s (default 10s)")
	flags.Var(parsed(&s.threads, parsePositive), "threads", "use at most `N` cores (default all)")
	flags.Uint64Var(&s.seed, "seed", 0, "seed `N` for random choices")
	flags.BoolVar(&s.explain, "explain", false, "work out the nearest request that succeeds")
	flags.BoolVar(&s.timings, "timings", false, "add the solver's time to each result")
	flags.BoolVar(&s.strict, "strict", false, strictUsage)
}

const strictUsage = "exit with 1 unless every demand is met"

// acceptSharedFlags lets a script give one set of flags to every command. A flag with nothing
// to act on is hidden and has no effect. One that would promise too much is refused.
func (a *app) acceptSharedFlags(cmd *cobra.Command) {
	shared := pflag.NewFlagSet("", pflag.ContinueOnError)
	a.solver.bind(shared)
	shared.Var(parsed(new(int), parsePositive), "split", "")
	for _, name := range []string{"shard", "export-mip"} {
		shared.Var(&textValue{set: func(string) error { return errors.New("only 'routeproof paths' can do this") }}, name, "")
	}
	shared.VisitAll(func(f *pflag.Flag) { f.Hidden = true })
	cmd.Flags().AddFlagSet(shared)
}

// limitThreads applies --threads to the whole process, so that reading, verifying and
// writing keep to it too.
func (s *solverFlags) limitThreads() {
	if s.threads > 0 && s.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(s.threads)
	}
}

// A methodValue is --method. It accepts the names of one solver's methods.
type methodValue struct {
	flags   *solverFlags
	methods func() []plan.Method
}

func (v *methodValue) String() string { return v.flags.method }
func (v *methodValue) Type() string   { return "name" }

func (v *methodValue) Set(name string) error {
	names := methodNames(v.methods())
	if !slices.Contains(names, name) {
		return fmt.Errorf("this command has no method named %q%s", name, spell.HintOrList(name, names))
	}
	v.flags.method = name
	return nil
}

func methodNames(methods []plan.Method) []string {
	var names []string
	for _, m := range methods {
		names = append(names, m.Name)
	}
	return append(names, methodAll)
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
	case cmd.Flags().Lookup("demands") != nil && cmd.Name() != "frontier":
		return "; give a file of demands with --demands"
	}
	return ""
}
