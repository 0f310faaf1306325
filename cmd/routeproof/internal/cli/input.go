package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// inputFlags say how to read networks and demands.
type inputFlags struct {
	network string // to check a plan against
	options netfile.Options
}

// addInputFlags gives cmd the flags of the readers.
func (a *app) addInputFlags(cmd *cobra.Command) {
	o, flags := &a.input.options, cmd.Flags()
	flags.StringVar(&o.CostField, "cost-field", "", "take the links' cost from this `field` of the file, or from hops, km or delay")
	flags.StringVar(&o.DelayField, "delay-field", "", "take the links' delay from this `field`")
	flags.StringVar(&o.DelayUnit, "delay-unit", "", "`unit` of the links' delays: ns, us, ms, s; or km, m, mi for lengths")
	flags.StringVar(&o.CapacityField, "capacity-field", "", "take the links' capacity from this `field`")
	flags.StringVar(&o.CapacityUnit, "capacity-unit", "", "`unit` of the capacities and bandwidths in files, such as Gbit/s")
	flags.StringVar(&o.Decimal, "decimal", "", "decimal `mark` of a number such as 1,234: point or comma")
	addTextFlag(cmd, &textValue{kind: "naming", set: a.input.addColumn}, "column", "", "say what a column means, as in 'links:Tariff=cost' or 'demands:Notes=ignore'; may be repeated")
	flags.StringVar(&o.Status, "status", "", "`all` keeps the links that are down or not built, with their status as a tag")
	flags.StringVar(&o.Twins, "twins", "", "`choice` for links that seem to be listed twice: merge or keep")
	flags.StringVar(&o.CutRate, "cut-rate", "", "estimate the links' availability from this `number` of cuts a year for each 1,000 km")
	flags.StringVar(&o.RepairTime, "repair-time", "", "`time` to mend a cut, in hours unless a unit follows")
	flags.StringVar(&o.Snap, "snap", "", "maps: join ends and sites within this `distance` (default 50m)")
	addTextFlag(cmd, &textValue{kind: "file", set: a.input.addMerge}, "merge", "", "pool this map with the first, joining their sites by place; may be repeated")
	flags.StringVar(&o.DelayFile, "delay-file", "", "DIMACS: a second `file` with the same arcs, for their delays")
	flags.BoolVar(&o.IPv6, "ipv6", false, "FRR: read the IPv6 edges, not the IPv4 ones")
	flags.Var(parsed(&o.MaxBytes, parseMebibytes), "max-input", "refuse a file that unpacks to more than this many `MiB` (default 512)")
	a.addWarningFlag(cmd)
	complete(cmd, "delay-unit", "ns", "us", "ms", "s", "km", "m", "mi")
	complete(cmd, "capacity-unit", "bit/s", "kbit/s", "Mbit/s", "Gbit/s", "Tbit/s")
	complete(cmd, "decimal", "point", "comma")
	complete(cmd, "status", "all")
	complete(cmd, "twins", "merge", "keep")
}

func (f *inputFlags) addColumn(text string) error {
	if _, err := nettable.Namings(text); err != nil {
		return errors.New(strings.TrimPrefix(err.Error(), "--column: "))
	}
	f.options.Columns += text + "\n"
	return nil
}

func (f *inputFlags) addMerge(path string) error {
	if path == "" {
		return errors.New("name a file")
	}
	f.options.Merge += path + "\n"
	return nil
}

func parseMebibytes(text string) (int64, error) {
	n, err := flagtext.Positive(text)
	return int64(n) << 20, err
}

// loadNetwork reads a network and shows the reader's warnings. It also says
// where the values came from, unless they are just the native columns.
func (a *app) loadNetwork(path string) (*network.Network, error) {
	net, report, err := a.readNetwork(path)
	if err == nil && net.NumLinks() > 0 && !isPlain(report) {
		a.notef("Read %s and %s as %s. Cost: %s. Delay: %s. Capacity: %s.", words.Count(net.NumNodes(), "node"), words.Count(net.NumLinks(), "link"),
			report.Format, costSource(report), delaySource(report, net.NumLinks()), capacitySource(report))
	}
	return net, err
}

func isPlain(r *netfile.Report) bool {
	is := func(s netfile.Source, names ...string) bool {
		return s.Field == "" || slices.Contains(names, strings.ToLower(s.Field))
	}
	return slices.Contains([]string{"csv", "xlsx", "plan", "network"}, r.Format) &&
		is(r.Cost, "cost") && is(r.Delay, "delay", "km") && is(r.Capacity, "capacity")
}

func sourceText(s netfile.Source, absent string) string {
	switch {
	case s.Field == "":
		return absent
	case s.Unit == "" || strings.HasSuffix(strings.TrimRight(s.Field, ")]"), s.Unit):
		return s.Field
	case strings.ContainsAny(s.Field, "(["):
		return s.Field + ", in " + s.Unit
	}
	return s.Field + " (" + s.Unit + ")"
}

func costSource(r *netfile.Report) string { return sourceText(r.Cost, "1 per link") }

func capacitySource(r *netfile.Report) string { return sourceText(r.Capacity, "unlimited") }

func delaySource(r *netfile.Report, links int) string {
	text := sourceText(r.Delay, "unknown")
	if r.EstimatedDelays > 0 {
		text += fmt.Sprintf(", %d of %d estimated", r.EstimatedDelays, links)
	}
	if r.UnknownDelays > 0 && r.UnknownDelays < links {
		text += fmt.Sprintf(", %d unknown", r.UnknownDelays)
	}
	return text
}

// readNetwork reads a network and shows the reader's warnings.
func (a *app) readNetwork(path string) (*network.Network, *netfile.Report, error) {
	defer a.abruptly()()
	for input := range strings.Lines(path + "\n" + a.input.options.Merge) {
		if err := a.output.protect(strings.TrimSuffix(input, "\n")); err != nil {
			return nil, nil, err
		}
	}
	options := a.input.options
	if a.demand.file != "" { // The names for demands are for that file.
		options.Columns = nettable.OnlyFor(options.Columns, "links", "nodes")
		options.Beside += "\n" + a.demand.file
	}
	net, report, err := netfile.ReadWith(path, options)
	a.warn(report)
	return net, report, err
}

func (a *app) readDemands(path string, net *network.Network) ([]network.Demand, error) {
	demands, _, err := readDemandsBy(a, netfile.ReadDemands, path, net)
	return demands, err
}

// openDemands gives a request the rows of --demands, and their reader's warnings, which an empty file has no row to carry.
func (a *app) openDemands(r *job.Request) error {
	rows, report, err := readDemandsBy(a, netfile.OpenDemands, a.demand.file, r.Network)
	if err == nil {
		r.Rows, r.Warnings = rows, append(r.Warnings, report.Coded...)
	}
	return err
}

// readDemandsBy reads demands as a list or as a sequence, and shows the reader's warnings.
func readDemandsBy[T any](a *app, read func(string, *network.Network, netfile.Options) (T, *netfile.Report, error), path string, net *network.Network) (demands T, report *netfile.Report, err error) {
	defer a.abruptly()()
	if err := a.output.protect(path); err != nil {
		return demands, nil, err
	}
	demands, report, err = read(path, net, a.input.options)
	a.warn(report)
	return demands, report, err
}

func (a *app) warn(report *netfile.Report) {
	if report == nil {
		return
	}
	for _, warning := range report.Warnings {
		a.warnText(warning)
	}
}
