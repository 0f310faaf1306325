package wire

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/plan"
)

// A Reply is the answer to a Request.
type Reply struct {
	// Plan is nil for an audit.
	Plan *plan.Plan
	// Results counts what was answered, checked or replayed.
	Results int

	findings *job.Findings
	held     NetworkName
}

// Run answers the request. If ctx ends, the best answer so far comes with its error, if there is one.
func (r *Request) Run(ctx context.Context) (*Reply, error) {
	if r.Kind.Spec().IsAudit() {
		return r.audit(ctx)
	}
	p, err := job.Run(ctx, r.Request)
	if errors.Is(err, job.ErrNoDemands) {
		err = fmt.Errorf(`%w; give some, as in "demands": [{"from": "a", "to": "b"}]`, err)
	}
	if p == nil {
		return nil, err
	}
	reply := &Reply{Plan: p, Results: len(p.Results)}
	if r.Held != "" {
		reply.held = NetworkName{r.Held, r.Compiled.Network().Hash()}
	}
	return reply, err
}

func (r *Request) audit(ctx context.Context) (*Reply, error) {
	found, err := job.Audit(ctx, r.Request)
	switch {
	case errors.As(err, new(*job.BrokenError)):
		return nil, fmt.Errorf("%w; verify lists them all", err)
	case err != nil:
		return nil, err
	case found.Corridors != nil:
		return &Reply{Results: len(found.Corridors.Ducts), findings: found}, nil
	case found.Diff != nil:
		return &Reply{Results: len(found.Diff.Changes), findings: found}, nil
	case found.Verdict != nil:
		return &Reply{Results: found.Verdict.Results, findings: found}, nil
	}
	return &Reply{Results: len(found.Failures.Outcomes), findings: found}, nil
}

// A plan.Writer takes one of these as its buffer, and so makes none of its own.
var writers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 64<<10) }}

// Write writes the reply into an empty buffer. A plan is as it is saved, but has
// only the name and the hash of a network that the server holds.
func (r *Reply) Write(out *bytes.Buffer) error {
	p := r.Plan
	if p == nil {
		return json.NewEncoder(out).Encode(r.findings)
	}
	w, _ := writers.Get().(*bufio.Writer)
	w.Reset(out)
	defer func() {
		w.Reset(nil)
		writers.Put(w)
	}()
	if r.held.Name == "" {
		return p.Write(w)
	}
	writer, err := plan.NewWriter(w, p.Kind, nil, p.Options)
	if err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	// The network's line is the second.
	second := bytes.IndexByte(out.Bytes(), '\n') + 1
	line := jsonout.String(append(w.AvailableBuffer(), `"network":{"name":`...), r.held.Name)
	line = jsonout.String(append(line, `,"hash":`...), r.held.Hash)
	line = append(append(line, "},\n"...), out.Bytes()[second:]...)
	out.Truncate(second)
	out.Write(line)
	for i := range p.Results {
		if err := writer.Add(&p.Results[i]); err != nil {
			return err
		}
	}
	writer.Warn(p.Warnings...)
	return writer.Finish(p.Summary)
}
