package place

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/plan"
)

// Options are the settings of a placement. The zero value is the best default.
type Options struct {
	// Method is a name from Methods. The default is "auto".
	Method string
	// Objective is plan.ObjectiveCost (the default), plan.ObjectiveUtilisation or plan.ObjectiveRejected.
	Objective string
	// Split is the most paths over which an unprotected demand may be spread. The default is 1.
	Split int
	// TimeLimit is the time for the whole run, and the search uses it unless it
	// proves its answer. Without one, the search does a fixed amount of work, so
	// that runs repeat, and is cut off after 10 s.
	TimeLimit time.Duration
	// Threads is how many cores are used. The default is all.
	Threads int
	// Seed starts the random choices.
	Seed uint64
	// Progress, if not nil, is called on the caller's goroutine as the search advances.
	Progress func(Progress)
}

// Progress is the state of a search that is under way.
type Progress struct {
	// Objective is what is being lowered now, which may be a step towards the one asked for.
	Objective string
	// Value is that of the best placement so far.
	Value, LowerBound float64
}

const (
	defaultTimeLimit = 10 * time.Second
	maxSplit         = 64
)

// Check reports a setting that is out of range, or an unknown method or objective.
func (o Options) Check() error {
	objectives := []string{plan.ObjectiveCost, plan.ObjectiveUtilisation, plan.ObjectiveRejected}
	switch {
	case !slices.Contains(objectives, o.objective()):
		return fmt.Errorf("the objectives of a placement are cost, utilisation and rejected, not %q%s",
			o.Objective, spell.Hint(o.Objective, slices.Values(objectives)))
	case o.Split < 0 || o.Split > maxSplit:
		return fmt.Errorf("split is %d; give 1 to %d", o.Split, maxSplit)
	}
	_, err := findMethod(o.Method)
	return cmp.Or(settings.CheckRun(o.TimeLimit, o.Threads), err)
}

func (o Options) objective() string {
	if o.Objective == "utilization" {
		return plan.ObjectiveUtilisation
	}
	return cmp.Or(o.Objective, plan.ObjectiveCost)
}

// record returns the settings as a plan stores them.
func (o Options) record() plan.Options {
	saved := plan.Options{Method: o.Method, Objective: o.objective(), Seed: o.Seed}
	saved.Split = o.Split
	saved.TimeLimit = settings.SavedLimit(o.TimeLimit)
	return saved
}
