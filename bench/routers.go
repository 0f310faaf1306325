package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/routeproof/routeproof/internal/testkit/pcc"
	run "github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

const (
	routerCount = 500
	pairCount   = 10_000 // of LSPs, each a strict link-disjoint group with a bound on delay and a bandwidth
)

// cutRanks say which links are cut in turn, as the share of links that carry more paths.
var cutRanks = []float64{0.5, 0.25, 0.1, 0.02, 0, 0.3, 0.4}

// routersSection gives each router a session from a loopback address of its own, as Linux allows.
func (b *bench) routersSection() error {
	header("Labels", "Event", "Paths at first", "Updates", "Synced, or all repairs worked out", "CPU in all", "Memory")
	for _, limit := range []uint32{0, 6} {
		name := "Links, any number"
		if limit > 0 {
			name = fmt.Sprint("Nodes and links, at most ", limit)
		}
		if b.wants(name) {
			if err := b.routersRow(name, limit); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return nil
}

// A fleet is simulated routers, which obey each update at once.
type fleet struct {
	net    *network.Network
	file   string
	limit  uint32
	lsps   map[netip.Addr][]pcc.LSP // by router; an LSP's id is its place, from 1
	onLink map[string]int

	updates atomic.Int64
}

func (b *bench) routersRow(name string, limit uint32) error {
	f := &fleet{file: filepath.Join(b.scratch, "routers.json"), limit: limit, lsps: map[netip.Addr][]pcc.LSP{}, onLink: map[string]int{}}
	if err := errors.Join(f.draw(), f.save()); err != nil {
		return err
	}
	server, stop, err := b.startServer(f.file, "--pcep", "0", "--pcep-mode", "active")
	if err != nil {
		return err
	}
	defer stop()
	start := time.Now()
	for router := range f.lsps {
		conn, err := (&net.Dialer{LocalAddr: &net.TCPAddr{IP: router.AsSlice()}}).Dial("tcp", server.pcep)
		if err != nil {
			return err
		}
		defer conn.Close()
		go f.speak(conn, f.lsps[router])
	}
	if err := await("the sync", func() bool { return server.metric("routeproof_pcep_lsps") == 2*pairCount }); err != nil {
		return err
	}
	var spent float64
	report := func(event string, paths int, seconds float64) {
		before := spent
		spent = server.metric("process_cpu_seconds_total")
		memory := megabytes(int64(server.metric("process_resident_memory_bytes")))
		row(name, event, strconv.Itoa(paths), fmt.Sprint(f.updates.Swap(0)), duration(seconds), duration(spent-before), memory)
	}
	report("Sync", 2*pairCount, time.Since(start).Seconds())
	if err := server.awaitRepairs(); err != nil {
		return err
	}
	if early := f.updates.Load(); early > 0 {
		return fmt.Errorf("%d sound paths were moved", early)
	}

	busiest := slices.SortedFunc(maps.Keys(f.onLink), func(a, b string) int { return cmp.Or(f.onLink[b]-f.onLink[a], strings.Compare(a, b)) })
	for _, rank := range cutRanks {
		place := int(rank * float64(len(busiest)))
		took, err := f.cut(server, busiest[place])
		if err != nil {
			return err
		}
		report(fmt.Sprintf("Cut of link %d of %d, by load", place+1, len(busiest)), f.onLink[busiest[place]], took)
	}
	return nil
}

func await(what string, done func() bool) error {
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(250 * time.Millisecond) {
		if time.Now().After(deadline) {
			return fmt.Errorf("waited in vain for %s", what)
		}
	}
	return nil
}

// cut takes one link away and brings the last one back. It returns the seconds from the end of
// the PCE's damping until it had worked out every repair.
func (f *fleet) cut(server *api, link string) (seconds float64, err error) {
	const rounds, total = "routeproof_pcep_repair_seconds_count", "routeproof_pcep_repair_seconds_sum"
	count, sum := server.metric(rounds), server.metric(total)
	if err := f.save(link); err != nil {
		return 0, err
	}
	if err := await("the repairs", func() bool { return server.metric(rounds) > count }); err != nil {
		return 0, err
	}
	return server.metric(total) - sum, server.awaitRepairs()
}

// awaitRepairs waits until each path is sound, or broken for a reason other than a lack of time.
func (a *api) awaitRepairs() (err error) {
	type lsp struct{ Name, State, Reason string }
	late := await("the updates", func() bool {
		var reply bytes.Buffer
		var list struct{ LSPs []lsp }
		if _, err = a.call(context.Background(), "GET", "v1/lsps", nil, &reply); err == nil {
			err = json.Unmarshal(reply.Bytes(), &list)
		}
		for _, l := range list.LSPs {
			isSettled := l.State == "ok" || l.State == "broken" && strings.Contains(l.Reason, "; ")
			if !isSettled || strings.Contains(l.Reason, "time ran out") {
				err = fmt.Errorf("%s is %s: %s", l.Name, l.State, l.Reason)
			}
		}
		if err != nil {
			time.Sleep(time.Second) // The list is long.
		}
		return err == nil
	})
	return errors.Join(late, err)
}

// draw scatters the routers, joins each to its four nearest, and gives pairs of them their best paths.
func (f *fleet) draw() (err error) {
	random := rand.New(rand.NewPCG(1, 2))
	nodes, places := make([]network.Node, routerCount), make([][2]float64, routerCount)
	for i := range nodes {
		nodes[i] = network.Node{ID: strconv.Itoa(i), Address: fmt.Sprintf("127.1.%d.%d", i/250, 1+i%250)}
		if places[i] = [2]float64{3000 * random.Float64(), 3000 * random.Float64()}; f.limit > 0 {
			nodes[i].SID = network.Some(uint32(16000 + i))
		}
	}
	km := func(a, b int) float64 {
		return math.Ceil(math.Hypot(places[a][0]-places[b][0], places[a][1]-places[b][1]))
	}
	var links []network.Link
	joined, nearest := map[[2]int]bool{}, random.Perm(routerCount)
	for a := range nodes {
		slices.SortFunc(nearest, func(b, c int) int { return cmp.Or(cmp.Compare(km(a, b), km(a, c)), b-c) })
		for _, b := range nearest[1:5] {
			if ends := [2]int{min(a, b), max(a, b)}; !joined[ends] {
				label := uint32(100_000 + 2*len(links))
				joined[ends], links = true, append(links, network.Link{
					From: nodes[a].ID, To: nodes[b].ID, Cost: math.Ceil(km(a, b) * (1 + random.Float64())), Delay: network.FibreDelay(km(a, b)),
					Capacity: network.Some(100_000.0), Label: label, LabelBack: label + 1,
				})
			}
		}
	}
	if f.net, err = network.New(nodes, links); err != nil {
		return err
	}
	var demands []network.Demand
	for len(demands) < 2*pairCount { // Some have no answer.
		if a, b := len(demands)%routerCount, random.IntN(routerCount); a != b {
			d := network.Demand{From: nodes[a].ID, To: nodes[b].ID, MaxDelay: network.AtMost(2*network.FibreDelay(km(a, b)) + 5*time.Millisecond)}
			if f.limit > 0 {
				d.MaxLabels = network.AtMost(int(f.limit))
			}
			demands = append(demands, d)
		}
	}
	return f.route(demands)
}

func (f *fleet) route(demands []network.Demand) error {
	compiled, pairs := run.Compile(f.net), 0
	for batch := range slices.Chunk(demands, routerCount) {
		p, err := run.Run(context.Background(), run.Request{Kind: run.Paths, Compiled: compiled, Demands: batch, Options: run.Options{TimeLimit: time.Second}})
		if err != nil {
			return err
		}
		for _, r := range p.Results {
			if !r.Status.Met() {
				continue
			}
			pairs++
			for _, path := range r.Paths {
				f.add(&path, uint16(pairs), r.Demand.MaxDelay.Or(0))
			}
			if pairs == pairCount {
				return nil
			}
		}
	}
	return fmt.Errorf("only %d demands have paths", pairs)
}

func (f *fleet) add(path *plan.Path, group uint16, bound time.Duration) {
	address := func(node string) netip.Addr {
		i, _ := f.net.NodeIndex(node)
		return netip.MustParseAddr(f.net.Node(i).Address)
	}
	l := pcc.LSP{
		From: address(path.Nodes[0]), To: address(path.Nodes[len(path.Links)]), Delegated: true,
		Bandwidth: 10, MaxDelay: float32(bound.Microseconds()), Group: group, Flags: pcc.Link | pcc.Strict,
	}
	for i, id := range path.Links {
		at, _ := f.net.LinkIndex(id)
		link := f.net.Link(at)
		if link.From != path.Nodes[i] {
			link = link.Reversed()
		}
		if f.onLink[id]++; f.limit == 0 {
			l.Labels = append(l.Labels, link.Label)
		}
	}
	for _, segment := range path.Segments {
		l.Labels = append(l.Labels, segment.Label)
	}
	l.ID = uint32(len(f.lsps[l.From]) + 1)
	l.Name = fmt.Sprint("lsp-", l.ID)
	f.lsps[l.From] = append(f.lsps[l.From], l)
}

// save replaces the network's file.
func (f *fleet) save(without ...string) error {
	data, err := json.Marshal(f.net.Without(func(l *network.Link) bool { return slices.Contains(without, l.ID) }))
	if err != nil {
		return err
	}
	return errors.Join(os.WriteFile(f.file+".new", data, 0o600), os.Rename(f.file+".new", f.file))
}

// speak is one router, until its connection is closed.
func (f *fleet) speak(conn net.Conn, lsps []pcc.LSP) {
	out := slices.Concat(pcc.Open(f.limit), pcc.Message(pcc.KindKeepalive))
	for _, l := range lsps {
		l.Syncing = true
		out = append(out, l.Report()...)
	}
	out = append(out, pcc.EndOfSync()...)
	for in := bufio.NewReader(conn); ; {
		_, _ = conn.Write(out) // The read reports a closed connection.
		data, err := pcc.Read(in)
		if err != nil {
			return
		}
		out = pcc.Message(pcc.KindKeepalive)
		if o := pcc.Parse(data); o.Kind == pcc.KindUpdate {
			f.updates.Add(1)
			l := &lsps[o.ID-1]
			l.Labels, l.SRP = o.Labels, o.SRP
			out = l.Report()
		}
	}
}
