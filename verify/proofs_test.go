package verify_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// proofFaults returns what verify --require-proof finds.
func proofFaults(p *plan.Plan) []verify.Fault {
	return append(verify.Plan(p).Faults, verify.MissingProofs(p)...)
}

func savedForm(t testing.TB, p *plan.Plan) []byte {
	t.Helper()
	var text bytes.Buffer
	if err := p.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func opened(t testing.TB, text []byte) *plan.Plan {
	t.Helper()
	p, err := plan.Read(bytes.NewReader(text), "")
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// storedPlans returns the plans in a folder of testdata/proofs, by name. Each forged one makes a false
// claim, and is named after the mistake of a checker that would accept it.
func storedPlans(t testing.TB, folder string) map[string][]byte {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join("testdata", "proofs", folder, "*.json"))
	plans := map[string][]byte{}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		plans[strings.TrimSuffix(filepath.Base(file), ".json")] = text
	}
	if len(plans) < 10 {
		t.Fatalf("%s has only %d plans", folder, len(plans))
	}
	return plans
}

// A trial is a saved plan, and whether the checker in Go accepts it.
type trial struct {
	text  []byte
	holds bool
}

// agreeWithPython has the second checker judge the same plans, in one process.
func agreeWithPython(t *testing.T, trials []trial) {
	t.Helper()
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("the second checker needs python3")
	}
	const script = `import checkproof, contextlib, sys
for i in range(int(sys.argv[2])):
    with contextlib.redirect_stdout(sys.stderr):
        code = checkproof.main([f"{sys.argv[1]}/{i}", "1"])
    print(code)`
	folder := t.TempDir()
	for i, trial := range trials {
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(i)), trial.text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	out, err := exec.Command("python3", "-B", "-c", script, folder, fmt.Sprint(len(trials))).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		t.Fatalf("%s", exit.Stderr)
	}
	codes := strings.Fields(string(out))
	if len(codes) != len(trials) {
		t.Fatalf("Python judged %d of %d plans: %v", len(codes), len(trials), err)
	}
	for i, trial := range trials {
		if want := map[bool]string{true: "0", false: "1"}[trial.holds]; codes[i] != want {
			t.Fatalf("Python exits with %s and Go with %s, finding %v, on\n%s", codes[i], want, proofFaults(opened(t, trial.text)), trial.text)
		}
	}
}

func TestStoredProofs(t *testing.T) {
	var trials []trial
	for name, text := range storedPlans(t, "valid") {
		p := opened(t, text)
		if faults := proofFaults(p); len(faults) > 0 || verify.Plan(p).Proven != (verify.Proven{ByProof: len(p.Results)}) {
			t.Errorf("%s: %v, %+v", name, faults, verify.Plan(p).Proven)
		}
		trials = append(trials, trial{text, true})
	}
	for name, text := range storedPlans(t, "forged") {
		report := verify.Plan(opened(t, text))
		if len(report.Faults) != 1 || report.Faults[0].Code != verify.Proof || report.Proven.ByProof > 0 {
			t.Errorf("%s: %+v", name, report)
		}
		trials = append(trials, trial{text, false})
	}
	agreeWithPython(t, trials)
}

func TestMalformedProofsAreFaultsAndAreKept(t *testing.T) {
	const good = `{"rule":"bound","cost":1,"prices":{"link:b":2},"floors":[6,6]}`
	var trials []trial
	for _, step := range []string{
		`7`, `{}`, `{"rule":"trust"}`, `{"rule":"hold","element":"link:b"}`, `{"rule":"hold","path":2,"element":"link:b"}`,
		`{"rule":"within","path":0}`, `{"rule":"next","path":0,"link":"c"}`, good + `,` + good,
		strings.Replace(good, `6]`, `6.0]`, 1), strings.Replace(good, `6]`, `9223372036854775808]`, 1), strings.Replace(good, `6]`, `"6"]`, 1),
		strings.Replace(good, `6]`, `6,0]`, 1), strings.Replace(good, `link:b`, `link:z`, 1), strings.Replace(good, `"cost"`, `"hops":1,"cost"`, 1),
	} {
		text := bytes.Replace(storedPlans(t, "valid")["prices"], []byte(good), []byte(step), 1)
		p := opened(t, text)
		if faults := verify.Plan(p).Faults; len(faults) != 1 || faults[0].Code != verify.Proof {
			t.Errorf("%s gives %v", step, faults)
		}
		if p.Results[0].Proof.Err() != nil && !bytes.Contains(savedForm(t, p), []byte(step)) {
			t.Errorf("%s is lost when the plan is saved", step)
		}
		trials = append(trials, trial{text, false})
	}
	agreeWithPython(t, trials)
}

