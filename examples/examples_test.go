package examples_test

import (
	"fmt"
	"testing"

	"github.com/routeproof/routeproof/examples"
	"github.com/routeproof/routeproof/netfile"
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
		if len(report.Warnings) > 0 {
			t.Errorf("%s: %v", sample.Name, report.Warnings)
		}
		for _, d := range net.Demands() {
			if _, err := net.Resolve(d); err != nil {
				t.Error(err)
			}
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
