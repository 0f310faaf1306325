package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/routeproof/routeproof/internal/base/atomicfile"
)

// heedSignals returns a context that ends on Ctrl-C, on SIGTERM, or when the
// terminal closes. A second Ctrl-C or SIGTERM ends the process at once.
func (a *app) heedSignals() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		for s := range signals {
			switch {
			case s == syscall.SIGHUP && a.reloads.Load():
			case s == syscall.SIGHUP || ctx.Err() == nil: // A closing terminal and its shell each send one.
				cancel()
			default:
				a.exitNow()
			}
		}
	}()
	a.abruptly = func() func() bool { return context.AfterFunc(ctx, a.exitNow) }
	return ctx
}

// exitNow ends an interrupted process, and leaves no file half written.
func (a *app) exitNow() {
	atomicfile.AbortAll()
	os.Exit(a.exitCode(nil, context.Canceled))
}
