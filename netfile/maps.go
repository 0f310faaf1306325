package netfile

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/fibremap"
	"github.com/routeproof/routeproof/network"
)

// A MapReport says how the points and lines of a map became nodes and links.
type MapReport struct {
	MapCounts
	// LooseEnds are junctions where one line just stops, and LoneSites are on no line. The nearest misses come first.
	LooseEnds []Miss `json:"loose_ends"`
	LoneSites []Miss `json:"lone_sites"`
}

// MapCounts says how often each rule of joining applied.
type MapCounts struct {
	SnapMetres    float64 `json:"snap_metres"`
	Sites         int     `json:"sites"`
	Lines         int     `json:"lines"`          // features, whatever their parts
	Polygons      int     `json:"polygons"`       // skipped
	LinesLeftOut  int     `json:"lines_left_out"` // for their status
	MergedSites   int     `json:"merged_sites"`   // each became a site of an earlier file
	JoinedParts   int     `json:"joined_parts"`   // each met another part of its feature
	NamedLines    int     `json:"named_lines"`    // each names both its sites, and is one link
	RepeatedLines int     `json:"repeated_lines"` // dropped
	EndsAtSites   int     `json:"ends_at_sites"`  // each joined a site that is near
	Junctions     int     `json:"junctions"`      // made of the other ends
	Splits        int     `json:"splits"`         // of a line, by a node beside it
	DroppedLoops  int     `json:"dropped_loops"`  // pieces from a node to itself
}

// A Miss is a node of a map that is joined to less than it may be meant to be.
type Miss struct {
	Node string  `json:"node"`
	Lon  float64 `json:"lon"`
	Lat  float64 `json:"lat"`
	// SnapMetres is the least Options.Snap that would join it to more, or 0 if none would.
	SnapMetres float64 `json:"snap_metres,omitempty"`
}

func mapReport(r *fibremap.Report) *MapReport {
	list := func(misses []fibremap.Miss) []Miss {
		all := make([]Miss, len(misses))
		for i, m := range misses {
			all[i] = Miss(m)
		}
		return all
	}
	return &MapReport{MapCounts(r.Counts), list(r.LooseEnds), list(r.LoneSites)}
}

// A source is a file or a folder, and the way to read it.
type source struct {
	name string
	read func(*draft.Draft) error
}

// sourceAt opens nothing until it is read.
func sourceAt(path string) source {
	if isFolder(path) {
		return source{path, func(d *draft.Draft) error { return readFolder(d, path) }}
	}
	if isShapefile(path) {
		return source{path, func(d *draft.Draft) error { return readLoneShapefile(d, path) }}
	}
	return source{path, func(d *draft.Draft) error {
		r, _, err := intake.Open(path)
		if err != nil {
			return err
		}
		defer r.Close()
		if info, err := os.Stat(path + "-wal"); err == nil && info.Size() > 0 { // SQLite keeps a GeoPackage's changes there.
			d.Warnf(intake.IncompleteInput, 0, "its latest changes may be missing, since a program has it open; close it there first")
		}
		return readStream(d, r, nil)
	}}
}

func streamSource(name string, r io.Reader) source {
	return source{name, func(d *draft.Draft) error { return readStream(d, r, nil) }}
}

// merged returns the lines of the option Merge.
func (o Options) merged() []string {
	return strings.FieldsFunc(o.Merge, func(r rune) bool { return r == '\n' || r == '\r' })
}

// newMap adds an empty file to the draft's map.
func newMap(d *draft.Draft) *feature.File {
	file := &feature.File{Name: d.File}
	d.Maps = append(d.Maps, file)
	return file
}

// readSources fills the draft. The report is nil unless there is a map, or more than one source.
func readSources(d *draft.Draft, sources []source) (*MapReport, error) {
	var inputs []fibremap.Input
	if len(sources) == 1 {
		if err := sources[0].read(d); err != nil || d.Maps == nil {
			return nil, err
		}
		inputs, d.Memberships = []fibremap.Input{{Name: d.File, Files: d.Maps, Memberships: d.Memberships}}, nil
		d.Format = formatOf(d)
	} else {
		for i, s := range sources {
			in, err := readApart(d, s)
			if err != nil {
				return nil, err
			}
			in.Tag = tagOf(sources, i)
			inputs = append(inputs, in)
		}
	}
	r, err := fibremap.Read(d, inputs)
	if err != nil {
		return nil, err
	}
	return mapReport(r), nil
}

func formatOf(d *draft.Draft) string {
	if d.Format == "" && len(d.Maps) > 0 {
		return d.Maps[0].Format
	}
	return d.Format
}

// tagOf returns the name of a source without its extension, or with more of its path if that is another's too.
func tagOf(sources []source, i int) string {
	for _, short := range [...]func(string) string{networkName, filepath.Base} {
		tag := short(sources[i].name)
		if !slices.ContainsFunc(sources, func(s source) bool { return s.name != sources[i].name && short(s.name) == tag }) {
			return cmp.Or(tag, "stdin")
		}
	}
	return sources[i].name
}

// readApart reads one of several sources into a draft of its own, and hands its messages, demands and risk groups to the whole.
func readApart(whole *draft.Draft, s source) (in fibremap.Input, err error) {
	d := &draft.Draft{Options: whole.Options, Outages: whole.Outages, Log: whole.Log, File: s.name, IsPart: true}
	if err := s.read(d); err != nil {
		return in, err
	}
	in.Name = s.name
	var net *network.Network
	if d.Maps != nil {
		in.Files, in.Memberships = d.Maps, d.Memberships
		_ = d.AddNode(network.Node{ID: "any"}) // The builder has only the risk groups, and needs a node to give them up.
		net, err = d.Build()
	} else {
		net, err = d.Finish()
		in.Network, in.Cost, in.Delay, in.Capacity = net, d.Cost, d.Delay, d.Capacity
	}
	if err != nil {
		return in, err
	}
	whole.Log, whole.Format, whole.Demands = d.Log, cmp.Or(whole.Format, formatOf(d)), append(whole.Demands, d.Demands...)
	whole.Bandwidth = cmp.Or(whole.Bandwidth, d.Bandwidth)
	return in, intake.At(s.name, 0, whole.AddRiskGroups(net.RiskGroups()...))
}
