package video

import (
	"cmp"
	"fmt"
	"time"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/plan"
)

// Options are the settings of a run. The zero value is the best default.
type Options struct {
	// Method is a name from Methods. The default is "auto".
	Method string
	// Objective is plan.ObjectiveSum (the default) or plan.ObjectiveMax.
	Objective string
	// Epsilon is the error that the thesis's methods allow each path search. The default is 0.1.
	Epsilon float64
	// TimeLimit is for the whole run. The default is 10 s, and each session's search
	// then stops after a fixed amount of work, so that runs repeat.
	TimeLimit time.Duration
	// Threads is how many sessions are solved at once. The default is all cores.
	Threads int
	// Timings adds the solver's time to each result.
	Timings bool
}

const (
	defaultEpsilon   = 0.1
	defaultTimeLimit = 10 * time.Second
)

// Check reports a setting that is out of range, or an unknown method or objective.
func (o Options) Check() error {
	if _, err := findMethod(o.Method); err != nil {
		return err
	}
	if o.Objective != "" && o.Objective != plan.ObjectiveSum && o.Objective != plan.ObjectiveMax {
		return fmt.Errorf("%q is not an objective for video; use sum or max", o.Objective)
	}
	return cmp.Or(settings.CheckEpsilon(o.Epsilon), settings.CheckRun(o.TimeLimit, o.Threads))
}

func (o *Options) record() plan.Options {
	saved := plan.Options{Method: o.Method, Objective: cmp.Or(o.Objective, plan.ObjectiveSum), Epsilon: o.Epsilon}
	saved.TimeLimit = settings.SavedLimit(o.TimeLimit)
	return saved
}

// An objective says how the distortions of the two streams count.
type objective struct{ larger bool }

func (o *Options) objective() objective { return objective{o.Objective == plan.ObjectiveMax} }

func (o objective) of(a, b float64) float64 {
	if o.larger {
		return max(a, b)
	}
	return a + b
}
