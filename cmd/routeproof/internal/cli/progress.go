package cli

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/routeproof/routeproof/job"
)

// A progress shows on one line of the terminal that a long run is alive.
type progress struct {
	label  string
	total  int
	out    io.Writer // nil if nothing is drawn
	done   atomic.Int64
	detail atomic.Pointer[string]
	// stop clears the line. Call it before any other output; more calls do nothing.
	stop func()
}

const (
	progressInterval = 250 * time.Millisecond
	clearLine        = "\r\x1b[K"
)

// startProgress shows label and the time that has passed. If total is above 0 it
// also shows how many of that many steps are done. Nothing shows in a short run,
// under --quiet, or when standard error is no terminal.
func (a *app) startProgress(label string, total int) *progress {
	p := &progress{label: label, total: total, stop: func() {}}
	if a.quiet || a.resultsShow || !isTerminal(a.stderr) {
		return p
	}
	p.out = a.stderr
	quit := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() { p.draw(quit) })
	p.stop = sync.OnceFunc(func() {
		close(quit)
		drawing.Wait()
	})
	return p
}

// add counts finished steps. It is safe for concurrent use.
func (p *progress) add(steps int) { p.done.Add(int64(steps)) }

// clear makes room for a note. The line is drawn again below it.
func (p *progress) clear() {
	if p != nil && p.out != nil {
		fmt.Fprint(p.out, clearLine)
	}
}

// showProgress follows a job, with a line for each of its steps.
func (a *app) showProgress(p job.Progress) {
	if a.bar == nil || a.bar.label != p.Step || a.bar.total != p.Total {
		a.stopProgress()
		a.bar = a.startProgress(p.Step, p.Total)
	}
	a.bar.done.Store(int64(p.Done))
	if p.Detail != "" {
		a.bar.detail.Store(&p.Detail)
	}
	if p.Outcome != "" {
		a.notef("%s", p.Outcome)
	}
}

func (a *app) stopProgress() {
	if a.bar != nil {
		a.bar.stop()
		a.bar = nil
	}
}

func (p *progress) draw(quit <-chan struct{}) {
	w := p.out
	start, ticker := time.Now(), time.NewTicker(progressInterval)
	defer ticker.Stop()
	for drawn := false; ; drawn = true {
		select {
		case <-ticker.C:
			fmt.Fprint(w, clearLine, progressLine(p.label, int(p.done.Load()), p.total, time.Since(start)))
			if detail := p.detail.Load(); detail != nil {
				fmt.Fprint(w, ", ", *detail)
			}
		case <-quit:
			if drawn {
				fmt.Fprint(w, clearLine)
			}
			return
		}
	}
}

func progressLine(label string, done, total int, elapsed time.Duration) string {
	if total == 0 {
		return fmt.Sprintf("%s: %s", label, elapsed.Round(time.Second))
	}
	line := fmt.Sprintf("%s: %d of %d (%d%%), %s", label, done, total, 100*done/total, elapsed.Round(time.Second))
	if done > 0 && done < total {
		left := time.Duration(float64(elapsed) * float64(total-done) / float64(done))
		line += fmt.Sprintf(", about %s left", left.Round(time.Second))
	}
	return line
}
