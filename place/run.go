package place

import (
	"cmp"
	"math/big"
	"runtime"
	"time"

	"github.com/routeproof/routeproof/internal/base/parallel"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A run is one method at work on one problem.
type run struct {
	*pricer
	Options
	deadline  time.Time
	admission time.Duration // what admit took

	active []*demand           // those among whose routes the method chooses
	pieces map[*demand][]piece // of every demand that is placed
	// excluded is the size of the demands that have an obstacle.
	excluded int64
	// bound is proven of the objective, and rejectedBound of the size left out. Both are in units.
	bound, rejectedBound *big.Rat

	// These are set by the thesis's methods only.
	chosen    string
	guarantee network.Optional[float64]
	failure   *plan.Reason
}

func newRun(net *network.Network, demands []network.Demand, m *method, o Options) (*run, error) {
	deadline := time.Now().Add(cmp.Or(o.TimeLimit, defaultTimeLimit))
	if m.Name != autoName && !m.splits {
		o.Split = 0
	}
	p, err := newProblem(net, demands, o.Split, m.Name != autoName)
	if err != nil {
		return nil, err
	}
	threads := parallel.Threads(o.Threads, runtime.NumCPU())
	return &run{pricer: newPricer(p, threads), Options: o, deadline: deadline, pieces: map[*demand][]piece{}, bound: whole(0), rejectedBound: whole(0)}, nil
}
