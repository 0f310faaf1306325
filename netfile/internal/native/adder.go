package native

import (
	"errors"
	"sync/atomic"

	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// An adder adds links to the draft on a second goroutine, in order. Indexing
// their names takes as long as parsing them, so this halves the wait.
type adder struct {
	batch       []numberedLink
	full, spare chan []numberedLink
	done        chan error
	failed      atomic.Bool
}

type numberedLink struct {
	draft.Link
	line int
}

const batchSize, batchesAhead = 512, 4

// errStopped ends the parsing. The adder has the real error.
var errStopped = errors.New("an earlier link was refused")

// startAdder leaves the draft's links to the adder until finish.
func startAdder(d *draft.Draft) *adder {
	a := &adder{full: make(chan []numberedLink, batchesAhead), spare: make(chan []numberedLink, batchesAhead+2), done: make(chan error)}
	go func() {
		var err error
		for batch := range a.full {
			for i := 0; i < len(batch) && err == nil; i++ {
				err = d.At(batch[i].line, d.Link(&batch[i].Link))
			}
			a.failed.Store(err != nil)
			a.spare <- batch[:0]
		}
		a.done <- err
	}()
	return a
}

func (a *adder) add(l *draft.Link, line int) error {
	if a.batch = append(a.batch, numberedLink{*l, line}); len(a.batch) < batchSize {
		return nil
	}
	a.full <- a.batch
	select {
	case a.batch = <-a.spare:
	default:
		a.batch = make([]numberedLink, 0, batchSize)
	}
	if a.failed.Load() {
		return errStopped
	}
	return nil
}

// finish waits for the last link, and returns the error of the first that was refused.
func (a *adder) finish() error {
	a.full <- a.batch
	close(a.full)
	return <-a.done
}
