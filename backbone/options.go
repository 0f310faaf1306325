package backbone

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Options are the settings of a backbone. The zero value is the best default.
type Options struct {
	// Method is a name from Methods. The default is "auto".
	Method string
	// Shape is plan.ShapeTree, plan.ShapeDualHomed or plan.ShapeRing. The default
	// is the one that Method builds, and a tree for "auto".
	Shape string
	// MaxTotalDelay bounds the sum of the delays of all links in the backbone.
	MaxTotalDelay network.Optional[time.Duration]
	// Tradeoff is the k of "lag-2mst". The default is 4.
	Tradeoff int
	// TimeLimit is the time for a method. With one, "auto" goes on until it has
	// a proof or the time is up. Without, it does a fixed amount of work, so that
	// runs repeat, and every method is cut off in time to answer within 10 s.
	TimeLimit time.Duration
	// Threads set to 1 keeps the search and the bound of "auto" on one core.
	// Otherwise they take one each.
	Threads int
	// Seed varies the search of "auto".
	Seed uint64
	// Timings adds the solver's time to the result.
	Timings bool
}

const (
	defaultTradeoff = 4
	// defaultTimeLimit leaves room to read, check and write a large plan within 10 s.
	defaultTimeLimit = 8500 * time.Millisecond
)

// Check reports a setting that is out of range, an unknown method or shape, or
// a method that builds another shape.
func (o Options) Check() error {
	_, _, err := o.resolve()
	return err
}

// resolve returns the method, and the options as a plan records them.
func (o Options) resolve() (*method, Options, error) {
	m, err := findMethod(o.Method)
	if err != nil {
		return nil, o, err
	}
	o.Shape = cmp.Or(o.Shape, m.shape, plan.ShapeTree)
	shapes := []string{plan.ShapeTree, plan.ShapeDualHomed, plan.ShapeRing}
	switch {
	case !slices.Contains(shapes, o.Shape):
		hint := cmp.Or(spell.Hint(o.Shape, slices.Values(shapes)), "; use tree, dual-homed or ring")
		err = fmt.Errorf("no shape is named %q%s", o.Shape, hint)
	case !m.builds(o.Shape):
		err = fmt.Errorf("method %s builds the shape %s, not %s; use the method auto or %s", m.Name, m.shape, o.Shape, thesisMethodFor(o.Shape))
	case o.MaxTotalDelay.Or(0) < 0:
		err = errors.New("max_total_delay is negative; write 0 or more")
	default:
		err = cmp.Or(settings.CheckTradeoff(o.Tradeoff), settings.CheckRun(o.TimeLimit, o.Threads))
	}
	if budget, ok := o.MaxTotalDelay.Get(); ok {
		o.MaxTotalDelay = network.AtMost(min(budget, units.MaxDelay).Truncate(time.Microsecond))
	}
	return m, o, err
}

func (o *Options) record() plan.Options {
	saved := plan.Options{
		Method: o.Method, Tradeoff: o.Tradeoff, Seed: o.Seed,
		BackboneOptions: plan.BackboneOptions{Shape: o.Shape, MaxTotalDelay: o.MaxTotalDelay},
	}
	saved.TimeLimit = settings.SavedLimit(o.TimeLimit)
	return saved
}
