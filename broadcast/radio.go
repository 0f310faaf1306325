package broadcast

import (
	"math"
	"math/rand/v2"

	"github.com/routeproof/routeproof/plan"
)

// A kind is a type of control message, or of timer.
type kind uint8

const (
	msgBTC   kind = iota // a relay starts its turn
	msgBTN               // a node looks for its neighbours
	msgACK               // the answer to either
	msgList              // a node's table, for the relay that sent btc
	msgCover             // sent at the data radius: whoever hears it is covered
	msgState             // the sender's state has changed
	msgBTT               // makes a relay of its subject
	msgHelp              // an uncovered node calls for a rescue
	msgOffer             // the extra energy for which a covered neighbour would do it
	msgRaise             // accepts an offer
	timerList
	timerDecide
	timerAccept

	messageKinds = timerList
)

var kindNames = [messageKinds]string{"btc", "btn", "ack", "list", "cover", "state", "btt", "help", "offer", "raise"}

// attempts is how often the link layer sends a message for one neighbour before it
// gives up. A message for all neighbours is sent once.
const attempts = 4

// A message is what a transmission carries.
type message struct {
	kind    kind
	state   state   // of the sender
	subject int32   // of btt: the new relay; of timerList: the port to answer on
	extra   float64 // of an offer
}

// An event is a message on the air, or a node's timer.
type event struct {
	message
	node int32
	port int32 // of the one neighbour that gets it; none if it is for a disc
	disc int32
}

// A tally counts what a run of the protocol took.
type tally struct {
	messages        [messageKinds]float64
	rounds, rescues float64
	energy          float64
}

// plus adds other to t and returns the sum. Either may be nil.
func (t *tally) plus(other *tally) *tally {
	if other == nil {
		return t
	}
	if t == nil {
		t = &tally{}
	}
	for k, count := range other.messages {
		t.messages[k] += count
	}
	t.rounds, t.rescues, t.energy = t.rounds+other.rounds, t.rescues+other.rescues, t.energy+other.energy
	return t
}

// mean returns the counts of one run in so many, or nil for a nil tally.
func (t *tally) mean(runs int) *plan.Protocol {
	if t == nil {
		return nil
	}
	n := float64(runs)
	p := &plan.Protocol{ByKind: map[string]float64{}, Rounds: t.rounds / n, Rescues: t.rescues / n, ControlEnergy: t.energy / n}
	for k, count := range t.messages {
		p.ByKind[kindNames[k]] = count / n
		p.Messages += count
	}
	p.Messages /= n
	return p
}

// A lossyLink drops receptions at random. The zero value drops none.
type lossyLink struct {
	loss float64 // the chance that one hearer misses one transmission
	rng  *rand.Rand
}

func (l *lossyLink) lost() bool { return l.loss > 0 && l.rng.Float64() < l.loss }

// A radio is the medium of the event simulator, and the only part of it that
// knows the field. A message takes one round. Its hearer learns the sender, the
// distance, and a port: a number for that neighbour, by which to answer. Ports
// rise with distance.
type radio struct {
	field *field
	lossyLink
	tally

	due     [8][]event // by round, in a ring that is longer than any timer
	now     int
	pending int
}

// A neighbour is what a node learns from hearing another.
type neighbour struct {
	dist2, cost float64
	node        int32
	state       state
}

func (r *radio) schedule(delay int, e event) {
	slot := &r.due[(r.now+delay)%len(r.due)]
	*slot = append(*slot, e)
	r.pending++
}

// wake sets a timer.
func (r *radio) wake(node int32, delay int, m message) { r.schedule(delay, event{m, node, none, 0}) }

// shout sends at full range. Where the range is unlimited, that is as far as the farthest node.
func (r *radio) shout(node int32, m message) {
	f := r.field
	count := int32(len(f.around(node)))
	if math.IsInf(f.limit, 1) {
		r.transmit(event{m, node, none, count}, f.pays(node, count))
	} else {
		r.transmit(event{m, node, none, count}, f.cost(f.limit*f.limit))
	}
}

// sendAsFarAs sends to the disc that holds a port's neighbour, and returns its size.
func (r *radio) sendAsFarAs(node, port int32, m message) int32 {
	count := r.field.through(node, port)
	r.transmit(event{m, node, none, count}, r.field.pays(node, count))
	return count
}

// tell sends to one neighbour, with just the power needed.
func (r *radio) tell(node, port int32, m message) {
	for range attempts {
		r.messages[m.kind]++
		r.energy += r.field.pays(node, port+1)
		if !r.lost() {
			r.schedule(1, event{m, node, port, 0})
			return
		}
	}
}

func (r *radio) transmit(e event, cost float64) {
	r.messages[e.kind]++
	r.energy += cost
	r.schedule(1, e)
}

// run delivers events, in the order in which they were made, until the air is quiet.
func (r *radio) run(to *protocol) {
	for r.pending > 0 {
		r.now++
		r.rounds++
		slot := &r.due[r.now%len(r.due)]
		for i := range *slot {
			r.deliver(&(*slot)[i], to)
		}
		r.pending -= len(*slot)
		*slot = (*slot)[:0]
	}
}

func (r *radio) deliver(e *event, to *protocol) {
	f := r.field
	list := f.around(e.node)
	switch {
	case e.kind >= messageKinds:
		to.ring(e.node, &e.message)
	case e.port != none:
		a := &list[e.port]
		to.receive(a.to, &e.message, a.back, neighbour{a.dist2, a.cost, e.node, e.state})
	default:
		for _, a := range list[:e.disc] {
			if !r.lost() {
				to.receive(a.to, &e.message, a.back, neighbour{a.dist2, a.cost, e.node, e.state})
			}
		}
	}
}
