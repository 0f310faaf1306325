package cli

import (
	"log/slog"

	"github.com/VictoriaMetrics/metrics"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/stdio"
)

// serveStdio answers the process that started this one. It opens no port, keeps no
// log and never reads a network again, since the client knows the one that it gave.
func (a *app) serveStdio(cmd *cobra.Command, sources, serverFlags []string) error {
	for _, name := range serverFlags {
		if cmd.Flags().Changed(name) {
			return usagef("--%s is for a server with a port, and does not go with --stdio", name)
		}
	}
	for _, source := range sources {
		if source == "-" {
			return usagef("with --stdio, standard input carries the requests; name the network's file")
		}
	}
	loaded := a.abruptly()
	networks, err := catalog.Open(sources, a.input.options, slog.New(slog.DiscardHandler), metrics.NewSet())
	loaded()
	if err != nil {
		return err
	}
	if err := a.heed(networks); err != nil {
		return err
	}
	config := stdio.Config{Networks: networks, Reading: a.input.options, TimeLimit: a.options.TimeLimit, Threads: a.options.Threads}
	return stdio.Serve(cmd.Context(), a.stdin, a.stdout, config)
}

func flagNames(cmd *cobra.Command) (names []string) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return names
}
