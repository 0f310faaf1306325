package wire

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/routeproof/routeproof/job"
)

// StatusClientLeft is nginx's code for a request that its client gave up.
const StatusClientLeft = 499

// Status classifies an error of Read or Run as HTTP does.
func Status(err error) int {
	switch {
	case errors.Is(err, context.Canceled):
		return StatusClientLeft
	case errors.Is(err, ErrSyntax):
		return http.StatusBadRequest
	case errors.Is(err, ErrNoNetwork):
		return http.StatusNotFound
	case errors.Is(err, ErrChanged):
		return http.StatusConflict
	case errors.As(err, new(*job.UnverifiedError)):
		return http.StatusInternalServerError
	}
	return http.StatusUnprocessableEntity
}

// LimitThreads lets the request use at most so many cores. 0 sets no limit.
func (r *Request) LimitThreads(most int) {
	takesThreads := slices.ContainsFunc(r.Kind.Spec().Options, func(o job.Option) bool { return o.Name == "threads" })
	if most > 0 && takesThreads && (r.Options.Threads == 0 || r.Options.Threads > most) {
		r.Options.Threads = most
	}
}
