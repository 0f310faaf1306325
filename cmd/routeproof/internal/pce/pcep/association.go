package pcep

import "net/netip"

const disjointAssociation = 2

// The flags of a disjoint association, beside LinkDiverse, NodeDiverse and SRLGDiverse (RFC 8800, 5.2).
const (
	ShortestFirst = 8
	Strict        = 16
)

// A GroupID names a disjoint association, on all routers (RFC 8697, 6.1.4).
type GroupID struct {
	ID     uint16
	Source netip.Addr
	// Global and Extended are the values of the TLVs that widen the name, if any.
	Global, Extended string
}

// An Association puts an LSP into a group of disjoint ones, or with Remove takes it out.
type Association struct {
	GroupID
	Remove bool
	Flags  uint32
}

// Association reads an ASSOCIATION object.
func (o Object) Association() (a Association, err *Error) {
	size := addressSize(o.Type)
	if size == 0 {
		return a, UnknownType.Because("an ASSOCIATION has the unknown type %d", o.Type)
	}
	if len(o.Body) < 8+size {
		return a, o.malformed()
	}
	tlvs, ok := readTLVs(o.Body[8+size:])
	if !ok {
		return a, o.malformed()
	}
	if kind := wire.Uint16(o.Body[4:]); kind != disjointAssociation {
		return a, UnsupportedAssociation.Because("association type %d is not supported", kind)
	}
	a.GroupID = GroupID{wire.Uint16(o.Body[6:]), address(o.Body[8 : 8+size]), string(tlvs[tlvGlobalSource]), string(tlvs[tlvExtendedID])}
	a.Remove = o.Body[3]&1 != 0
	switch flags := tlvs[tlvDisjointAsked]; {
	case len(flags) >= 4:
		a.Flags = wire.Uint32(flags)
	case !a.Remove:
		return a, MissingDisjointness.Because("the association does not say what its paths may not share")
	}
	return a, nil
}

// Object returns the ASSOCIATION object that tells a router which of the flags its path achieves.
func (a Association) Object(achieved uint32) Object {
	body := append(wire.AppendUint32(word(0), disjointAssociation<<16|uint32(a.ID)), a.Source.AsSlice()...)
	if a.Global != "" {
		body = appendTLV(body, tlvGlobalSource, []byte(a.Global))
	}
	if a.Extended != "" {
		body = appendTLV(body, tlvExtendedID, []byte(a.Extended))
	}
	body = appendTLV(appendTLV(body, tlvDisjointAsked, word(a.Flags)), tlvDisjointAchieved, word(achieved))
	return Object{Class: ClassAssociation, Type: family(a.Source), Body: body}
}
