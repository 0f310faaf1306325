package cli

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/routeproof/routeproof/netfile"
)

// BenchmarkCommands runs whole commands on 100,000 demands within this process, for a profile.
func BenchmarkCommands(b *testing.B) {
	sample, dir := filepath.Join(repository, "examples", "europe"), b.TempDir()
	net, err := netfile.Read(sample)
	if err != nil {
		b.Fatal(err)
	}
	table, rng := []byte("id,from,to,max_delay\n"), rand.New(rand.NewPCG(1, 1))
	for i := range 100_000 {
		table = fmt.Appendf(table, "d%d,%s,%s,%d\n", i, net.NodeID(rng.IntN(net.NumNodes())), net.NodeID(rng.IntN(net.NumNodes())), 8+rng.IntN(17))
	}
	demands, saved := filepath.Join(dir, "demands.csv"), filepath.Join(dir, "plan.json")
	if err := os.WriteFile(demands, table, 0o644); err != nil {
		b.Fatal(err)
	}
	run := func(b *testing.B, args ...string) {
		a := &app{stdout: io.Discard, stderr: io.Discard, abruptly: func() func() bool { return func() bool { return true } }}
		cmd := a.rootCommand()
		cmd.SetArgs(args)
		if err := cmd.Execute(); err != nil {
			b.Fatal(err)
		}
	}
	for name, args := range map[string][]string{
		"csv":      {"paths", sample, "--demands", demands, "--format", "csv"},
		"jsonl":    {"paths", sample, "--demands", demands, "--format", "jsonl", "--disjoint", "node"},
		"verify":   {"verify", saved},
		"failures": {"failures", saved},
	} {
		b.Run(name, func(b *testing.B) {
			if args[0] != "paths" {
				run(b, "paths", sample, "--demands", demands, "-o", saved)
			}
			b.ReportAllocs()
			for b.Loop() {
				run(b, args...)
			}
		})
	}
}
