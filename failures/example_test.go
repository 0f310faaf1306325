package failures_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A circuit survives the loss of either link, but not of the duct that holds both.
func ExampleReplay() {
	net, err := network.New(nil, []network.Link{
		{ID: "north", From: "Paris", To: "Lille", Delay: time.Millisecond, SRLGs: []string{"duct-7"}},
		{ID: "coast", From: "Paris", To: "Lille", Delay: 2 * time.Millisecond, SRLGs: []string{"duct-7"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	// A plan usually comes from a solver, from plan.Read or from verify.Deployed.
	p := plan.New(plan.KindPaths, net, plan.Options{}, []plan.Result{{
		ID: "bank", From: "Paris", To: "Lille", Status: plan.Feasible,
		Paths: []plan.Path{
			{Links: []string{"north"}, Delay: time.Millisecond},
			{Links: []string{"coast"}, Delay: 2 * time.Millisecond},
		},
	}})

	report, err := failures.Replay(context.Background(), p, failures.Options{Links: true, SRLGs: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, outcome := range report.Outcomes {
		fmt.Printf("%s: %d down, %d switched, %d unprotected\n", outcome.Name, len(outcome.Down), len(outcome.Switched), len(outcome.Unprotected))
	}
	// Output:
	// duct-7: 1 down, 0 switched, 0 unprotected
	// north: 0 down, 1 switched, 0 unprotected
	// coast: 0 down, 0 switched, 1 unprotected
}
