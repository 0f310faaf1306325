package pcep

import (
	"math"
	"net/netip"
)

// A Route is the strict hops of an ERO object. The zero Route has none.
type Route struct{ hops []byte }

// AddNode adds a hop to the neighbour with this address.
func (r *Route) AddNode(addr netip.Addr) {
	kind := byte(typeIPv6)
	if addr.Is4() {
		kind = typeIPv4
	}
	r.hops = append(append(r.hops, kind, byte(addressSize(kind)+4)), addr.AsSlice()...)
	r.hops = append(r.hops, byte(addr.BitLen()), 0)
}

// AddLabel adds a segment that is an MPLS label and no more (RFC 8664, 4.3.1).
func (r *Route) AddLabel(label uint32) {
	const typeSegment, flagMPLS, flagNoAddress = 36, 1, 8
	r.hops = wire.AppendUint32(append(r.hops, typeSegment, 8, 0, flagMPLS|flagNoAddress), label<<12)
}

// Path returns the PCRep message that answers the request with a route and its
// measures. The objective is named if the request asks for that.
func (rp RP) Path(route Route, objective Objective, metrics []Metric) Message {
	m := rp.reply(object(ClassERO, route.hops))
	if rp.Flags&flagNameObjective != 0 {
		m.Objects = append(m.Objects, object(ClassObjective, word(uint32(objective)<<16)))
	}
	for _, metric := range metrics {
		body := wire.AppendUint32([]byte{0, 0, 0, byte(metric.Type)}, math.Float32bits(metric.Value))
		m.Objects = append(m.Objects, object(ClassMetric, body))
	}
	return m
}

// An Obstacle is a set of flags that qualify a NO-PATH. With none, no path meets the constraints.
type Obstacle uint32

// The obstacles.
const (
	Unavailable        Obstacle = 1
	UnknownDestination Obstacle = 2
	UnknownSource      Obstacle = 4
)

// NoPath returns the PCRep message that answers the request without a route.
func (rp RP) NoPath(obstacle Obstacle) Message {
	body := word(0)
	if obstacle != 0 {
		body = appendTLV(body, tlvNoPathVector, word(uint32(obstacle)))
	}
	return rp.reply(object(ClassNoPath, body))
}

func (rp RP) reply(answer Object) Message {
	first := rp.object()
	first.Mandatory = true // RFC 5440, 7.4.1: set in a reply, and clear in an error.
	return Message{MsgReply, []Object{first, answer}}
}
