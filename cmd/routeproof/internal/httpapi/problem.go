package httpapi

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/job"
)

// A problem is an error in the form of RFC 9457.
type problem struct {
	Type   string `json:"type" doc:"Always about:blank: the status says what sort of problem it is."`
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail" doc:"What is wrong, and what to try."`
}

func (p *problem) Error() string { return p.Detail }

func problemf(status int, format string, args ...any) *problem {
	return &problem{"about:blank", http.StatusText(status), status, fmt.Sprintf(format, args...)}
}

const pleaseReport = "This is a bug in routeproof; please report it with the request."

// The causes for which work is stopped while its client is still there.
var (
	errOutOfTime = errors.New("the request needs more time than the server's --time-limit; ask for less at once")
	errStopping  = errors.New("the server is stopping; send the request again")
	errNoMemory  = errors.New("the server has no memory for this request beside the others; try again shortly")
	errEvicted   = errors.New("the request must wait for a place among the long ones")
)

// problemOf classifies an error. One from a library call is about the request's content.
func problemOf(err error) *problem {
	if p, ok := errors.AsType[*problem](err); ok || err == nil {
		return p
	}
	switch {
	case errors.Is(err, context.Canceled):
		return problemf(wire.StatusClientLeft, "the client has left")
	case errors.As(err, new(*job.UnverifiedError)):
		return problemf(http.StatusInternalServerError, "%v. %s", err, pleaseReport)
	case errors.Is(err, errNoMemory):
		return problemf(http.StatusTooManyRequests, "%v", err)
	case errors.Is(err, errStopping):
		return problemf(http.StatusServiceUnavailable, "%v", err)
	case errors.Is(err, errOutOfTime):
		return problemf(http.StatusRequestEntityTooLarge, "%v", err)
	}
	return problemf(wire.Status(err), "%v", err)
}

// write makes the problem the reply.
func (p *problem) write(c *call) {
	c.header.Set("Content-Type", "application/problem+json")
	switch p.Status {
	case http.StatusUnauthorized:
		c.header.Set("WWW-Authenticate", "Bearer")
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		c.header.Set("Retry-After", "1")
	}
	c.out.Reset()
	_ = c.reply(p) // It holds only text and a number.
}

// reply makes the value, as JSON, the reply.
func (c *call) reply(value any) error {
	if err := json.NewEncoder(c.out).Encode(value); err != nil {
		return unwritable(err)
	}
	return nil
}

func unwritable(err error) error {
	return problemf(http.StatusInternalServerError, "the reply cannot be written: %v. %s", err, pleaseReport)
}
