package cli

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// demandFlags say which demands to answer.
type demandFlags struct {
	file string
	// defaults holds the fields given as flags. They fill the cells that are empty.
	defaults network.Demand
}

// videoFields are the demand fields that only video acts on.
func videoFields() []string { return []string{"rate", "deadline", "alpha", "beta"} }

// addDemandFlags gives cmd --demands and a flag for each demand field. Those
// named as idle are accepted, and left out of its help.
func (a *app) addDemandFlags(cmd *cobra.Command, idle ...string) {
	cmd.Flags().StringVar(&a.demand.file, "demands", "", "read the demands from this `file`, not from the network")
	for _, field := range network.Fields() {
		name, short := strings.ReplaceAll(field.Name, "_", "-"), ""
		if name == "paths" {
			short = "k"
		}
		value := &textValue{kind: string(field.Kind), set: func(text string) error { return a.demand.set(field, text) }}
		if field.Kind == network.BoolField {
			value.text = "false"
		}
		flag := cmd.Flags().VarPF(value, name, short, field.Help)
		if field.Kind == network.BoolField {
			flag.NoOptDefVal = "true"
		}
	}
	hide(cmd, idle...)
	complete(cmd, "disjoint", "link", "node", "srlg", "node,srlg")
	complete(cmd, "minimize", "cost", "delay", "hops")
}

// set reads one flag. A list that is given twice grows.
func (f *demandFlags) set(field network.Field, text string) error {
	items := []string{text}
	if field.Kind == network.ListField {
		items = slices.Concat(field.Get(&f.defaults), splitList(text))
	}
	if err := field.Set(&f.defaults, items...); err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), field.Name+": "))
	}
	return nil
}

func (f *demandFlags) hasDefaults() bool {
	return slices.ContainsFunc(network.Fields(), func(field network.Field) bool { return field.IsSet(&f.defaults) })
}

// splitList splits a flag at its commas. An item in double quotes may hold commas.
func splitList(text string) []string {
	var items []string
	for more := true; more; {
		var item string
		text = strings.TrimSpace(text)
		if inner, quoted := strings.CutPrefix(text, `"`); quoted && strings.Contains(inner+",", `",`) {
			item, text, _ = strings.Cut(inner+",", `",`)
			text = strings.TrimSuffix(text, ",")
			more = text != ""
		} else {
			item, text, more = strings.Cut(text, ",")
			item = strings.TrimSpace(item)
		}
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// openDemands returns the demands of --demands, or else the network's own, with
// their empty fields filled from the flags.
func (a *app) openDemands(net *network.Network) (iter.Seq[network.Demand], error) {
	given := slices.Values(net.Demands())
	if a.demand.file != "" {
		var err error
		if given, err = readDemandsBy(a, netfile.OpenDemands, a.demand.file, net); err != nil {
			return nil, err
		}
	} else if len(net.Demands()) == 0 {
		return nil, usagef("the network has no demands of its own; give a table of them with --demands FILE")
	}
	fill, check := a.demand.hasDefaults(), a.idleFieldChecker(net)
	return func(yield func(network.Demand) bool) {
		for d := range given {
			if fill {
				d = d.WithDefaults(a.demand.defaults)
			}
			if check(&d); !yield(d) {
				return
			}
		}
	}, nil
}

// loadDemands is openDemands for a solver that needs them all at once.
func (a *app) loadDemands(net *network.Network) ([]network.Demand, error) {
	demands, err := a.openDemands(net)
	if err != nil {
		return nil, err
	}
	return slices.Collect(demands), nil
}

// pairDemand returns the demand that two arguments and the flags make.
func (a *app) pairDemand(net *network.Network, from, to string) (network.Demand, error) {
	d := network.Demand{ID: "d1", From: from, To: to}.WithDefaults(a.demand.defaults)
	if _, err := net.Resolve(d); err != nil {
		return d, fmt.Errorf("%s to %s: %w", from, to, err)
	}
	a.warnOfIdleFields(net, d)
	return d, nil
}
