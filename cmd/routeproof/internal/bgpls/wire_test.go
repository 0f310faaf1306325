package bgpls

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
)

// These tests write their own bytes from RFCs 9552 and 9085, so that a mistake in the codec cannot cancel out.

const (
	isis, ospf = 2, 3 // protocols
	testAS     = 4_200_000_000
)

func u16(v int) []byte    { return binary.BigEndian.AppendUint16(nil, uint16(v)) }
func u32(v uint32) []byte { return binary.BigEndian.AppendUint32(nil, v) }
func u24(v uint32) []byte { return u32(v)[1:] }

func tlv(kind int, parts ...[]byte) []byte {
	value := slices.Concat(parts...)
	return slices.Concat(u16(kind), u16(len(value)), value)
}

func message(kind byte, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(bytes.Repeat([]byte{0xff}, 16), u16(19+len(body)), []byte{kind}, body)
}

var (
	keepalive = message(4)
	family    = []byte{0x40, 0x04, 71}
)

// opening offers the families, and 4-byte AS numbers.
func opening(hold int, families ...[]byte) []byte {
	capabilities := slices.Concat([]byte{65, 4}, u32(testAS))
	for _, f := range families {
		capabilities = append(capabilities, 1, 4, f[0], f[1], 0, f[2])
	}
	const transitionAS = 23456
	size := byte(len(capabilities))
	return message(1, []byte{4}, u16(transitionAS), u16(hold), []byte{192, 0, 2, 99, size + 2, 2, size}, capabilities)
}

func attribute(flags, kind byte, parts ...[]byte) []byte {
	value := slices.Concat(parts...)
	return slices.Concat([]byte{flags | 0x10, kind}, u16(len(value)), value)
}

func update(attributes ...[]byte) []byte {
	all := slices.Concat(attributes...)
	return message(2, u16(0), u16(len(all)), all)
}

func announce(nlri []byte, tlvs ...[]byte) []byte {
	origin, path, preference := attribute(0x40, 1, []byte{0}), attribute(0x40, 2), attribute(0x40, 5, u32(100))
	return update(origin, path, preference, attribute(0x80, 14, family, []byte{4, 192, 0, 2, 99, 0}, nlri), attribute(0x80, 29, tlvs...))
}

func withdraw(nlri []byte) []byte { return update(attribute(0x80, 15, family, nlri)) }

var endOfRIB = withdraw(nil)

// An igp writes the records of one protocol. Router N is rN, at 192.0.2.N, with the index N.
type igp byte

// pseudo and above name broadcast segments.
const pseudo = 100

func (p igp) router(kind int, n byte) []byte {
	id := []byte{0, 0, 0, 0, 0, n}
	switch {
	case p == ospf:
		id = []byte{192, 0, 2, n}
	case n >= pseudo:
		id = append(id, 1)
	}
	return tlv(kind, tlv(512, u32(testAS)), tlv(515, id))
}

func (p igp) nlri(kind int, n byte, rest ...[]byte) []byte {
	return tlv(kind, []byte{byte(p)}, make([]byte, 8), p.router(256, n), slices.Concat(rest...))
}

func (p igp) node(n byte, srgb uint32, more ...[]byte) []byte {
	block := tlv(1034, []byte{0x80, 0}, u24(8000), tlv(1161, u24(srgb)))
	return announce(p.nlri(1, n), slices.Concat(more...), tlv(1026, []byte{'r', '0' + n}), tlv(1028, []byte{192, 0, 2, n}), block)
}

func (p igp) prefix(n, flags byte, index uint32) []byte {
	return announce(p.nlri(3, n, tlv(265, []byte{32, 192, 0, 2, n})), tlv(1158, []byte{flags, 0, 0, 0}, u32(index)))
}

// arc names one direction. Parallel links differ in their subnet.
func (p igp) arc(from, to, subnet byte) []byte {
	return p.nlri(2, from, p.router(257, to), tlv(259, []byte{10, 0, subnet, from}), tlv(260, []byte{10, 0, subnet, to}))
}

func metric(value uint32) []byte                { return tlv(1095, u24(value)) }
func adjacency(flags byte, label uint32) []byte { return tlv(1099, []byte{flags, 0, 0, 0}, u24(label)) }
func bandwidth(kind int, bytes float32) []byte  { return tlv(kind, u32(math.Float32bits(bytes))) }

// link announces both directions, with the metric 10 and labels such as 5012 from r1 to r2.
func (p igp) link(a, b byte) []byte {
	flags := map[igp]byte{isis: 0x30, ospf: 0x60}[p]
	one := func(from, to byte) []byte {
		return announce(p.arc(from, to, a+b), metric(10), adjacency(flags, 5000+10*uint32(from)+uint32(to)))
	}
	return slices.Concat(one(a, b), one(b, a))
}

// triangle announces three routers, and a link between each two.
func (p igp) triangle() (updates []byte) {
	for n := byte(1); n <= 3; n++ {
		updates = slices.Concat(updates, p.node(n, 16000), p.prefix(n, 0x40, uint32(n)))
	}
	return slices.Concat(updates, p.link(1, 2), p.link(1, 3), p.link(2, 3))
}

// split returns the whole messages at the start of data.
func split(data []byte) (messages [][]byte) {
	for len(data) >= 19 {
		size := int(binary.BigEndian.Uint16(data[16:]))
		if size < 19 || size > len(data) {
			break
		}
		messages, data = append(messages, data[:size]), data[size:]
	}
	return messages
}
