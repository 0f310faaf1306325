package pce

import (
	"log/slog"
	"math/rand/v2"
	"net/netip"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
)

// BenchmarkRoundTrip asks for one path, or one node-diverse pair, at a time
// between random cities of the sample network, each within 20 ms.
func BenchmarkRoundTrip(b *testing.B) {
	europe, err := netfile.Read("../../../../examples/europe")
	if err != nil {
		b.Fatal(err)
	}
	for size, name := range []string{"path", "pair"} {
		b.Run(name, func(b *testing.B) {
			r := newRig(b, fan(), Config{})
			r.config.Log = slog.New(slog.DiscardHandler)
			r.version.Store(job.Compile(europe))
			r.start(listen(b))
			c, random, routed := r.connect(), rand.New(rand.NewPCG(1, 2)), 0
			address := func(node int) []byte { return netip.MustParseAddr(europe.Node(node).Address).AsSlice() }
			for b.Loop() {
				order := random.Perm(europe.NumNodes())
				need := slices.Concat(must(4, address(order[0]), address(order[1])), bound(delay, 20000))
				if size == 0 {
					c.ask(segments(1), need)
				} else {
					c.ask(svec(byNode, 1, 2), segments(1), need, segments(2), need)
					c.read()
				}
				if len(c.read().labels) > 0 {
					routed++
				}
				r.traffic = nil
			}
			b.ReportMetric(100*float64(routed)/float64(b.N), "%routed")
		})
	}
}
