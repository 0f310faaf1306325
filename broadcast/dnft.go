package broadcast

import (
	"context"
	"math"
)

// How many rounds a node waits for answers.
const (
	waitForACKs   = 3 // btn out, ACK back, and a round to spare
	waitForLists  = 6 // btc out, the neighbours' own discovery, and lists back
	waitForOffers = 3
)

// A station is the memory of one node. It holds nothing that the node has not
// heard or done itself.
type station struct {
	state state
	table []neighbour // by port
	asked bool        // it has sent a btc or btn, so its table is filled
	disc  int32       // for the data
	pays  float64
	alert bool // it has heard a covered neighbour, and calls for help if it is left out
	calls int  // for help, so far
}

// A protocol is a run of dnft. Its handlers act for one node, and read only that
// node's station and the message.
//
// The thesis gives no timing. Relays take their turns one at a time, in the order
// in which they were chosen, and a call for help waits until no turn is left.
// That order is the one thing that the simulator gives the nodes for free.
type protocol struct {
	radio
	stations []station
	turns    []int32
	callers  heap // nodes that know a covered neighbour and may be uncovered; lowest first

	// These are the working memory of the one node whose turn or call it is.
	view      *view
	offerPort int32
	offer     float64
}

// dnft is the thesis's distributed neighbour forwarding tree (7.3.2), run message
// by message. Each relay does what cnft would do, on the links within two hops.
//
// Without loss it reaches every node that can be reached. The method as printed
// does not, so an uncovered node that has a covered neighbour calls for a rescue.
// It has no guarantee on energy.
//
// A turn takes O(d² log d) time at degree d. The error is that of ctx.
func dnft(ctx context.Context, f *field, link lossyLink) (power, *tally, error) {
	s := &protocol{radio: radio{field: f, lossyLink: link}, stations: make([]station, f.size()), view: newView(f.size())}
	tables := make([]neighbour, len(f.arcs))
	for u := range s.stations {
		s.stations[u] = station{state: uncovered, table: tables[f.first[u]:f.first[u+1]]}
	}
	s.stations[f.source].state, s.turns = waiting, []int32{f.source}
	for len(s.turns)+len(s.callers) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if len(s.turns) > 0 {
			s.startTurn(s.turns[0])
			s.turns = s.turns[1:]
		} else {
			_, u := s.callers.pop()
			s.callForHelp(u)
		}
		s.run(s)
	}
	p := make(power, f.size())
	for u := range p {
		p[u] = s.stations[u].disc
	}
	return p, &s.tally, nil
}

// say returns a message from u.
func (s *protocol) say(u int32, k kind) message { return message{kind: k, state: s.stations[u].state} }

// become raises a node's state and lets its neighbours know.
func (s *protocol) become(u int32, now state) {
	if me := &s.stations[u]; now > me.state {
		me.state = now
		s.shout(u, s.say(u, msgState))
	}
}

func (s *protocol) startTurn(t int32) {
	me := &s.stations[t]
	if me.state != waiting { // Its btt was lost, or it got two.
		return
	}
	me.asked = true
	s.view.reset()
	s.shout(t, s.say(t, msgBTC))
	s.wake(t, waitForLists, message{kind: timerDecide})
}

func (s *protocol) callForHelp(u int32) {
	me := &s.stations[u]
	if me.state != uncovered || me.calls == attempts {
		return
	}
	me.calls++
	s.callers.push(0, u)
	s.offerPort, s.offer = none, math.Inf(1)
	s.shout(u, s.say(u, msgHelp))
	s.wake(u, waitForOffers, message{kind: timerAccept})
}

// receive handles a message that u hears on a port.
func (s *protocol) receive(u int32, m *message, port int32, from neighbour) {
	me := &s.stations[u]
	me.table[port] = from
	if !me.alert && me.state == uncovered && from.state > uncovered {
		me.alert = true
		s.callers.push(0, u)
	}
	switch m.kind {
	case msgBTC:
		s.answerRelay(u, port)
	case msgBTN:
		s.tell(u, port, s.say(u, msgACK))
	case msgList:
		// The message is the sender's table. No state changes while lists are on
		// the air, so it need not be copied.
		s.view.addList(from.node, port, s.stations[from.node].table)
	case msgCover:
		s.become(u, covered)
	case msgBTT:
		s.passBTT(u, m.subject)
	case msgHelp:
		if me.state > uncovered {
			s.tell(u, port, message{kind: msgOffer, state: me.state, extra: max(0, from.cost-me.pays)})
		}
	case msgOffer:
		if m.extra < s.offer || m.extra == s.offer && from.node < me.table[s.offerPort].node {
			s.offerPort, s.offer = port, m.extra
		}
	case msgRaise:
		s.rescues++
		s.raise(u, port)
		s.appoint(u, port, from.node)
	default: // The table has taken all that an ACK or a new state says.
	}
}

// ring handles a timer of u.
func (s *protocol) ring(u int32, m *message) {
	switch m.kind {
	case timerList:
		s.tell(u, m.subject, s.say(u, msgList))
	case timerDecide:
		s.endTurn(u)
	default:
		if s.offerPort != none {
			s.tell(u, s.offerPort, s.say(u, msgRaise))
		}
	}
}

// answerRelay answers a btc with an ACK and a list, after finding its own
// neighbours if it has not done so.
func (s *protocol) answerRelay(u, port int32) {
	s.tell(u, port, s.say(u, msgACK))
	if me := &s.stations[u]; !me.asked {
		me.asked = true
		s.shout(u, s.say(u, msgBTN))
		s.wake(u, waitForACKs, message{kind: timerList, subject: port})
		return
	}
	s.tell(u, port, s.say(u, msgList))
}

func (s *protocol) endTurn(t int32) {
	port, relays := s.view.decide(t, s.stations[t].table)
	s.become(t, done)
	if port != none {
		s.raise(t, port)
	}
	for _, relay := range relays {
		s.appoint(t, s.view.port[relay], relay)
	}
}

// raise makes the data radius of u reach a neighbour, and tells those within it.
func (s *protocol) raise(u, port int32) {
	me := &s.stations[u]
	if count := s.sendAsFarAs(u, port, s.say(u, msgCover)); count > me.disc {
		me.disc, me.pays = count, me.table[port].cost
	}
}

// appoint sends a btt to a new relay, or to a neighbour that they have in common.
func (s *protocol) appoint(u, port, relay int32) {
	s.turns = append(s.turns, relay)
	s.tell(u, port, message{kind: msgBTT, state: s.stations[u].state, subject: relay})
}

func (s *protocol) passBTT(u, relay int32) {
	if u == relay {
		s.become(u, waiting)
		return
	}
	me := &s.stations[u]
	for port, known := range me.table {
		if known.state != unheard && known.node == relay {
			s.tell(u, int32(port), message{kind: msgBTT, state: me.state, subject: relay})
		}
	}
}
