package httpapi

import (
	"context"
	"net/http"
	"runtime"
	"testing"
	"testing/synctest"
	"time"

	"github.com/VictoriaMetrics/metrics"
)

// An outcome is how a request fared in the lanes.
type outcome struct {
	status int
	took   time.Duration
}

// submit starts a request whose work takes so long.
func submit(ctx context.Context, l *lanes, work time.Duration) <-chan outcome {
	done, start := make(chan outcome, 1), time.Now()
	go func() {
		status := http.StatusOK
		if refusal := problemOf(l.run(&call{Request: new(http.Request).WithContext(ctx)}, func(ctx context.Context) error {
			select {
			case <-ctx.Done():
				return context.Cause(ctx)
			case <-time.After(work):
				return nil
			}
		})); refusal != nil {
			status = refusal.Status
		}
		done <- outcome{status, time.Since(start)}
	}()
	synctest.Wait()
	return done
}

func TestCheapRequestsPassHardOnes(t *testing.T) {
	threads := runtime.GOMAXPROCS(0)
	synctest.Test(t, func(t *testing.T) {
		l := newLanes(2, 8, metrics.NewSet())
		var hard []<-chan outcome
		for range 32 {
			hard = append(hard, submit(t.Context(), l, time.Minute))
		}
		if got := <-submit(t.Context(), l, time.Millisecond); got.status != http.StatusOK || got.took > time.Second/2 {
			t.Errorf("behind a burst, a cheap request gets %+v", got)
		}
		time.Sleep(time.Second)
		if got := <-submit(t.Context(), l, time.Millisecond); got != (outcome{http.StatusOK, time.Millisecond}) {
			t.Errorf("beside a full long lane, a cheap request gets %+v", got)
		}
		for i, done := range hard {
			if got := <-done; (i < 8 && got.status != http.StatusOK) || (i >= 8 && (got.status != http.StatusTooManyRequests || got.took > time.Second)) {
				t.Errorf("hard request %d gets %+v", i, got)
			}
		}
	})
	if now := runtime.GOMAXPROCS(0); now != threads {
		t.Errorf("%d threads became %d", threads, now)
	}
}

func TestRequestsWaitForALaneThatMoves(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := newLanes(2, 1, metrics.NewSet())
		var all []<-chan outcome
		for range 6 {
			all = append(all, submit(t.Context(), l, 200*time.Millisecond))
		}
		for i, done := range all {
			if got := <-done; got.status != http.StatusOK {
				t.Errorf("request %d gets %+v", i, got)
			}
		}
	})
}
