// Package pce is a path computation element. It keeps PCEP sessions with routers,
// and answers their requests with verified paths. Package pcep is its codec, routing
// finds and follows paths, and keeper makes the decisions of the stateful modes.
package pce

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/netip"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/keeper"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// Config holds the settings of a Server. Source, Log and Metrics are required.
type Config struct {
	// Source returns the network in service. It is asked at each request.
	Source func() *job.Compiled
	// Stale, if it is not nil, reports whether that network is known to be out of date.
	Stale func() bool
	// Peers may connect, besides loopback.
	Peers []netip.Prefix
	// Disjoint, unless it is 0, keeps apart all paths that one session gets
	// between the same two routers. The first request plans for so many Paths.
	Disjoint network.Disjointness
	Paths    int
	// TimeLimit is the time for one request or one diverse set. The default is 10 s.
	TimeLimit time.Duration

	Mode Mode
	// DryRun, InitiateIPv6 and MaxLSPs, whose default is 10,000, are as in keeper.Config.
	DryRun, InitiateIPv6 bool
	MaxLSPs              int
	// Initiate offers to create paths, from a plan that the Keeper is given.
	Initiate bool

	Log     *slog.Logger
	Metrics *metrics.Set

	run func(context.Context, job.Request) (*plan.Plan, error) // job.Run, unless a test makes it fail
}

// These keep one peer from taking the server's time or memory.
const (
	keepaliveEvery = 30 * time.Second
	openWait       = time.Minute      // for each step of opening a session
	gatherWait     = 10 * time.Second // for the members of a set to arrive
	writeWait      = 30 * time.Second // for the peer to take a message
	drainWait      = 5 * time.Second  // for the requests under way when the server stops
	linger         = time.Second      // for the peer to read the last message

	maxSessions = 4096
	maxListed   = 8192 // request ids in the sets that one session waits for
	queueLength = 256  // batches that wait for a worker; beyond it a session reads no further
	// sessionWorkers is how many of one session's batches are solved at once, so
	// that a hard one does not hold up the rest.
	sessionWorkers = 4
)

// A Server answers PCEP sessions on one network.
type Server struct {
	config Config

	topologies topologies
	solver     routing.Solver
	keeper     *keeper.Keeper // nil if it is stateless
	solving    chan struct{}  // holds a token for each computation under way
	sessions   atomic.Int64   // open now
	serial     atomic.Uint32  // of the last session

	answers  [numOutcomes]*metrics.Counter
	strayed  *metrics.Counter
	duration *metrics.PrometheusHistogram
}

// NewServer returns a server, or an error if no router could use the network.
func NewServer(config Config) (*Server, error) {
	config.TimeLimit, config.Paths = cmp.Or(config.TimeLimit, 10*time.Second), cmp.Or(config.Paths, 2)
	if config.run == nil {
		config.run = job.Run
	}
	s := &Server{
		config:     config,
		topologies: topologies{config: &config},
		solver:     routing.Solver{Run: config.run, Log: config.Log, Explain: true},
		solving:    make(chan struct{}, sessionWorkers*max(4, runtime.GOMAXPROCS(0))),
	}
	if err := s.topologies.load(config.Source()); err != nil {
		return nil, err
	}
	if config.Mode != Stateless {
		s.startKeeper()
	}
	for o, name := range outcomeNames {
		s.answers[o] = config.Metrics.NewCounter(`routeproof_pcep_requests_total{outcome="` + name + `"}`)
	}
	s.strayed = config.Metrics.NewCounter("routeproof_pcep_refused_connections_total")
	s.duration = config.Metrics.NewPrometheusHistogramExt("routeproof_pcep_request_seconds", []float64{0.0001, 0.001, 0.01, 0.1, 1, 10})
	config.Metrics.NewGauge("routeproof_pcep_sessions", func() float64 { return float64(s.sessions.Load()) })
	return s, nil
}

// Serve accepts sessions until ctx ends. It then answers the requests under
// way, closes each session and the listener, and returns nil.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	context.AfterFunc(ctx, func() { listener.Close() })
	if s.keeper != nil {
		running.Go(func() { s.drive(ctx) })
	}
	for {
		conn, err := listener.Accept()
		switch {
		case err == nil:
			if s.admit(conn) {
				running.Go(func() {
					defer s.sessions.Add(-1)
					s.newSession(conn).run(ctx)
				})
			}
		case ctx.Err() != nil:
			return nil
		case errors.Is(err, net.ErrClosed):
			return err
		default: // such as a lack of file descriptors, which passes
			s.config.Log.Error("pcep cannot accept a connection", "error", err)
			time.Sleep(100 * time.Millisecond)
		}
	}
}

// admit counts a connection as a session, or closes it unread.
func (s *Server) admit(conn net.Conn) bool {
	peer := peerOf(conn)
	var cause string
	switch {
	case !peer.IsLoopback() && !slices.ContainsFunc(s.config.Peers, func(p netip.Prefix) bool { return p.Contains(peer) }):
		cause = "it is not a listed peer"
	case s.sessions.Load() >= maxSessions:
		cause = "there are too many sessions"
	default:
		s.sessions.Add(1)
		return true
	}
	s.strayed.Inc()
	s.config.Log.Warn("pcep connection refused", "peer", conn.RemoteAddr().String(), "cause", cause)
	conn.Close()
	return false
}

func peerOf(conn net.Conn) netip.Addr {
	remote, _ := netip.ParseAddrPort(conn.RemoteAddr().String()) // No prefix contains the zero address.
	return remote.Addr().Unmap().WithZone("")
}
