package catalog

import (
	"sync"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A Version is a network at one moment, with what requests on it share. It never changes.
type Version struct {
	Net *network.Network
	// Router has the default options. Its With gives one with others.
	Router *paths.Router

	checkers sync.Pool
}

// Compile prepares a network for requests.
func Compile(net *network.Network) *Version {
	return &Version{Net: net, Router: paths.NewRouter(net, paths.Options{})}
}

// Check returns the first fault that the verifier finds in results of the Router.
// Unlike verify.Plan, it costs what the paths touch, however large the network is.
func (v *Version) Check(results []plan.Result) error {
	checker, ok := v.checkers.Get().(*verify.Checker)
	if !ok {
		checker = verify.NewChecker(v.Net)
	}
	var faults []verify.Fault
	for i := range results {
		faults = append(faults, checker.Check(&results[i])...)
	}
	faults = append(faults, checker.Finish()...)
	v.checkers.Put(checker)
	return verify.Report{Faults: faults}.Err()
}
