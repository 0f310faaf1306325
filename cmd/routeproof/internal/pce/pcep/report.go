package pcep

import (
	"net/netip"
	"slices"
)

// The flags of an LSP object (RFC 8231, 7.3).
const (
	flagDelegate = 1
	flagSync     = 2
	flagRemove   = 4
	flagEnabled  = 8
	flagsState   = 0x70
	stateUp      = 0x10
	stateActive  = 0x20
)

// A Report is a router's account of one of its paths, which the RFCs call LSPs.
type Report struct {
	// SRP is the id of the update that caused the report, or 0.
	SRP   uint32
	Setup Setup

	// ID lasts one session. Instance tells apart the old and the new path of an RSVP LSP that is moving.
	ID       uint32
	Instance uint16
	Name     string
	From, To netip.Addr

	Delegated, Syncing, Removed, Up bool

	Route        Route
	Associations []Object
	// Constraints are the objects that say what the path must meet.
	Constraints []Object
	// Fault is set if the report is to be refused.
	Fault *Error
}

// EndsSync reports whether this is the marker that follows a router's first reports.
func (r *Report) EndsSync() bool { return r.ID == 0 && !r.Syncing && r.Fault == nil }

// Reports splits a PCRpt message. They share no memory with it.
func (m Message) Reports() (reports []Report) {
	for rest := m.Objects; len(rest) > 0 || reports == nil; {
		end := min(1, len(rest))
		if len(rest) > 1 && rest[0].Class == ClassSRP && rest[1].Class == ClassLSP {
			end++
		}
		for end < len(rest) && rest[end].Class != ClassSRP && rest[end].Class != ClassLSP {
			end++
		}
		var r Report
		r.Fault = r.read(rest[:end])
		reports, rest = append(reports, r), rest[end:]
	}
	return reports
}

func (r *Report) read(objects []Object) (err *Error) {
	var hasLSP, hasRoute bool
	for _, o := range objects {
		switch o.Class {
		case ClassSRP:
			err = r.readSRP(o)
		case ClassLSP:
			hasLSP, err = true, r.readLSP(o)
		case ClassERO:
			hasRoute = true
			r.Route, err = o.route()
		case ClassEndpoints:
			r.From, r.To, err = o.Endpoints()
		case ClassRRO: // What comes before it is the path's present values, not its constraints.
			r.Constraints = slices.DeleteFunc(r.Constraints, func(o Object) bool { return o.Class == ClassBandwidth || o.Class == ClassMetric })
		case ClassVendor: // It holds a policy's colour, which binds no route.
		case ClassAssociation:
			r.Associations = append(r.Associations, o.clone())
		default:
			r.Constraints = append(r.Constraints, o.clone())
		}
		if err != nil {
			return err
		}
	}
	switch {
	case !hasLSP:
		return MissingLSP.Because("a report has no LSP object")
	case r.ID == 0 || r.Removed:
		return nil
	case !hasRoute:
		return MissingERO.Because("the report of LSP %d has no ERO", r.ID)
	case r.Setup == RSVP && !r.To.IsValid():
		return MissingIdentifiers.Because("the report of LSP %d does not name its ends", r.ID)
	}
	return nil
}

func (o Object) clone() Object {
	o.Body = slices.Clone(o.Body)
	return o
}

func (r *Report) readSRP(o Object) *Error {
	if err := o.fixed(8); err != nil {
		return err
	}
	tlvs, ok := readTLVs(o.Body[8:])
	if !ok {
		return o.malformed()
	}
	r.SRP = wire.Uint32(o.Body[4:])
	if setup := tlvs[tlvSetupType]; len(setup) == 4 {
		r.Setup = Setup(setup[3])
	}
	return nil
}

func (r *Report) readLSP(o Object) *Error {
	if err := o.fixed(4); err != nil {
		return err
	}
	flags := wire.Uint32(o.Body)
	r.ID, r.Delegated, r.Syncing, r.Removed = flags>>12, flags&flagDelegate != 0, flags&flagSync != 0, flags&flagRemove != 0
	r.Up = flags&flagsState == stateUp || flags&flagsState == stateActive
	tlvs, ok := readTLVs(o.Body[4:])
	if !ok {
		return o.malformed()
	}
	r.Name = string(tlvs[tlvName])
	// The sender, the instance, a tunnel id, an extended one, and the endpoint.
	if ids := tlvs[tlvIdentifiersV4]; len(ids) == 16 {
		r.From, r.Instance, r.To = address(ids[:4]), wire.Uint16(ids[4:]), address(ids[12:])
	} else if ids := tlvs[tlvIdentifiersV6]; len(ids) == 52 {
		r.From, r.Instance, r.To = address(ids[:16]), wire.Uint16(ids[16:]), address(ids[36:])
	}
	return nil
}

// LSP returns the id of the LSP that a request is for, or 0.
func (r Request) LSP() uint32 {
	for _, o := range r.Objects {
		if o.Class == ClassLSP && o.fixed(4) == nil {
			return wire.Uint32(o.Body) >> 12
		}
	}
	return 0
}
