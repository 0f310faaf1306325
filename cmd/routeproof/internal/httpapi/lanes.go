package httpapi

import (
	"context"
	"errors"
	"net/http"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/VictoriaMetrics/metrics"
)

const (
	// quickTime is how long a request may stay in the quick lane.
	quickTime = 50 * time.Millisecond
	// A request waits for the long lane only while it moves, and for no lane longer than longestWait.
	stalledTime = 400 * time.Millisecond
	longestWait = 5 * time.Second
)

// lanes share the cores between requests. Nobody can tell beforehand whether a
// demand takes microseconds or minutes, so all start in the quick lane, and one
// that lasts moves over to the long lane. If that is full, the request is stopped,
// waits for a place there, and starts again. So the quick lane always moves.
type lanes struct {
	cores       int
	quick, long lane
}

type lane struct {
	places   chan struct{}
	patience time.Duration // with a lane that nobody leaves
	left     atomic.Int64
	waiting  atomic.Int64
}

func newLanes(cores, long int, set *metrics.Set) *lanes {
	l := &lanes{cores: cores}
	l.quick.places, l.quick.patience = make(chan struct{}, max(4, 2*cores)), longestWait
	l.long.places, l.long.patience = make(chan struct{}, long), stalledTime
	for name, lane := range map[string]*lane{"quick": &l.quick, "long": &l.long} {
		set.NewGauge(`routeproof_http_running{lane="`+name+`"}`, func() float64 { return float64(len(lane.places)) })
		set.NewGauge(`routeproof_http_waiting{lane="`+name+`"}`, func() float64 { return float64(lane.waiting.Load()) })
	}
	return l
}

func (l *lanes) running() int { return len(l.quick.places) + len(l.long.places) }

// run calls work once, or twice if the first call returns errEvicted.
func (l *lanes) run(c *call, work func(context.Context) error) error {
	if err := l.quick.enter(c.Context()); err != nil {
		return err
	}
	if err := l.start(c, work); !errors.Is(err, errEvicted) {
		return err
	}
	if err := l.long.enter(c.Context()); err != nil {
		return err
	}
	defer l.long.leave()
	c.threads, c.long = l.share(), true
	lendThreads(c.threads)
	defer lendThreads(-c.threads)
	return work(c.Context())
}

func (l *lanes) share() int { return max(1, l.cores/l.running()) }

// start runs work that has a place in the quick lane, and gives up whichever place it ends in.
func (l *lanes) start(c *call, work func(context.Context) error) error {
	ctx, stop := context.WithCancelCause(c.Context())
	defer stop(nil)
	c.threads = l.share()
	moved := make(chan bool, 1)
	timer := time.AfterFunc(quickTime, func() {
		room := l.long.try()
		if room {
			l.quick.leave()
			lendThreads(c.threads)
		} else {
			stop(errEvicted)
		}
		moved <- room
	})
	defer func() {
		if c.long = !timer.Stop() && <-moved; c.long {
			lendThreads(-c.threads)
			l.long.leave()
		} else {
			l.quick.leave()
		}
	}()
	return work(ctx)
}

func (l *lane) try() bool {
	select {
	case l.places <- struct{}{}:
		return true
	default:
		return false
	}
}

// enter waits for a place, in order of arrival.
func (l *lane) enter(ctx context.Context) error {
	if l.try() {
		return nil
	}
	l.waiting.Add(1)
	defer l.waiting.Add(-1)
	// The watch is apart from the wait, since leaving a select would lose the place in the queue.
	ctx, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	start := time.Now()
	var watch func(seen int64)
	watch = func(seen int64) {
		select {
		case <-ctx.Done():
		case <-time.After(l.patience):
			if left := l.left.Load(); left != seen && time.Since(start) < longestWait {
				watch(left)
				return
			}
			giveUp(problemf(http.StatusTooManyRequests, "the server is busy with other requests; try again shortly"))
		}
	}
	go watch(l.left.Load())
	select {
	case l.places <- struct{}{}:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (l *lane) leave() {
	l.left.Add(1)
	<-l.places
}

var lending sync.Mutex

// lendThreads changes the number of threads that run Go code. Go's scheduler lets
// each busy goroutine run for 10 ms in turn, and meanwhile hardly looks at the
// sockets. With threads to spare it is the kernel that shares out the cores, and
// that prefers a thread that has just woken.
func lendThreads(change int) {
	lending.Lock()
	defer lending.Unlock()
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + change)
}
