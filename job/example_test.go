package job_test

import (
	"context"
	"fmt"
	"log"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

func ExampleRun() {
	net, err := network.New(nil, []network.Link{
		{From: "Paris", To: "Berlin", Cost: 9},
		{From: "Paris", To: "Brussels", Cost: 3},
		{From: "Brussels", To: "Berlin", Cost: 7},
	})
	if err != nil {
		log.Fatal(err)
	}
	orders := []network.Demand{{From: "Paris", To: "Berlin", Disjoint: network.SRLGDisjoint}}
	plan, err := job.Run(context.Background(), job.Request{Kind: job.Paths, Network: net, Demands: orders})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Results[0].Status, plan.Results[0].Cost)
	for _, w := range plan.Warnings {
		fmt.Println(w.Level, w.Code)
	}
	// Output:
	// optimal 19
	// warning no_risk_groups
}
