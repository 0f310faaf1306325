package broadcast

import (
	"context"
	"sync"
)

// inParallel runs two jobs, one after the other if there is one thread.
func inParallel(threads int, first, second func()) {
	var other sync.WaitGroup
	if threads > 1 {
		other.Go(first)
	} else {
		first()
	}
	second()
	other.Wait()
}

// foldInOrder makes the parts numbered below count on several threads, and folds
// them in order, so that sums come out the same for any number of threads. It
// starts no more parts once ctx ends or one fails, and returns the first failure.
func foldInOrder[T any](ctx context.Context, threads, count int, part func(int) (T, error), fold func(int, T)) error {
	type outcome struct {
		value T
		err   error
	}
	var (
		lock         sync.Mutex
		ready        = map[int]outcome{}
		next, folded int
		failed       bool
		firstErr     error
		workers      sync.WaitGroup
	)
	work := func() {
		lock.Lock()
		defer lock.Unlock()
		for next < count && !failed && ctx.Err() == nil {
			i := next
			next++
			lock.Unlock()
			value, err := part(i)
			lock.Lock()
			ready[i], failed = outcome{value, err}, failed || err != nil
			for o, ok := ready[folded]; ok && firstErr == nil; o, ok = ready[folded] {
				if firstErr = o.err; firstErr == nil {
					fold(folded, o.value)
				}
				delete(ready, folded)
				folded++
			}
		}
	}
	for range min(threads, count) {
		workers.Go(work)
	}
	workers.Wait()
	return firstErr
}
