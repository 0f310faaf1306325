package netfile_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/routeproof/routeproof/netfile"
)

// writeLinks writes a table with one node for every four links, and random far
// ends, which is the worst order for the processor's caches.
func writeLinks(b *testing.B, links int, groups bool) string {
	path := filepath.Join(b.TempDir(), "links.csv")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	out, random, nodes := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2)), links/4
	fmt.Fprintln(out, "id,from,to,cost,delay,capacity,srlg")
	for i := range links {
		fmt.Fprintf(out, "L%d,Site%d,Site%d,%d,%.3f,10000,", i, i%nodes, random.IntN(nodes), 1+random.IntN(999), 20*random.Float64())
		if groups {
			fmt.Fprintf(out, "duct%d", random.IntN(links/10))
		}
		fmt.Fprintln(out)
	}
	if err := out.Flush(); err != nil {
		b.Fatal(err)
	}
	return path
}

func BenchmarkReadCSV(b *testing.B) {
	for _, groups := range []bool{false, true} {
		for _, links := range []int{100_000, 300_000, 1_000_000} {
			b.Run(fmt.Sprintf("groups=%t/links=%d", groups, links), func(b *testing.B) {
				path := writeLinks(b, links, groups)
				b.ReportAllocs()
				for b.Loop() {
					if net, err := netfile.Read(path); err != nil || net.NumLinks() != links {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
