package pcep

import "slices"

// An RP identifies a request, and is repeated in its answer.
type RP struct {
	ID    uint32
	Flags uint32
	Setup Setup
}

// The flags of an RP.
const (
	flagsPriority     = 0x07
	flagReoptimise    = 0x08
	FlagBidirectional = 0x10
	flagNameObjective = 0x80 // RFC 5541
	// These ask for a tree, a path key, a multipoint path or a request in fragments.
	flagsUnsupported = 0x40 | 0x100 | 0x1000 | 0x2000
)

func (rp RP) object() Object {
	// The flag for a loose path is left out, since every path is strict.
	body := wire.AppendUint32(word(rp.Flags&(flagsPriority|flagReoptimise|FlagBidirectional|flagNameObjective)), rp.ID)
	// FRR loses the id of an RP that lacks this TLV.
	if rp.Setup != RSVP {
		body = appendTLV(body, tlvSetupType, word(uint32(rp.Setup)))
	}
	return object(ClassRP, body)
}

// A Request asks for one path.
type Request struct {
	RP
	// Objects are its ends and constraints.
	Objects []Object
	// Fault is set if the RP itself is to be refused.
	Fault *Error
}

// A Set is an SVEC object: requests that are to be answered together.
type Set struct {
	Flags     uint32
	IDs       []uint32
	Mandatory bool
	// Objects are the objective and the metrics of the whole set (RFC 5541).
	Objects []Object
}

// The flags of a Set.
const (
	LinkDiverse = 1
	NodeDiverse = 2
	SRLGDiverse = 4
	Diverse     = LinkDiverse | NodeDiverse | SRLGDiverse
)

// Requests splits a PCReq message. With an error the whole message is refused,
// and the requests that could be told apart come with it.
func (m Message) Requests() (sets []Set, requests []Request, fault *Error) {
	var owner *[]Object
	refuse := func(err *Error) {
		if owner = nil; fault == nil {
			fault = err
		}
	}
	for _, o := range m.Objects {
		switch {
		case o.Class == ClassSVEC:
			if err := o.fixed(4); err != nil {
				refuse(err)
				continue
			}
			sets = append(sets, readSet(o))
			owner = &sets[len(sets)-1].Objects
		case o.Class == ClassRP:
			if err := o.fixed(8); err != nil {
				refuse(err)
				continue
			}
			requests = append(requests, readRequest(o))
			owner = &requests[len(requests)-1].Objects
		case len(requests) == 0 && o.Class == ClassEndpoints:
			refuse(MissingRP.Because("END-POINTS comes before any RP"))
		case owner != nil:
			*owner = append(*owner, o)
		case o.Mandatory:
			refuse(o.Unsupported())
		}
	}
	if len(requests)+len(sets) == 0 && (fault == nil || !slices.ContainsFunc(m.Objects, func(o Object) bool { return o.Class == ClassRP })) {
		fault = MissingRP.Because("the request has no RP")
	}
	for i := range requests {
		if r := &requests[i]; r.Fault == nil && r.lacksRoute() {
			r.Fault = MissingRRO.Because("the request moves a path that holds bandwidth, and has no RRO")
		}
	}
	return sets, requests, fault
}

func readSet(o Object) Set {
	set := Set{Flags: wire.Uint32(o.Body) & 0xffffff, Mandatory: o.Mandatory}
	for id := range slices.Chunk(o.Body[4:], 4) {
		set.IDs = append(set.IDs, wire.Uint32(id))
	}
	return set
}

func (s Set) object() Object {
	body := word(s.Flags)
	for _, id := range s.IDs {
		body = wire.AppendUint32(body, id)
	}
	return object(ClassSVEC, body)
}

// lacksRoute reports whether the request would move a path that holds bandwidth, and does not say where it runs (RFC 5440, 7.4.2).
func (r *Request) lacksRoute() bool {
	holds := func(o Object) bool { return o.Class == ClassBandwidth && len(o.Body) >= 4 && wire.Uint32(o.Body) != 0 }
	isRoute := func(o Object) bool { return o.Class == ClassRRO }
	return r.Flags&flagReoptimise != 0 && slices.ContainsFunc(r.Objects, holds) && !slices.ContainsFunc(r.Objects, isRoute)
}

func readRequest(o Object) Request {
	r := Request{RP: RP{Flags: wire.Uint32(o.Body), ID: wire.Uint32(o.Body[4:])}}
	tlvs, ok := readTLVs(o.Body[8:])
	setup, named := tlvs[tlvSetupType]
	if len(setup) == 4 {
		r.Setup = Setup(setup[3])
	}
	switch {
	case !ok || named && len(setup) != 4:
		r.Fault = o.malformed()
	case r.ID == 0:
		r.Fault = UnknownRequest.Because("0 is not a request id")
	case r.Flags&flagsUnsupported != 0:
		r.Fault = UnsupportedParameter.Because("the RP flags %#x ask for more than a plain path", r.Flags&flagsUnsupported)
	}
	return r
}
