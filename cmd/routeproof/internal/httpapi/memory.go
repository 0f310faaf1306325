package httpapi

import (
	"context"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"time"
)

// lookEvery is short enough that a request can take only some tens of megabytes between two looks.
const lookEvery = 10 * time.Millisecond

// memory bounds what all requests take together. Each alone is bounded by its body and its
// solver's budget, but nobody can tell beforehand which will come near that. So the heap is
// watched while long requests run, and if it passes the limit, the newest are stopped.
type memory struct {
	most int64
	used func(collect bool) int64

	mu       sync.Mutex
	running  []*tenant // the oldest first
	watching bool
}

type tenant struct {
	stop  context.CancelCauseFunc
	since time.Time
}

// heapInUse returns the size of the heap, with its garbage unless that is collected first.
func heapInUse(collect bool) int64 {
	if collect {
		runtime.GC()
	}
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	return int64(heap[0].Value.Uint64())
}

// enter counts a request in until leave is called. The context ends with errNoMemory if it must make room.
func (m *memory) enter(ctx context.Context) (_ context.Context, leave func()) {
	ctx, stop := context.WithCancelCause(ctx)
	t := &tenant{stop, time.Now()}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.running = append(m.running, t)
	if len(m.running) > 1 && !m.watching {
		m.watching = true
		time.AfterFunc(lookEvery, m.look)
	}
	return ctx, func() { m.leave(t) }
}

func (m *memory) leave(t *tenant) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.running = slices.DeleteFunc(m.running, func(other *tenant) bool { return other == t })
	t.stop(nil)
}

// look stops the requests that there is no room for, and comes back while several run.
func (m *memory) look() {
	if suspects := m.newerHalf(); len(suspects) > 0 && m.used(false) > m.most && m.used(true) > m.most {
		for _, t := range suspects {
			t.stop(errNoMemory)
		}
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.watching = len(m.running) > 1
	if m.watching {
		time.AfterFunc(lookEvery, m.look)
	}
}

// newerHalf never holds the oldest request, so one always gets its answer, nor those too young to have taken much.
func (m *memory) newerHalf() []*tenant {
	m.mu.Lock()
	defer m.mu.Unlock()
	grown := slices.DeleteFunc(slices.Clone(m.running), func(t *tenant) bool { return time.Since(t.since) < lookEvery })
	return grown[(len(grown)+1)/2:]
}
