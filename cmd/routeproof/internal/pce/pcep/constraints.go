package pcep

import (
	"math"
	"net/netip"
)

// Endpoints reads an END-POINTS object.
func (o Object) Endpoints() (from, to netip.Addr, err *Error) {
	size := addressSize(o.Type)
	switch {
	case size == 0:
		return from, to, UnsupportedType.Because("END-POINTS of type %d are not two addresses", o.Type)
	case len(o.Body) < 2*size:
		return from, to, o.malformed()
	}
	return address(o.Body[:size]), address(o.Body[size : 2*size]), nil
}

// END-POINTS and the hops of a route number the address families alike.
const (
	typeIPv4 = 1
	typeIPv6 = 2
)

func addressSize(kind uint8) int {
	switch kind {
	case typeIPv4:
		return 4
	case typeIPv6:
		return 16
	}
	return 0
}

func address(data []byte) netip.Addr {
	addr, _ := netip.AddrFromSlice(data) // of 4 or 16 bytes
	return addr
}

// Bandwidth reads a BANDWIDTH object, in bytes a second. The bandwidth that an
// existing path holds asks for nothing, and reads as 0.
func (o Object) Bandwidth() (float32, *Error) {
	const existing = 2
	if o.Type == existing {
		return 0, nil
	}
	if err := o.fixed(4); err != nil {
		return 0, err
	}
	return o.amount(o.Body)
}

func (o Object) amount(data []byte) (float32, *Error) {
	value := math.Float32frombits(wire.Uint32(data))
	if !(value >= 0) {
		return 0, o.malformed()
	}
	return min(max(value, 0), math.MaxFloat32), nil // neither -0 nor infinity
}

// A MetricType is a measure of a path.
type MetricType uint8

// The measures.
const (
	MetricIGP      MetricType = 1
	MetricTE       MetricType = 2
	MetricHops     MetricType = 3
	MetricTotalIGP MetricType = 6  // of a set, RFC 5541
	MetricTotalTE  MetricType = 7  // of a set, RFC 5541
	MetricDepth    MetricType = 11 // labels, RFC 8664
	MetricDelay    MetricType = 12 // microseconds, RFC 8233
	MetricLoss     MetricType = 14 // percent, RFC 8233
)

// Known reports whether an RFC defines the measure, supported here or not.
func (t MetricType) Known() bool {
	const last = 21 // RFC 8685
	return t > 0 && t <= last
}

// A Metric is a bound on a measure, or else names the measure to minimise.
type Metric struct {
	Type  MetricType
	Bound bool
	// Computed asks for the path's own value in the reply.
	Computed bool
	Value    float32
}

const (
	flagBound    = 1
	flagComputed = 2
)

// Metric reads a METRIC object.
func (o Object) Metric() (m Metric, err *Error) {
	if err := o.fixed(8); err != nil {
		return m, err
	}
	m = Metric{Type: MetricType(o.Body[3]), Bound: o.Body[2]&flagBound != 0, Computed: o.Body[2]&flagComputed != 0}
	if m.Bound {
		m.Value, err = o.amount(o.Body[4:])
	}
	return m, err
}

// Object returns the METRIC object.
func (m Metric) Object() Object {
	var flags byte
	if m.Bound {
		flags |= flagBound
	}
	if m.Computed {
		flags |= flagComputed
	}
	return object(ClassMetric, wire.AppendUint32([]byte{0, 0, flags, byte(m.Type)}, math.Float32bits(m.Value)))
}

// BandwidthObject returns the BANDWIDTH object for so many bytes a second.
func BandwidthObject(bytes float32) Object {
	return object(ClassBandwidth, word(math.Float32bits(bytes)))
}

// EndpointsObject returns the END-POINTS object for two addresses of one family.
func EndpointsObject(from, to netip.Addr) Object {
	return Object{Class: ClassEndpoints, Type: family(from), Mandatory: true, Body: append(from.AsSlice(), to.AsSlice()...)}
}

func family(addr netip.Addr) uint8 {
	if addr.Is4() {
		return typeIPv4
	}
	return typeIPv6
}

// An Objective is an objective function of RFC 5541.
type Objective uint16

// The objectives that minimise a sum over links.
const (
	LeastCost      Objective = 1 // of a path
	LeastTotalCost Objective = 6 // of a set
)

// Objective reads an OF object.
func (o Object) Objective() (Objective, *Error) {
	if err := o.fixed(4); err != nil {
		return 0, err
	}
	return Objective(wire.Uint16(o.Body)), nil
}

// Attributes are what an LSPA object asks of each link. The masks are of administrative groups.
type Attributes struct {
	ExcludeAny, IncludeAny, IncludeAll uint32
	LocalProtection                    bool
}

// Attributes reads an LSPA object.
func (o Object) Attributes() (Attributes, *Error) {
	if err := o.fixed(16); err != nil {
		return Attributes{}, err
	}
	return Attributes{wire.Uint32(o.Body), wire.Uint32(o.Body[4:]), wire.Uint32(o.Body[8:]), o.Body[14]&1 != 0}, nil
}

// An Element is something that a path is to visit or to avoid.
type Element struct {
	Kind ElementKind
	// Optional marks an exclusion that is only wished for.
	Optional bool
	// Strict marks a node to visit directly after the one before it (RFC 7896).
	Strict bool
	Prefix netip.Prefix // of Nodes
	Risk   uint32       // of a RiskGroup
}

// An ElementKind says what an Element names.
type ElementKind uint8

// The kinds of element.
const (
	OtherElement ElementKind = iota // such as an interface or an autonomous system
	Nodes
	RiskGroup
)

// Elements reads an IRO or an XRO object.
func (o Object) Elements() (elements []Element, err *Error) {
	const typeRisk, attributeNode = 34, 1
	start := 0
	if o.Class == ClassXRO {
		start = 4
	}
	if err := o.fixed(start); err != nil {
		return nil, err
	}
	for rest := o.Body[start:]; len(rest) > 0; rest = rest[rest[1]:] {
		kind, size := rest[0]&0x7f, int(rest[1])
		if size < 4 || size%4 != 0 || size > len(rest) {
			return nil, o.malformed()
		}
		e := Element{Optional: o.Class == ClassXRO && rest[0]&0x80 != 0, Strict: o.Class == ClassIRO && rest[0]&0x80 == 0}
		switch width := addressSize(kind); {
		case width > 0 && size != width+4, kind == typeRisk && size != 8:
			return nil, o.malformed()
		case width > 0:
			if e.Prefix = netip.PrefixFrom(address(rest[2:2+width]), int(rest[2+width])); !e.Prefix.IsValid() {
				return nil, o.malformed()
			}
			if o.Class == ClassIRO || rest[3+width] == attributeNode {
				e.Kind = Nodes
			}
		case kind == typeRisk:
			e.Kind, e.Risk = RiskGroup, wire.Uint32(rest[2:])
		}
		elements = append(elements, e)
	}
	return elements, nil
}