func TestProofsAreAboutThePlansOwnNetwork(t *testing.T) {
	text := storedPlans(t, "valid")["prices"]
	cheaper := opened(t, bytes.Replace(text, []byte(`"links":[`), []byte(`"links":[{"id":"new","from":"s","to":"t","cost":1,"delay":1},`), 1))
	if report := verify.Against(opened(t, text), cheaper.Network); len(report.Faults) > 0 || report.Proven.ByProof != 1 {
		t.Errorf("a new link gives %+v", report)
	}
	if report := verify.Against(cheaper, opened(t, text).Network); len(report.Faults) != 1 || report.Proven.ByProof != 0 {
		t.Errorf("a proof that is false on its own network gives %+v", report)
	}
}

// Rounding leaves these costs with fewer places than they were read with.
func TestProofsHoldAfterSavingRoundedCosts(t *testing.T) {
	net, err := network.New(nil, []network.Link{{From: "s", To: "t", Cost: 2.9999999999999}, {From: "s", To: "t", Cost: 5}})
	if err != nil {
		t.Fatal(err)
	}
	p, _ := paths.Solve(t.Context(), net, []network.Demand{{From: "s", To: "t"}}, paths.Options{Prove: true})
	if faults := proofFaults(opened(t, savedForm(t, p))); len(faults) > 0 {
		t.Error(faults)
	}
}

// damage changes a proof at random.
func damage(rng *rand.Rand, proof *plan.Proof) {
	steps := &proof.Steps
	if len(proof.Below) > 0 && rng.IntN(2) == 0 {
		steps = &proof.Below
	}
	if len(*steps) == 0 {
		return
	}
	at := rng.IntN(len(*steps))
	step, change := &(*steps)[at], int64(rng.IntN(3)+1)*[]int64{1, -1, 1000, -1000}[rng.IntN(4)]
	switch choice := rng.IntN(7); {
	case choice == 0:
		*steps = slices.Delete(*steps, at, at+1)
	case choice == 1:
		*step = plan.Step{Rule: plan.RuleBroken}
	case choice == 2 && len(step.Prices) > 0:
		step.Prices[slices.Min(slices.Collect(maps.Keys(step.Prices)))] += change
	case choice == 3:
		step.Cost, step.Prices = max(0, step.Cost+change), nil
	case step.Delay != nil && choice == 4:
		*step.Delay += change
	case step.Risk != nil && choice == 4:
		*step.Risk += change * 1000
	case step.Path != nil:
		*step.Path = rng.IntN(3)
	case len(step.Floors) > 0:
		step.Floors[rng.IntN(len(step.Floors))] += change
	}
}

// loosen makes the results speak of an easier question, of which their claim may be false.
func loosen(rng *rand.Rand, p *plan.Plan) {
	r := &p.Results[rng.IntN(len(p.Results))]
	if r.Reason != nil && r.Reason.LeastMaxDelay.IsSet() && rng.IntN(3) == 0 {
		least := r.Reason.LeastMaxDelay.Or(0) + time.Duration(2*rng.IntN(2)-1)*time.Microsecond
		for i := range p.Results {
			p.Results[i].Reason.LeastMaxDelay = network.Some(max(least, 0))
		}
		return
	}
	used := slices.Collect(network.FieldsIn(network.Limit, network.DelayBound, network.Exclusion, network.Shaping).
		Without(network.FieldsNamed("paths", "group", "minimize")).UsedBy(&r.Demand).All())
	if len(used) > 0 && rng.IntN(8) > 0 {
		used[rng.IntN(len(used))].Clear(&r.Demand)
	} else {
		r.Demand.Fallback = true
	}
}

