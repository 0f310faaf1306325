package cli

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"time"

	"github.com/VictoriaMetrics/metrics"
	"github.com/spf13/cobra"
)

type logFlags struct {
	level  slog.Level
	format string
}

func (f *logFlags) add(cmd *cobra.Command) {
	cmd.Flags().Var(&textValue{set: func(text string) error {
		if f.level.UnmarshalText([]byte(text)) != nil {
			return fmt.Errorf("%q is not a level; use debug, info, warn or error", text)
		}
		return nil
	}}, "log-level", "log from this `level` up: debug for every request, info, warn or error (default info)")
	cmd.Flags().Var(&textValue{set: func(text string) error {
		if f.format = text; text != "json" && text != "text" {
			return fmt.Errorf("%q is not a format; use json or text", text)
		}
		return nil
	}}, "log-format", "the log's `format`: json or text (default text on a terminal, else json)")
	complete(cmd, "log-level", "debug", "info", "warn", "error")
	complete(cmd, "log-format", "json", "text")
}

// startLog returns the servers' log, and a function that waits for it to be written.
func (a *app) startLog(f *logFlags, set *metrics.Set) (*slog.Logger, func()) {
	queue := &logQueue{lines: make(chan []byte, 4096), ended: make(chan struct{}), dropped: set.NewCounter("routeproof_log_dropped_total")}
	go queue.copyTo(a.stderr)
	options := &slog.HandlerOptions{Level: f.level}
	if a.quiet {
		options.Level = max(f.level, slog.LevelError)
	}
	if f.format == "text" || (f.format == "" && isTerminal(a.stderr)) {
		return slog.New(slog.NewTextHandler(queue, options)), queue.finish
	}
	return slog.New(slog.NewJSONHandler(queue, options)), queue.finish
}

// A logQueue drops lines when their reader stalls, which would otherwise stall every request.
type logQueue struct {
	lines   chan []byte // nil ends them
	ended   chan struct{}
	dropped *metrics.Counter
}

func (q *logQueue) Write(line []byte) (int, error) {
	select {
	case q.lines <- bytes.Clone(line):
	default:
		q.dropped.Inc()
	}
	return len(line), nil
}

func (q *logQueue) copyTo(w io.Writer) {
	for line := <-q.lines; line != nil; line = <-q.lines {
		_, _ = w.Write(line) // There is nowhere else to report it.
	}
	close(q.ended)
}

func (q *logQueue) finish() {
	go func() { q.lines <- nil }()
	select {
	case <-q.ended:
	case <-time.After(time.Second):
	}
}
