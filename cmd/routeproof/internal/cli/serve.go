package cli

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/VictoriaMetrics/metrics"
	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
)

// A station is what the servers of one process share.
type station struct {
	networks *catalog.Catalog
	log      *slog.Logger
	metrics  *metrics.Set
}

// A frontEnd is one protocol's server. It checks its flags and binds its address,
// and returns nil if it was not asked for. The function that it returns serves
// until ctx ends, finishes the requests under way, and then returns nil.
type frontEnd func(*station) (serve func(ctx context.Context) error, err error)

// watchEvery is the time between two looks at the networks' files.
const watchEvery = 250 * time.Millisecond

func (a *app) serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve [NETWORK...]",
		Short: "Answer over HTTP and PCEP, with a live page for browsers",
	}
	frontEnds := []frontEnd{
		// http

		a.addPCEPFlags(cmd),
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return a.runServe(cmd.Context(), args, frontEnds) }
	a.addInputFlags(cmd)
	return cmd
}

func (a *app) runServe(ctx context.Context, sources []string, frontEnds []frontEnd) (err error) {
	hangUp := make(chan os.Signal, 1)
	signal.Notify(hangUp, syscall.SIGHUP)
	defer signal.Stop(hangUp)

	s := &station{log: slog.New(slog.NewJSONHandler(a.stderr, nil)), metrics: metrics.NewSet()}
	loaded := a.abruptly()
	s.networks, err = catalog.Open(sources, a.input.options, s.log, s.metrics)
	if loaded(); err != nil {
		return err
	}
	servers := make([]func(context.Context) error, len(frontEnds))
	for i, open := range frontEnds {
		if servers[i], err = open(s); err != nil {
			return err
		}
	}

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go s.networks.Watch(ctx, watchEvery, hangUp)
	var running sync.WaitGroup
	errs := make([]error, len(servers))
	for i, serve := range servers {
		if serve != nil {
			running.Go(func() {
				errs[i] = serve(ctx)
				stop() // One that fails takes the others with it.
			})
		}
	}
	running.Wait()
	s.log.Info("stopped")
	return errors.Join(errs...)
}
