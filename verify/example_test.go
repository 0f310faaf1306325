package verify_test

import (
	"fmt"
	"log"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// Two circuits that look diverse leave Paris through one duct.
func ExampleDeployed() {
	net, err := network.New(nil, []network.Link{
		{ID: "north", From: "Paris", To: "Lille", SRLGs: []string{"duct-7"}},
		{ID: "coast", From: "Paris", To: "Lille", SRLGs: []string{"duct-7"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	_, report := verify.Deployed(net, []plan.Result{{
		ID: "bank", From: "Paris", To: "Lille",
		Demand: network.Demand{Paths: 2, Disjoint: network.SRLGDisjoint},
		Paths:  []plan.Path{{Links: []string{"north"}}, {Links: []string{"coast"}}},
	}})
	for _, fault := range report.Faults {
		fmt.Println(fault)
	}
	// Output: bank: paths 1 and 2 share risk group "duct-7"
}
