package network

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
)

// A FieldKind is the sort of value that a demand field holds.
type FieldKind string

// The kinds of field.
const (
	CountField     FieldKind = "count"     // a whole number
	NumberField    FieldKind = "number"    // a decimal number
	PercentField   FieldKind = "percent"   // a number from 0 to 100
	DelayField     FieldKind = "delay"     // milliseconds, unless a unit follows
	BandwidthField FieldKind = "bandwidth" // a number; with a unit it becomes Mbit/s
	BoolField      FieldKind = "bool"      // true or false
	DistanceField  FieldKind = "distance"  // metres, unless a unit follows
	TextField      FieldKind = "text"      // one word or name
	ListField      FieldKind = "list"      // several words or names
)

// A Field is one setting of a Demand other than its id and ends. Its name is a
// column, a JSON key and, with dashes, a flag.
type Field struct {
	Name string
	Kind FieldKind
	Role Role
	Help string

	at func(*Demand) any // a pointer to the value
}

var fields = []Field{
	{"from_any", ListField, Shaping, "in place of from: each path starts at one of these nodes", func(d *Demand) any { return &d.FromAny }},
	{"to_any", ListField, Shaping, "in place of to: each path ends at one of these nodes", func(d *Demand) any { return &d.ToAny }},
	{"paths", CountField, Shaping, "how many paths", func(d *Demand) any { return &d.Paths }},
	{"disjoint", ListField, Shaping, "what the paths may not share: link, node, srlg", func(d *Demand) any { return &d.Disjoint }},
	{"max_delay", DelayField, DelayBound, "bound on each path's delay", func(d *Demand) any { return &d.MaxDelay }},
	{"max_backup_delay", DelayField, DelayBound, "bound on each backup's delay, in place of the general one", func(d *Demand) any { return &d.MaxBackupDelay }},
	{"max_total_delay", DelayField, DelayBound, "bound on the sum of the paths' delays", func(d *Demand) any { return &d.MaxTotalDelay }},
	{"max_hops", CountField, Limit, "bound on each path's number of links", func(d *Demand) any { return &d.MaxHops }},
	{"max_loss", PercentField, Limit, "bound on each path's packet loss, in percent", func(d *Demand) any { return &d.MaxLoss }},
	{"max_skew", DelayField, Limit, "bound on the slowest path's delay minus the fastest's", func(d *Demand) any { return &d.MaxSkew }},
	{"max_sums", ListField, Limit, "bounds on each path's sums of link columns, as km=1800", func(d *Demand) any { return &d.MaxSums }},
	{"min_delay", DelayField, Limit, "least delay of each path", func(d *Demand) any { return &d.MinDelay }},
	{"min_availability", PercentField, Limit, "least share of the time that some path is up, in percent", func(d *Demand) any { return &d.MinAvailability }},
	{"min_separation", DistanceField, Limit, "least distance between the paths on the ground, in metres", func(d *Demand) any { return &d.MinSeparation }},
	{"end_radius", DistanceField, Advisory, "ignore the separation within this distance of the ends (default 500m)", func(d *Demand) any { return &d.EndRadius }},
	{"bandwidth", BandwidthField, Exclusion, "capacity that each link must have", func(d *Demand) any { return &d.Bandwidth }},
	{"both_ways", BoolField, Exclusion, "need the bandwidth on the way back too", func(d *Demand) any { return &d.BothWays }},
	{"avoid_nodes", ListField, Exclusion, "nodes that no path may visit", func(d *Demand) any { return &d.AvoidNodes }},
	{"avoid_links", ListField, Exclusion, "links that no path may use", func(d *Demand) any { return &d.AvoidLinks }},
	{"avoid_srlgs", ListField, Exclusion, "risk groups that no path may touch", func(d *Demand) any { return &d.AvoidSRLGs }},
	{"avoid_tags", ListField, Exclusion, "tags that rule a link out", func(d *Demand) any { return &d.AvoidTags }},
	{"need_tags", ListField, Exclusion, "tags that each link used must carry", func(d *Demand) any { return &d.NeedTags }},
	{"any_tags", ListField, Exclusion, "tags of which each link used must carry one", func(d *Demand) any { return &d.AnyTags }},
	{"via", ListField, Limit, "nodes that the primary visits, in order", func(d *Demand) any { return &d.Via }},
	{"keep", ListField, Limit, "the primary, as link ids or node names; find its backups", func(d *Demand) any { return &d.Keep }},
	{"shortest_first", BoolField, Limit, "make the primary a best path, then find its backups", func(d *Demand) any { return &d.ShortestFirst }},
	{"minimize", TextField, Shaping, "what to minimise: cost, delay or hops", func(d *Demand) any { return &d.Minimize }},
	{"fallback", BoolField, Shaping, "if no disjoint set fits, share as little as possible", func(d *Demand) any { return &d.Fallback }},
	{"group", TextField, Shaping, "rows of one group get one path each, disjoint from each other", func(d *Demand) any { return &d.Group }},
	{"max_labels", CountField, Limit, "bound on each path's node and link segments", func(d *Demand) any { return &d.MaxLabels }},
	{"value", NumberField, Advisory, "expand: what serving the demand is worth (default 1)", func(d *Demand) any { return &d.Value }},
	{"pinned", BoolField, Advisory, "replan: never move the deployed service", func(d *Demand) any { return &d.Pinned }},
	{"rate", BandwidthField, Session, "video: the bit rate of each stream", func(d *Demand) any { return &d.Rate }},
	{"deadline", DelayField, Session, "video: a later packet counts as lost", func(d *Demand) any { return &d.Deadline }},
	{"alpha", NumberField, Advisory, "video: the codec's distortion slope", func(d *Demand) any { return &d.Alpha }},
	{"beta", NumberField, Advisory, "video: the codec's distortion floor", func(d *Demand) any { return &d.Beta }},
}

