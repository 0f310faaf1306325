package job

import (
	"sync"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A Compiled is a network with what requests on it share. It is safe for
// concurrent use, and gets faster as it is used, so keep it.
type Compiled struct {
	net       *network.Network
	router    func() *paths.Router
	inventory func() inventory
	checkers  sync.Pool
}

// Compile prepares a network for many requests.
func Compile(net *network.Network) *Compiled {
	c := lazily(net)
	c.router()
	return c
}

// lazily is Compile for one request, which pays only for the parts that it uses.
func lazily(net *network.Network) *Compiled {
	return &Compiled{
		net:       net,
		router:    sync.OnceValue(func() *paths.Router { return paths.NewRouter(net, paths.Options{}) }),
		inventory: sync.OnceValue(func() inventory { return inventoryOf(net) }),
	}
}

// Network returns the network that was compiled.
func (c *Compiled) Network() *network.Network { return c.net }

// checker returns one from the pool, or a new one.
func (c *Compiled) checker() *verify.Checker {
	if checker, ok := c.checkers.Get().(*verify.Checker); ok {
		return checker
	}
	return verify.NewChecker(c.net)
}

// check returns the first fault that the verifier finds in protected paths, whose proofs have been checked.
// Unlike verify.Plan, it costs what the paths touch, however large the network is.
func (c *Compiled) check(results []plan.Result) error {
	checker := c.checker()
	var faults []verify.Fault
	for i := range results {
		faults = append(faults, checker.Check(withoutProof(&results[i]))...)
	}
	faults = append(faults, checker.Finish()...)
	c.checkers.Put(checker)
	return verify.Report{Faults: faults}.Err()
}
