package pcep

import "net/netip"

// A Route is the hops of an ERO object.
type Route []Hop

// A Hop is an MPLS label, or else the address of the next node. The zero Hop is one of another kind.
type Hop struct {
	Label uint32
	Node  netip.Addr
}

// A segment of an ERO, and its flags (RFC 8664, 4.3.1).
const (
	typeSegment   = 36
	flagMPLS      = 1
	flagNoSID     = 4
	flagNoAddress = 8
)

// Labels returns the labels among the hops.
func (r Route) Labels() []uint32 {
	labels := make([]uint32, 0, len(r))
	for _, hop := range r {
		if hop.Label != 0 {
			labels = append(labels, hop.Label)
		}
	}
	return labels
}

func (r Route) object() Object {
	var body []byte
	for _, hop := range r {
		if !hop.Node.IsValid() {
			body = wire.AppendUint32(append(body, typeSegment, 8, 0, flagMPLS|flagNoAddress), hop.Label<<12)
			continue
		}
		kind := family(hop.Node)
		body = append(append(body, kind, byte(addressSize(kind)+4)), hop.Node.AsSlice()...)
		body = append(body, byte(hop.Node.BitLen()), 0)
	}
	return object(ClassERO, body)
}

func (o Object) route() (route Route, err *Error) {
	if err := o.fixed(0); err != nil {
		return nil, err
	}
	for rest := o.Body; len(rest) > 0; rest = rest[rest[1]:] {
		size := int(rest[1])
		if size < 4 || size%4 != 0 || size > len(rest) {
			return nil, o.malformed()
		}
		var hop Hop
		switch width := addressSize(rest[0]); { // A loose hop has another first byte, and so no width.
		case width > 0 && size == width+4:
			hop.Node = address(rest[2 : 2+width])
		case rest[0]&0x7f == typeSegment && size >= 8 && rest[3]&(flagMPLS|flagNoSID) == flagMPLS:
			hop.Label = wire.Uint32(rest[4:]) >> 12
		}
		route = append(route, hop)
	}
	return route, nil
}
