package cli

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

// demandFlags say which demands to answer.
type demandFlags struct {
	file     string
	allPairs bool
	// defaults holds the fields given as flags. They fill the cells that are empty.
	defaults network.Demand
}

// addDemandFlags gives cmd --demands and a flag for each demand field. Those
// that its kind does not honour are left out of its help.
func (a *app) addDemandFlags(cmd *cobra.Command, spec *job.Spec) {
	cmd.Flags().StringVar(&a.demand.file, "demands", "", "read the demands from this `file`, not from the network")
	for _, field := range network.Fields() {
		name, short := strings.ReplaceAll(field.Name, "_", "-"), ""
		if name == "paths" {
			short = "k"
		}
		value := &textValue{kind: string(field.Kind), set: func(text string) error { return a.demand.set(field, text) }}
		addTextFlag(cmd, value, name, short, cmp.Or(spec.FieldHelp[field.Name], field.Help)).Hidden = !spec.Honours.Has(field.Name)
	}
	if spec.Takes&job.TakesDemands == 0 {
		hide(cmd, "demands")
	}
	complete(cmd, "disjoint", "link", "node", "srlg", "node,srlg")
	complete(cmd, "minimize", "cost", "delay", "hops")
}

// set reads one flag. A list that is given twice grows.
func (f *demandFlags) set(field network.Field, text string) error {
	items := []string{text}
	if field.Kind == network.ListField {
		items = slices.Concat(field.Get(&f.defaults), flagtext.List(text))
	}
	if err := field.Set(&f.defaults, items...); err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), field.Name+": "))
	}
	return nil
}