// falsehood returns how the plan's claim differs from what brute force finds.
func falsehood(p *plan.Plan) error {
	var rows []network.Demand
	for i := range p.Results {
		rows = append(rows, p.Results[i].Demand)
	}
	if reason := p.Results[0].Reason; reason != nil && reason.LeastMaxDelay.IsSet() {
		if least, ok := oracle.LeastMaxDelay(p.Network, rows...); !ok || least != reason.LeastMaxDelay.Or(0) {
			return fmt.Errorf("the least max_delay is %v", least)
		}
	}
	truth := oracle.Solve(p.Network, rows...)
	return truth.Compare(p.Network, p.Results...)
}

// hideCuts takes the cuts out of a plan's reasons, since one would give a lie away before its proof does.
func hideCuts(p *plan.Plan) {
	for _, r := range p.Results {
		if r.Status == plan.Infeasible {
			r.Reason.Code, r.Reason.Elements = plan.ReasonLimits, plan.Elements{}
		}
	}
}

func TestNoFalseClaimPasses(t *testing.T) {
	var trials []trial
	lies := 0
	for seed := range uint64(480) {
		g, rng := oracle.NewGenerator(seed), rand.New(rand.NewPCG(seed, 1))
		g.Sites, g.Segments = seed%2 == 1, seed%3 == 0
		net := g.Network()
		if seed%5 < 2 {
			net = g.Fallible(net)
		}
		rows := g.Rows(net)
		if seed%5 < 2 {
			g.Promise(net, rows)
		}
		honest, err := paths.Solve(t.Context(), net, rows, paths.Options{Prove: true, Explain: seed%2 == 0, Threads: 1})
		if err != nil || honest.Summary.Statuses[plan.Invalid] > 0 {
			continue
		}
		hideCuts(honest)
		text := savedForm(t, honest)
		for round := range 4 {
			p := opened(t, text)
			if round > 0 {
				loosen(rng, p)
			}
			for range round - 1 {
				damage(rng, p.Results[0].Proof)
			}
			faults, lie := proofFaults(p), falsehood(p)
			if holds := len(faults) == 0; (holds && lie != nil) || (!holds && round == 0) {
				t.Fatalf("seed %d: the faults are %v, and brute force says %v, on\n%s", seed, faults, lie, savedForm(t, p))
			}
			if slices.ContainsFunc(faults, func(f verify.Fault) bool { return f.Code != verify.Proof }) {
				continue
			}
			if lie != nil {
				lies++
			}
			if seed < 100 {
				trials = append(trials, trial{savedForm(t, p), len(faults) == 0})
			}
		}
	}
	if lies < 130 {
		t.Errorf("only %d false claims were left for the proofs to refuse", lies)
	}
	agreeWithPython(t, trials)
}

func TestAFrontierCannotLoseAStep(t *testing.T) {
	var trials []trial
	for seed := uint64(0); len(trials) < 30; seed++ {
		g := oracle.NewGenerator(seed)
		g.Sites = seed%2 == 1
		net := g.Network()
		curve, err := paths.NewRouter(net, paths.Options{Prove: true}).Frontier(t.Context(), g.Plain(net))
		if err != nil || len(curve) < 2 {
			continue
		}
		for lost := -1; lost < len(curve); lost++ {
			steps := slices.Clone(curve)
			if lost >= 0 {
				steps = slices.Delete(steps, lost, lost+1)
			}
			p := plan.New(plan.KindFrontier, net, plan.Options{}, steps)
			if faults := proofFaults(p); (len(faults) == 0) != (lost < 0) {
				t.Fatalf("seed %d, without step %d: %v", seed, lost, faults)
			}
			trials = append(trials, trial{savedForm(t, p), lost < 0})
		}
	}
	agreeWithPython(t, trials)
}

