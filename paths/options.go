package paths

import (
	"cmp"
	"fmt"
	"time"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/plan"
)

// Options are the settings of a Router. The zero value is the best default.
type Options struct {
	// Method is a name from Methods. The default is "auto", the exact engine.
	Method string
	// Tradeoff and Epsilon are the thesis's k and ε. The defaults are 4 and 0.1.
	Tradeoff int
	Epsilon  float64
	// TimeLimit is the time for each demand. The default is 10 s.
	TimeLimit time.Duration
	// Threads is how many demands are solved at once. The default is all cores.
	// In RouteEach, AllPairs and Solve, a hard demand also uses the threads that have none left.
	Threads int
	// Explain works out the nearest request that succeeds when a demand does not.
	Explain bool
	// Prove gives each result that makes a claim a Proof, or says in Unproven why it has none.
	// It changes no answer, and has a time limit of its own, as long as the demand's.
	Prove bool
	// Alternatives is how many of the next best answers each result gets, up to 1000. They have a
	// time limit of their own, as long as the demand's. Only the exact engine finds them, and Frontier has none.
	Alternatives int
	// Timings adds the solver's time to each result.
	Timings bool
	// Shard limits RouteEach, AllPairs and Solve to one of Count runs of
	// consecutive demands. The zero Shard is all of them.
	Shard plan.Shard
}

const (
	defaultPaths     = 2
	defaultTradeoff  = 4
	defaultEpsilon   = 0.1
	defaultTimeLimit = 10 * time.Second
)

// Check reports a setting that is out of range, or an unknown method.
func (o Options) Check() error {
	if o.Shard != (plan.Shard{}) && (o.Shard.Index < 0 || o.Shard.Index >= o.Shard.Count) {
		return fmt.Errorf("there is no shard %d of %d; shards count from 0", o.Shard.Index, o.Shard.Count)
	}
	m, err := findMethod(o.Method)
	switch {
	case o.Alternatives < 0 || o.Alternatives > maxAlternatives:
		return fmt.Errorf("alternatives is %d; ask for 1 to %d", o.Alternatives, maxAlternatives)
	case o.Alternatives > 0 && err == nil && m.solve != nil:
		return fmt.Errorf("method %s cannot find alternatives; use auto", m.Name)
	}
	return cmp.Or(settings.CheckTradeoff(o.Tradeoff), settings.CheckEpsilon(o.Epsilon), settings.CheckRun(o.TimeLimit, o.Threads), err)
}

// Record returns the settings as a plan stores them.
func (o Options) Record() plan.Options {
	saved := plan.Options{Method: o.Method, Tradeoff: o.Tradeoff, Epsilon: o.Epsilon, Explain: o.Explain, Prove: o.Prove, Alternatives: o.Alternatives}
	saved.TimeLimit = settings.SavedLimit(o.TimeLimit)
	if o.Shard.Count > 0 {
		saved.Shard = &o.Shard
	}
	return saved
}
