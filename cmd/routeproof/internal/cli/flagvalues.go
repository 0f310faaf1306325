package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// parsed returns a flag that stores what parse makes of its text. The flag's
// usage names the value in backquotes, and states its default.
func parsed[T any](into *T, parse func(string) (T, error)) pflag.Value {
	return &textValue{set: func(text string) (err error) {
		*into, err = parse(text)
		return err
	}}
}

// A textValue is a flag that a function reads.
type textValue struct {
	set  func(string) error
	kind string // what the help calls the value; "bool" if it takes none
	text string
}

func (v *textValue) String() string { return v.text }
func (v *textValue) Type() string   { return v.kind }

func (v *textValue) Set(text string) error {
	v.text = text
	return v.set(text)
}

// addTextFlag gives cmd a flag that a function reads.
func addTextFlag(cmd *cobra.Command, value *textValue, name, short, usage string) *pflag.Flag {
	if value.kind != "bool" {
		return cmd.Flags().VarPF(value, name, short, usage)
	}
	value.text = "false"
	flag := cmd.Flags().VarPF(value, name, short, usage)
	flag.NoOptDefVal = "true"
	return flag
}
