package broadcast

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Options are the settings of a broadcast. The zero value is the best default.
type Options struct {
	// Method is a name from Methods. The default is "auto".
	Method string
	// Objective is plan.ObjectiveEnergy (the default) or plan.ObjectiveLifetime.
	Objective string

	// Source names the node that has the message. The default is the first node.
	Source string
	// Targets names the nodes that must get it. The default is all.
	Targets []string
	// Range is the largest radius in metres. Without it there is no limit.
	Range network.Optional[float64]
	// A node that sends to radius r pays r^Alpha + Overhead. Alpha is 2 by default.
	Alpha, Overhead float64
	// Battery is the battery of each node that has none of its own. Without it,
	// such a node never runs out.
	Battery network.Optional[float64]

	// Loss, Speed or Margin adds a trial of the radii under those conditions.
	// They do not change the radii in the plan.
	//
	// Loss is the percentage of receptions that fail, each on its own.
	Loss float64
	// Speed is in metres a second. Each node moves in a random direction for the
	// time Age, 1 s by default, between the choice of the radii and the broadcast.
	Speed float64
	Age   time.Duration
	// Margin is added to each radius, in metres, as far as the range allows.
	Margin float64
	// Runs is the number of trials, 200 by default. For Simulate it is the number of
	// placements at each density, 5000 by default.
	Runs int

	// TimeLimit is for the whole run. Without it the search makes a fixed number of
	// moves and stops by 10 s at the latest; Simulate then has no limit.
	TimeLimit time.Duration
	// Threads is the most cores to use. The default is all. It changes no answer.
	Threads int
	// Seed sets the random choices.
	Seed uint64
	// Timings adds the solver's time to the result.
	Timings bool
}

const (
	defaultAlpha     = 2
	defaultTrials    = 200
	defaultAge       = time.Second
	defaultTimeLimit = 10 * time.Second

	// These limits keep every sum of energies finite.
	maxAlpha  = 10
	maxMetres = 1e15
	maxEnergy = 1e150
	maxRuns   = 10_000_000
)

// Check reports a setting that is out of range, or an unknown method or objective.
func (o Options) Check() error {
	switch limit := o.Range.Or(1); {
	case !(limit > 0 && limit <= maxMetres):
		return fmt.Errorf("the range is %v; give a distance in metres above 0 and at most %v", limit, maxMetres)
	case o.Alpha != 0 && !(o.Alpha >= 1 && o.Alpha <= maxAlpha):
		return fmt.Errorf("alpha is %v; give an exponent from 1 to %d, such as 2 or 4", o.Alpha, maxAlpha)
	case o.Objective != "" && o.Objective != plan.ObjectiveEnergy && o.Objective != plan.ObjectiveLifetime:
		return fmt.Errorf("the objective is %q; use %s or %s", o.Objective, plan.ObjectiveEnergy, plan.ObjectiveLifetime)
	case o.Age < 0 || o.TimeLimit < 0:
		return errors.New("a time is negative; give one such as 2s")
	}
	m, err := findMethod(o.Method)
	if err == nil && o.Objective == plan.ObjectiveLifetime && m.run != nil {
		err = fmt.Errorf("%s ignores batteries; use the method auto for the objective %s", m.Name, plan.ObjectiveLifetime)
	}
	return cmp.Or(err,
		upTo("the overhead", o.Overhead, maxEnergy), upTo("the battery", o.Battery.Or(0), maxEnergy),
		upTo("the loss in percent", o.Loss, 100), upTo("the speed", o.Speed, 1e6), upTo("the margin", o.Margin, maxMetres),
		upTo("the number of runs", float64(o.Runs), maxRuns), upTo("the number of threads", float64(o.Threads), math.MaxInt32))
}

func upTo(what string, value, most float64) error {
	if value >= 0 && value <= most {
		return nil
	}
	return fmt.Errorf("%s is %v; give a number from 0 to %v", what, value, most)
}

func (o *Options) model() energyModel { return energyModel{cmp.Or(o.Alpha, defaultAlpha), o.Overhead} }

func (o *Options) threads() int {
	return parallel.Threads(o.Threads, runtime.GOMAXPROCS(0))
}

func (o *Options) conditions() conditions {
	return conditions{loss: o.Loss / 100, shift: o.Speed * cmp.Or(o.Age, defaultAge).Seconds(), margin: o.Margin}
}

// record returns the settings as a plan stores them.
func (o *Options) record() plan.Options {
	saved := plan.Options{Method: o.Method, Objective: o.Objective, Seed: o.Seed, BroadcastOptions: plan.BroadcastOptions{
		Source: o.Source, Targets: o.Targets, Range: o.Range, Alpha: o.model().alpha, Overhead: o.Overhead,
		Battery: o.Battery, Loss: o.Loss, Speed: o.Speed, Margin: o.Margin, Runs: o.Runs,
	}}
	if o.Speed > 0 {
		saved.Age = network.Some(cmp.Or(o.Age, defaultAge))
	}
	saved.TimeLimit = settings.SavedLimit(o.TimeLimit)
	return saved
}

// findEnds returns the numbers of the source and of the targets, and puts their
// exact names in the options.
func (o *Options) findEnds(net *network.Network) (source int32, targets []int32, err error) {
	if o.Source != "" {
		i, err := net.FindNode(o.Source)
		if err != nil {
			return 0, nil, fmt.Errorf("source: %w", err)
		}
		source = int32(i)
	}
	var names []string
	seen := map[int]bool{}
	for _, name := range o.Targets {
		i, err := net.FindNode(name)
		if err != nil {
			return 0, nil, fmt.Errorf("targets: %w", err)
		}
		if !seen[i] {
			seen[i], targets, names = true, append(targets, int32(i)), append(names, net.NodeID(i))
		}
	}
	o.Source, o.Targets = net.NodeID(int(source)), names
	return source, targets, nil
}
