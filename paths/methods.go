package paths

import (
	"context"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/internal/graph"
	"github.com/routeproof/routeproof/internal/spell"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A method is one row of the table of methods.
type method struct {
	plan.Method
	// solve answers a resolved demand whose Paths may still be 0. The options have
	// their defaults filled in, and ctx ends at the time limit. An error makes the
	// demand invalid. It is nil for the exact engine, which the router runs itself.
	solve func(ctx context.Context, g *graph.Graph, d *network.Demand, o *Options) (plan.Result, error)
}

var methods = []method{
	{Method: plan.Method{Name: "auto", Problem: "k disjoint paths under every constraint", Guarantee: "optimal, or a lower bound at the time limit"}},
}

// Methods lists the values of Options.Method.
func Methods() []plan.Method {
	list := make([]plan.Method, len(methods))
	for i := range methods {
		list[i] = methods[i].Method
		list[i].Command = "paths"
	}
	return list
}

func findMethod(name string) (*method, error) {
	var names []string
	for i := range methods {
		if methods[i].Name == name || name == "" {
			return &methods[i], nil
		}
		names = append(names, methods[i].Name)
	}
	return nil, fmt.Errorf("no method for paths is named %q%s", name, spell.Hint(name, slices.Values(names)))
}
