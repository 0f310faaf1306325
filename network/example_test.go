package network_test

import (
	"fmt"
	"log"
	"time"

	"github.com/routeproof/routeproof/network"
)

// Links name their own nodes, so only nodes with something to say are listed.
func ExampleNew() {
	net, err := network.New(
		[]network.Node{{ID: "Paris", Lon: network.Some(2.35), Lat: network.Some(48.86)}},
		[]network.Link{
			{From: "Paris", To: "Lille", Cost: 300, Delay: network.FibreDelay(220), SRLGs: []string{"duct-7"}},
			{From: "Lille", To: "Brussels", Cost: 150, Delay: 600 * time.Microsecond},
		})
	if err != nil {
		log.Fatal(err)
	}
	for _, link := range net.Links() {
		fmt.Println(link.ID, link.From, link.To, link.Delay)
	}
	// Output:
	// e1 Paris Lille 1.1ms
	// e2 Lille Brussels 600µs
}

// A Builder reports a fault at the piece that causes it.
func ExampleBuilder() {
	var b network.Builder
	for _, link := range []network.Link{
		{ID: "north", From: "Paris", To: "Lille", Cost: 300},
		{ID: "coast", From: "Paris", To: "Lille", Cost: -1},
	} {
		if err := b.AddLink(link); err != nil {
			fmt.Println("skipped", link.ID)
		}
	}
	net, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(net.NumNodes(), "nodes,", net.NumLinks(), "link")
	// Output:
	// skipped coast
	// 2 nodes, 1 link
}

// Resolve checks a demand before any solver sees it.
func ExampleNetwork_Resolve() {
	net, err := network.New(nil, []network.Link{{From: "Paris", To: "Vienna"}})
	if err != nil {
		log.Fatal(err)
	}
	_, err = net.Resolve(network.Demand{From: "Paris", To: "Viena"})
	fmt.Println(err)
	// Output: no node named "Viena"; did you mean "Vienna"?
}

// No bound differs from a bound of 0.
func ExampleAtMost() {
	var free network.Demand
	tight := network.Demand{MaxDelay: network.AtMost(time.Duration(0))}
	fmt.Println(free.MaxDelay.IsSet(), tight.MaxDelay.IsSet())
	// Output: false true
}
