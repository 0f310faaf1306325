// Package proof checks the proofs that docs/proofs.md defines, in exact integers.
//
// Read it in this order: rules.go says what an answer is, claim.go which cases a
// result opens, steps.go how a proof closes them, and floor.go how a floor is
// tested. A new demand field changes rules.go alone.
package proof

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/check/ground"
	"github.com/routeproof/routeproof/internal/check/igp"
	"github.com/routeproof/routeproof/internal/check/odds"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// ErrTooHard reports a proof that takes more work or memory than one question gets.
var ErrTooHard = errors.New("it takes more work to check than the limit allows")

const (
	mostWork  = 300_000_000 // arcs and labels looked at: a few seconds
	mostWords = 16 << 20    // of memory, for the guides, for the open cases and for one search
)

// An arc is a link in one direction: twice the link's number, plus 1 from To to From.
type arc = int32

// An element is a risk group, a node or a link.
type element struct {
	sort   int32
	number int32
	apart  bool // a min_separation keeps it to one path, whatever the case allows
}

// The sorts, in the order in which sharing them matters.
const (
	riskSort = iota
	nodeSort
	linkSort
	sorts
)

// A Checker holds a network in whole numbers. It is not safe for concurrent use.
type Checker struct {
	net    *network.Network
	allows func(row *plan.Result, a int32) bool

	out                [][]arc            // by node, with the arcs against a one-way link
	head               []int32            // by arc
	forward            []bool             // by arc: it is not against a one-way link
	cost, delay, hops  []uint64           // by arc
	places             int                // of costs
	loss               []uint64           // by arc, once it is needed; see lossSum
	columns            map[string]*column // those that have been needed
	nodeDelay          []uint64
	linkRisk, nodeRisk []uint64 // once they are needed; see risksTo
	odds               *odds.Service
	risks              [][]int32
	nodeRisks          [][]int32
	riskNumbers        map[string]int32
	inRisk             [][]element    // by risk group: its links and nodes
	survey             *ground.Survey // made when it is first needed
	routers            *igp.Routers   // likewise

	work, words int // spent on the question in hand
	queue       queue
	labels      []label
	amounts     []uint64
}

// NewChecker reads a network. allows tells whether a row's exclusions, tags and bandwidth leave it an arc.
func NewChecker(net *network.Network, allows func(row *plan.Result, a int32) bool) *Checker {
	c := &Checker{net: net, allows: allows, out: make([][]arc, net.NumNodes()), riskNumbers: map[string]int32{}, columns: map[string]*column{}}
	for _, l := range net.Links() {
		c.places = max(c.places, decimal.Places(l.Cost), decimal.Places(l.CostBack.Or(0)))
	}
	for _, n := range net.Nodes() {
		c.places = max(c.places, decimal.Places(n.Cost))
	}
	units := func(cost float64) uint64 { return uint64(decimal.Units(cost, c.places)) }
	for i, l := range net.Links() {
		from, to := net.Ends(i)
		c.out[from] = append(c.out[from], arc(2*i))
		c.out[to] = append(c.out[to], arc(2*i+1))
		c.head = append(c.head, int32(to), int32(from))
		c.forward = append(c.forward, true, !l.Directed)
		c.cost = append(c.cost, units(l.Cost), units(l.CostBack.Or(l.Cost)))
		c.delay = append(c.delay, uint64(l.Delay.Microseconds()), uint64(l.DelayBack.Or(l.Delay).Microseconds()))
		c.risks = append(c.risks, c.joinRisks(element{sort: linkSort, number: int32(i)}, l.SRLGs))
	}
	for i, n := range net.Nodes() {
		c.nodeDelay = append(c.nodeDelay, uint64(n.Delay.Or(0).Microseconds()))
		c.nodeRisks = append(c.nodeRisks, c.joinRisks(element{sort: nodeSort, number: int32(i)}, n.SRLGs))
	}
	c.hops = slices.Repeat([]uint64{1}, len(c.head))
	return c
}

func (c *Checker) joinRisks(member element, names []string) (numbers []int32) {
	for _, name := range names {
		number, known := c.riskNumbers[name]
		if !known {
			number = int32(len(c.inRisk))
			c.riskNumbers[name], c.inRisk = number, append(c.inRisk, nil)
		}
		c.inRisk[number] = append(c.inRisk[number], member)
		numbers = append(numbers, number)
	}
	return numbers
}

func (c *Checker) tail(a arc) int32 { return c.head[a^1] }

// spent reports whether the question is past its limits. A search then stops with
// any result, so nothing is accepted without asking this afterwards.
func (c *Checker) spent() bool { return c.work > mostWork || c.words > mostWords }

func (c *Checker) element(name string) (element, error) {
	sort, id, _ := strings.Cut(name, ":")
	if number, known := c.net.LinkIndex(id); known && sort == "link" {
		return element{sort: linkSort, number: int32(number)}, nil
	}
	if number, known := c.net.NodeIndex(id); known && sort == "node" {
		return element{sort: nodeSort, number: int32(number)}, nil
	}
	if number, known := c.riskNumbers[id]; known && sort == "srlg" {
		return element{sort: riskSort, number: number}, nil
	}
	return element{}, fmt.Errorf("the network has no element %q", name)
}

func (c *Checker) node(id string) (int32, error) {
	e, err := c.element("node:" + id)
	return e.number, err
}

// follow returns a path from a node, continued over some links. It must stay free of loops.
func (c *Checker) follow(from int32, path []arc, links ...string) ([]arc, error) {
	at, visited := from, map[int32]bool{from: true}
	for _, a := range path {
		at, visited[c.head[a]] = c.head[a], true
	}
	path = slices.Clone(path)
	for _, id := range links {
		link, err := c.element("link:" + id)
		if err != nil {
			return nil, err
		}
		a := 2 * link.number
		if c.tail(a) != at {
			a++
		}
		if c.tail(a) != at || !c.forward[a] || visited[c.head[a]] {
			return nil, fmt.Errorf("link %q does not lead from %q to a new node", id, c.net.NodeID(int(at)))
		}
		at, visited[c.head[a]] = c.head[a], true
		path = append(path, a)
	}
	c.work += 8 * len(path)
	return path, nil
}

func total(byArc []uint64, path []arc) (sum uint64) {
	for _, a := range path {
		sum += byArc[a]
	}
	return sum
}
