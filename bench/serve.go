package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/routeproof/routeproof/plan"
)

const (
	loadTime  = 3 * time.Second
	cpuMetric = "process_cpu_seconds_total"
	// hardRequest keeps the server's cores busy until its time is up.
	hardRequest = `{"options":{"time_limit":"2s","runs":1000000}}`
)

// A load is one row of the server's table.
type load struct {
	name                 string
	clients, pairs, hard int
}

// serveSection runs the load generator on the same cores as the server.
func (b *bench) serveSection() error {
	t, err := b.network(small)
	if err != nil {
		return err
	}
	server, stop, err := b.startServer(t.folder)
	if err != nil {
		return err
	}
	defer stop()
	header("Load", "Requests a second", "Pairs a second", "Median", "p99", "Refused", "Server's CPU a request", "Server's memory after each pass")
	for _, l := range []load{
		{"32 clients, one pair a request", 32, 1, 0},
		{"32 clients, 100 pairs a request", 32, 100, 0},
		{"1 client, one pair", 1, 1, 0},
		{"1 client, one pair, beside 4 hard requests", 1, 1, 4},
		{"1 client, one pair, beside 32 hard requests", 1, 1, 32},
	} {
		if b.wants(l.name) {
			if err := b.loadRow(server, t.folder, l); err != nil {
				return fmt.Errorf("%s: %w", l.name, err)
			}
		}
	}
	return nil
}

func (b *bench) loadRow(server *api, folder string, l load) error {
	answers, err := b.timePaths(folder)
	if err != nil {
		return err
	}
	exchanges, err := server.rehearse(folder, answers, l.pairs)
	if err != nil {
		return err
	}
	var best traffic
	var memory []string
	answered, refused, cpuBefore := 0, 0, server.metric(cpuMetric)
	for range b.passes {
		t, err := server.drive(exchanges, l)
		if err != nil {
			return err
		}
		if answered, refused = answered+len(t.seconds), refused+t.refused; len(t.seconds) > len(best.seconds) {
			best = t
		}
		memory = append(memory, megabytes(int64(server.metric("process_resident_memory_bytes"))))
	}
	n := len(best.seconds)
	if n == 0 {
		return errors.New("no request was answered")
	}
	slices.Sort(best.seconds)
	rate := float64(n) / best.took.Seconds()
	cpu := ""
	if l.hard == 0 {
		cpu = duration((server.metric(cpuMetric) - cpuBefore) / float64(answered))
	}
	row(l.name, threeDigits(rate), threeDigits(rate*float64(l.pairs)), duration(best.seconds[n/2]), duration(best.seconds[n*99/100]),
		refused, cpu, strings.Join(memory, ", "))
	return nil
}

// An api is a running server.
type api struct {
	url, pcep string
	client    *http.Client
}

func (b *bench) startServer(args ...string) (server *api, stop func(), err error) {
	program, err := b.routeproof()
	if err != nil {
		return nil, nil, err
	}
	cmd := exec.Command(program, append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...)
	log, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, nil, err
	}
	stop = func() {
		_ = cmd.Process.Kill() // It holds nothing.
		_ = cmd.Wait()
	}
	var last string
	server = &api{client: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 100}}}
	for lines := bufio.NewScanner(log); lines.Scan(); last = lines.Text() {
		var line struct{ Msg, URL, Address string }
		_ = json.Unmarshal(lines.Bytes(), &line) // Any other line says nothing.
		if server.url = cmp.Or(server.url, line.URL); line.Msg == "pcep listening" {
			server.pcep = line.Address
		}
		if server.url != "" && (server.pcep != "" || !slices.Contains(args, "--pcep")) {
			go func() { _, _ = io.Copy(io.Discard, log) }()
			return server, stop, nil
		}
	}
	stop()
	return nil, nil, fmt.Errorf("the server did not start: %s", last)
}

// call leaves the reply in into, and returns its status.
func (a *api) call(ctx context.Context, method, path string, body []byte, into *bytes.Buffer) (int, error) {
	request, err := http.NewRequestWithContext(ctx, method, a.url+path, bytes.NewReader(body))
	if err != nil {
		return 0, err
	}
	reply, err := a.client.Do(request)
	if err != nil {
		return 0, err
	}
	defer reply.Body.Close()
	into.Reset()
	_, err = into.ReadFrom(reply.Body)
	return reply.StatusCode, err
}

