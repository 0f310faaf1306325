// Package pcc speaks stateful PCEP as a router does, for tests and the benchmark.
// It shares no code with the PCE's codec, so that a mistake there cannot cancel out.
package pcc

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"net/netip"
	"slices"
)

var wire = binary.BigEndian

// The types of message that a PCE sends.
const (
	KindOpen         = 1
	KindKeepalive    = 2
	KindReply        = 4
	KindNotification = 5
	KindError        = 6
	KindClose        = 7
	KindUpdate       = 11
	KindInitiate     = 12
)

// The flags of a disjoint association.
const (
	Link          = 1
	Node          = 2
	SRLG          = 4
	ShortestFirst = 8
	Strict        = 16
)

// Words returns numbers as bytes.
func Words(values ...uint32) (out []byte) {
	for _, v := range values {
		out = wire.AppendUint32(out, v)
	}
	return out
}

func framed(first, second byte, parts [][]byte) []byte {
	body := slices.Concat(parts...)
	return append(wire.AppendUint16([]byte{first, second}, uint16(4+len(body))), body...)
}

// Message frames objects.
func Message(kind byte, objects ...[]byte) []byte { return framed(0x20, kind, objects) }

// Object returns a mandatory object of type 1.
func Object(class byte, body ...[]byte) []byte { return framed(class, 0x12, body) }

func tlv(kind uint32, value []byte) []byte {
	return slices.Concat(Words(kind<<16|uint32(len(value))), value, make([]byte, -len(value)&3))
}

// Open offers updates, creation and segment routing with so many labels; 0 is any number.
func Open(labels uint32) []byte {
	const anyDepth = 1 << 8
	if labels == 0 {
		labels = anyDepth
	}
	return Message(KindOpen, Object(1, Words(0x201e7800), tlv(16, Words(5)), tlv(34, Words(2, 1<<16, 26<<16|4, labels))))
}

// EndOfSync returns the marker that follows a router's first reports.
func EndOfSync() []byte { return Message(10, Object(32, Words(0)), Object(7)) }

// Refusal returns the error with which a router refuses an order.
func Refusal(srp uint32, kind, value byte) []byte {
	return Message(KindError, Object(33, Words(0, srp)), Object(13, []byte{0, 0, kind, value}))
}

// An LSP is a segment-routing path between IPv4 addresses.
type LSP struct {
	ID       uint32
	Name     string
	From, To netip.Addr
	Labels   []uint32

	Delegated, Syncing, Removed, Down bool
	// SRP is the id of the last order.
	SRP uint32

	Bandwidth float64 // Mbit/s
	MaxDelay  float32 // µs; 0 is no bound
	// Group, unless it is 0, is the id of its disjoint association, and Flags are what that asks.
	Group uint16
	Flags uint32
	// More are further objects.
	More []byte
}

func flag(set bool, bit uint32) uint32 {
	if set {
		return bit
	}
	return 0
}

// Report returns the message that tells its state.
func (l *LSP) Report() []byte {
	flags := l.ID<<12 | flag(l.Delegated, 1) | flag(l.Syncing, 2) | flag(l.Removed, 4) | 8 | flag(!l.Down, 0x10)
	tlvs := tlv(18, slices.Concat(l.From.AsSlice(), Words(0, 0), l.To.AsSlice()))
	if l.Name != "" {
		tlvs = append(tlvs, tlv(17, []byte(l.Name))...)
	}
	var hops []byte
	for _, label := range l.Labels {
		hops = append(hops, Words(0x24080009, label<<12)...)
	}
	return Message(10, Object(33, Words(0, l.SRP), tlv(28, Words(1))), Object(32, Words(flags), tlvs), l.association(), Object(7, hops), l.constraints())
}

// Request returns the message that asks for its path.
func (l *LSP) Request(id uint32) []byte {
	return Message(3, Object(2, Words(0, id), tlv(28, Words(1))), Object(4, l.From.AsSlice(), l.To.AsSlice()), l.constraints(), l.association())
}

func (l *LSP) association() []byte {
	if l.Group == 0 {
		return nil
	}
	return Object(40, Words(0, 2<<16|uint32(l.Group), 0xc0000264), tlv(46, Words(l.Flags)))
}

func (l *LSP) constraints() (objects []byte) {
	if l.Bandwidth > 0 {
		objects = Object(5, Words(math.Float32bits(float32(l.Bandwidth*1e6/8))))
	}
	if l.MaxDelay > 0 {
		objects = append(objects, Object(6, Words(1<<8|12, math.Float32bits(l.MaxDelay)))...)
	}
	return append(objects, l.More...)
}

// An Order is a message from the PCE. Its LSP has the fields that the message gives.
type Order struct {
	Kind byte
	LSP
	Classes  []byte // of its objects
	Colour   uint32
	Achieved uint32 // the flags of TLV 47
	// Code is an error's or a notification's, as in "26/7".
	Code string
}

// Read returns the next message.
func Read(in io.Reader) ([]byte, error) {
	data := make([]byte, 4)
	if _, err := io.ReadFull(in, data); err != nil {
		return nil, err
	}
	data = append(data, make([]byte, wire.Uint16(data[2:])-4)...)
	_, err := io.ReadFull(in, data[4:])
	return data, err
}

// Parse reads a well-formed message.
func Parse(data []byte) Order {
	o := Order{Kind: data[1]}
	for rest := data[4:]; len(rest) > 0; rest = rest[wire.Uint16(rest[2:]):] {
		o.Classes = append(o.Classes, rest[0])
		o.read(rest[0], rest[4:wire.Uint16(rest[2:])])
	}
	return o
}

func (o *Order) read(class byte, body []byte) {
	word := func(i int) uint32 { return wire.Uint32(body[4*i:]) }
	switch class {
	case 4:
		o.From, _ = netip.AddrFromSlice(body[:len(body)/2])
		o.To, _ = netip.AddrFromSlice(body[len(body)/2:])
	case 5:
		o.Bandwidth = float64(math.Float32frombits(word(0))) * 8 / 1e6
	case 6:
		if word(0) == 1<<8|12 {
			o.MaxDelay = math.Float32frombits(word(1))
		}
	case 7:
		for i := 0; 4*i < len(body); i += 2 {
			o.Labels = append(o.Labels, word(i+1)>>12)
		}
	case 12, 13:
		o.Code = fmt.Sprintf("%d/%d", body[2], body[3])
	case 32:
		if o.ID, o.Delegated = word(0)>>12, word(0)&1 != 0; len(body) > 4 {
			o.Name = string(body[8 : 8+word(1)&0xffff])
		}
	case 33:
		o.Removed, o.SRP = word(0)&1 != 0, word(1)
	case 34:
		o.Colour = word(2)
	case 40:
		o.Group, o.Flags, o.Achieved = uint16(word(1)), word(4), word(6)
	}
}
