package failures_test

import (
	"maps"
	"slices"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/testkit/oracle"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// somePlan has a few services and groups. Every other one is a placement.
func somePlan(seed uint64) *plan.Plan {
	g := oracle.NewGenerator(seed)
	g.MaxLinks, g.Sites = 11, seed%5 == 0
	net := g.Network()
	var results []plan.Result
	for i := range 4 {
		rows := g.Rows(net)
		for k := range rows {
			if rows[k].ID = "s" + strconv.Itoa(10*i+k); rows[k].Group != "" {
				rows[k].Group += strconv.Itoa(i)
			}
		}
		for _, r := range oracle.Solve(net, rows...).Results {
			for k := range r.Paths {
				r.Paths[k].Amount = network.Some(float64(1 + i))
			}
			results = append(results, r)
		}
	}
	return plan.New([]plan.Kind{plan.KindPaths, plan.KindPlace}[seed%2], net, plan.Options{}, results)
}

func replay(t *testing.T, p *plan.Plan, options failures.Options) *failures.Report {
	t.Helper()
	report, err := failures.Replay(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func union(a, b failures.Failure) failures.Failure {
	return failures.Failure{Elements: plan.Elements{SRLGs: slices.Concat(a.SRLGs, b.SRLGs), Nodes: slices.Concat(a.Nodes, b.Nodes), Links: slices.Concat(a.Links, b.Links)}}
}

// beyond returns the services that are down in an outcome, and in none of the others.
func beyond(o failures.Outcome, others ...failures.Outcome) []string {
	return slices.DeleteFunc(slices.Clone(o.Down), func(id string) bool {
		return slices.ContainsFunc(others, func(o failures.Outcome) bool { return slices.Contains(slices.Concat(o.Down, o.EndDown), id) })
	})
}

// expectPairs compares a report with the services that each pair takes down, and those that only both do.
func expectPairs(t *testing.T, seed uint64, report *failures.Report, want map[string][2][]string) {
	t.Helper()
	got := map[string][2][]string{}
	for i, o := range report.Outcomes {
		got[o.Name] = [2][]string{o.Down, o.Together}
		if last := report.Outcomes[max(i-1, 0)]; o.Lost.Or(float64(len(o.Down))) > last.Lost.Or(float64(len(last.Down))) {
			t.Fatalf("seed %d: %s is out of order", seed, o.Name)
		}
	}
	same := func(a, b [2][]string) bool { return slices.Equal(a[0], b[0]) && slices.Equal(a[1], b[1]) }
	if len(got) != len(report.Outcomes) || !maps.EqualFunc(got, want, same) {
		t.Fatalf("seed %d:\n got %v\nwant %v", seed, got, want)
	}
}

// singlesOf returns the outcome of each failure by itself: the groups, the links and then the nodes, as pairs name them.
func singlesOf(t *testing.T, p *plan.Plan, options failures.Options) []failures.Outcome {
	rank := func(o failures.Outcome) []string {
		if len(o.Links) > 0 {
			i, _ := p.Network.LinkIndex(o.Name)
			return []string{"2", strconv.Itoa(100 + i)}
		}
		return []string{strconv.Itoa(1 + 2*len(o.Nodes)), o.Name}
	}
	return slices.SortedFunc(slices.Values(replay(t, p, options).Outcomes), func(a, b failures.Outcome) int { return slices.Compare(rank(a), rank(b)) })
}

func together(t *testing.T, p *plan.Plan, a, b failures.Failure) failures.Outcome {
	return replay(t, p, failures.Options{Sets: []failures.Failure{union(a, b)}}).Outcomes[0]
}

func TestPairsAgainstTryingEveryPair(t *testing.T) {
	var found, tried, possible int
	for seed := range uint64(120) {
		p, options := somePlan(seed), failures.Options{Links: seed%3 == 0}
		singles, want := singlesOf(t, p, options), map[string][2][]string{}
		for i, a := range singles {
			for _, b := range singles[i+1:] {
				if both := together(t, p, a.Failure, b.Failure); len(beyond(both, a, b)) > 0 {
					want[a.Name+" + "+b.Name] = [2][]string{both.Down, beyond(both, a, b)}
				}
			}
		}
		options.Depth = 2
		report := replay(t, p, options)
		if expectPairs(t, seed, report, want); report.Possible != len(singles)*(len(singles)-1)/2 {
			t.Fatalf("seed %d: %d pairs of %d failures", seed, report.Possible, len(singles))
		}
		if report.Services > 0 {
			found, tried, possible = found+len(want), tried+report.Tried, possible+report.Possible
		}
	}
	if t.Logf("%d pairs matter, %d were tried, of %d", found, tried, possible); found < 200 || tried > possible/2 {
		t.Error("too few matter, or too many were tried")
	}
}

func TestPairsDuringMaintenance(t *testing.T) {
	for seed := range uint64(200) {
		p := somePlan(seed)
		singles, want := singlesOf(t, p, failures.Options{}), map[string][2][]string{}
		var sets []failures.Failure
		for night := range 2 {
			set := union(singles[(int(seed)+night)%len(singles)].Failure, singles[int(seed/3)%len(singles)].Failure)
			set.Name = "night" + strconv.Itoa(night)
			sets = append(sets, set)
			alone := together(t, p, set, set)
			for _, single := range singles {
				if both := together(t, p, set, single.Failure); len(beyond(both, alone)) > 0 {
					want[set.Name+" + "+single.Name] = [2][]string{both.Down, beyond(both, alone, single)}
				}
			}
		}
		report := replay(t, p, failures.Options{Depth: 2, Sets: sets})
		if expectPairs(t, seed, report, want); len(slices.Compact(slices.Sorted(slices.Values(report.Alone)))) < len(report.Alone) {
			t.Fatalf("seed %d: %v names a failure twice", seed, report.Alone)
		}
	}
}

func TestPairsOfABackboneLeaveOutTheLinksThatItLacks(t *testing.T) {
	r := plan.Result{Status: plan.Feasible}
	r.Links, r.Inner = []string{"ab", "bc", "ac", "ad"}, []string{"a", "b", "c"}
	var links []network.Link
	for _, id := range []string{"bd", "ab", "bc", "cd", "ac", "ad"} {
		links = append(links, network.Link{ID: id, From: id[:1], To: id[1:]})
	}
	net, err := network.New(nil, links)
	if err != nil {
		t.Fatal(err)
	}
	report := replay(t, plan.New(plan.KindBackbone, net, plan.Options{}, []plan.Result{r}), failures.Options{Links: true, Depth: 2})
	got := map[string]int{}
	for _, o := range report.Outcomes {
		got[o.Name] = len(o.Together)
	}
	if want := map[string]int{"ab + bc": 1, "ab + ac": 2, "bc + ac": 1}; !maps.Equal(got, want) || report.Tried != 6 || report.Possible != 15 {
		t.Errorf("got %v from %d of %d pairs, want %v from 6 of 15", got, report.Tried, report.Possible, want)
	}
}
