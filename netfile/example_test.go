package netfile_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/routeproof/routeproof/netfile"
)

func ExampleRead() {
	net, err := netfile.Read("../examples/europe")
	if err != nil {
		log.Fatal(err)
	}
	link := net.Link(0)
	fmt.Println(link.From, link.To, link.Delay)
	// Output: Dublin Manchester 1.81ms
}

func ExampleDecode() {
	const export = "A end;Z end;Latency (us);Fee\nParis;Lyon;2300;12,5\n"
	net, report, err := netfile.Decode(strings.NewReader(export), netfile.Options{CostField: "Fee"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Delays are from %q.\n", report.Delay.Field)
	if err := netfile.Encode(os.Stdout, net, "csv"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Delays are from "Latency (us)".
	// id,from,to,cost,delay
	// e1,Paris,Lyon,12.5,2.3
}
