// Package pcep reads and writes the messages of the Path Computation Element
// Communication Protocol (RFC 5440), as far as a PCE needs them. It
// knows nothing of sessions or networks.
package pcep

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// Port is the protocol's TCP port.
const Port = 4189

const (
	version    = 1
	headerSize = 4 // of a message, an object and a TLV alike
)

var wire = binary.BigEndian

// A MessageType says what a message is for.
type MessageType uint8

// The types of message.
const (
	MsgOpen         MessageType = 1
	MsgKeepalive    MessageType = 2
	MsgRequest      MessageType = 3
	MsgReply        MessageType = 4
	MsgNotification MessageType = 5
	MsgError        MessageType = 6
	MsgClose        MessageType = 7
	MsgReport       MessageType = 10 // RFC 8231
	MsgUpdate       MessageType = 11 // RFC 8231
	MsgInitiate     MessageType = 12 // RFC 8281
)

// A Class is a kind of object.
type Class uint8

// The classes of object.
const (
	ClassOpen         Class = 1
	ClassRP           Class = 2
	ClassNoPath       Class = 3
	ClassEndpoints    Class = 4
	ClassBandwidth    Class = 5
	ClassMetric       Class = 6
	ClassERO          Class = 7
	ClassRRO          Class = 8
	ClassLSPA         Class = 9
	ClassIRO          Class = 10
	ClassSVEC         Class = 11
	ClassNotification Class = 12
	ClassError        Class = 13
	ClassClose        Class = 15
	ClassXRO          Class = 17 // RFC 5521
	ClassObjective    Class = 21 // RFC 5541
	ClassLSP          Class = 32 // RFC 8231
	ClassSRP          Class = 33 // RFC 8231
	ClassVendor       Class = 34 // RFC 7470
	ClassUtilisation  Class = 35 // RFC 8233
	ClassAssociation  Class = 40 // RFC 8697

	lastClass Class = 44 // classes above it are unknown, and not merely unsupported
)

// A Message is a list of objects.
type Message struct {
	Type    MessageType
	Objects []Object
}

// An Object is one part of a message. Its body is a whole number of 4-byte words.
type Object struct {
	Class Class
	Type  uint8
	// Mandatory is the P flag: the object must be honoured, or the request refused.
	Mandatory bool
	Body      []byte
}

const flagMandatory = 2

// ErrMalformed marks bytes that are no message. Nothing after them can be trusted.
var ErrMalformed = errors.New("malformed message")

// Read reads one message. It returns io.EOF only between messages.
func Read(r io.Reader) (Message, error) {
	var header [headerSize]byte
	if _, err := io.ReadFull(r, header[:]); err != nil {
		return Message{}, err
	}
	size := int(wire.Uint16(header[2:]))
	if got := header[0] >> 5; got != version {
		return Message{}, fmt.Errorf("%w: its version is %d, not %d", ErrMalformed, got, version)
	}
	if size < headerSize || size%4 != 0 {
		return Message{}, fmt.Errorf("%w: its length is %d", ErrMalformed, size)
	}
	rest := make([]byte, size-headerSize)
	if _, err := io.ReadFull(r, rest); errors.Is(err, io.EOF) {
		return Message{}, io.ErrUnexpectedEOF
	} else if err != nil {
		return Message{}, err
	}
	m := Message{Type: MessageType(header[1])}
	for len(rest) > 0 {
		size := int(wire.Uint16(rest[2:]))
		if size < headerSize || size%4 != 0 || size > len(rest) {
			return Message{}, fmt.Errorf("%w: an object of class %d has length %d where %d bytes are left", ErrMalformed, rest[0], size, len(rest))
		}
		m.Objects = append(m.Objects, Object{Class(rest[0]), rest[1] >> 4, rest[1]&flagMandatory != 0, rest[headerSize:size:size]})
		rest = rest[size:]
	}
	return m, nil
}

// Fits reports whether the message is short enough for its length field.
func (m Message) Fits() bool { return m.size() <= math.MaxUint16 }

func (m Message) size() int {
	size := headerSize
	for _, o := range m.Objects {
		size += headerSize + len(o.Body)
	}
	return size
}

// Append appends the bytes of a message that Fits.
func (m Message) Append(out []byte) []byte {
	out = wire.AppendUint16(append(out, version<<5, byte(m.Type)), uint16(m.size()))
	for _, o := range m.Objects {
		flags := o.Type << 4
		if o.Mandatory {
			flags |= flagMandatory
		}
		out = wire.AppendUint16(append(out, byte(o.Class), flags), uint16(headerSize+len(o.Body)))
		out = append(out, o.Body...)
	}
	return out
}

// object returns an object of type 1, which is the only type of most classes.
func object(class Class, body []byte) Object { return Object{Class: class, Type: 1, Body: body} }

// fixed checks that the object is of type 1 and has its fixed fields.
func (o Object) fixed(size int) *Error {
	switch {
	case o.Type != 1:
		return UnknownType.Because("an object of class %d has the unknown type %d", o.Class, o.Type)
	case len(o.Body) < size:
		return o.malformed()
	}
	return nil
}

func (o Object) malformed() *Error {
	return MalformedObject.Because("an object of class %d is cut short or holds an impossible value", o.Class)
}

// Unsupported returns the error for an object whose class has no meaning to its receiver.
func (o Object) Unsupported() *Error {
	if o.Class == 0 || o.Class > lastClass {
		return UnknownClass.Because("object class %d is unknown", o.Class)
	}
	return UnsupportedClass.Because("object class %d is not supported here", o.Class)
}

// The types of TLV.
const (
	tlvNoPathVector     = 1
	tlvRequestMissing   = 3
	tlvStateful         = 16 // RFC 8231, as are the next three
	tlvName             = 17
	tlvIdentifiersV4    = 18
	tlvIdentifiersV6    = 19
	tlvSRCapability     = 26 // RFC 8664
	tlvSetupType        = 28 // RFC 8408
	tlvGlobalSource     = 30 // RFC 8697
	tlvExtendedID       = 31 // RFC 8697
	tlvSetupTypes       = 34 // RFC 8408
	tlvAssociationTypes = 35 // RFC 8697
	tlvDisjointAsked    = 46 // RFC 8800
	tlvDisjointAchieved = 47 // RFC 8800
)

func padded(size int) int { return (size + 3) &^ 3 }

// readTLVs returns the value of the first TLV of each type.
func readTLVs(data []byte) (values map[uint16][]byte, ok bool) {
	values = map[uint16][]byte{}
	for len(data) > 0 {
		if len(data) < headerSize {
			return nil, false
		}
		kind, end := wire.Uint16(data), headerSize+int(wire.Uint16(data[2:]))
		if end > len(data) {
			return nil, false
		}
		if _, seen := values[kind]; !seen {
			values[kind] = data[headerSize:end]
		}
		data = data[min(padded(end), len(data)):] // The last sub-TLV's padding is its parent's.
	}
	return values, true
}

func appendTLV(out []byte, kind uint16, value []byte) []byte {
	out = wire.AppendUint16(wire.AppendUint16(out, kind), uint16(len(value)))
	return pad(append(out, value...))
}

func pad(data []byte) []byte { return append(data, make([]byte, padded(len(data))-len(data))...) }

func word(value uint32) []byte { return wire.AppendUint32(nil, value) }

func flagIf(set bool, flag uint32) uint32 {
	if set {
		return flag
	}
	return 0
}