// Fields returns every demand field, in the order in which files list them.
func Fields() []Field { return slices.Clone(fields) }

// Set reads the field from text: one item, or for a ListField any number.
// Blank text leaves the demand as it is.
func (f Field) Set(d *Demand, items ...string) error {
	if blank := func(item string) bool { return strings.TrimSpace(item) == "" }; slices.ContainsFunc(items, blank) {
		items = slices.DeleteFunc(slices.Clone(items), blank)
	}
	if len(items) == 0 {
		return nil
	}
	if f.Kind != ListField && len(items) > 1 {
		return fmt.Errorf("%s: give one value, not %d", f.Name, len(items))
	}
	if err := f.parse(f.at(d), items); err != nil {
		return fmt.Errorf("%s: %w", f.Name, err)
	}
	if isZero(f.at(d)) {
		d.zeroed.bits |= fieldBit(f.Name)
	} else if d.zeroed.bits != 0 {
		d.zeroed.bits &^= fieldBit(f.Name)
	}
	return nil
}

func (f Field) parse(value any, items []string) (err error) {
	text := items[0]
	switch v := value.(type) {
	case *int:
		if *v, err = units.ParseCount(text); err == nil && *v == 0 {
			err = errors.New("0 is too few; ask for 1 or more")
		}
	case *Optional[int]:
		v.value, err = units.ParseCount(text)
		v.set = err == nil
	case *Optional[time.Duration]:
		v.value, err = units.ParseDelay(text)
		if f.Name == "min_delay" {
			v.value = roundUp(v.value)
		}
		v.value, v.set = v.value.Truncate(time.Microsecond), err == nil
	case *Optional[float64]:
		switch f.Kind {
		case PercentField:
			v.value, err = units.ParsePercent(text)
		case DistanceField:
			v.value, err = units.ParseDistance(text)
		default:
			v.value, err = units.ParseNumber(text)
		}
		v.set = err == nil
	case *float64:
		*v, err = units.ParseBandwidth(text)
	case *bool:
		*v, err = units.ParseBool(text)
	case *string:
		*v = text
	case *[]string:
		*v = slices.Clone(items)
	case *[]SumBound:
		*v, err = parseSumBounds(items)
	case *Disjointness:
		*v, err = parseDisjointness(items)
	case *Measure:
		*v = Measure(strings.ToLower(strings.TrimSpace(text)))
		err = v.check()
	}
	return err
}

