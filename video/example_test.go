package video_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/video"
)

func Example() {
	const ms = time.Millisecond
	net, err := network.New(nil, []network.Link{
		{From: "stadium", To: "north", Delay: 10 * ms, Loss: 1, Capacity: network.Some(3.0)},
		{From: "north", To: "studio", Delay: 10 * ms, Loss: 1},
		{From: "stadium", To: "south", Delay: 5 * ms, Loss: 2, Capacity: network.Some(2.0)},
		{From: "south", To: "studio", Delay: 15 * ms},
	})
	if err != nil {
		log.Fatal(err)
	}
	session := network.Demand{From: "stadium", To: "studio", Rate: 2, Deadline: network.Some(100 * ms)}
	p, err := video.Solve(context.Background(), net, []network.Demand{session}, video.Options{})
	if err != nil {
		log.Fatal(err)
	}
	r := p.Results[0]
	fmt.Printf("%s, distortion %.6f\n", r.Status, r.Cost)
	for i, stream := range r.Streams {
		fmt.Printf("%v loses %.2f%%, and %.2f%% come late\n", r.Paths[i].Nodes, stream.Loss, stream.Late)
	}
	// Output:
	// optimal, distortion 0.042260
	// [stadium north studio] loses 1.99%, and 0.05% come late
	// [stadium south studio] loses 2.00%, and 0.19% come late
}
