package place_test

import (
	"context"
	"fmt"
	"log"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
)

// The cheap link has room for the largest demand, or for both others.
func ExampleSolve() {
	net, err := network.New(nil, []network.Link{
		{ID: "cheap", From: "a", To: "b", Cost: 1, Capacity: network.Some(10.0)},
		{ID: "dear", From: "a", To: "b", Cost: 3, Capacity: network.Some(10.0)},
	})
	if err != nil {
		log.Fatal(err)
	}
	demands := []network.Demand{{From: "a", To: "b", Bandwidth: 7}, {From: "a", To: "b", Bandwidth: 5}, {From: "a", To: "b", Bandwidth: 4}}
	p, err := place.Solve(context.Background(), net, demands, place.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range p.Results {
		fmt.Println(r.Demand.Bandwidth, r.Paths[0].Links)
	}
	fmt.Println(p.Summary.Status, p.Summary.Value.Or(0))
	// Output:
	// 7 [dear]
	// 5 [cheap]
	// 4 [cheap]
	// optimal 30
}
