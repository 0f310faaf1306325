package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

// replanScaleSection replans ten times the largest reference case, and then compares and breaks the plan.
func (b *bench) replanScaleSection() error {
	c, err := b.drawChange(600, 3000)
	if err != nil {
		return err
	}
	fmt.Printf("%d nodes and %d deployed services. A plan is known that serves every order with %d moves.\n\n", c.net.NumNodes(), len(c.deployed), c.moved)
	header("Time limit", "Left out", "Moved", "At least", "Gap in cost", "Breaks", "Time", "Memory")
	for _, limit := range []time.Duration{2 * time.Second, 12 * time.Second, time.Minute} {
		p, took, err := b.replan(c.folder, limit)
		if err != nil {
			return err
		}
		s := &p.Summary
		row(limit, fmt.Sprintf("%.0f of %.0f", s.Rejected.Or(0), s.Offered.Or(0)), s.Moved.Or(0), s.MovedLowerBound.Or(0), gapCell(s), len(s.Breaks),
			duration(took.seconds), megabytes(took.memory))
	}
	fmt.Println()
	header("Then", "Time", "Memory")
	for _, args := range [][]string{{"verify"}, {"diff", filepath.Join(c.folder, "deployed.csv")}, {"failures", "--depth=2", "--each=link"}} {
		took, err := b.measure(b.passes, append(args, b.lastPlan(), "--quiet")...)
		if err != nil {
			return err
		}
		row("`"+strings.ReplaceAll(strings.Join(args, " "), c.folder+string(filepath.Separator), "")+"`", duration(took.seconds), megabytes(took.memory))
	}
	return nil
}

// A change is a drawn case for replan. It is made around a plan, whose loads become the capacities.
type change struct {
	folder           string
	net              *network.Network
	router           *paths.Router
	cut              []string
	deployed, orders [][]string
	loads            map[[2]string]float64 // by link and the node that it leaves
	moved            int
}

// drawChange deploys services on their cheapest paths, a third of them protected. It then cuts
// one link in 300, sends one healthy service in 30 another way, and adds an order for every 20.
func (b *bench) drawChange(nodes, services int) (*change, error) {
	c, links := &change{loads: map[[2]string]float64{}}, carrierLinks(nodes, nodes/3)
	t, err := b.writeTestbed("change", []string{"from", "to", "cost", "delay", "srlg"}, func() [][]string { return links })
	if err != nil {
		return nil, err
	}
	if c.net, err = netfile.Read(t.folder); err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(3, 3))
	c.folder, c.router = t.folder, paths.NewRouter(c.net, paths.Options{})
	for _, i := range random.Perm(c.net.NumLinks())[:c.net.NumLinks()/300] {
		c.cut = append(c.cut, c.net.LinkID(i))
	}
	for len(c.orders) < services+services/20 {
		if err := c.drawOrder(random, len(c.deployed) < services); err != nil {
			return nil, err
		}
	}
	var today [][]string
	for _, l := range c.net.Links() {
		if capacity := max(c.loads[[2]string{l.ID, l.From}], c.loads[[2]string{l.ID, l.To}]); !slices.Contains(c.cut, l.ID) {
			today = append(today, []string{l.ID, l.From, l.To, decimal.Format(l.Cost), units.Millis(l.Delay), decimal.Format(math.Ceil(1.02*capacity) + 20)})
		}
	}
	for name, table := range map[string][][]string{
		"links.csv":    slices.Insert(today, 0, []string{"id", "from", "to", "cost", "delay", "capacity"}),
		"demands.csv":  slices.Insert(c.orders, 0, []string{"id", "from", "to", "bandwidth", "paths", "max_delay"}),
		"deployed.csv": slices.Insert(slices.Clone(c.deployed), 0, []string{"id", "from", "to", "bandwidth", "path1_links", "path2_links"}),
	} {
		if err := writeTable(filepath.Join(c.folder, name), table[0], table[1:]); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// drawOrder adds an order, unless the pair that it draws has no route today.
func (c *change) drawOrder(random *rand.Rand, isDeployed bool) error {
	ends := random.Perm(c.net.NumNodes())
	d := network.Demand{From: c.net.NodeID(ends[0]), To: c.net.NodeID(ends[1]), Paths: 1 + random.IntN(3)/2}
	old, err := c.router.Route(context.Background(), d)
	if err != nil || old.Status != plan.Optimal {
		return err
	}
	used := slices.Concat(old.Paths[0].Links, old.Paths[len(old.Paths)-1].Links)
	if d.AvoidLinks = c.cut; random.IntN(30) == 0 {
		d.AvoidLinks = append(slices.Clip(c.cut), used[random.IntN(len(used))])
	}
	now, moves := old, slices.ContainsFunc(used, func(id string) bool { return slices.Contains(d.AvoidLinks, id) })
	if moves {
		if now, err = c.router.Route(context.Background(), d); err != nil || now.Status != plan.Optimal {
			return err
		}
	}
	bandwidth, slowest := 10*float64(1+random.IntN(4)), time.Duration(0)
	for _, path := range slices.Concat(old.Paths, now.Paths) {
		slowest = max(slowest, path.Delay)
	}
	for _, path := range now.Paths {
		for hop, id := range path.Links {
			c.loads[[2]string{id, path.Nodes[hop]}] += bandwidth
		}
	}
	head := []string{"s" + strconv.Itoa(len(c.orders)+1), d.From, d.To, decimal.Format(bandwidth)}
	c.orders = append(c.orders, slices.Concat(head, []string{strconv.Itoa(d.Paths), units.Millis((slowest * 5 / 4).Round(time.Microsecond))}))
	if isDeployed {
		routes := make([]string, 2)
		for k, path := range old.Paths {
			routes[k] = strings.Join(path.Links, ";")
		}
		if c.deployed = append(c.deployed, slices.Concat(head, routes)); moves {
			c.moved++
		}
	}
	return nil
}