func TestAListOfAlternativesCannotSkipAnAnswer(t *testing.T) {
	const asked = 3
	var trials []trial
	for seed := uint64(0); len(trials) < 60; seed++ {
		g := oracle.NewGenerator(seed)
		g.Sites = seed%2 == 1
		net := g.Network()
		honest, err := paths.Solve(t.Context(), net, g.Rows(net), paths.Options{Prove: true, Alternatives: asked, Threads: 1})
		if err != nil || len(honest.Results[0].Alternatives) < 2 {
			continue
		}
		text, count := savedForm(t, honest), len(honest.Results[0].Alternatives)
		for _, lost := range []int{-1, 0, count - 1} {
			p, first, last := opened(t, text), 0.0, 0.0
			for i := range p.Results {
				r := &p.Results[i]
				if first, last = first+r.Alternatives[0].Cost, last+r.Alternatives[count-1].Cost; lost >= 0 {
					r.Alternatives = slices.Delete(r.Alternatives, lost, lost+1)
				}
			}
			if lost == 0 { // The list is as long as was asked, so only the proof can tell.
				p.Options.Alternatives = count - 1
			}
			if lost == 0 && last-first < 1e-4 {
				continue
			}
			if faults := proofFaults(p); (len(faults) == 0) != (lost < 0) {
				t.Fatalf("seed %d, without alternative %d: %v", seed, lost, faults)
			}
			trials = append(trials, trial{savedForm(t, p), lost < 0})
		}
	}
	agreeWithPython(t, trials)
}

// Each path is down for 1 % of the time, or on the dear link for 0.1 %. Only that one brings a pair to 99.995 %.
func TestAProofOfAvailabilityHoldsOnlyForItsPromise(t *testing.T) {
	var links []network.Link
	for _, cost := range []float64{1, 2, 3, 4} {
		links = append(links, network.Link{From: "s", To: "t", Cost: cost, Availability: network.Some(99.0)})
	}
	net, err := network.New(nil, append(links, network.Link{From: "s", To: "t", Cost: 50, Availability: network.Some(99.9)}))
	if err != nil {
		t.Fatal(err)
	}
	honest, _ := paths.Solve(t.Context(), net, []network.Demand{{From: "s", To: "t", MinAvailability: network.Some(99.995)}}, paths.Options{Prove: true})
	text := savedForm(t, honest)
	if honest.Results[0].Cost != 51 || !bytes.Contains(text, []byte(`"safer"`)) {
		t.Fatalf("got %s", text)
	}
	var trials []trial
	for promise, holds := range map[string]bool{"99.995": true, "99.999": true, "99.99": false, "99.9991": false} {
		changed := bytes.Replace(text, []byte(`"min_availability":99.995`), []byte(`"min_availability":`+promise), 1)
		if faults := proofFaults(opened(t, changed)); (len(faults) == 0) != holds {
			t.Errorf("%s gives %v", promise, faults)
		}
		trials = append(trials, trial{changed, holds})
	}
	agreeWithPython(t, trials)
}

// FuzzProof puts any proof on the forged plans, whose claims are false.
func FuzzProof(f *testing.F) {
	forged := storedPlans(f, "forged")
	delete(forged, "endless") // It takes seconds.
	var plans []*plan.Plan
	for i, name := range slices.Sorted(maps.Keys(forged)) {
		plans = append(plans, opened(f, forged[name]))
		proof, _ := json.Marshal(plans[i].Results[0].Proof)
		f.Add(uint8(i), proof)
	}
	f.Fuzz(func(t *testing.T, which uint8, text []byte) {
		p := *plans[int(which)%len(plans)]
		p.Results = slices.Clone(p.Results)
		p.Results[0].Proof = new(plan.Proof)
		if json.Unmarshal(text, p.Results[0].Proof) == nil && len(verify.Plan(&p).Faults) == 0 {
			t.Errorf("a false claim passes:\n%s", savedForm(t, &p))
		}
	})
}
