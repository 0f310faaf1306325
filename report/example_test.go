package report_test

import (
	"context"
	"log"
	"os"
	"time"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/report"
)

// With report.HTML or report.SVG in place of report.CSV, the same call draws the map.
func ExampleWrite() {
	net, err := network.New(nil, []network.Link{
		{ID: "north", From: "Paris", To: "Lille", Cost: 4, Delay: time.Millisecond},
		{ID: "coast", From: "Paris", To: "Lille", Cost: 7, Delay: 2 * time.Millisecond},
	})
	if err != nil {
		log.Fatal(err)
	}
	orders := []network.Demand{{ID: "bank", From: "Paris", To: "Lille", Paths: 1}}
	p, err := job.Run(context.Background(), job.Request{Kind: job.Paths, Network: net, Demands: orders})
	if err != nil {
		log.Fatal(err)
	}
	if err := report.Write(os.Stdout, p, report.CSV); err != nil {
		log.Fatal(err)
	}
	// Output:
	// id,from,to,status,cost,lower_bound,reason,path1_nodes,path1_links,path1_cost,path1_delay
	// bank,Paris,Lille,optimal,4,4,,Paris;Lille,north,4,1
}
