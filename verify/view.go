package verify

import (
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/check/igp"
	"github.com/routeproof/routeproof/internal/check/odds"
	"github.com/routeproof/routeproof/network"
)

// A step is a link in one direction: twice the link's number, plus 1 if it runs from To to From.
type step int32

func (s step) link() int  { return int(s >> 1) }
func (s step) back() bool { return s&1 == 1 }

// A view holds the network in whole numbers. It reads a link or a node when it
// is first used, so a few paths on a huge network cost what they touch.
type view struct {
	net   *network.Network
	links []linkView
	nodes []nodeView

	// Something is marked if its mark is at least the stamp at which the check in hand began.
	stamp uint64

	riskIndex map[string]int32
	riskNames []string
	riskMarks []uint64
	riskLists [][]int32 // the first is empty

	first []int32 // by node: where its steps start in out
	out   []step  // by node that they leave, one-way links in both directions
	queue [2][]int32

	odds *odds.Service // made on first use
	igp  *igp.Routers  // made on first use
}

type linkView struct {
	cost, delay  [2]int64 // by direction, in cost units and microseconds
	km           float64
	mark         uint64
	ends         [2]int32
	risks        int32 // in riskLists
	loaded       bool
	directed     bool
	delayUnknown bool
}

type nodeView struct {
	mark   uint64
	risks  int32
	loaded bool
}

func newView(net *network.Network) view {
	return view{
		net: net, links: make([]linkView, net.NumLinks()), nodes: make([]nodeView, net.NumNodes()),
		riskIndex: map[string]int32{}, riskLists: [][]int32{nil},
	}
}

func (v *view) nextStamp() uint64 {
	v.stamp++
	return v.stamp
}

func (v *view) link(i int) *linkView {
	if !v.links[i].loaded {
		v.loadLink(i)
	}
	return &v.links[i]
}

func (v *view) loadLink(i int) {
	l, places := v.net.Link(i), v.net.CostDecimals()
	from, to := v.net.Ends(i)
	v.links[i] = linkView{
		cost:  [2]int64{decimal.Units(l.Cost, places), decimal.Units(l.CostBack.Or(l.Cost), places)},
		delay: [2]int64{l.Delay.Microseconds(), l.DelayBack.Or(l.Delay).Microseconds()},
		ends:  [2]int32{int32(from), int32(to)}, risks: v.addRisks(l.SRLGs),
		km: l.Km, loaded: true, directed: l.Directed, delayUnknown: l.DelayUnknown,
	}
}

func (v *view) linkRisks(i int) []int32 { return v.riskLists[v.link(i).risks] }

func (v *view) nodeRisks(i int32) []int32 {
	n := &v.nodes[i]
	if !n.loaded {
		n.loaded, n.risks = true, v.addRisks(v.net.Node(int(i)).SRLGs)
	}
	return v.riskLists[n.risks]
}

func (v *view) addRisks(names []string) int32 {
	if len(names) == 0 {
		return 0
	}
	list := make([]int32, len(names))
	for i, name := range names {
		number, known := v.riskIndex[name]
		if !known {
			number = int32(len(v.riskNames))
			v.riskIndex[name], v.riskNames, v.riskMarks = number, append(v.riskNames, name), append(v.riskMarks, 0)
		}
		list[i] = number
	}
	v.riskLists = append(v.riskLists, list)
	return int32(len(v.riskLists) - 1)
}

// head returns the node at which a step arrives.
func (v *view) head(s step) int32 { return v.link(s.link()).ends[1-s&1] }

// leaving returns the steps out of a node, with those against a one-way link.
func (v *view) leaving(node int32) []step {
	if v.first == nil {
		v.indexSteps()
	}
	return v.out[v.first[node]:v.first[node+1]]
}

func (v *view) indexSteps() {
	v.first, v.out = make([]int32, len(v.nodes)+2), make([]step, 2*len(v.links))
	for i := range v.links {
		from, to := v.net.Ends(i)
		v.first[from+2]++
		v.first[to+2]++
	}
	for i := 2; i < len(v.first); i++ {
		v.first[i] += v.first[i-1]
	}
	for i := range v.links {
		from, to := v.net.Ends(i)
		for direction, tail := range [2]int{from, to} {
			v.out[v.first[tail+1]] = step(2*i + direction)
			v.first[tail+1]++
		}
	}
}

// weight returns what a step adds to a measure.
func (v *view) weight(s step, m network.Measure) int64 {
	l := v.link(s.link())
	return (&route{cost: l.cost[s&1], delay: l.delay[s&1], hops: 1}).measure(m)
}

// value turns a sum in a measure into the number that a plan shows.
func (v *view) value(m network.Measure, sum int64) float64 {
	switch m {
	case network.MinDelay:
		return millis(sum)
	case network.MinHops:
		return float64(sum)
	default:
		return decimal.Value(sum, v.net.CostDecimals())
	}
}

func millis(micros int64) float64 { return float64(micros) / 1000 }

func duration(micros int64) time.Duration { return time.Duration(micros) * time.Microsecond }
