// Package cli is the routeproof program. A command turns its arguments into a
// job.Request, and the answer into output. It checks and solves nothing itself.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"

	"github.com/fatih/color"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/job"
)

// An app is one run of the program. Only one command runs, so the flags that
// commands share are bound to these fields.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	quiet          bool
	// abruptly makes Ctrl-C end the process at once, until the function that it
	// returns is called. It is for steps that have no answer to save, such as reading.
	abruptly func() (stop func() bool)
	// reloads says that the command has its own use for SIGHUP.
	reloads atomic.Bool

	input   inputFlags
	demand  demandFlags
	options job.Options
	idle    job.Options // set by the flags that the command only accepts
	output  outputFlags

	heard heard
	bar   *progress // of the job's step, if it has one
	// resultsShow says that results stream to the terminal, and so show the progress themselves.
	resultsShow bool
}

// Main runs the program with the process's arguments and returns its exit code.
func Main() int {
	raiseHeapFloor()

	a := &app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	cmd, err := a.rootCommand().ExecuteContextC(a.heedSignals())
	return a.exitCode(cmd, err)
}

// Command returns the tree of commands, for generating their reference.
func Command() *cobra.Command {
	return (&app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}).rootCommand()
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "routeproof",
		Short: "Find the cheapest disjoint paths that each meet a delay bound",
		Long: `routeproof finds the cheapest disjoint paths that each meet a delay bound, or
shows why there are none. Every answer has a status and a lower bound, and is
verified before it is shown.`,
		Example: `  routeproof example europe
  routeproof paths europe
  routeproof paths europe Paris Warsaw --disjoint node,srlg --max-delay 14ms`,
		Version:           version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		DisableAutoGenTag: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			limitThreads(max(a.options.Threads, a.idle.Threads))
			return a.output.check(cmd)
		},
		PersistentPostRunE: func(*cobra.Command, []string) error { return a.heard.check() },
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(flagError)
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "show no progress or notes")
	cobra.EnableCommandSorting = false
	var commands []*cobra.Command
	for _, spec := range job.Kinds() {
		commands = append(commands, a.jobCommand(spec))
	}
	commands = append(commands, a.showCommand(), a.mergeCommand(), a.infoCommand(), a.convertCommand(), a.exampleCommand(), a.methodsCommand(), a.serveCommand())
	for _, cmd := range commands {
		if cmd.Name() != "serve" { // Each request brings its own options.
			a.acceptSharedFlags(cmd)
		}
		cmd.Flags().SortFlags = false
		root.AddCommand(cmd)
	}
	groupCommands(root)
	return root
}

// notef tells the user something that is not a result, unless --quiet is set.
func (a *app) notef(format string, args ...any) {
	if !a.quiet {
		a.bar.clear()
		fmt.Fprintln(a.stderr, words.Printable(fmt.Sprintf(format, args...)))
	}
}

// The exit codes.
const (
	exitOK          = 0
	exitFault       = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// A faultError ends the program with exitFault. Every other error is bad usage or input.
type faultError struct{ error }

// faultf reports that a plan has a fault, or falls short of --strict or --fail-on-warning.
func faultf(format string, args ...any) error { return faultError{fmt.Errorf(format, args...)} }

// A usageError is a mistake in the command line. It comes with a pointer to the help.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// exitCode reports err, if there is one, and classifies it.
func (a *app) exitCode(cmd *cobra.Command, err error) int {
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(a.stderr, "routeproof: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(a.stderr, "routeproof:", printableLines(err.Error()))
	if errors.As(err, new(faultError)) {
		return exitFault
	}
	if errors.As(err, new(usageError)) || !cmd.HasParent() {
		fmt.Fprintf(a.stderr, "See '%s --help'.\n", cmd.CommandPath())
	}
	return exitBadInput
}

// printableLines is printable for text whose line breaks are meant.
func printableLines(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i := range lines {
		lines[i] = words.Printable(lines[i])
	}
	return strings.Join(lines, "\n")
}

// isTerminal reports whether w is a terminal that understands escape codes.
func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// newPage returns a page that writes to w, which leads to destination.
func newPage(w, destination io.Writer) *render.Page {
	return render.NewPage(w, !color.NoColor && isTerminal(destination))
}