// metric returns one of the server's metrics, or 0 if the system does not say.
func (a *api) metric(name string) (value float64) {
	var text bytes.Buffer
	if _, err := a.call(context.Background(), http.MethodGet, "metrics", nil, &text); err == nil {
		_, rest, _ := strings.Cut(text.String(), "\n"+name+" ")
		_, _ = fmt.Sscan(rest, &value)
	}
	return value
}

// An exchange is a request and its right reply.
type exchange struct{ request, reply []byte }

// rehearse asks all the network's demands in requests of so many, and checks the replies
// against the command line's answers. Under load each reply must be the same bytes again.
func (a *api) rehearse(folder string, answers lap, pairs int) (exchanges []exchange, err error) {
	table, err := readTableFile(filepath.Join(folder, "demands.csv"))
	if err != nil {
		return nil, err
	}
	expected := map[string]answer{}
	for _, answer := range answers {
		expected[answer.id] = answer
	}
	for batch := range slices.Chunk(table, pairs) {
		if len(batch) < pairs {
			break
		}
		var demands []any
		for _, d := range batch {
			demands = append(demands, map[string]any{"id": d["id"], "from": d["from"], "to": d["to"], "max_delay": json.Number(d["max_delay"])})
		}
		request, _ := json.Marshal(map[string]any{"network": filepath.Base(folder), "demands": demands})
		var reply bytes.Buffer
		if _, err := a.call(context.Background(), http.MethodPost, "v1/paths", request, &reply); err != nil {
			return nil, err
		}
		p, err := plan.Read(bytes.NewReader(reply.Bytes()), "the reply")
		if err != nil || len(p.Results) != pairs {
			return nil, fmt.Errorf("the reply is %.200s", &reply)
		}
		for _, r := range p.Results {
			if want := expected[r.ID]; string(r.Status) != want.status || r.Cost != want.cost {
				return nil, fmt.Errorf("%s is %s at %v, and the command line has %v", r.ID, r.Status, r.Cost, want)
			}
		}
		exchanges = append(exchanges, exchange{request, reply.Bytes()})
	}
	return exchanges, nil
}

// traffic is what the clients of one pass saw.
type traffic struct {
	seconds []float64 // of each request that was answered
	refused int
	took    time.Duration
}

// drive has each client send its next request as soon as it has the last reply.
// The hard ones do not even wait after a refusal.
func (a *api) drive(exchanges []exchange, l load) (all traffic, err error) {
	ctx, stop := context.WithCancel(context.Background())
	var hard, clients sync.WaitGroup
	var mu sync.Mutex
	report := func(t traffic, failure error) {
		mu.Lock()
		defer mu.Unlock()
		all.seconds, all.refused, err = append(all.seconds, t.seconds...), all.refused+t.refused, cmp.Or(err, failure)
	}
	for range l.hard {
		hard.Go(func() { report(traffic{}, a.burden(ctx)) })
	}
	start := time.Now()
	for i := range l.clients {
		clients.Go(func() { report(a.ask(exchanges, i, start.Add(loadTime))) })
	}
	clients.Wait()
	took := time.Since(start)
	stop()
	hard.Wait()
	all.took = took
	return all, err
}

// burden sends hard requests, one at a time, until ctx ends.
func (a *api) burden(ctx context.Context) error {
	for reply := new(bytes.Buffer); ; {
		switch status, err := a.call(ctx, http.MethodPost, "v1/simulate", []byte(hardRequest), reply); {
		case ctx.Err() != nil:
			return nil
		case err != nil:
			return err
		case status != http.StatusOK && status != http.StatusTooManyRequests:
			return fmt.Errorf("the reply to a hard request is %.300s", reply)
		}
	}
}

// ask goes round the exchanges, from the one with the number next, until the end.
func (a *api) ask(exchanges []exchange, next int, end time.Time) (t traffic, err error) {
	for reply := new(bytes.Buffer); time.Now().Before(end); next++ {
		e, start := exchanges[next%len(exchanges)], time.Now()
		switch status, err := a.call(context.Background(), http.MethodPost, "v1/paths", e.request, reply); {
		case err != nil:
			return t, err
		case status == http.StatusTooManyRequests:
			t.refused++
		case !bytes.Equal(reply.Bytes(), e.reply):
			return t, fmt.Errorf("under load, the reply to %.100s is %.300s", e.request, reply)
		default:
			t.seconds = append(t.seconds, time.Since(start).Seconds())
		}
	}
	return t, nil
}
