package paths_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// threeWays has a fast, a middling and a cheap way from Paris to Berlin.
func threeWays() *network.Network {
	const ms = time.Millisecond
	net, err := network.New(nil, []network.Link{
		{From: "Paris", To: "Berlin", Cost: 90, Delay: 5 * ms},
		{From: "Paris", To: "Frankfurt", Cost: 20, Delay: 3 * ms},
		{From: "Frankfurt", To: "Berlin", Cost: 30, Delay: 3 * ms},
		{From: "Paris", To: "Munich", Cost: 10, Delay: 5 * ms},
		{From: "Munich", To: "Berlin", Cost: 10, Delay: 4 * ms},
	})
	if err != nil {
		log.Fatal(err)
	}
	return net
}

// The cheapest two paths that share no node and each take at most 8 ms.
func Example() {
	router := paths.NewRouter(threeWays(), paths.Options{})
	result, err := router.Route(context.Background(), network.Demand{
		From: "Paris", To: "Berlin",
		Disjoint: network.NodeDisjoint,
		MaxDelay: network.AtMost(8 * time.Millisecond),
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost)
	for _, path := range result.Paths {
		fmt.Println(path.Nodes, path.Delay)
	}
	// Output:
	// optimal 140
	// [Paris Berlin] 5ms
	// [Paris Frankfurt Berlin] 6ms
}

// "No route" is an answer. With Explain it holds the least bound that works.
func ExampleRouter_Route_infeasible() {
	router := paths.NewRouter(threeWays(), paths.Options{Explain: true})
	result, err := router.Route(context.Background(), network.Demand{
		From: "Paris", To: "Berlin", MaxDelay: network.AtMost(5 * time.Millisecond),
	})
	if err != nil {
		log.Fatal(err)
	}
	least, _ := result.Reason.LeastMaxDelay.Get()
	fmt.Println(result.Status, result.Reason.Code, least)
	// Output: infeasible delay 6ms
}

// Demands are solved on all cores and arrive in order. A bad one does not stop the others.
func ExampleRouter_RouteEach() {
	demands := []network.Demand{
		{ID: "bank", From: "Paris", To: "Berlin"},
		{ID: "shop", From: "Paris", To: "Rome"},
		{ID: "lab", From: "Munich", To: "Frankfurt", Paths: 3},
	}
	err := paths.NewRouter(threeWays(), paths.Options{}).RouteEach(context.Background(), demands, func(r *plan.Result) error {
		fmt.Println(r.ID, r.Status)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// bank optimal
	// shop invalid
	// lab infeasible
}

// The frontier prices delay: each step is a bound at which the cost falls.
func ExampleRouter_Frontier() {
	steps, err := paths.NewRouter(threeWays(), paths.Options{}).Frontier(context.Background(), network.Demand{From: "Paris", To: "Berlin"})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range steps {
		bound, _ := step.MaxDelay.Get()
		fmt.Println(bound, step.Cost)
	}
	// Output:
	// 6ms 140
	// 9ms 70
}
