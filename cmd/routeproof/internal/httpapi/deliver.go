package httpapi

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"net/http"
	"sync"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// deliver ends every solving route. It takes what the solver returned, verifies the
// plan and makes it the reply. Work that the server cut short still gives its best answer.
func (s *Server) deliver(ctx context.Context, c *call, on subject, p *plan.Plan, solveErr error) error {
	if p == nil || (solveErr != nil && !cutShort(ctx, solveErr)) {
		return solveErr
	}
	var fault error
	if p.Kind == plan.KindPaths && on.held != nil {
		fault = on.held.Check(p.Results)
	} else {
		fault = verify.Plan(p).Err()
	}
	if fault != nil {
		return withheld(fault)
	}
	p.Summary.Interrupted, c.results = solveErr != nil, len(p.Results)
	if err := writePlan(c.out, p, on); err != nil {
		return unwritable(err)
	}
	s.countResults(p)
	return nil
}

// cutShort reports whether err says that the server stopped work for which the client still waits.
func cutShort(ctx context.Context, err error) bool {
	cause := context.Cause(ctx)
	return errors.Is(err, ctx.Err()) && (errors.Is(cause, errOutOfTime) || errors.Is(cause, errStopping))
}

func withheld(fault error) error {
	return problemf(http.StatusInternalServerError, "an answer failed verification and is withheld: %v. %s", fault, pleaseReport)
}

// A plan.Writer takes one of these as its buffer, and so makes none of its own.
var writers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 64<<10) }}

// writePlan writes the plan as it is saved, but for a named network only the name and the hash.
func writePlan(out *bytes.Buffer, p *plan.Plan, on subject) error {
	w, _ := writers.Get().(*bufio.Writer)
	w.Reset(out)
	defer func() {
		w.Reset(nil)
		writers.Put(w)
	}()
	if on.held == nil {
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
	line := jsonout.String(append(w.AvailableBuffer(), `"network":{"name":`...), on.name)
	line = jsonout.String(append(line, `,"hash":`...), on.net.Hash())
	line = append(append(line, "},\n"...), out.Bytes()[second:]...)
	out.Truncate(second)
	out.Write(line)
	for i := range p.Results {
		if err := writer.Add(&p.Results[i]); err != nil {
			return err
		}
	}
	return writer.Finish(p.Summary)
}
