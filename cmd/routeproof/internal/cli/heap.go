package cli

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
)

// The collector runs when the heap has doubled, which a small heap does all the time.
// So the program holds heapFloor bytes that count towards it, but are never touched.
const heapFloor = 16 << 20

// limitHeapGrowth keeps a large input from doubling the memory of a run whose
// results are garbage as soon as they are written. GOGC overrides it.
func limitHeapGrowth() {
	const headroom, leastPercent = 128 << 20, 20
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	if used := heap[0].Value.Uint64(); used > headroom && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(max(leastPercent, int(100*headroom/used)))
	}
}
