// Package netfile reads and writes networks and demands. It tells a file's
// format from its content, and accepts tables as spreadsheets save them.
//
// It reads CSV, XLSX, GML, GraphML, node-link JSON, SNDlib, REPETITA, DIMACS,
// GNPy, pyNTM, FRR's traffic-engineering database and saved plans, with or
// without gzip. It joins maps into networks: GeoJSON, OFDS, KML, KMZ, GeoPackage,
// Shapefile and tables with WKT. An error names the file and, where there is one, the line.
package netfile

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

// Options changes how a file is read. The zero Options suits most files.
// Messages call each field by the program's flag: CostField is --cost-field, and
// MaxBytes is --max-input.
type Options struct {
	// Name is what messages call a stream. A file is called by its path.
	Name string

	// CostField, DelayField and CapacityField choose the column or attribute of
	// the links that gives each value. In every format the cost may also be
	// "hops", "km" or "delay". A DelayField that holds lengths gives estimates.
	CostField, DelayField, CapacityField string
	// DelayUnit is the unit of the links' delays where a value has none of its
	// own: "ns", "us", "ms" or "s"; or "km", "m" or "mi" if they are lengths.
	DelayUnit string
	// CapacityUnit is likewise the unit of capacities and of the demands'
	// bandwidths, such as "kbit/s" or "G". They are converted to Mbit/s.
	CapacityUnit string
	// Decimal is "point" or "comma". It settles numbers such as 1,234 in a table.
	Decimal string
	// Columns says what columns or attributes mean, one to a line, as --column does:
	// "links:Tariff=cost", "demands:Ping=max_delay (round trip, us)" or "nodes:Owner=ignore".
	// A network's reader refuses a header that its file lacks, and ReadDemands heeds only the lines for demands.
	Columns string
	// Status is "all" to keep the links that are out of service, with their status as a tag.
	Status string
	// Twins is "merge" to make one link of those that seem to be listed twice, or "keep" to have no warning of them.
	Twins string

	// Snap is how near the things on a map must be to join, such as "200m". A bare number is metres, and the default is 50.
	Snap string
	// Merge lists the paths of more maps, one to a line, to pool with the first.
	Merge string
	// Beside lists the paths of files that the caller reads itself, one to a line. In a network's folder they get no notice.
	Beside string

	// CutRate, in cuts a year for each 1,000 km, and RepairTime, such as "12h", estimate the
	// availability of the links that state none. RepairTime also serves where a table has mtbf but no mttr.
	CutRate, RepairTime string

	// DelayFile is the path of a second DIMACS graph with the same arcs, whose weights are the delays.
	DelayFile string
	// IPv6 reads the IPv6 edges of an FRR database, and not the IPv4 ones.
	IPv6 bool

	// MaxBytes limits the size of each file once it is unpacked. 0 means 512 MiB.
	MaxBytes int64
}

// A Report says what was read.
type Report struct {
	// Format is "csv", "xlsx", "gml", "graphml", "gexf", "pajek", "cytoscape", "edgelist",
	// "nodelink", "sndlib", "sndlib-xml",
	// "repetita", "dimacs", "gnpy", "gnpy-xlsx", "pyntm" or "frr";
	// "geojson", "ofds", "kml", "kmz", "geopackage" or "shapefile" for a map; "plan" for a saved
	// plan, "network" for a plan's network alone, or "json" for a list of demands.
	Format string `json:"format"`
	// Cost, Delay and Capacity say where the links' values came from.
	Cost     Source `json:"cost,omitzero"`
	Delay    Source `json:"delay,omitzero"`
	Capacity Source `json:"capacity,omitzero"`
	// Bandwidth does so for the bandwidths in a table of demands.
	Bandwidth Source `json:"bandwidth,omitzero"`
	// EstimatedDelays counts the links whose delay comes from a length, from
	// coordinates or from the other direction, and UnknownDelays those that have none.
	EstimatedDelays int `json:"estimated_delays"`
	UnknownDelays   int `json:"unknown_delays"`
	// Notes record the choices that the reader made.
	Notes []string `json:"notes,omitempty"`
	// Warnings tell of things that may be mistakes. Show them to the user.
	Warnings []string `json:"warnings,omitempty"`
	// Coded has the notes and the warnings as a plan holds them.
	Coded []network.Warning `json:"-"`
	// Columns says what became of each column, attribute or field.
	Columns []Column `json:"columns,omitempty"`
	// Map is nil unless a map was read.
	Map *MapReport `json:"map,omitempty"`
}

// A Column is a column, attribute or field of a file, and what it was read as.
type Column struct {
	File   string `json:"file,omitempty"` // without its folder
	Table  string `json:"table"`          // such as "links", "nodes" or "demands"
	Header string `json:"header"`         // as written
	// Meaning is the column's own name, such as "cost". It is empty if the column is not used.
	Meaning string `json:"meaning,omitempty"`
	Unit    string `json:"unit,omitempty"`   // of bare numbers, if the header or an option gives one
	Halved  bool   `json:"halved,omitempty"` // it holds round trips
}

// Meanings lists what Options.Columns can make of a column of "links", "nodes" or "demands".
func Meanings(what string) []string {
	var d draft.Draft
	schema := map[string]*table.Schema{"links": d.LinkSchema(), "nodes": d.NodeSchema(), "demands": demandtable.Schema()}[what]
	if schema == nil {
		return nil
	}
	return append(schema.Meanings(), table.Ignore)
}

// A Source is the field of a file that a value came from. The zero Source
// means that the file has none.
type Source struct {
	Field string `json:"field"`
	Unit  string `json:"unit,omitempty"` // as in the file; empty for a plain number
}

