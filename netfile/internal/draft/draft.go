// Package draft is where the readers of all formats put what they find. It holds
// the rules that they share: which field is which, how two directions become
// one link, and how a missing delay is estimated.
package draft

import (
	"errors"
	"fmt"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/network"
)

// Limits on what one file may hold.
const (
	MaxElements = 10_000_000 // nodes, and likewise links
	MaxDemands  = 5_000_000
	MaxDepth    = 100 // of nested brackets or elements
)

// ErrTooDeep refuses nesting beyond MaxDepth.
var ErrTooDeep = fmt.Errorf("it nests more than %d levels deep, which is the limit; no network needs so many", MaxDepth)

// ErrCutShort is in the error for text that ends too early.
var ErrCutShort = errors.New("the file is cut short")

// Options mirrors netfile.Options, which documents the fields.
type Options struct {
	Name                                 string
	CostField, DelayField, CapacityField string
	DelayUnit, CapacityUnit              string
	Decimal                              string
	Columns, Status, Twins               string
	Snap, Merge, Beside                  string
	CutRate, RepairTime                  string
	DelayFile                            string
	IPv6                                 bool
	MaxBytes                             int64
}

// A Source mirrors netfile.Source.
type Source struct{ Field, Unit string }

// A Draft is a network while it is read.
type Draft struct {
	Options
	intake.Log
	network.Builder

	File   string // for messages
	Format string
	// These name the fields that the links' values come from.
	Cost, Delay, Capacity, Length Source
	// Bandwidth names the column of a table of demands.
	Bandwidth Source
	// Exact turns off estimates from coordinates, for a file that routeproof has settled already.
	Exact bool
	// IsTable says that people typed the links, and ByColumns that they came as columns or attributes of any name.
	IsTable, ByColumns bool
	// Maps are the files of a map, which are joined once all are read.
	Maps []*feature.File
	// IsPart says that it will be merged with others, and Depth counts the folders and archives that hold it.
	IsPart bool
	Depth  int
	// Outages has CutRate and RepairTime as numbers.
	Outages Outages
	// Memberships put links in more risk groups.
	Memberships []Membership

	Demands []network.Demand
	// Lazy, if it is not nil, takes the demands of a table in place of Demands.
	Lazy *Lazy

	places         map[string]place
	nodes, links   int
	counts         counts
	absent         []Link // those that are left out
	planned        []int  // the numbers of the candidates that are not in service
	plannedReason  string
	astray         finding // the links whose geometry misses their nodes
	aliases        [][2]string
	reading        *network.Reading
	oddNames       bool
	usedRepairTime bool
}

type place struct {
	orb.Point
	guessed bool
}

// counts says how many links got their values in each unusual way.
type counts struct {
	fromLength, fromCoordinates, fromGuess, fromPartner, unknown int
	named, oneWay, noLoss                                        int
	cut, uncut                                                   int // links whose availability --cut-rate gave, and could not give
	noCost, noCapacity                                           int
	drawn, measured                                              int // links with a geometry, and those whose length it gave
}

// At puts the file and a line before an error. It returns nil for nil.
func (d *Draft) At(line int, err error) error { return intake.At(d.File, line, err) }

// Errorf returns an error with the file and a line, which may be 0.
func (d *Draft) Errorf(line int, format string, args ...any) error {
	return d.At(line, fmt.Errorf(format, args...))
}

// Notef records a choice that concerns the whole file.
func (d *Draft) Notef(code intake.Code, format string, args ...any) {
	d.Note(code, "", 0, format, args...)
}

// Warnf records a possible mistake at a line, which may be 0.
func (d *Draft) Warnf(code intake.Code, line int, format string, args ...any) {
	d.Warn(code, d.File, line, format, args...)
}

// TooMany refuses more than MaxElements of something.
func TooMany(count int, what string) error {
	if count > MaxElements {
		return fmt.Errorf("there are more than %d %s, which is the limit; split the network", MaxElements, what)
	}
	return nil
}

// Node adds a node. Nodes come before the links whose delay depends on their coordinates.
func (d *Draft) Node(node network.Node) error {
	d.nodes++
	if err := TooMany(d.nodes, "nodes"); err != nil {
		return err
	}
	if lon, ok := node.Lon.Get(); ok && !d.Exact {
		if d.places == nil {
			d.places = map[string]place{}
		}
		d.places[node.ID] = place{Point: orb.Point{lon, node.Lat.Or(0)}}
	}
	d.noteOddNames(node.SRLGs)
	return d.AddNode(node)
}

// Demand adds a demand.
func (d *Draft) Demand(demand network.Demand) error {
	if len(d.Demands) == MaxDemands || (d.Lazy != nil && d.Lazy.Count == MaxDemands) {
		return fmt.Errorf("there are more than %d demands, which is the limit; split the file", MaxDemands)
	}
	if d.Lazy != nil && d.Lazy.Again != nil {
		d.Lazy.add(demand.ID)
	} else {
		d.Demands = append(d.Demands, demand)
	}
	return nil
}

// NameDemands gives "d1", "d2" and so on, by position, to the demands with no id.
func (d *Draft) NameDemands() {
	taken := make(map[string]bool, len(d.Demands))
	warned := false
	for i := range d.Demands {
		demand := &d.Demands[i]
		if demand.ID == "" {
			continue
		}
		before := len(taken)
		if taken[demand.ID] = true; len(taken) == before && !warned {
			warned = true
			d.warnOfRepeat(demand.Origin, demand.ID)
		}
	}
	demandtable.Name(d.Demands)
}

func (d *Draft) warnOfRepeat(at network.Origin, id string) {
	d.Warn(intake.Repeated, at.File, at.Line, "the demand id %q is used more than once, so results are told apart by their order alone", id)
}

// UniqueNames makes labels unique, as "None#30", and gives a node with no label its key.
func (d *Draft) UniqueNames(labels, keys []string) []string {
	names, uses := make([]string, len(labels)), make(map[string]int, len(labels))
	for i, label := range labels {
		if names[i] = label; label == "" {
			names[i] = keys[i]
		}
		uses[names[i]]++
	}
	renamed, example := 0, ""
	for i, name := range names {
		if uses[name] > 1 {
			for names[i] = name + "#" + keys[i]; uses[names[i]] > 0; {
				names[i] += "_"
			}
			uses[names[i]], example = 1, names[i]
			renamed++
		}
	}
	if renamed > 0 {
		d.Notef(intake.Repeated, "%d nodes share a name, so each has its key added, as in %q", renamed, example)
	}
	return names
}

// Unique reports whether no id but "" repeats.
func Unique(count int, id func(int) string) bool {
	seen := map[string]bool{}
	for i := range count {
		text := id(i)
		if seen[text] {
			return false
		}
		seen[text] = text != ""
	}
	return true
}
