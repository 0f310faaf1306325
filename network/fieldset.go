package network

import (
	"iter"
	"math/bits"
	"slices"
)

// A Role says how a demand field bears on a route. It decides how a reason
// speaks of the field, and what a solver does that does not honour it.
type Role uint8

// The roles.
const (
	Limit      Role = iota // bounds or fixes the paths, other than by the next two
	DelayBound             // bounds their delay
	Exclusion              // rules out nodes or links, one by one
	Shaping                // says what kind of answer is wanted
	Session                // describes a video session; another job answers only with paths that can carry it
	Advisory               // binds no route, so no solver refuses it
)

// A FieldSet is a set of demand fields. Each solver declares the set that it
// honours and refuses the rest, so that no field is ever ignored by oversight.
type FieldSet struct {
	bits uint64 // by row of the table of fields; a test says when it needs another word
}

var (
	bindingRoles   = []Role{Limit, DelayBound, Exclusion, Shaping, Session}
	bindingFields  = FieldsIn(bindingRoles...)
	optionalFields = FieldsIn(Advisory, Session)
)

// FieldsNamed returns the set of the named fields. It is for names that stand in
// a program, and panics if one is not among Fields.
func FieldsNamed(names ...string) (s FieldSet) {
	for _, name := range names {
		bit := fieldBit(name)
		if bit == 0 {
			panic("network: no demand field is named " + name)
		}
		s.bits |= bit
	}
	return s
}

// FieldsIn returns the set of the fields that have one of the roles.
func FieldsIn(roles ...Role) (s FieldSet) {
	for i := range fields {
		if slices.Contains(roles, fields[i].Role) {
			s.bits |= 1 << i
		}
	}
	return s
}

func fieldBit(name string) uint64 {
	for i := range fields {
		if fields[i].Name == name {
			return 1 << i
		}
	}
	return 0
}

// With returns the union of the sets.
func (s FieldSet) With(t FieldSet) FieldSet { return FieldSet{s.bits | t.bits} }

// Without returns the fields of s that are not in t.
func (s FieldSet) Without(t FieldSet) FieldSet { return FieldSet{s.bits &^ t.bits} }

// Has reports whether the named field is in the set.
func (s FieldSet) Has(name string) bool { return s.bits&fieldBit(name) != 0 }

// All yields the fields of the set, in the order of Fields.
func (s FieldSet) All() iter.Seq[Field] {
	return func(yield func(Field) bool) {
		for rest := s.bits; rest != 0; rest &= rest - 1 {
			if !yield(fields[bits.TrailingZeros64(rest)]) {
				return
			}
		}
	}
}

// UsedBy returns those fields of the set by which the demand asks for something.
// A switch that is off asks for nothing.
func (s FieldSet) UsedBy(d *Demand) (used FieldSet) {
	if s.IsEmpty() {
		return used
	}
	pair, _ := demandPairs.Get().(*[2]Demand)
	defer demandPairs.Put(pair)
	pair[0] = *d
	for rest := s.bits; rest != 0; rest &= rest - 1 {
		if i := bits.TrailingZeros64(rest); !isZero(fields[i].at(&pair[0])) {
			used.bits |= 1 << i
		}
	}
	return used
}

// IsEmpty reports whether the set has no field.
func (s FieldSet) IsEmpty() bool { return s.bits == 0 }

// Refuses returns the name of the first field for which a solver that honours
// only s must refuse the demand, or "" if there is none.
func (s FieldSet) Refuses(d *Demand) string {
	if refused := bindingFields.Without(s).UsedBy(d); !refused.IsEmpty() {
		return fields[bits.TrailingZeros64(refused.bits)].Name
	}
	return ""
}

// Unused returns the demand's fields that a solver which honours only s may
// answer without, and of which the user should get a notice.
func (s FieldSet) Unused(d *Demand) FieldSet { return optionalFields.Without(s).UsedBy(d) }
