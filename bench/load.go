package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strconv"
)

// loadSection times "info" on tables whose links join random nodes, which is the
// worst order for the processor's caches. Info also finds every bridge and cut node.
func (b *bench) loadSection() error {
	header("Links", "Time", "Each", "Peak memory")
	for _, size := range []int{100_000, 300_000, 1_000_000} {
		if !b.wants(fmt.Sprint(size, " links")) {
			continue
		}
		rng, rows, nodes := rand.New(rand.NewPCG(1, 2)), make([][]string, size), size/4
		for i := range rows {
			rows[i] = []string{
				"L" + strconv.Itoa(i), "Site" + strconv.Itoa(i%nodes), "Site" + strconv.Itoa(rng.IntN(nodes)),
				strconv.Itoa(1 + rng.IntN(999)), strconv.FormatFloat(20*rng.Float64(), 'f', 3, 64), "10000",
			}
		}
		path := filepath.Join(b.scratch, "load.csv")
		if err := writeTable(path, []string{"id", "from", "to", "cost", "delay", "capacity"}, rows); err != nil {
			return err
		}
		f, err := b.measure(b.passes, "info", path)
		if err != nil {
			return err
		}
		row(size, duration(f.seconds), duration(f.seconds/float64(size)), megabytes(f.memory))
	}
	return nil
}
