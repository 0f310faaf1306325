package broadcast_test

import (
	"context"
	"fmt"
	"log"

	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/network"
)

func ExampleSolve() {
	radio := func(id string, x, y float64) network.Node {
		return network.Node{ID: id, X: network.Some(x), Y: network.Some(y)}
	}
	net, err := network.New([]network.Node{
		radio("gateway", 0, 0), radio("barn", 60, 80), radio("well", -90, 0), radio("gate", 180, 130),
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	p, err := broadcast.Solve(context.Background(), net, broadcast.Options{Source: "gateway", Range: network.AtMost(250.0)})
	if err != nil {
		log.Fatal(err)
	}
	result := p.Results[0]
	for _, t := range result.Transmissions {
		fmt.Printf("%s sends to %.0f m and feeds %v\n", t.Node, t.Radius, t.Feeds)
	}
	fmt.Println(result.Status, result.Cost)
	// Output:
	// gateway sends to 100 m and feeds [well barn]
	// barn sends to 130 m and feeds [gate]
	// optimal 26900
}

func ExampleSimulate() {
	p, err := broadcast.Simulate(context.Background(), broadcast.Experiment{
		Options: broadcast.Options{Runs: 50}, Densities: []float64{14}, Methods: []string{"bip", "dnft"},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range p.Results {
		fmt.Printf("%s spends %.0f%% of a flood\n", r.Method, r.EER.Or(0))
	}
	// Output:
	// bip spends 10% of a flood
	// dnft spends 15% of a flood
}
