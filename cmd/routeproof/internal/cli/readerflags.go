package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// ReaderFlags returns the flags that say how to read a network, for generators.
func ReaderFlags() *pflag.FlagSet {
	cmd := new(cobra.Command)
	cmd.Flags().SortFlags = false
	new(app).addInputFlags(cmd)
	return cmd.Flags()
}
