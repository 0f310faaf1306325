package cli

import (
	"io"
	"testing"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// BenchmarkOutput measures what a result costs after it is solved: verifying, encoding and writing.
func BenchmarkOutput(b *testing.B) {
	net, err := netfile.Read(repository + "/examples/europe")
	if err != nil {
		b.Fatal(err)
	}
	p, err := paths.NewRouter(net, paths.Options{Method: "suurballe"}).Solve(b.Context(), net.Demands()[10:])
	if err != nil {
		b.Fatal(err)
	}
	for _, format := range stdoutFormats() {
		b.Run(format, func(b *testing.B) {
			b.ReportAllocs()
			a := &app{stdout: io.Discard, stderr: io.Discard, output: outputFlags{format: format}}
			d, o := &delivery{app: a}, &job.Outline{Network: net, Results: shortRun + 1, Paths: 2}
			sinks, err := d.open(o)
			if err != nil {
				b.Fatal(err)
			}
			err = d.finish(o.Relay(b.Context(), func(emit func(*plan.Result) error) error {
				for i := range b.N {
					if err := emit(&p.Results[i%len(p.Results)]); err != nil {
						return err
					}
				}
				return nil
			}, sinks))
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
