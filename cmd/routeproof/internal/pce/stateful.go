package pce

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/keeper"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
)

// A Mode says how much a PCE keeps and does.
type Mode int

// The modes.
const (
	Stateless Mode = iota // answers requests
	Passive               // also keeps reports and books bandwidth
	Active                // also updates delegated paths
)

const (
	stepEvery = 20 * time.Millisecond // between two looks at the topology and the keeper's timers
	mostSteps = 8                     // at once; more would only wait for the keeper's lock
)

func (s *Server) startKeeper() {
	c, solver := &s.config, s.solver
	solver.Explain = false // A repair must not wait for another's explanation.
	repairs := c.Metrics.NewPrometheusHistogramExt("routeproof_pcep_repair_seconds", []float64{0.01, 0.1, 1, 10, 60})
	s.keeper = keeper.New(keeper.Config{
		Active: c.Mode == Active, DryRun: c.DryRun, Disjoint: c.Disjoint, Paths: c.Paths, MaxLSPs: cmp.Or(c.MaxLSPs, 10_000),
		InitiateIPv6: c.InitiateIPv6, TimeLimit: c.TimeLimit, Solver: solver, Log: c.Log, Now: time.Now,
		Decided: func(took time.Duration) { repairs.Update(took.Seconds()) },
	}, s.topologies.current())
	s.topologies.tell = s.keeper.SetTopology
	c.Metrics.NewGauge("routeproof_pcep_lsps", func() float64 {
		all, _ := s.keeper.Count()
		return float64(all)
	})
	c.Metrics.NewGauge("routeproof_pcep_troubled_lsps", func() float64 {
		_, troubled := s.keeper.Count()
		return float64(troubled)
	})
	if c.DryRun {
		c.Log.Warn("pcep dry run: routers will delegate their paths, and nothing will be repaired")
	}
}

// Keeper returns the record of the routers' paths, or nil if the server is stateless.
func (s *Server) Keeper() *keeper.Keeper { return s.keeper }

// drive gives the keeper its turns until ctx ends.
func (s *Server) drive(ctx context.Context) {
	look := func(context.Context) bool {
		s.topologies.current()
		return false
	}
	var running sync.WaitGroup
	running.Go(func() { repeat(ctx, look) })
	running.Go(func() { repeat(ctx, s.keeper.Ponder) })
	for range min(runtime.GOMAXPROCS(0), mostSteps) {
		running.Go(func() { repeat(ctx, s.keeper.Step) })
	}
	running.Wait()
}

func repeat(ctx context.Context, turn func(context.Context) (more bool)) {
	ticker := time.NewTicker(stepEvery)
	defer ticker.Stop()
	for ctx.Err() == nil {
		if turn(ctx) {
			continue
		}
		select {
		case <-ctx.Done():
		case <-ticker.C:
		}
	}
}

func (c *session) takeReports(m pcep.Message) (end ending, ends bool) {
	if c.kept == nil || !c.peer.Stateful { // RFC 8231, 5.4
		err := pcep.UnwantedReport.Because("the session is stateless and takes no reports")
		c.refuseAll(nil, err)
		return closing(pcep.CloseUnexplained, err.Error()), true
	}
	response := c.kept.Report(m)
	for _, reply := range response.Messages {
		c.send(reply)
	}
	if response.Fatal != "" {
		return closing(pcep.CloseUnexplained, response.Fatal), true
	}
	return ending{}, false
}

// An outbox takes messages without waiting, so that one slow router holds up no
// other. It stays short: an LSP has one order at a time, and a peer that stops reading is cut off.
type outbox struct {
	mu       sync.Mutex
	messages []pcep.Message
	filled   chan struct{}
}

func (o *outbox) add(m pcep.Message) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.messages = append(o.messages, m)
	select {
	case o.filled <- struct{}{}:
	default:
	}
}

func (o *outbox) take() (messages []pcep.Message) {
	o.mu.Lock()
	defer o.mu.Unlock()
	messages, o.messages = o.messages, nil
	return messages
}
