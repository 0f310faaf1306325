package netfile

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

// ReadDemands reads the demands for net from a table, a REPETITA or GNPy file
// of demands, a JSON list, or any network that has some. A row that cannot be
// understood is no error: it becomes a demand with a Fault. The demands share a
// Reading, which holds the reader's notes and warnings for their plans.
func ReadDemands(path string, net *network.Network, options Options) ([]network.Demand, *Report, error) {
	d, err := draftDemands(path, net, options, nil)
	return listDemands(d, net, err)
}

// OpenDemands is ReadDemands for a long table. It holds the table's text, which is
// far smaller than its demands, and reads them again each time the sequence is
// used. The sequence is not safe for concurrent use.
func OpenDemands(path string, net *network.Network, options Options) (iter.Seq[network.Demand], *Report, error) {
	d, err := draftDemands(path, net, options, draft.NewLazy())
	if err != nil || d.Lazy.Count == 0 {
		list, r, err := listDemands(d, net, err)
		return slices.Values(list), r, err
	}
	demands := d.NameLazy()
	reading := finishDemands(d, net)
	return func(yield func(network.Demand) bool) {
		for demand := range demands {
			demand.Reading = reading
			if !yield(demand) {
				return
			}
		}
	}, report(d), nil
}

// DecodeDemands is ReadDemands for a stream.
func DecodeDemands(r io.Reader, net *network.Network, options Options) ([]network.Demand, *Report, error) {
	d, err := newDemandDraft(options.Name, net, options)
	if err == nil {
		err = readStream(d, r, net)
	}
	return listDemands(d, net, err)
}

func newDemandDraft(name string, net *network.Network, options Options) (*draft.Draft, error) {
	if net == nil {
		return nil, errors.New("demands need the network that they are for")
	}
	// The other options concern the network's file.
	own := draft.Options{CapacityUnit: options.CapacityUnit, Decimal: options.Decimal, Columns: nettable.OnlyFor(options.Columns, "demands"), MaxBytes: options.MaxBytes}
	return &draft.Draft{File: name, Options: own}, options.check()
}

// draftDemands reads a file or a folder for its demands. lazy may be nil.
func draftDemands(path string, net *network.Network, options Options, lazy *draft.Lazy) (*draft.Draft, error) {
	d, err := newDemandDraft(path, net, options)
	if err != nil {
		return nil, err
	}
	if d.Lazy = lazy; isFolder(path) {
		return d, readFolder(d, path)
	}
	r, name, err := intake.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	d.File = name
	return d, readStream(d, r, net)
}

// listDemands returns the demands of a draft, unless reading it gave an error.
func listDemands(d *draft.Draft, net *network.Network, err error) ([]network.Demand, *Report, error) {
	if err == nil {
		err = d.CheckNamingsUsed()
	}
	if err != nil {
		return nil, nil, err
	}
	if len(d.Demands) == 0 {
		if d.Format != formatCSV && d.Format != formatXLSX {
			return nil, nil, intake.At(d.File, 0, fmt.Errorf("this %s file holds no demands; give a table with the columns from and to", formatOf(d)))
		}
		d.Warn(intake.IncompleteInput, d.File, 0, "it holds no demands")
	}
	d.NameDemands()
	reading := finishDemands(d, net)
	for i := range d.Demands {
		d.Demands[i].Reading = reading
	}
	return d.Demands, report(d), nil
}

// finishDemands returns all that there is to say about a file of demands for net, or nil if there is nothing.
func finishDemands(d *draft.Draft, net *network.Network) *network.Reading {
	checkBandwidthUnit(d, net, net.Reading().CapacityUnit)
	if len(d.Coded) == 0 {
		return nil
	}
	return &network.Reading{Warnings: slices.Clip(d.Coded)}
}

// checkBandwidthUnit speaks up where only one of the bandwidths and the capacities has a unit.
func checkBandwidthUnit(d *draft.Draft, net *network.Network, capacityUnit string) {
	b := d.Bandwidth
	if b.Field != "" && b.Unit == "" && capacityUnit != "" && capacityUnit != "Mbit/s" {
		d.Warn(intake.AssumedUnit, "", 0, "the demands' %q has no unit and is read as Mbit/s, while capacities are in %s; give --column 'demands:%s=bandwidth (%s)', or their true unit",
			b.Field, capacityUnit, b.Field, capacityUnit)
	}
	if b.Unit == "" || capacityUnit != "" {
		return
	}
	largest := 0.0
	for _, link := range net.Links() {
		largest = max(largest, link.Capacity.Or(0))
	}
	// In Mbit/s, the best link of a network is seldom outside these.
	const least, most = 1000, 1e7
	say := d.Note
	if largest < least || largest >= most {
		say = d.Warn
	}
	if largest > 0 {
		say(intake.AssumedUnit, "", 0, "the capacities have no unit and are read as Mbit/s, while the demands' %q is in %s; --capacity-unit sets theirs", b.Field, b.Unit)
	}
}
