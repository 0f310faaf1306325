package backbone_test

import (
	"context"
	"fmt"
	"log"

	"github.com/routeproof/routeproof/backbone"
	"github.com/routeproof/routeproof/network"
)

// The cheapest links form a chain that needs two switches. One dearer link saves one of them.
func ExampleSolve() {
	net, err := network.New(
		[]network.Node{{ID: "a", Cost: 10}, {ID: "b", Cost: 10}, {ID: "c", Cost: 10}, {ID: "d", Cost: 10}},
		[]network.Link{
			{ID: "ab", From: "a", To: "b", Cost: 1},
			{ID: "bc", From: "b", To: "c", Cost: 1},
			{ID: "cd", From: "c", To: "d", Cost: 1},
			{ID: "bd", From: "b", To: "d", Cost: 4},
		})
	if err != nil {
		log.Fatal(err)
	}
	p, err := backbone.Solve(context.Background(), net, backbone.Options{})
	if err != nil {
		log.Fatal(err)
	}
	r := p.Results[0]
	fmt.Println(r.Status, r.Cost, r.Inner, r.Links)
	// Output: optimal 16 [b] [ab bc bd]
}