// Read reads a network, with any demands that come with it, from a file in any
// supported format or from a folder of tables. The path "-" is standard input.
// The network's Reading holds the reader's notes and warnings, for its plans.
func Read(path string) (*network.Network, error) {
	net, _, err := ReadWith(path, Options{})
	return net, err
}

// ReadWith is Read with options. It also reports what it read.
func ReadWith(path string, options Options) (*network.Network, *Report, error) {
	first := sourceAt(path)
	if path == "-" {
		first.name = "stdin"
	}
	return build(first, options, sourceAt)
}

// Decode is ReadWith for a stream. It opens no file but Options.DelayFile and those of Options.Merge.
func Decode(r io.Reader, options Options) (*network.Network, *Report, error) {
	return build(streamSource(options.Name, r), options, sourceAt)
}

// DecodeFolder is ReadWith for a folder that is not on disk. Its keys are file
// names, such as "links.csv". A lone file may have any name and format.
// Options.Merge names some of the keys, and nothing on disk.
func DecodeFolder(files map[string]io.Reader, options Options) (*network.Network, *Report, error) {
	var names []string
	for name := range files {
		if !slices.Contains(options.merged(), name) {
			names = append(names, name)
		}
	}
	member := func(name string) source {
		if files[name] == nil {
			return source{name, func(*draft.Draft) error { return fmt.Errorf("--merge: no file is called %q", name) }}
		}
		return streamSource(name, files[name])
	}
	if len(names) == 1 && tableRole(names[0]) != "nodes" {
		return build(member(names[0]), options, member)
	}
	return build(source{options.Name, func(d *draft.Draft) error {
		return readTables(d, names, func(name string) (io.ReadCloser, string, error) { return io.NopCloser(files[name]), name, nil })
	}}, options, member)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && err == nil && info.IsDir()
}

// build reads a source, and those that find returns for the option Merge.
func build(first source, options Options, find func(name string) source) (*network.Network, *Report, error) {
	d := &draft.Draft{Options: draft.Options(options), File: first.name}
	d.Outages, _ = draft.ParseOutages(options.CutRate, options.RepairTime) // check reports a fault.
	reading := new(network.Reading)
	d.Builder.Name, d.Reading = networkName(first.name), reading
	if err := options.check(); err != nil {
		return nil, nil, err
	}
	sources := []source{first}
	for _, name := range options.merged() {
		if slices.ContainsFunc(sources, func(s source) bool { return filepath.Clean(s.name) == filepath.Clean(name) }) {
			return nil, nil, fmt.Errorf("--merge: %s is given twice, so each of its lines would pass as its own backup", name)
		}
		sources = append(sources, find(name))
	}
	joined, err := readSources(d, sources)
	if err != nil {
		return nil, nil, err
	}
	if d.DelayFile != "" && d.Format != formatDIMACS {
		return nil, nil, d.Errorf(0, "--delay-file goes only with a DIMACS graph, and this is %s", d.Format)
	}
	net, err := d.Finish()
	if err != nil {
		return nil, nil, err
	}
	checkBandwidthUnit(d, net, d.Capacity.Unit)
	*reading = network.Reading{Warnings: slices.Clip(d.Coded), CapacityUnit: d.Capacity.Unit}
	r := report(d)
	r.Cost, r.Delay, r.Capacity = Source(d.Cost), Source(d.Delay), Source(d.Capacity)
	r.EstimatedDelays, r.UnknownDelays = d.Estimated()
	r.Map = joined
	return net, r, nil
}

// report returns the part of a Report that a file of demands has too.
func report(d *draft.Draft) *Report {
	r := &Report{Format: d.Format, Bandwidth: Source(d.Bandwidth), Notes: d.Notes, Warnings: d.Warnings, Coded: slices.Clip(d.Coded)}
	for _, use := range d.Uses {
		r.Columns = append(r.Columns, Column(use))
	}
	return r
}

// networkName is the name of a file without its extensions.
func networkName(path string) string {
	if path == "" || path == "stdin" {
		return ""
	}
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	return strings.ToValidUTF8(cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name), "?")
}

func (o Options) check() error {
	_, isTime := units.DelayShift(strings.ToLower(o.DelayUnit))
	_, isLength := units.KmPer(o.DelayUnit)
	_, isRate := units.BandwidthShift(strings.ToLower(o.CapacityUnit))
	switch {
	case !isTime && !isLength:
		return fmt.Errorf("--delay-unit: %q is not a unit; use ns, us, ms or s, or km, m or mi for lengths", o.DelayUnit)
	case !isRate:
		return fmt.Errorf("--capacity-unit: %q is not a unit; use bit/s, kbit/s, Mbit/s, Gbit/s or Tbit/s", o.CapacityUnit)
	case o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma":
		return fmt.Errorf("--decimal: %q is not a decimal mark; use point or comma", o.Decimal)
	case o.Status != "" && o.Status != draft.StatusAll:
		return fmt.Errorf("--status: %q is not a choice; use all, or leave it out for the links in service", o.Status)
	case o.Twins != "" && o.Twins != draft.TwinsMerge && o.Twins != draft.TwinsKeep:
		return fmt.Errorf("--twins: %q is not a choice; use merge or keep", o.Twins)
	}
	if _, err := draft.ParseSnap(o.Snap); err != nil {
		return err
	}
	if _, err := draft.ParseOutages(o.CutRate, o.RepairTime); err != nil {
		return err
	}
	_, err := nettable.Namings(o.Columns)
	return err
}
