// Package parallel is the worker pool. Everywhere in it, 0 threads means one for
// each core, and with one thread all runs on the calling goroutine.
package parallel

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// Threads returns how many threads work on so many jobs.
func Threads(threads, jobs int) int { return min(cmp.Or(threads, runtime.GOMAXPROCS(0)), jobs) }

// Each runs the jobs numbered from 0, starting them in order, and waits for them
// all. A thread's number is below Threads(threads, jobs), so it can index scratch memory.
func Each(threads, jobs int, run func(thread, job int)) {
	var next atomic.Int64
	work := func(thread int) {
		for job := int(next.Add(1)) - 1; job < jobs; job = int(next.Add(1)) - 1 {
			run(thread, job)
		}
	}
	var others sync.WaitGroup
	for thread := 1; thread < Threads(threads, jobs); thread++ {
		others.Go(func() { work(thread) })
	}
	work(0)
	others.Wait()
}

// Do runs the jobs, and waits for them all.
func Do(threads int, jobs ...func()) {
	Each(threads, len(jobs), func(_, job int) { jobs[job]() })
}

// InOrder makes a value for each job numbered from 0, and hands the values to
// emit in that order, on the calling goroutine. Its memory does not grow with the
// number of jobs: produce must overwrite its value, which is valid until emit
// returns. Threads are numbered as in Each.
//
// If ctx ends, the jobs under way are emitted, the rest are not, and the error is
// ctx.Err(). An error from emit ends the context of the jobs under way, and is returned.
func InOrder[T any](ctx context.Context, threads, jobs int, produce func(ctx context.Context, thread, job int, value *T), emit func(job int, value *T) error) error {
	if threads = Threads(threads, jobs); threads > 1 {
		return inBatches(ctx, threads, jobs, produce, emit)
	}
	var value T
	for job := 0; job < jobs && ctx.Err() == nil; job++ {
		produce(ctx, 0, job, &value)
		if err := emit(job, &value); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// A batch is a run of consecutive jobs that one thread does.
type batch[T any] struct {
	start, end int
	values     *[]T
	done       chan struct{}
}

const (
	maxBatch     = 128 // jobs; enough to hide the cost of handing them over
	batchesAhead = 32  // for each thread, so that one hard job does not idle the others
)

func inBatches[T any](parent context.Context, threads, jobs int, produce func(context.Context, int, int, *T), emit func(int, *T) error) error {
	ctx, cancel := context.WithCancel(parent)
	ring := make([]batch[T], threads*batchesAhead)
	todo := make(chan *batch[T], len(ring))
	spare := &sync.Pool{New: func() any { return new([]T) }}
	var workers sync.WaitGroup
	defer func() {
		cancel()
		close(todo)
		workers.Wait()
	}()
	for thread := range threads {
		workers.Go(func() {
			for b := range todo {
				b.values, _ = spare.Get().(*[]T)
				b.fill(ctx, thread, produce)
				close(b.done)
				runtime.Gosched() // With every core busy, values would otherwise wait until they have left the cache.
			}
		})
	}
	for next, sent, taken := 0, 0, 0; ; taken++ {
		for ; next < jobs && sent-taken < len(ring) && ctx.Err() == nil; sent++ {
			b := &ring[sent%len(ring)]
			// Batches shrink towards the end, so that the threads finish together.
			b.start, b.end, b.done = next, next+min(maxBatch, (jobs-next)/len(ring)+1), make(chan struct{})
			next = b.end
			todo <- b
		}
		if taken == sent {
			return parent.Err()
		}
		b := &ring[taken%len(ring)]
		<-b.done
		for i := range *b.values {
			if err := emit(b.start+i, &(*b.values)[i]); err != nil {
				return err
			}
		}
		spare.Put(b.values)
	}
}

func (b *batch[T]) fill(ctx context.Context, thread int, produce func(context.Context, int, int, *T)) {
	values := slices.Grow((*b.values)[:0], b.end-b.start)
	for job := b.start; job < b.end && ctx.Err() == nil; job++ {
		values = values[:len(values)+1]
		produce(ctx, thread, job, &values[job-b.start])
	}
	*b.values = values
}

// Fold makes a part for each job, and folds the parts in order, so that sums come
// out the same on any number of threads. It stops at the first part that fails, and
// returns its error. If ctx ends, it folds the parts under way, and that is no error.
func Fold[T any](ctx context.Context, threads, jobs int, part func(job int) (T, error), fold func(job int, part T)) (failure error) {
	type outcome struct {
		part T
		err  error
	}
	produce := func(_ context.Context, _, job int, o *outcome) { o.part, o.err = part(job) }
	_ = InOrder(ctx, threads, jobs, produce, func(job int, o *outcome) error {
		failure = o.err
		if failure == nil {
			fold(job, o.part)
		}
		return failure
	})
	return failure
}
