package stdio

import (
	"sync"
	"time"
)

// quick is how long a request may keep the next ones waiting, or at most twice that.
const quick = 500 * time.Microsecond

// A watch notices a request that keeps the listener from the input.
// It looks now and then, since a timer for each request would wake a thread each time.
type watch struct {
	mu       sync.Mutex
	latest   int // counts the requests
	busy     bool
	watching bool
}

// begin notes that the listener has turned to a request, and returns its number.
// If that takes long, another goroutine calls relieve.
func (w *watch) begin(relieve func()) int {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.latest, w.busy = w.latest+1, true
	if !w.watching {
		w.watching = true
		go w.run(w.latest, relieve)
	}
	return w.latest
}

// end notes that a request is answered, and reports whether that was before its listener was relieved.
func (w *watch) end(request int) (inTime bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if inTime = w.busy && w.latest == request; inTime {
		w.busy = false
	}
	return inTime
}

// run waits until no request has begun for a while. If the last is still under way, it relieves its listener.
func (w *watch) run(seen int, relieve func()) {
	for {
		time.Sleep(quick)
		w.mu.Lock()
		if w.latest == seen {
			break
		}
		seen = w.latest
		w.mu.Unlock()
	}
	stuck := w.busy
	w.busy, w.watching = false, false
	w.mu.Unlock()
	if stuck {
		relieve()
	}
}
