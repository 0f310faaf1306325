package cli

import (
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/plan"
)

// heard is what a run has said of its warnings.
type heard struct {
	failOnWarning bool
	warnings      int            // not counting notices
	notices       []plan.Warning // those that went to standard error
}

func (a *app) addWarningFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.heard.failOnWarning, "fail-on-warning", false, "exit with 1 after a warning, but not a notice; the output is still written")
}

// warnText shows a warning on standard error, and counts it.
func (a *app) warnText(text string) {
	a.heard.warnings++
	a.notef("Warning: %s", text)
}

// tell shows a job's warning or notice as it arises.
func (a *app) tell(w plan.Warning) {
	if w.Level == plan.LevelWarning {
		a.warnText(w.String())
		return
	}
	a.heard.notices = append(a.heard.notices, w)
	a.notef("%s", w)
}

// retell shows the warnings of a saved plan. Its notices wait for its text.
func (a *app) retell(warnings []plan.Warning) {
	for _, w := range warnings {
		if w.Level == plan.LevelWarning {
			a.tell(w)
		}
	}
}

// unheard returns the warnings for the text on standard output: all, or if
// standard error goes to the same place, those that it has not shown.
func (a *app) unheard(warnings []plan.Warning) []plan.Warning {
	if len(warnings) == 0 || a.quiet || !samePlace(a.stdout, a.stderr) {
		return warnings
	}
	return slices.DeleteFunc(slices.Clone(warnings), func(w plan.Warning) bool {
		return w.Level == plan.LevelWarning || slices.Contains(a.heard.notices, w)
	})
}

func samePlace(a, b io.Writer) bool {
	fileA, _ := a.(*os.File)
	fileB, _ := b.(*os.File)
	infoA, errA := fileA.Stat()
	infoB, errB := fileB.Stat()
	return a == b || (errA == nil && errB == nil && os.SameFile(infoA, infoB))
}

// count takes in warnings that have been shown in another way.
func (h *heard) count(warnings []plan.Warning) {
	for _, w := range warnings {
		if w.Level == plan.LevelWarning {
			h.warnings++
		}
	}
}

// check ends a command that has otherwise succeeded.
func (h *heard) check() error {
	if h.failOnWarning && h.warnings > 0 {
		return faultf("--fail-on-warning: %s", words.Count(h.warnings, "warning"))
	}
	return nil
}
