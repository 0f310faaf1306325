package pce

import (
	"context"
	"sync"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
)

// A request is one that has come and is not yet answered.
type request struct {
	pcep.Request
	came time.Time
	// ctx ends when the request is withdrawn, or with the session's work.
	ctx    context.Context
	cancel context.CancelFunc
}

// pending holds a session's requests until each is answered or withdrawn, which
// happens once. It is safe for concurrent use.
type pending struct {
	mu   sync.Mutex
	byID map[uint32]*request
}

// add returns nil if a request with this id is pending.
func (p *pending) add(ctx context.Context, asked pcep.Request) *request {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.byID[asked.ID] != nil {
		return nil
	}
	if p.byID == nil {
		p.byID = map[uint32]*request{}
	}
	r := &request{Request: asked, came: time.Now()}
	r.ctx, r.cancel = context.WithCancel(ctx)
	p.byID[r.ID] = r
	return r
}

// claim reports whether the request still wants its answer, and takes it off the list.
func (p *pending) claim(r *request) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.byID[r.ID] == r && p.remove(r.ID)
}

// withdraw stops the work on a request, and reports whether it was pending.
func (p *pending) withdraw(id uint32) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.remove(id)
}

func (p *pending) withdrawAll() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for id := range p.byID {
		p.remove(id)
	}
}

func (p *pending) remove(id uint32) bool {
	r, found := p.byID[id]
	if found {
		delete(p.byID, id)
		r.cancel()
	}
	return found
}
