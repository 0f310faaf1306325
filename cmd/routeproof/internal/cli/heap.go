package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// ballast counts towards the heap, but is never touched.
var ballast []byte //nolint:unused // Holding it is its use.

// raiseHeapFloor spares a small heap the collector, which would run each time it
// had doubled. A short run is never collected. GOGC overrides it.
func raiseHeapFloor() {
	const floor, runtimeFloor = 16 << 20, 4 << 20
	if os.Getenv("GOGC") != "" {
		return
	}
	// Making the ballast starts a collection, so it waits for the first, which the percentage puts off.
	usual := debug.SetGCPercent(100 * floor / runtimeFloor)
	runtime.AddCleanup(new([32]byte), func(percent int) {
		ballast = make([]byte, floor)
		debug.SetGCPercent(percent)
		heedMemoryLimit()
	}, usual)
}

// heedMemoryLimit makes the collector work harder before garbage can fill all the memory that there is. GOMEMLIMIT overrides it.
func heedMemoryLimit() {
	if limit := memoryLimit(); limit > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(limit / 10 * 7)
	}
}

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
