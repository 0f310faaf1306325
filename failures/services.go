package failures

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A service is a demand, or the rows of a group, with its paths in order of preference.
type service struct {
	id    string
	paths []servicePath
	// spread says that the paths share the traffic, so that none is a backup.
	spread bool
}

type servicePath struct {
	from, to int
	links    []int32
	delay    time.Duration
}

func (p *servicePath) endDown(o *outage) bool { return o.nodeDown[p.from] || o.nodeDown[p.to] }

func (p *servicePath) up(o *outage) bool {
	return !p.endDown(o) && !slices.ContainsFunc(p.links, func(link int32) bool { return o.linkDown[link] })
}

// A serviceIndex finds the services that an outage touches without looking at the others.
type serviceIndex struct {
	net            *network.Network
	services       []service
	onLink, atNode [][]int32 // the services that use a link, or end at a node
	slowestFirst   []int32   // by the primary's delay
	touched        []int32
}

func replayServices(p *plan.Plan, report *Report) (replayer, error) {
	x, err := indexServices(p, report)
	if err != nil {
		return nil, err
	}
	return x.replay, nil
}

func indexServices(p *plan.Plan, report *Report) (*serviceIndex, error) {
	x := &serviceIndex{net: p.Network, onLink: make([][]int32, p.Network.NumLinks()), atNode: make([][]int32, p.Network.NumNodes())}
	groups := map[string]int{}
	for i := range p.Results {
		r := &p.Results[i]
		if !r.Status.Answered() || len(r.Paths) == 0 {
			report.Unrouted++
			continue
		}
		number, known := groups[r.Demand.Group]
		if !known {
			number, x.services = len(x.services), append(x.services, service{id: cmp.Or(r.Demand.Group, r.ID)})
			x.slowestFirst = append(x.slowestFirst, int32(number))
			if r.Demand.Group != "" {
				groups[r.Demand.Group] = number
			}
		}
		if err := x.addPaths(int32(number), r); err != nil {
			return nil, fmt.Errorf("%s: %w", r.ID, err)
		}
	}
	slices.SortFunc(x.slowestFirst, func(a, b int32) int { return cmp.Compare(x.services[b].paths[0].delay, x.services[a].paths[0].delay) })
	report.Services = len(x.services)
	return x, nil
}

func (x *serviceIndex) addPaths(number int32, r *plan.Result) error {
	for _, path := range r.Paths {
		first, last := r.From, r.To
		if len(path.Nodes) > 0 { // An end may be one of a list.
			first, last = path.Nodes[0], path.Nodes[len(path.Nodes)-1]
		}
		from, fromErr := x.net.FindNode(first)
		to, toErr := x.net.FindNode(last)
		if err := cmp.Or(fromErr, toErr); err != nil {
			return err
		}
		x.atNode[from], x.atNode[to] = append(x.atNode[from], number), append(x.atNode[to], number)
		links := make([]int32, len(path.Links))
		for i, id := range path.Links {
			link, known := x.net.LinkIndex(id)
			if !known {
				return fmt.Errorf("no link has the id %q", id)
			}
			links[i], x.onLink[link] = int32(link), append(x.onLink[link], number)
		}
		x.services[number].paths = append(x.services[number].paths, servicePath{from, to, links, path.Delay})
	}
	return nil
}

// touchedBy returns the numbers of the services that lose a path, in the plan's
// order. They are valid until the next call.
func (x *serviceIndex) touchedBy(o *outage) []int32 {
	x.touched = x.touched[:0]
	for _, link := range o.links {
		x.touched = append(x.touched, x.onLink[link]...)
	}
	for _, node := range o.nodes {
		x.touched = append(x.touched, x.atNode[node]...)
	}
	slices.Sort(x.touched)
	return slices.Compact(x.touched)
}

func (x *serviceIndex) replay(o *outage, outcome *Outcome) {
	up := func(p servicePath) bool { return p.up(o) }
	for _, number := range x.touchedBy(o) {
		s := &x.services[number]
		switch first := slices.IndexFunc(s.paths, up); {
		case first >= 0 && s.spread:
		case first > 0:
			outcome.Switched = append(outcome.Switched, Switch{s.id, first + 1, x.known(s.paths[first].delay)})
		case first == 0 && !slices.ContainsFunc(s.paths[1:], up):
			outcome.Unprotected = append(outcome.Unprotected, s.id)
		case first == 0:
		case slices.ContainsFunc(s.paths, func(p servicePath) bool { return !p.endDown(o) }):
			outcome.Down = append(outcome.Down, s.id)
		default:
			outcome.EndDown = append(outcome.EndDown, s.id)
		}
	}
	outcome.WorstDelay = outcome.SlowestSwitch()
	for _, number := range x.slowestFirst {
		if primary := &x.services[number].paths[0]; primary.up(o) {
			outcome.WorstDelay = x.known(max(primary.delay, outcome.WorstDelay.Or(0)))
			break
		}
	}
}

func (x *serviceIndex) known(delay time.Duration) network.Optional[time.Duration] {
	if !x.net.HasDelays() {
		return network.Optional[time.Duration]{}
	}
	return network.Some(delay)
}
