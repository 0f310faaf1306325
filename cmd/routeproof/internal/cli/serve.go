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
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/keeper"
	"github.com/routeproof/routeproof/internal/base/flagtext"
)

// A station is what the servers of one process share.
type station struct {
	networks *catalog.Catalog
	log      *slog.Logger
	metrics  *metrics.Set
	lsps     *keeper.Keeper // nil without a stateful PCE
}

// A frontEnd is one protocol's server. It checks its flags and binds its address,
// and returns nil if it was not asked for. The function that it returns serves
// until ctx ends, finishes the requests under way, and then returns nil.
type frontEnd func(*station) (serve func(ctx context.Context) error, err error)

// watchEvery is the time between two looks at the networks' files.
const watchEvery = 250 * time.Millisecond

func (a *app) serveCommand() *cobra.Command {
	var logging logFlags
	var live bgpFlags
	var overStdio bool
	cmd := &cobra.Command{
		Use:   "serve [NETWORK...]",
		Short: "Answer over HTTP and PCEP, with a live page for browsers",
		Long: `Keep networks compiled in memory, and answer requests for every solver over
HTTP. The page at / finds paths as you move the delay bound, and /openapi.json
describes the API. With --pcep, routers can ask too, and with --pcep-mode active
their paths are kept and repaired.

A request names a NETWORK by its folder or file, without the extension; write
NAME=NETWORK for another name. It may also bring a network of its own. A file
that changes is read again, and a bad one leaves the old network in service.
The server stores nothing. SIGTERM lets the requests under way finish.`,
		Example: `  routeproof serve europe
  routeproof serve core=exports/today.graphml --listen :8443 --token-file token --tls-cert cert.pem --tls-key key.pem`,
	}
	frontEnds := []frontEnd{
		a.addHTTPFlags(cmd),
		a.addPCEPFlags(cmd),
	}
	logging.add(cmd)
	live.add(cmd)
	serverFlags := flagNames(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if overStdio {
			return a.serveStdio(cmd, args, serverFlags)
		}
		return a.runServe(cmd.Context(), args, &logging, &live, frontEnds)
	}
	cmd.Flags().Var(parsed(&a.options.TimeLimit, flagtext.Time), "time-limit", "the most `time` that one request may work (default 30s over HTTP)")
	cmd.Flags().Var(parsed(&a.options.Threads, flagtext.Positive), "threads", "use at most `N` cores for one request (default all)")
	cmd.Flags().BoolVar(&overStdio, "stdio", false, "open no port, and answer lines of JSON on standard input")
	a.addInputFlags(cmd)
	return cmd
}

// heed applies --fail-on-warning to what the networks' readers said.
func (a *app) heed(networks *catalog.Catalog) error {
	for _, entry := range networks.Entries() {
		a.heard.count(entry.Current().Network().Reading().Warnings)
	}
	return a.heard.check()
}

func (a *app) runServe(ctx context.Context, sources []string, logging *logFlags, live *bgpFlags, frontEnds []frontEnd) (err error) {
	hangUp := make(chan os.Signal, 1)
	a.reloads.Store(true)
	signal.Notify(hangUp, syscall.SIGHUP)
	defer signal.Stop(hangUp)
	signal.Ignore(syscall.SIGPIPE) // A log without a reader is no reason to stop.

	s := &station{metrics: metrics.NewSet()}
	var finishLog func()
	s.log, finishLog = a.startLog(logging, s.metrics)
	defer finishLog()
	loaded := a.abruptly()
	s.networks, err = catalog.Open(sources, a.input.options, s.log, s.metrics)
	if loaded(); err != nil {
		return err
	}
	stopLive, err := live.start(ctx, s)
	if err != nil {
		return err
	}
	defer stopLive()
	if ctx.Err() != nil {
		return nil
	}
	if err := a.heed(s.networks); err != nil {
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
