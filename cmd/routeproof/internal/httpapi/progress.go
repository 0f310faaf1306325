package httpapi

import (
	"encoding/json"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/routeproof/routeproof/job"
)

// progressEvery is well above quickTime, so that a request that is refused at once still gets its own status.
const progressEvery = 250 * time.Millisecond

// A teller sends a job's latest progress ahead of its reply, as lines of JSON.
type teller struct {
	latest atomic.Pointer[job.Progress]
	// stop returns once the teller has let go of the call. It may be called again.
	stop func()
}

func tellProgress(c *call) *teller {
	t := new(teller)
	t.note(job.Progress{})
	stopped := make(chan struct{})
	var telling sync.WaitGroup
	telling.Go(func() {
		for ticks := time.Tick(progressEvery); ; {
			select {
			case <-stopped:
				return
			case <-ticks:
				p := t.latest.Load()
				line, _ := json.Marshal(map[string]any{"progress": map[string]any{"step": p.Step, "done": p.Done, "total": p.Total, "detail": p.Detail}})
				c.sendAhead(append(line, '\n'))
			}
		}
	})
	t.stop = sync.OnceFunc(func() {
		close(stopped)
		telling.Wait()
	})
	return t
}

func (t *teller) note(p job.Progress) { t.latest.Store(&p) }

// sendAhead begins the reply with the status 200. A problem can then only follow in its body.
func (c *call) sendAhead(data []byte) {
	if !c.begun {
		c.begun = true
		c.header.Set("X-Accel-Buffering", "no") // Otherwise nginx holds the lines back.
	}
	control := http.NewResponseController(c.writer)
	_ = control.SetWriteDeadline(time.Now().Add(transferTime))
	_, _ = c.writer.Write(data) // If the client has left, the job's context ends.
	_ = control.Flush()
}
