// Package httpapi answers over HTTP. Each kind of job is a route, whose request
// and reply package wire reads and writes. docs/api.md describes the API.
package httpapi

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/keeper"
)

// Config holds the settings of a Server. Networks, Log and Metrics are required.
type Config struct {
	Networks *catalog.Catalog
	Log      *slog.Logger
	Metrics  *metrics.Set
	// LSPs is nil without a stateful PCE.
	LSPs *keeper.Keeper
	// Version is the program's, for the OpenAPI document.
	Version string

	Access
	// TLS is nil for plain HTTP.
	TLS *tls.Config

	// MaxBody is the size in bytes of the largest request. The default is 16 MiB.
	MaxBody int64
	// MaxMemory is about how many bytes all requests may take together. The default is 2 GiB.
	MaxMemory int64
	// MaxSolves is how many long requests run at once. The default is one for each core, and at least 8.
	MaxSolves int
	// TimeLimit is the most time that one request may work. The default is 30 s.
	TimeLimit time.Duration
	// Drain is the time that requests have to finish when the server stops. The default is 20 s.
	Drain time.Duration
}

// These times keep a slow or silent client from holding on to the server.
const (
	headerTime   = 10 * time.Second
	transferTime = time.Minute // for a request's body, and again for the reply
	idleTime     = 2 * time.Minute
	lastWordTime = 3 * time.Second // for replies to leave once the drain is over
)

// A Server is the HTTP API and the live page.
type Server struct {
	config Config
	mux    *http.ServeMux
	lanes  *lanes
	bodies bodies
	memory memory
	// uploads has a place for each network that is being read, since a reader cannot be stopped to make room.
	uploads chan struct{}
	maps    mapCache

	document func() ([]byte, error)
}

// New returns a server that is ready to Serve.
func New(config Config) *Server {
	cores := runtime.GOMAXPROCS(0)
	config.MaxBody, config.MaxSolves = cmp.Or(config.MaxBody, 16<<20), cmp.Or(config.MaxSolves, max(8, cores))
	config.TimeLimit, config.Drain = cmp.Or(config.TimeLimit, 30*time.Second), cmp.Or(config.Drain, 20*time.Second)
	s := &Server{config: config, mux: http.NewServeMux(), lanes: newLanes(cores, config.MaxSolves, config.Metrics)}
	s.bodies.most, s.maps.byName = config.MaxBody, map[string]cachedMap{}
	config.MaxMemory = cmp.Or(config.MaxMemory, 2<<30)
	s.memory.most, s.memory.used = heapInUse(false)+config.MaxMemory, heapInUse
	s.uploads = make(chan struct{}, max(1, config.MaxMemory/(uploadGrowth*config.MaxBody)))
	s.document = sync.OnceValues(s.publishedDocument)
	for _, r := range slices.Concat(routes(), pageRoutes()) {
		s.mux.Handle(r.pattern(), s.handler(r))
	}
	s.mux.Handle("/", s.handler(route{name: "other", public: true, answer: (*Server).noRoute}))
	return s
}

// Serve answers on the listener until ctx ends, and then lets the requests under
// way finish. Those that outlast Config.Drain get their best answers so far.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	work, stopWork := context.WithCancelCause(context.Background())
	defer stopWork(nil)
	server := &http.Server{
		Handler: s.mux, TLSConfig: s.config.TLS, BaseContext: func(net.Listener) context.Context { return work },
		ReadHeaderTimeout: headerTime, ReadTimeout: transferTime, IdleTimeout: idleTime, MaxHeaderBytes: 64 << 10,
		ErrorLog: slog.NewLogLogger(s.config.Log.Handler(), slog.LevelWarn),
	}
	defer server.Close()
	failed := make(chan error, 1)
	go func() {
		if s.config.TLS != nil {
			failed <- server.ServeTLS(listener, "", "")
		} else {
			failed <- server.Serve(listener)
		}
	}()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	s.config.Log.Info("draining", "requests", s.lanes.running())
	defer time.AfterFunc(s.config.Drain, func() { stopWork(errStopping) }).Stop()
	patience, cancel := context.WithTimeout(context.Background(), s.config.Drain+lastWordTime)
	defer cancel()
	if err := server.Shutdown(patience); errors.Is(err, context.DeadlineExceeded) {
		s.config.Log.Warn("closing the connections that are still open")
	}
	return nil
}

// A call is one request on its way to a reply.
type call struct {
	*http.Request
	writer http.ResponseWriter
	begun  bool        // whether sendAhead has sent the status
	header http.Header // of the reply
	body   []byte
	out    *bytes.Buffer
	held   int64 // bytes charged to Server.bodies

	threads int  // its share of the cores
	long    bool // whether it left the quick lane
	network string
	results int
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// recycle keeps a buffer for another request, unless one huge request has grown it.
func recycle(b *bytes.Buffer) {
	if b.Cap() <= 1<<20 {
		b.Reset()
		buffers.Put(b)
	}
}

// handler wraps a route in everything that all routes share.
func (s *Server) handler(r route) http.Handler {
	meter := s.newMeter(r.name)
	return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		start := time.Now()
		c := &call{Request: request, writer: w, header: w.Header()}
		c.out, _ = buffers.Get().(*bytes.Buffer)
		defer recycle(c.out)
		defer s.bodies.release(c)
		c.header.Set("Content-Type", cmp.Or(r.mediaType, "application/json"))
		c.header.Set("X-Content-Type-Options", "nosniff")
		c.header.Set("Cache-Control", "no-store")

		status, refusal := http.StatusOK, problemOf(s.answer(&r, c))
		if refusal != nil {
			status = refusal.Status
			refusal.write(c)
		}
		s.bodies.charge(c, int64(c.out.Len())) // A slow reader holds on to the reply.
		c.header.Set("Content-Length", strconv.Itoa(c.out.Len()))
		control := http.NewResponseController(w)
		_ = control.SetWriteDeadline(time.Now().Add(transferTime)) // Both versions of HTTP support it.
		unread := c.ContentLength != 0 && c.body == nil
		if unread {
			prepareToDiscard(control, c)
		}
		if !c.begun {
			w.WriteHeader(status)
		}
		_, _ = w.Write(c.out.Bytes()) // If the client has left, there is nobody to tell.
		meter.record(c, status, refusal, time.Since(start))
		if unread {
			discard(control, c)
		}
	})
}

// answer leaves the route's reply in c.out.
func (s *Server) answer(r *route, c *call) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.config.Log.Error("panic", "route", r.name, "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
			err = problemf(http.StatusInternalServerError, "the server failed on this request. %s", pleaseReport)
		}
	}()
	if err := s.config.admit(c, r.public); err != nil {
		return err
	}
	if r.request != nil {
		if err := s.bodies.read(c); err != nil {
			return err
		}
	}
	if !r.works {
		return r.answer(s, c.Context(), c)
	}
	return s.lanes.run(c, func(ctx context.Context) error {
		ctx, cancel := context.WithTimeoutCause(ctx, s.config.TimeLimit, errOutOfTime)
		defer cancel()
		ctx, leave := s.memory.enter(ctx)
		defer leave()
		c.out.Reset()
		err := r.answer(s, ctx, c)
		if err != nil && errors.Is(err, ctx.Err()) {
			return context.Cause(ctx)
		}
		return err
	})
}
