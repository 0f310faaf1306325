package httpapi

import (
	"context"
	"errors"
	"net/http"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/job"
)

// An experiment's memory grows with numbers in the request, and so escapes the limit on the body.
const (
	mostSimulatedNodes = 2000
	mostDensities      = 100
)

// jobRoute returns the route of a kind of job.
func jobRoute(kind *job.Spec) route {
	return route{
		name: string(kind.Kind), path: "/v1/" + string(kind.Kind), summary: kind.Summary,
		kind: kind, request: wire.Body{}, reply: replyShape(kind), works: true,
		answer: func(s *Server, ctx context.Context, c *call) error { return s.runJob(ctx, c, kind) },
	}
}

// runJob reads the body as JSON whatever its Content-Type says, since curl's default
// is a form. Work that the server cut short still gives its best answer.
func (s *Server) runJob(ctx context.Context, c *call, kind *job.Spec) error {
	request, err := wire.Read(kind, c.body, s.config.Networks)
	c.network = request.Held
	if err != nil {
		return err
	}
	if err := s.limit(&request.Options); err != nil {
		return err
	}
	request.LimitThreads(c.threads)
	reply, err := request.Run(ctx)
	if reply == nil || (err != nil && !cutShort(ctx, err)) {
		return err
	}
	if err := reply.Write(c.out); err != nil {
		return unwritable(err)
	}
	c.results = reply.Results
	if reply.Plan != nil {
		s.countResults(reply.Plan)
	}
	return nil
}

// limit keeps the options within what the server gives one request.
func (s *Server) limit(o *job.Options) error {
	if o.Nodes > mostSimulatedNodes || len(o.Densities) > mostDensities {
		return problemf(http.StatusRequestEntityTooLarge,
			"the server simulates at most %d nodes at %d densities; use 'routeproof simulate' for more", mostSimulatedNodes, mostDensities)
	}
	o.TimeLimit = min(o.TimeLimit, s.config.TimeLimit)
	return nil
}

// cutShort reports whether err says that the server stopped work for which the client still waits.
func cutShort(ctx context.Context, err error) bool {
	cause := context.Cause(ctx)
	return errors.Is(err, ctx.Err()) && (errors.Is(cause, errOutOfTime) || errors.Is(cause, errStopping))
}
