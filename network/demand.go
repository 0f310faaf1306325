package network

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// MaxPaths is the most paths that one demand or one group may ask for.
const MaxPaths = 1000

// A Demand asks for paths between two nodes. Only From and To are required.
// The primary is the first path of the answer, and the rest are backups. Every
// bound is inclusive; a bound on delay is rounded down to a microsecond.
type Demand struct {
	ID       string
	From, To string
	// FromAny and ToAny take the place of From and To. Each path has one of them for its end and
	// passes through none. Node-disjoint paths have different ones, if there are several.
	FromAny, ToAny []string

	// Paths is how many paths are wanted. 0 means the solver's default: 2 for
	// protected paths, 1 for placement.
	Paths    int
	Disjoint Disjointness
	Minimize Measure

	MaxDelay       Optional[time.Duration] // of each path
	MaxBackupDelay Optional[time.Duration] // replaces MaxDelay for the backups
	MaxTotalDelay  Optional[time.Duration] // of all paths together
	MaxSkew        Optional[time.Duration] // the slowest path's delay minus the fastest's
	MaxHops        Optional[int]           // of each path
	MaxLabels      Optional[int]           // of each path, as node and link segments
	MaxLoss        Optional[float64]       // of each path, in percent
	MaxSums        []SumBound              // of each path
	MinDelay       Optional[time.Duration] // of each path; rounded up to a microsecond

	// MinAvailability is the least share of the time, in percent, that some path must be up.
	MinAvailability Optional[float64]

	// MinSeparation is the least distance, in metres, between two paths on the ground. The parts
	// within EndRadius metres of an end are ignored; that is DefaultEndRadius if it is not set.
	MinSeparation, EndRadius Optional[float64]

	// Bandwidth rules out links of smaller capacity; placement also reserves it.
	Bandwidth float64
	// BothWays needs the bandwidth on the way back too, over the same links.
	BothWays bool

	// ShortestFirst makes the primary a best path under its own constraints.
	ShortestFirst bool
	// Fallback shares as few groups, then nodes, then links as the bounds allow
	// when no disjoint set fits.
	Fallback bool

	AvoidNodes []string
	AvoidLinks []string
	AvoidSRLGs []string
	AvoidTags  []string
	NeedTags   []string // every link used carries all of them
	AnyTags    []string // every link used carries one of them at least
	Via        []string // nodes that the primary visits, in this order
	Keep       []string // the primary itself, as link ids or as node names

	// Group joins demands that get one path each, disjoint from each other.
	Group string
	// Pinned forbids a replan to move the service that is deployed for the demand.
	Pinned bool

	// Value is what serving the demand is worth to an expansion. The default is 1.
	Value Optional[float64]

	// These describe a video session: each stream's bit rate, the delay after
	// which a packet counts as lost, and the codec's slope (1) and floor (0).
	Rate        float64
	Deadline    Optional[time.Duration]
	Alpha, Beta Optional[float64]

	// Extra is what the order book holds beside the fields.
	Extra Extra

	// Origin says where the demand was read, for messages.
	Origin Origin
	// Reading is what the reader had to say about the demand's file. It may be nil.
	Reading *Reading
	// Fault is set by a reader that could not understand the row. Resolve
	// returns it, so solvers answer the demand as invalid.
	Fault error

	zeroed FieldSet // given as false or 0, so they take no default
}

// An Origin is a place in an input file. The zero Origin is nowhere.
type Origin struct {
	File string
	Line int // from 1; 0 if unknown
}

// String returns "file:line", or as much of it as is known. It leaves out the
// file's folder, since it goes into plans and reports that others will read.
func (o Origin) String() string {
	_, o.File = filepath.Split(o.File)
	switch {
	case o.Line == 0:
		return o.File
	case o.File == "":
		return "line " + strconv.Itoa(o.Line)
	}
	return o.File + ":" + strconv.Itoa(o.Line)
}

// A Measure is what a demand minimises, summed over its paths. The zero Measure means cost.
type Measure string

// The measures.
const (
	MinCost  Measure = "cost"
	MinDelay Measure = "delay"
	MinHops  Measure = "hops"
)

// Disjointness says what paths may not share. Combine values with |. Every
// value, zero included, forbids shared links.
type Disjointness uint8

// The kinds of disjointness.
const (
	LinkDisjoint Disjointness = 1 << iota
	NodeDisjoint
	SRLGDisjoint
)

// String returns "link", "node", "srlg" or "node+srlg".
func (d Disjointness) String() string { return strings.Join(d.names(), "+") }

func (d Disjointness) names() []string {
	switch d &^ LinkDisjoint {
	case NodeDisjoint:
		return []string{"node"}
	case SRLGDisjoint:
		return []string{"srlg"}
	case NodeDisjoint | SRLGDisjoint:
		return []string{"node", "srlg"}
	}
	return []string{"link"}
}

func parseDisjointness(items []string) (Disjointness, error) {
	var d Disjointness
	for _, item := range items {
		for word := range strings.FieldsFuncSeq(strings.ToLower(item), func(r rune) bool { return strings.ContainsRune("+,;&| ", r) }) {
			switch strings.TrimSuffix(word, "s") {
			case "link", "edge":
				d |= LinkDisjoint
			case "node":
				d |= NodeDisjoint
			case "srlg":
				d |= SRLGDisjoint
			default:
				return 0, fmt.Errorf("%q is not a kind of disjointness; use link, node, srlg, or node and srlg together", word)
			}
		}
	}
	if d > LinkDisjoint {
		d &^= LinkDisjoint
	}
	return d, nil
}
