package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// A Role is what a field is used for unless the user chooses another.
type Role int

// The roles.
const (
	Spare Role = iota
	Cost
	Delay
	Capacity
	Length
	roles
)

// BytesPerSecond is the one unit of capacity that package units does not read.
const BytesPerSecond = "bytes/s"

// A Field is a number that every record of a fixed format may have. Where
// several have one role, a record uses the first that it fills.
type Field struct {
	Name string
	Role Role
	Unit string
}

// A Record is a link of a fixed format, or one direction of it.
type Record struct {
	Arc
	ID     string
	Line   int
	Values []string    // by Field; "" if absent
	More   func(*Link) // sets anything else; may be nil
}

// A Pairing says how records become links.
type Pairing int

// The pairings. An arc with no partner is one-way.
const (
	TwoWay      Pairing = iota // each record is a link
	OneWay                     // each record is a one-way link
	PairEqual                  // opposite arcs with the same values are one link
	PairNearest                // so are any opposite arcs that are left after those
)

// AddRecords adds the links of a fixed format. It drops the ids if any repeats.
func (d *Draft) AddRecords(fields []Field, records []Record, pairing Pairing) error {
	m, err := d.mapFields(fields, records)
	if err != nil {
		return d.At(0, err)
	}
	partner := Unpaired(len(records))
	if pairing >= PairEqual {
		Pair(partner, func(i int) Arc {
			r := &records[i]
			return Arc{r.From, r.To, r.Key + " " + strings.Join(r.Values, " ")}
		})
	}
	if pairing == PairNearest {
		Pair(partner, func(i int) Arc { return records[i].Arc })
	}
	keepIDs := Unique(len(records), func(i int) string {
		if partner[i] >= 0 && int(partner[i]) < i {
			return ""
		}
		return records[i].ID
	})
	return d.AddPaired(partner, func(i int) (Link, int, error) {
		r := &records[i]
		l := Link{Link: network.Link{From: r.From, To: r.To, Directed: pairing != TwoWay}}
		if keepIDs {
			l.ID = r.ID
		}
		err := m.fill(&l, r.Values)
		if r.More != nil {
			r.More(&l)
		}
		return l, r.Line, err
	})
}

// A mapping lists the fields that serve each role, by position.
type mapping struct {
	fields []Field
	serves [roles][]int
	unit   [roles]string // in place of the field's own
}

func (d *Draft) mapFields(fields []Field, records []Record) (*mapping, error) {
	m := &mapping{fields: fields}
	for i, f := range fields {
		if slices.ContainsFunc(records, func(r Record) bool { return r.Values[i] != "" }) {
			m.serves[f.Role] = append(m.serves[f.Role], i)
		}
	}
	costField := d.CostField
	if d.derivedCost() != "" {
		costField, m.serves[Cost] = "", nil
	}
	for _, err := range []error{
		m.choose(Cost, "--cost-field", costField), m.choose(Delay, "--delay-field", d.DelayField), m.choose(Capacity, "--capacity-field", d.CapacityField),
	} {
		if err != nil {
			return nil, err
		}
	}
	m.unit[Delay], m.unit[Capacity] = d.DelayUnit, d.CapacityUnit
	if chosen := m.serves[Delay]; len(chosen) > 0 && (d.delayIsLength() || fields[chosen[0]].Role == Length) {
		m.serves[Length], m.serves[Delay], m.unit[Length] = chosen, nil, d.DelayUnit
	}
	d.Cost, d.Delay, d.Capacity, d.Length = m.source(Cost), m.source(Delay), m.source(Capacity), m.source(Length)
	d.accountFields(m, records)
	return m, nil
}

// accountFields says what became of each field that some record gives a value other than 0.
func (d *Draft) accountFields(m *mapping, records []Record) {
	var unused []string
	for i, f := range m.fields {
		role := slices.IndexFunc(m.serves[Cost:], func(fields []int) bool { return slices.Contains(fields, i) }) + int(Cost)
		if Role(role) != Spare {
			meaning := [...]string{Cost: "cost", Delay: "delay", Capacity: "capacity", Length: "km"}[role]
			d.Account(intake.Use{File: d.File, Table: "links", Header: f.Name, Meaning: meaning, Unit: cmp.Or(m.unit[role], f.Unit)})
		} else if slices.ContainsFunc(records, func(r Record) bool { return strings.Trim(r.Values[i], "0.") != "" }) {
			unused = append(unused, f.Name)
		}
	}
	d.Unused("links", unused...)
}

func (m *mapping) choose(role Role, flag, name string) error {
	if name == "" {
		return nil
	}
	var names []string
	for i, f := range m.fields {
		if names = append(names, f.Name); table.Key(f.Name) == table.Key(name) {
			m.serves[role] = []int{i}
			return nil
		}
	}
	return fmt.Errorf("%s: the links have no field %q; they have %s", flag, name, cmp.Or(strings.Join(names, ", "), "none"))
}

func (m *mapping) source(role Role) (s Source) {
	var names []string
	for _, i := range m.serves[role] {
		names, s.Unit = append(names, m.fields[i].Name), cmp.Or(m.unit[role], m.fields[i].Unit)
	}
	s.Field = strings.Join(names, ", else ")
	return s
}

func (m *mapping) fill(l *Link, values []string) (err error) {
	l.Cost = readRole(m, Cost, values, &err, func(text, _ string) (float64, error) { return units.ParseNumber(text) })
	l.Delay = readRole(m, Delay, values, &err, withUnit(units.ParseDelay))
	l.Km = readRole(m, Length, values, &err, withUnit(table.ParseKm))
	l.Capacity = readRole(m, Capacity, values, &err, ParseCapacity)
	return err
}

func withUnit[T any](parse func(string) (T, error)) func(text, unit string) (T, error) {
	return func(text, unit string) (T, error) {
		if _, isNumber := decimal.Parse(text, 0); isNumber {
			text += unit
		}
		return parse(text)
	}
}

// ParseCapacity reads a number in a unit as Mbit/s. With no unit it stays as it is.
func ParseCapacity(text, unit string) (float64, error) {
	if unit != BytesPerSecond {
		return withUnit(units.ParseBandwidth)(text, unit)
	}
	bytes, err := units.ParseNumber(text)
	return bytes * 8 / 1e6, err
}

func readRole[T any](m *mapping, role Role, values []string, fault *error, parse func(text, unit string) (T, error)) network.Optional[T] {
	for _, i := range m.serves[role] {
		if values[i] == "" {
			continue
		}
		v, err := parse(values[i], cmp.Or(m.unit[role], m.fields[i].Unit))
		if err != nil && *fault == nil {
			*fault = fmt.Errorf("%s: %w", m.fields[i].Name, err)
		}
		return network.Some(v)
	}
	return network.Optional[T]{}
}

// PlainDemand returns a demand for a bandwidth in a unit, which the user's choice overrides.
func (d *Draft) PlainDemand(id, from, to, bandwidth, unit string, line int) network.Demand {
	demand := network.Demand{ID: id, From: from, To: to, Origin: network.Origin{File: d.File, Line: line}}
	v, err := ParseCapacity(bandwidth, cmp.Or(d.CapacityUnit, unit))
	if err != nil {
		demand.Fault = fmt.Errorf("bandwidth: %w", err)
	} else {
		demand.Bandwidth = v
	}
	return demand
}
