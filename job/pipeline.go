package job

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A pipeline verifies and encodes results on all cores, and writes them in
// order. A search takes about as long as the checking and encoding of its
// result, so on one goroutine these would cap the speed of a run.
type pipeline struct {
	sinks    []Sink
	checkers chan *verify.Checker // one for each core; nil until it is needed
	net      *network.Network
	groups   groupGate
	check    checkFunc

	mu      sync.Mutex // guards filling and closed against the timer
	filling *batch
	closed  bool
	timer   *time.Timer // sends a batch that is slow to fill

	queue   chan *batch // in input order
	spare   sync.Pool
	failure atomic.Pointer[error]
	writing sync.WaitGroup
}

type checkFunc = func(*verify.Checker, *plan.Result) []verify.Fault

const (
	batchSize = 256
	batchWait = 50 * time.Millisecond
)

// A batch is a Batch for each sink, while it is verified and encoded.
type batch struct {
	results []plan.Result
	encoded []Batch // by sink
	fault   error
	ready   sync.WaitGroup
}

// newPipeline starts a pipeline. groupSizes has the number of rows of each group.
func newPipeline(net *network.Network, sinks []Sink, groupSizes map[string]int, proofsChecked bool) *pipeline {
	check := func(c *verify.Checker, r *plan.Result) []verify.Fault { // The shards may be an older release's.
		return slices.DeleteFunc(c.Check(r), func(f verify.Fault) bool { return f.Code == verify.WayBack })
	}
	if proofsChecked {
		check = func(c *verify.Checker, r *plan.Result) []verify.Fault { return c.Check(withoutProof(r)) }
	}
	cores := runtime.GOMAXPROCS(0)
	p := &pipeline{
		sinks: sinks, net: net, check: check, groups: groupGate{net: net, check: check, open: newOpenGroups(groupSizes)},
		checkers: make(chan *verify.Checker, cores), queue: make(chan *batch, 2*cores),
	}
	for range cores {
		p.checkers <- nil
	}
	p.spare.New = func() any { return &batch{encoded: make([]Batch, len(sinks))} }
	p.timer = time.AfterFunc(batchWait, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if !p.closed {
			p.send()
		}
	})
	p.writing.Go(p.writeAll)
	return p
}

// add takes the next result. It returns an error once an earlier one has failed.
func (p *pipeline) add(r *plan.Result) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.filling == nil {
		p.filling, _ = p.spare.Get().(*batch)
		p.timer.Reset(batchWait)
	}
	if p.filling.results = append(p.filling.results, *r); len(p.filling.results) == batchSize {
		p.send()
	}
	return p.err()
}

// close writes what is left, and returns the first error.
func (p *pipeline) close() error {
	p.mu.Lock()
	p.send()
	p.closed = true
	p.mu.Unlock()
	p.timer.Stop()
	close(p.queue)
	p.writing.Wait()
	return p.err()
}

func (p *pipeline) err() error {
	if err := p.failure.Load(); err != nil {
		return *err
	}
	return nil
}

func (p *pipeline) fail(err error) {
	if err != nil {
		p.failure.CompareAndSwap(nil, new(err))
	}
}

// send starts the work on the batch being filled. It blocks while the output is behind.
func (p *pipeline) send() {
	if b := p.filling; b != nil {
		p.filling = nil
		b.ready.Go(func() { b.fault = p.prepare(b) })
		p.queue <- b
	}
}

// prepare verifies and encodes a batch. The rows of groups are verified by the gate.
func (p *pipeline) prepare(b *batch) error {
	checker := <-p.checkers
	if checker == nil {
		checker = verify.NewChecker(p.net)
	}
	defer func() { p.checkers <- checker }()
	for i := range b.results {
		if r := &b.results[i]; r.Demand.Group == "" {
			if faults := p.check(checker, r); len(faults) > 0 {
				return verify.Report{Faults: faults}.Err()
			}
		}
	}
	for i, s := range p.sinks {
		out := Batch{b.results, b.encoded[i].Data[:0], b.encoded[i].Ends[:0]}
		for j := 0; s.Encode != nil && j < len(b.results); j++ {
			var err error
			if out.Data, err = s.Encode(out.Data, &b.results[j]); err != nil {
				return err
			}
			out.Ends = append(out.Ends, len(out.Data))
		}
		b.encoded[i] = out
	}
	return nil
}

// writeAll writes the batches in order. One that holds part of a group waits
// for the rest. After a failure it only drains the queue.
func (p *pipeline) writeAll() {
	var held []*batch
	for b := range p.queue {
		b.ready.Wait()
		if b.fault == nil {
			b.fault = p.groups.admit(b.results)
		}
		p.fail(unverified(b.fault))
		if held = append(held, b); p.groups.open.none() || p.err() != nil {
			p.write(held)
			held = held[:0]
		}
	}
	p.fail(unverified(p.groups.finish()))
	p.write(held)
}

func (p *pipeline) write(batches []*batch) {
	for _, b := range batches {
		for i, s := range p.sinks {
			if p.err() == nil {
				p.fail(s.Write(b.encoded[i]))
			}
		}
		b.results = b.results[:0]
		p.spare.Put(b)
	}
}

// A groupGate verifies the rows of groups, which need not come together.
type groupGate struct {
	net     *network.Network
	open    openGroups
	checker *verify.Checker
	check   checkFunc
}

func (g *groupGate) admit(results []plan.Result) error {
	if len(g.open.sizes) == 0 {
		return nil
	}
	if g.checker == nil {
		g.checker = verify.NewChecker(g.net)
	}
	for i := range results {
		name := results[i].Demand.Group
		if name == "" {
			continue
		}
		if faults := g.check(g.checker, &results[i]); len(faults) > 0 {
			return verify.Report{Faults: faults}.Err()
		}
		g.open.pass(name)
	}
	if !g.open.none() {
		return nil
	}
	return g.finish()
}

func (g *groupGate) finish() error {
	if g.checker == nil {
		return nil
	}
	faults := g.checker.Finish()
	if !g.open.none() { // The run was stopped, and a status or a reason may rest on rows that never came.
		faults = slices.DeleteFunc(faults, func(f verify.Fault) bool { return f.Code == verify.Status || f.Code == verify.Reason })
	}
	return verify.Report{Faults: faults}.Err()
}
