package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestEachRunsEveryJobOnce(t *testing.T) {
	for _, threads := range []int{0, 1, 3, 200} {
		for _, jobs := range []int{0, 1, 100} {
			runs, byThread := make([]int, jobs), make([]int, Threads(threads, jobs))
			Each(threads, jobs, func(thread, job int) { runs[job]++; byThread[thread]++ })
			if !slices.Equal(runs, slices.Repeat([]int{1}, jobs)) {
				t.Errorf("%d threads ran the jobs %v times", threads, runs)
			}
		}
	}
}

func square(_ context.Context, _, job int, value *int) { *value = job * job }

func TestInOrderKeepsTheOrder(t *testing.T) {
	for _, threads := range []int{1, 3} {
		for _, jobs := range []int{0, 2, 30000} {
			next := 0
			err := InOrder(t.Context(), threads, jobs, square, func(job int, value *int) error {
				if job != next || *value != job*job {
					t.Fatalf("value %d is %d, from job %d", next, *value, job)
				}
				next++
				return nil
			})
			if err != nil || next != jobs {
				t.Errorf("%d threads emitted %d of %d: %v", threads, next, jobs, err)
			}
		}
	}
}

func TestInOrderStops(t *testing.T) {
	const endless = 1 << 30
	for _, threads := range []int{1, 3} {
		full, emitted := errors.New("disk full"), 0
		err := InOrder(t.Context(), threads, endless, square, func(int, *int) error { emitted++; return full })
		if !errors.Is(err, full) || emitted != 1 {
			t.Errorf("after an error, %d threads emitted %d and returned %v", threads, emitted, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		err = InOrder(ctx, threads, endless, square, func(int, *int) error { cancel(); return nil })
		if !errors.Is(err, context.Canceled) {
			t.Errorf("after a cancel, %d threads returned %v", threads, err)
		}
	}
}
