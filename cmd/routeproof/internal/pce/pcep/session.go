package pcep

import "slices"

// A Setup is the way in which a path is set up (RFC 8408).
type Setup uint8

// The ways to set up a path.
const (
	RSVP           Setup = 0
	SegmentRouting Setup = 1
)

// An Open holds the terms that one side brings to a session.
type Open struct {
	// Keepalive is the most seconds between the sender's messages, and DeadTimer
	// the seconds of silence after which it may be given up. 0 means no limit.
	Keepalive, DeadTimer uint8
	Session              uint8
	Setups               []Setup
	// MaxDepth is the most labels that a router can push; 0 means any number.
	MaxDepth uint8
	// Stateful offers reports (RFC 8231). Updates and Initiate (RFC 8281) need it.
	Stateful, Updates, Initiate bool
	// Groups offers disjoint associations (RFC 8800). It is only sent.
	Groups bool
}

const (
	flagUpdates  = 1
	flagInitiate = 4
)

const flagAnyDepth = 1 // X in SR-PCE-CAPABILITY

// Message returns the Open message of a PCE. It has no list of objective
// functions, which is optional, since FRR reads past the end of one.
func (o Open) Message() Message {
	body := []byte{version << 5, o.Keepalive, o.DeadTimer, o.Session}
	if o.Stateful {
		body = appendTLV(body, tlvStateful, word(flagIf(o.Updates, flagUpdates)|flagIf(o.Initiate, flagInitiate)))
	}
	if o.Groups {
		body = appendTLV(body, tlvAssociationTypes, []byte{0, disjointAssociation})
	}
	setups := []byte{0, 0, 0, byte(len(o.Setups))}
	for _, setup := range o.Setups {
		setups = append(setups, byte(setup))
	}
	if slices.Contains(o.Setups, SegmentRouting) {
		setups = appendTLV(pad(setups), tlvSRCapability, []byte{0, 0, flagAnyDepth, 0}) // RFC 8664, 5.1
	}
	return Message{MsgOpen, []Object{object(ClassOpen, appendTLV(body, tlvSetupTypes, setups))}}
}

// Open returns the terms in a router's first message.
func (m Message) Open() (Open, *Error) {
	if m.Type != MsgOpen || len(m.Objects) != 1 || m.Objects[0].Class != ClassOpen || m.Objects[0].fixed(4) != nil {
		return Open{}, InvalidOpen.Because("the first message is not an Open")
	}
	body := m.Objects[0].Body
	tlvs, ok := readTLVs(body[4:])
	if !ok || body[0]>>5 != version {
		return Open{}, InvalidOpen.Because("the Open has a wrong version or a broken TLV")
	}
	open := Open{Keepalive: body[1], DeadTimer: body[2], Session: body[3]}
	if flags := tlvs[tlvStateful]; len(flags) >= 4 {
		open.Stateful, open.Updates, open.Initiate = true, flags[3]&flagUpdates != 0, flags[3]&flagInitiate != 0
	}
	if list, listed := tlvs[tlvSetupTypes]; listed {
		return open, open.readSetups(list)
	}
	// RFC 8664, appendix A: early routers send the capability alone, and 0 for any depth.
	if capability := tlvs[tlvSRCapability]; len(capability) >= 4 {
		open.Setups, open.MaxDepth = []Setup{RSVP, SegmentRouting}, capability[3]
	}
	return open, nil
}

func (o *Open) readSetups(list []byte) *Error {
	if len(list) < 4 || len(list) < 4+int(list[3]) {
		return MalformedObject.Because("the Open's list of setup types is cut short")
	}
	end := 4 + int(list[3])
	// RFC 8408, 3: padding counts only before a sub-TLV.
	tlvs, whole := readTLVs(list[min(padded(end), len(list)):])
	if list[3] == 0 || !whole || len(tlvs) == 0 && len(list) != end {
		return MalformedObject.Because("the Open's list of setup types is empty or has a wrong length")
	}
	for _, setup := range list[4:end] {
		o.Setups = append(o.Setups, Setup(setup))
	}
	if !slices.Contains(o.Setups, SegmentRouting) {
		return nil
	}
	switch capability := tlvs[tlvSRCapability]; {
	case len(capability) < 4:
		return MissingSRCapability.Because("the Open offers segment routing without a label limit")
	case capability[2]&flagAnyDepth != 0:
	case capability[3] == 0:
		return ZeroDepth.Because("the Open has a label limit of 0")
	default:
		o.MaxDepth = capability[3]
	}
	return nil
}

// A CloseReason says why a session ends.
type CloseReason uint8

// The reasons to close.
const (
	CloseUnexplained     CloseReason = 1
	CloseDeadTimer       CloseReason = 2
	CloseMalformed       CloseReason = 3
	CloseUnknownMessages CloseReason = 5
)

// Message returns the Close message.
func (r CloseReason) Message() Message {
	return Message{MsgClose, []Object{object(ClassClose, []byte{0, 0, 0, byte(r)})}}
}

// ResourceLimit returns the PCNtf message that says that a router has more LSPs than the PCE keeps.
func ResourceLimit() Message {
	return Message{MsgNotification, []Object{object(ClassNotification, []byte{0, 0, 4, 1})}}
}

// Cancelled returns the ids of the requests that a PCNtf message withdraws.
func (m Message) Cancelled() (ids []uint32) {
	// The requests may stand before or after their notification.
	if !slices.ContainsFunc(m.Objects, func(o Object) bool {
		return o.Class == ClassNotification && o.fixed(4) == nil && o.Body[2] == 1 && o.Body[3] == 1
	}) {
		return nil
	}
	for _, o := range m.Objects {
		if o.Class == ClassRP && o.fixed(8) == nil {
			ids = append(ids, wire.Uint32(o.Body[4:]))
		}
	}
	return ids
}
