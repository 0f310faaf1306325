package cli

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/keeper"
	"github.com/routeproof/routeproof/plan"
)

// frrStateful takes four routers through the life of a PCE: r1 delegates a path to r4, and a plan gives r2 a pair to r3.
func frrStateful(lab *frrLab) {
	const dynamic, gold1, gold2, silver = "p-main", "routeproof/gold/1", "routeproof/gold/2", "routeproof/silver/1"
	t := lab.t
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("r1:\n%s\nr2:\n%s", lab.log("r1-pathd"), lab.log("r2-pathd"))
		}
	})
	gold := lab.plan("plan.json", "gold", 2, 3, 2)
	stop := lab.startPCE("first")
	lab.shell("connect r1; connect r2")
	lab.shell("vty r1 configure segment-routing traffic-eng 'policy color 1 endpoint 192.0.2.4' 'name p' " +
		"'candidate-path preference 100 name main dynamic' 'metric bound pd 6000 required'")
	best := func() plan.Path { return lab.plan("best.json", "best", 1, 4, 1)[0] }
	want := map[string]plan.Path{dynamic: best(), gold1: gold[0], gold2: gold[1]}
	lab.awaitPaths("the first paths", want)
	if r1, r2 := lab.policies("r1"), lab.policies("r2"); r1 != 1 || r2 != 2 {
		t.Errorf("r1 has %d policies with a path and r2 has %d, want 1 and 2", r1, r2)
	}

	stop()
	lab.startPCE("second")
	lab.awaitPaths("the same paths after a restart", want)
	time.Sleep(4 * time.Second) // longer than the PCE ever puts off a repair
	if r1, r2 := lab.orders("r1"), lab.orders("r2"); r1+r2 != 0 {
		t.Errorf("after a restart r1 got %d orders and r2 %d", r1, r2)
	}

	// The pair's longer path has two ways of equal cost. Either starts on a link of r1's path.
	middle := gold[1].Nodes[1] // OSPF names a router by its address.
	lab.cut("r2", "r"+middle[len(middle)-1:])
	gold = lab.plan("repaired.json", "gold", 2, 3, 2)
	want[dynamic], want[gold2] = best(), gold[1]
	lab.awaitPaths("the repairs", want)
	if r1, r2 := lab.orders("r1"), lab.orders("r2"); r1 != 1 || r2 != 1 {
		t.Errorf("for the repairs r1 got %d orders and r2 %d, want one each", r1, r2)
	}

	lab.awaitPaths("the paths of another plan", map[string]plan.Path{dynamic: want[dynamic], silver: lab.plan("plan.json", "silver", 1, 3, 1)[0]})
	if r1, r2 := lab.policies("r1"), lab.policies("r2"); r1 != 2 || r2 != 0 {
		t.Errorf("r1 has %d policies with a path and r2 has %d, want 2 and none", r1, r2)
	}
	if log := lab.log("second"); strings.Index(log, "pcep removal") < strings.Index(log, "pcep creation") || strings.Contains(log, `"ERROR"`) {
		t.Error("the PCE removed before it created, or met an error")
	}
}

// shell runs a line that may call the functions of frr-lab.sh.
func (lab *frrLab) shell(line string) string {
	return runIn(lab.t, lab.dir, nil, "bash", "-ec", line).must(lab.t)
}

// plan solves a demand of 6 ms between two routers on their database, saves the plan, and returns its paths.
func (lab *frrLab) plan(file, id string, from, to, paths int) []plan.Path {
	demand := fmt.Sprintf("%s,192.0.2.%d,192.0.2.%d,%d,6,4\n", id, from, to, paths)
	saveText(lab.t, filepath.Join(lab.dir, "demand.csv"), "id,from,to,paths,max_delay,max_labels\n"+demand)
	mustRun(lab.t, lab.dir, "paths", "ted.json", "--demands", "demand.csv", "-o", file)
	var p struct{ Results []struct{ Paths []plan.Path } }
	if err := json.Unmarshal([]byte(fileText(lab.t, lab.dir, file)), &p); err != nil {
		lab.t.Fatal(err)
	}
	return p.Results[0].Paths
}

func (lab *frrLab) startPCE(name string) (stop func()) {
	stop = lab.start(name, "routeproof", nil, "serve", "ted.json", "--listen", "127.0.0.1:8080",
		"--pcep", "192.0.2.100", "--pcep-peers", "192.0.2.0/24", "--pcep-mode", "active", "--pcep-plan", "plan.json")
	lab.await("the PCE", func() bool { return strings.Contains(lab.log(name), "pcep listening") })
	return stop
}

// awaitPaths waits until the routers report just these paths, with their labels, and all are sound.
func (lab *frrLab) awaitPaths(what string, want map[string]plan.Path) {
	var list struct{ LSPs []keeper.LSP }
	defer func() {
		if lab.t.Failed() {
			lab.t.Logf("the PCE lists %+v\nwant %+v", list.LSPs, want)
		}
	}()
	differs := func(l keeper.LSP) bool {
		path := want[l.Name]
		sameLabels := slices.EqualFunc(l.Labels, path.Segments, func(label uint32, s plan.Segment) bool { return label == s.Label })
		return l.State != keeper.OK || !l.Delegated || !slices.Equal(l.Links, path.Links) || !sameLabels
	}
	lab.await(what, func() bool {
		request, _ := http.NewRequestWithContext(lab.t.Context(), http.MethodGet, "http://127.0.0.1:8080/v1/lsps", nil)
		reply, err := http.DefaultClient.Do(request)
		if err != nil {
			return false
		}
		defer reply.Body.Close()
		list.LSPs = nil
		return json.NewDecoder(reply.Body).Decode(&list) == nil && len(list.LSPs) == len(want) && !slices.ContainsFunc(list.LSPs, differs)
	})
}

func (lab *frrLab) policies(router string) int {
	return strings.Count(lab.shell("vty "+router+" 'show sr-te policy detail'"), "Segment-List: (created by PCE)")
}

// orders returns how many updates, creations and removals a router has counted in its session.
func (lab *frrLab) orders(router string) (count int) {
	session := lab.shell("vty " + router + " 'show sr-te pcep session'")
	counters := regexp.MustCompile(`Message (?:Update|Initiate): +\d+ +(\d+)`).FindAllStringSubmatch(session, -1)
	if len(counters) != 2 {
		lab.t.Fatalf("%s has no counters:\n%s", router, session)
	}
	for _, counter := range counters {
		var received int
		if _, err := fmt.Sscan(counter[1], &received); err != nil {
			lab.t.Fatal(err)
		}
		count += received
	}
	return count
}

// cut takes a link down, and replaces the served database once both directions have left it.
func (lab *frrLab) cut(from, to string) {
	left := strings.Count(fileText(lab.t, lab.dir, "ted.json"), `"edge-id"`) - 2
	lab.shell(fmt.Sprintf("ip -n %s link set to-%s down", from, to))
	lab.await("the IGP", func() bool {
		ted := lab.shell("ted | tee ted.new")
		return strings.Count(ted, `"edge-id"`) == left && strings.Count(ted, "remote-vertex-id") == left
	})
	if err := os.Rename(filepath.Join(lab.dir, "ted.new"), filepath.Join(lab.dir, "ted.json")); err != nil {
		lab.t.Fatal(err)
	}
}
