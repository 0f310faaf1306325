package expand_test

import (
	"context"
	"fmt"
	"log"

	"github.com/routeproof/routeproof/expand"
	"github.com/routeproof/routeproof/network"
)

// One link closes the ring, and protects both demands for less than two that double the present ones.
func ExampleSolve() {
	net, err := network.New(nil, []network.Link{
		{ID: "ab", From: "a", To: "b"},
		{ID: "bc", From: "b", To: "c"},
		{ID: "ab2", From: "a", To: "b", BuildCost: network.Some(40.0)},
		{ID: "bc2", From: "b", To: "c", BuildCost: network.Some(40.0)},
		{ID: "ca", From: "c", To: "a", BuildCost: network.Some(70.0)},
	})
	if err != nil {
		log.Fatal(err)
	}
	p, err := expand.Solve(context.Background(), net, []network.Demand{{From: "a", To: "b"}, {From: "b", To: "c"}}, expand.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Summary.Status, p.Summary.Built, p.Summary.BuildCost.Or(0))
	// Output: optimal [ca] 70
}
