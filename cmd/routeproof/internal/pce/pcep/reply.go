package pcep

// Path returns the PCRep message that answers the request with a route and its attributes.
// If the request asks for it, the objective is named: that of its set, which may be nil, or else its own.
func (rp RP) Path(route Route, set *Set, attributes []Object) Message {
	m := rp.reply(route.object())
	switch named := rp.Flags&flagNameObjective != 0; {
	case named && set != nil: // RFC 5541, 3.2
		m.Objects = append([]Object{set.object(), LeastTotalCost.object()}, m.Objects...)
	case named:
		m.Objects = append(m.Objects, LeastCost.object())
	}
	m.Objects = append(m.Objects, attributes...)
	return m
}

func (o Objective) object() Object { return object(ClassObjective, word(uint32(o)<<16)) }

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
