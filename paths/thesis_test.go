package paths_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func publishedMethods() []plan.Method { return paths.Methods()[1:] }

func readCase(t testing.TB, elem ...string) *network.Network {
	t.Helper()
	net, err := netfile.Read(filepath.Join(elem...))
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func routeVerified(t *testing.T, net *network.Network, d network.Demand, o paths.Options) (plan.Result, error) {
	t.Helper()
	r, err := paths.NewRouter(net, o).Route(t.Context(), d)
	if faults := verify.NewChecker(net).Check(&r); faults != nil {
		t.Errorf("%s: %v", o.Method, faults)
	}
	return r, err
}

func totalMillis(r *plan.Result) (total float64) {
	for _, path := range r.Paths {
		total += float64(path.Delay.Microseconds())
	}
	return total / 1000
}

func boundMillis(bound network.Optional[time.Duration]) float64 {
	if d, ok := bound.Get(); ok {
		return float64(d.Microseconds()) / 1000
	}
	return math.Inf(1)
}

// optima returns OPT and OPTF by brute force; each is +Inf if there is no answer.
func optima(net *network.Network, d network.Demand) (opt, optf float64) {
	cost := func(d network.Demand) float64 {
		if a := oracle.Solve(net, d); a.Status == plan.Optimal {
			return a.Cost
		}
		return math.Inf(1)
	}
	opt = cost(d)
	if each, ok := d.MaxDelay.Get(); ok && d.Paths > 1 {
		d.MaxTotalDelay = network.Some(d.MaxTotalDelay.Or(time.Duration(d.Paths) * each))
		d.MaxDelay = network.Optional[time.Duration]{}
	}
	return opt, cost(d)
}

// checkGuarantee holds a result to the guarantee in its method's row.
func checkGuarantee(t *testing.T, m plan.Method, r *plan.Result, o paths.Options, opt, optf float64) {
	t.Helper()
	switch none := math.IsInf(optf, 1); {
	case r.LowerBound > opt, r.Status == plan.Optimal && r.Cost != opt:
		t.Errorf("%s: %s with cost %v and lower bound %v; the optimum is %v", m.Name, r.Status, r.Cost, r.LowerBound, opt)
	case r.Status == plan.Infeasible && !math.IsInf(opt, 1):
		t.Errorf("%s: infeasible; the optimum is %v", m.Name, opt)
	case m.Guarantee == "none" && r.Status == plan.Relaxed:
		t.Errorf("%s passes a bound without leave", m.Name)
	case m.Section != "" && (r.Status.Answered() == none || r.Status == plan.Unknown):
		t.Errorf("%s: %s; OPTF is %v", m.Name, r.Status, optf)
	}
	if !r.Status.Answered() || m.Guarantee == "none" {
		return
	}
	p, each := float64(len(r.Paths)), boundMillis(r.Demand.MaxDelay)
	values := map[string]float64{"OPT": opt, "OPTF": optf, "D": each, "B": p * each, "p": p, "k": float64(o.Tradeoff), "ε": o.Epsilon}
	if r.Demand.MaxTotalDelay.IsSet() {
		values["B"] = boundMillis(r.Demand.MaxTotalDelay)
	}
	for clause := range strings.SplitSeq(strings.TrimSuffix(m.Guarantee, "; no bound on delay"), "; ") {
		subject, text, _ := strings.Cut(clause, " ≤ ")
		got, known := map[string]float64{"cost": r.Cost, "delay": totalMillis(r), "total delay": totalMillis(r)}[subject]
		if limit := evaluate(t, text, values); !known || !(got <= limit*(1+1e-12)) {
			t.Errorf("%s breaks %q: %v is above %v", m.Name, clause, got, limit)
		}
	}
}

// tradeoffCase makes a network whose cheap links are slow, and a bound close to
// what the fastest paths need, so that the methods have to work.
func tradeoffCase(t *testing.T, rng *rand.Rand) (*network.Network, network.Demand) {
	t.Helper()
	n := 3 + rng.IntN(4)
	costs, delays := []int{8, 1000, 1e12}[rng.IntN(3)], []int{8, 1e11}[rng.IntN(2)]
	links := make([]network.Link, n+5+rng.IntN(5))
	for i := range links {
		from := i % (n - 1)
		speed := 1 - rng.Float64()
		links[i] = network.Link{
			From: strconv.Itoa(from), To: strconv.Itoa(min(from+1+rng.IntN(5)/3, n-1)), Directed: rng.IntN(3) > 0,
			Cost:  math.Floor(float64(costs) * speed * speed * speed * (0.5 + rng.Float64())),
			Delay: time.Duration(float64(delays)*(1-speed)) * time.Microsecond,
		}
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	d := network.Demand{From: "0", To: strconv.Itoa(n - 1), Paths: []int{1, 2, 2, 2, 2, 3}[rng.IntN(6)], Minimize: network.MinDelay}
	least := oracle.Solve(net, d).Units
	d.Minimize, d.MaxDelay = "", network.AtMost(time.Duration(1+float64(least)/float64(d.Paths)*(1+rng.Float64()*0.6))*time.Microsecond)
	return net, d
}

func TestGuarantees(t *testing.T) {
	answered := map[string]int{}
	for seed := range uint64(2400) {
		rng, generator := rand.New(rand.NewPCG(seed, 3)), oracle.NewGenerator(seed)
		net := generator.Network()
		var d network.Demand
		switch seed % 6 {
		case 0:
			d = generator.Demand(net)
		case 1:
			d = generator.With(net, "max_delay", []string{"minimize", "bandwidth", "avoid_nodes", "max_total_delay"}[rng.IntN(4)])
		default:
			net, d = tradeoffCase(t, rng)
		}
		if d.Paths == 0 {
			d.Paths = 2
		}
		if d.Paths == 1 && d.MaxTotalDelay.IsSet() { // One path has one bound, the tighter.
			d.MaxDelay = network.Some(min(d.MaxDelay.Or(math.MaxInt64), d.MaxTotalDelay.Or(0)))
		}
		opt, optf := optima(net, d)
		o := paths.Options{Tradeoff: []int{1, 2, 3, 4, 8, 16, 100, 4000}[rng.IntN(8)], Epsilon: []float64{0.01, 0.1, 1, 50}[rng.IntN(4)]}
		for _, m := range publishedMethods() {
			o.Method = m.Name
			if r, err := routeVerified(t, net, d, o); err == nil {
				checkGuarantee(t, m, &r, o, opt, optf)
				answered[m.Name] += min(len(r.Paths), 1)
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d, %+v: %s", seed, o, oracle.Describe(net, d))
		}
	}
	for _, m := range publishedMethods() {
		if answered[m.Name] < 200 {
			t.Errorf("%s answered only %d cases", m.Name, answered[m.Name])
		}
	}
}

func TestStatedAnswers(t *testing.T) {
	const cycles = "2disjointpaths-1 2disjointpaths-2 2qosdp"
	for _, c := range []struct {
		name, methods string
		tradeoffs     []int
		want          string // the total cost and delay
	}{
		{"example-3.6", "rsp", []int{4}, "26 19"},
		{"example-3.6", "2dp-1 k-rdp suurballe", []int{4}, "67 50"},
		{"example-3.6", cycles + " lag-2dp lag-tdp", []int{1, 2, 3, 4}, "67 50"},
		{"example-3.6", cycles, []int{5, 6}, "72 46"},
		{"example-3.6", cycles, []int{7, 8, 9, 10}, "101 40"},
		{"example-3.6", "lag-2dp", []int{5, 6, 7, 8, 9, 10}, "101 40"},
		{"two-optima", cycles + " 2dp-1", []int{4}, "181 7"},
		{"two-optima", "lag-2dp", []int{4}, "102 8"},
		{"no-fast-pair", cycles + " 2dp-1 lag-2dp", []int{4}, "infeasible"},
		{"early-return", cycles + " lag-2dp", []int{16}, "11 7"},
		{"closed-walk", cycles + " lag-2dp", []int{4}, "5 2"},
		{"missed-cycle", cycles, []int{16}, "4 16"},
		{"missed-cycle", "lag-2dp", []int{16}, "11 9"},
		{"dear-cycle", cycles, []int{16}, "3 10"},
		{"dear-cycle", "lag-2dp", []int{16}, "8 6"},
		{"dear-cycle-fine", cycles, []int{8}, "3 14"},
		{"dear-cycle-fine", "lag-2dp", []int{8}, "6 8"},
		{"decimal-costs", cycles + " lag-2dp", []int{1}, "0.02 4"},
	} {
		net := readCase(t, "testdata", "thesis", c.name)
		for method := range strings.FieldsSeq(c.methods) {
			for _, k := range c.tradeoffs {
				r, err := routeVerified(t, net, net.Demands()[0], paths.Options{Method: method, Tradeoff: k})
				got := string(r.Status)
				if r.Status.Answered() {
					got = fmt.Sprint(r.Cost, totalMillis(&r))
				}
				if got != c.want || err != nil {
					t.Errorf("%s by %s with k = %d: %s, error %v; want %s", c.name, method, k, got, err, c.want)
				}
			}
		}
	}
}

func TestRelaxedSaysByHowMuch(t *testing.T) {
	net := readCase(t, "testdata", "thesis", "example-3.6")
	r, _ := routeVerified(t, net, net.Demands()[0], paths.Options{Method: "2dp-1"})
	if r.Status != plan.Relaxed || !slices.Equal(r.Reason.Excess, []plan.Excess{{Field: "max_delay", Bound: 20, Value: 26}}) ||
		!strings.Contains(r.Reason.Message, "6 ms over") {
		t.Errorf("%s: %+v", r.Status, r.Reason)
	}
}

func TestRefusalsNameAMethodThatWorks(t *testing.T) {
	refused := 0
	for seed := range uint64(300) {
		generator := oracle.NewGenerator(seed)
		net := generator.Network()
		d := generator.Rows(net)[0]
		for _, m := range publishedMethods() {
			r, err := routeVerified(t, net, d, paths.Options{Method: m.Name})
			if err == nil {
				continue
			}
			refused++
			_, names, _ := strings.Cut(err.Error(), "; use ")
			for name := range strings.SplitSeq(names, " or ") {
				if _, again := paths.NewRouter(net, paths.Options{Method: name}).Route(t.Context(), d); name == "" || again != nil || r.Status != plan.Invalid {
					t.Fatalf("seed %d: %q, and then %v", seed, err, again)
				}
			}
		}
	}
	if refused == 0 {
		t.Error("no demand was refused")
	}
}

// subsetSum is a chain in which every path has another cost, and the cheaper is the slower.
func subsetSum(t *testing.T) (*network.Network, network.Demand) {
	t.Helper()
	const stages = 150
	rng := rand.New(rand.NewPCG(1, 1))
	links := []network.Link{{From: "0", To: strconv.Itoa(stages), Cost: 1e14}}
	var total time.Duration
	for i := range stages {
		size, from, to := 1e6+rng.IntN(1e9), strconv.Itoa(i), strconv.Itoa(i+1)
		delay := time.Duration(size) * time.Microsecond
		links = append(links, network.Link{From: from, To: to, Cost: float64(size), Directed: true}, network.Link{From: from, To: to, Delay: delay, Directed: true})
		total += delay
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	return net, network.Demand{From: "0", To: strconv.Itoa(stages), MaxDelay: network.AtMost(total / 4)}
}

func TestPseudoPolynomialMethodsKeepTheirLimits(t *testing.T) {
	net, d := subsetSum(t)
	for method, scaled := range map[string]string{"2disjointpaths-1": "2disjointpaths-2", "two-step": "k-rdp"} {
		for code, limit := range map[plan.ReasonCode]time.Duration{plan.ReasonTime: time.Millisecond, plan.ReasonMemory: time.Hour} {
			r, err := routeVerified(t, net, d, paths.Options{Method: method, TimeLimit: limit})
			if err != nil || r.Status != plan.Unknown || r.Reason.Code != code || !strings.Contains(r.Reason.Message, scaled) {
				t.Errorf("%s within %v: %s, %+v, error %v", method, limit, r.Status, r.Reason, err)
			}
		}
		if r, _ := routeVerified(t, net, d, paths.Options{Method: scaled, TimeLimit: time.Hour}); !r.Status.Answered() {
			t.Errorf("%s, which %s names: %s, %+v", scaled, method, r.Status, r.Reason)
		}
	}
}

func TestEveryMethodFinishesRealNetworks(t *testing.T) {
	for _, name := range []string{"germany50", "rf1239"} {
		dir := filepath.Join("..", "..", "shared", "cases", "paths", name)
		if _, err := os.Stat(dir); err != nil {
			t.Skipf("%s is absent", dir)
		}
		net := readCase(t, dir)
		for _, m := range publishedMethods() {
			p, err := paths.NewRouter(net, paths.Options{Method: m.Name, Tradeoff: 16, TimeLimit: time.Hour}).Solve(t.Context(), net.Demands())
			if err != nil {
				t.Fatal(err)
			}
			if err := verify.Plan(p).Err(); err != nil || p.Summary.Statuses[plan.Invalid] > 0 || m.Guarantee != "none" && p.Summary.Statuses[plan.Unknown] > 0 {
				t.Errorf("%s on %s: %v, error %v", m.Name, name, p.Summary.Statuses, err)
			}
		}
	}
}

func TestRefusalsSayWhereAndWhy(t *testing.T) {
	net := readCase(t, "testdata", "thesis", "example-3.6")
	d := net.Demands()[0]
	d.Paths, d.Origin = 2, network.Origin{File: "orders.csv", Line: 7}
	const want = "orders.csv:7: method rsp needs paths to be 1, and it is 2; use auto or k-rdp"
	if _, err := routeVerified(t, net, d, paths.Options{Method: "rsp"}); err == nil || err.Error() != want {
		t.Errorf("error is %v, want %s", err, want)
	}
	net, d = subsetSum(t)
	if _, err := routeVerified(t, net, d, paths.Options{Method: "lag-2dp", Tradeoff: 1 << 30}); err == nil || !strings.Contains(err.Error(), "overflow") {
		t.Errorf("error is %v for a huge tradeoff", err)
	}
}

func TestAMethodDeclaresThatItPassesTheBoundOfTheBackups(t *testing.T) {
	link := func(cost float64, delay time.Duration) network.Link {
		return network.Link{From: "s", To: "t", Cost: cost, Delay: delay}
	}
	net, err := network.New(nil, []network.Link{link(1, time.Millisecond), link(1, 3*time.Millisecond), link(9, time.Millisecond)})
	if err != nil {
		t.Fatal(err)
	}
	bound := network.AtMost(2 * time.Millisecond)
	d := network.Demand{From: "s", To: "t", MaxDelay: bound, MaxBackupDelay: bound}
	if r, err := routeVerified(t, net, d, paths.Options{Method: "lag-2dp"}); err != nil || r.Status != plan.Relaxed {
		t.Errorf("%s, error %v", r.Status, err)
	}
}
