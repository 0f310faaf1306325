package examples_test

import (
	"fmt"
	"testing"

	"github.com/routeproof/routeproof/examples"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

func TestEverySampleReadsCleanly(t *testing.T) {
	for _, sample := range examples.List() {
		if sample.Description == "" {
			t.Errorf("%s has no description in its README.md", sample.Name)
		}
		net, report, err := netfile.ReadWith(sample.Name, netfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if untidy := map[string]int{"fibre": 1}; len(report.Warnings) != untidy[sample.Name] {
			t.Errorf("%s: %v", sample.Name, report.Warnings)
		}
		for _, d := range net.Demands() {
			if _, err := net.Resolve(d); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestOneDemandOfEuropeHasNoRoute(t *testing.T) {
	net, err := netfile.Read("europe")
	if err != nil {
		t.Fatal(err)
	}
	p, err := paths.Solve(t.Context(), net, net.Demands(), paths.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range p.Results {
		if (r.Status == plan.Optimal) == (r.ID == "media-3") {
			t.Errorf("%s is %s", r.ID, r.Status)
		}
	}
}

func ExampleList() {
	for _, sample := range examples.List() {
		if sample.Name == "europe" {
			fmt.Println(sample.Description)
		}
	}
	// Output: A carrier's network of 42 cities with prices, ducts and an order book.
}