func roundUp(delay time.Duration) time.Duration {
	return (min(delay, units.MaxDelay) + time.Microsecond - 1).Truncate(time.Microsecond)
}

func (m Measure) check() error {
	if m != "" && m != MinCost && m != MinDelay && m != MinHops {
		return fmt.Errorf("%q is not a measure; use cost, delay or hops", string(m))
	}
	return nil
}

func isZero(value any) bool {
	switch v := value.(type) {
	case *int:
		return *v == 0
	case *Optional[int]:
		return !v.set
	case *Optional[time.Duration]:
		return !v.set
	case *Optional[float64]:
		return !v.set
	case *float64:
		return *v == 0
	case *bool:
		return !*v
	case *string:
		return *v == ""
	case *[]string:
		return len(*v) == 0
	case *[]SumBound:
		return len(*v) == 0
	case *Disjointness:
		return *v == 0
	case *Measure:
		return *v == ""
	}
	return true
}

// IsSet reports whether the demand has a value for the field.
func (f Field) IsSet(d *Demand) bool {
	return !isZero(f.at(d)) || (d.zeroed.bits != 0 && d.zeroed.bits&fieldBit(f.Name) != 0)
}

// Get returns the field as text that Set reads back, or nil if it is not set.
func (f Field) Get(d *Demand) []string {
	if !f.IsSet(d) {
		return nil
	}
	var text string
	switch v := f.at(d).(type) {
	case *int:
		text = strconv.Itoa(*v)
	case *Optional[int]:
		text = strconv.Itoa(v.value)
	case *Optional[time.Duration]:
		text = units.Millis(v.value)
	case *Optional[float64]:
		text = decimal.Format(v.value)
	case *float64:
		text = decimal.Format(*v)
	case *bool:
		text = strconv.FormatBool(*v)
	case *string:
		text = *v
	case *Measure:
		text = string(*v)
	case *[]string:
		return *v
	case *[]SumBound:
		items := make([]string, len(*v))
		for i, bound := range *v {
			items[i] = bound.String()
		}
		return items
	case *Disjointness:
		return v.names()
	}
	return []string{text}
}

// Clear unsets the field.
func (f Field) Clear(d *Demand) { f.copyValue(d, new(Demand)) }

func (f Field) copyValue(to, from *Demand) {
	switch v := f.at(to).(type) {
	case *int:
		assign(v, f.at(from))
	case *Optional[int]:
		assign(v, f.at(from))
	case *Optional[time.Duration]:
		assign(v, f.at(from))
	case *Optional[float64]:
		assign(v, f.at(from))
	case *float64:
		assign(v, f.at(from))
	case *bool:
		assign(v, f.at(from))
	case *string:
		assign(v, f.at(from))
	case *Measure:
		assign(v, f.at(from))
	case *[]string:
		assign(v, f.at(from))
	case *[]SumBound:
		assign(v, f.at(from))
	case *Disjointness:
		assign(v, f.at(from))
	}
	if to.zeroed.bits != 0 {
		to.zeroed.bits &^= fieldBit(f.Name)
	}
}

func assign[T any](to *T, from any) {
	if value, ok := from.(*T); ok {
		*to = *value
	}
}

// WithDefaults returns the demand with each unset field taken from defaults. An end that it names takes no list.
func (d Demand) WithDefaults(defaults Demand) Demand {
	pair, _ := demandPairs.Get().(*[2]Demand)
	defer demandPairs.Put(pair)
	if d.From != "" {
		defaults.FromAny = nil
	}
	if d.To != "" {
		defaults.ToAny = nil
	}
	pair[0], pair[1] = d, defaults
	for i := range fields {
		if f := &fields[i]; !isZero(f.at(&pair[1])) && !f.IsSet(&pair[0]) {
			f.copyValue(&pair[0], &pair[1])
		}
	}
	return pair[0]
}

// A demand that Field.at has seen lives on the heap, so copies in a pool spare the callers' own.
var demandPairs = sync.Pool{New: func() any { return new([2]Demand) }}
