package pcep

import "fmt"

// A Code is the type and the value of a PCEP-ERROR object.
type Code struct{ Type, Value uint8 }

// The codes, from RFC 5440 unless another is named.
var (
	InvalidOpen            = Code{1, 1}
	NoOpen                 = Code{1, 2}
	UnacceptableProposal   = Code{1, 6}
	NoKeepalive            = Code{1, 7}
	UnsupportedCapability  = Code{2, 0}
	UnknownClass           = Code{3, 1}
	UnknownType            = Code{3, 2}
	UnsupportedClass       = Code{4, 1}
	UnsupportedType        = Code{4, 2}
	UnsupportedParameter   = Code{4, 4} // RFC 5441
	UnsupportedPerformance = Code{4, 5} // RFC 8233
	MissingRP              = Code{6, 1}
	MissingRRO             = Code{6, 2}
	MissingEndpoints       = Code{6, 3}
	MissingLSP             = Code{6, 8}  // RFC 8231
	MissingERO             = Code{6, 9}  // RFC 8231
	MissingIdentifiers     = Code{6, 11} // RFC 8231
	MissingDisjointness    = Code{6, 15} // RFC 8800
	MissingRequest         = Code{7, 0}
	UnknownRequest         = Code{8, 0}
	SecondSession          = Code{9, 1}
	MissingName            = Code{10, 8}  // RFC 8231
	DepthAboveSession      = Code{10, 9}  // RFC 8664
	MalformedObject        = Code{10, 11} // RFC 8408
	MissingSRCapability    = Code{10, 12} // RFC 8664
	ZeroDepth              = Code{10, 21} // RFC 8664
	UnwantedDelegation     = Code{19, 1}  // RFC 8231
	UnwantedReport         = Code{19, 5}  // RFC 8231
	Irrevocable            = Code{19, 7}  // RFC 8281
	UnprocessableReport    = Code{20, 1}  // RFC 8231
	UnsupportedSetup       = Code{21, 1}  // RFC 8408
	MismatchedSetup        = Code{21, 2}  // RFC 8408
	UnsupportedAssociation = Code{26, 1}  // RFC 8697
	TooManyMembers         = Code{26, 2}  // RFC 8697
	UnlikeAssociation      = Code{26, 6}  // RFC 8697
	CannotJoin             = Code{26, 7}  // RFC 8697
)

func (c Code) String() string { return fmt.Sprintf("%d/%d", c.Type, c.Value) }

// Because returns an error with this code.
func (c Code) Because(format string, args ...any) *Error {
	return &Error{Code: c, Cause: fmt.Sprintf(format, args...)}
}

// An Error is a refusal. The peer gets its code; the protocol has no room for its cause.
type Error struct {
	Code  Code
	Cause string
	// Missing lists the requests that a set with the code MissingRequest lacks.
	Missing []uint32
}

func (e *Error) Error() string { return fmt.Sprintf("%s (error %s)", e.Cause, e.Code) }

// Message returns the PCErr message. rp is the request that it refuses, or nil.
func (e *Error) Message(rp *RP) Message {
	const mostListed = 64 // Every member of a set gets the list.
	body := []byte{0, 0, e.Code.Type, e.Code.Value}
	for _, id := range e.Missing[:min(len(e.Missing), mostListed)] {
		body = appendTLV(body, tlvRequestMissing, word(id))
	}
	code := object(ClassError, body)
	switch {
	case rp == nil:
		return Message{MsgError, []Object{code}}
	case rp.Setup == SegmentRouting && rp.Flags&flagNameObjective != 0:
		// FRR, whose requests are all of this kind, stops reading at a PCErr that starts
		// with an RP. RFC 5440, 6.7 allows a list of errors, the first without a request.
		return Message{MsgError, []Object{code, rp.object(), code}}
	}
	return Message{MsgError, []Object{rp.object(), code}}
}

// About returns the PCErr message for the report of an LSP.
func (e *Error) About(lsp uint32) Message {
	m := e.Message(nil)
	m.Objects = append(m.Objects, lspObject(lsp, 0, ""))
	return m
}

// Refused returns the ids of the updates that a PCErr message refuses.
func (m Message) Refused() (ids []uint32) {
	for _, o := range m.Objects {
		if o.Class == ClassSRP && o.fixed(8) == nil {
			ids = append(ids, wire.Uint32(o.Body[4:]))
		}
	}
	return ids
}

// Codes returns the codes of a PCErr message.
func (m Message) Codes() (codes []Code) {
	for _, o := range m.Objects {
		if o.Class == ClassError && o.fixed(4) == nil {
			codes = append(codes, Code{o.Body[2], o.Body[3]})
		}
	}
	return codes
}
