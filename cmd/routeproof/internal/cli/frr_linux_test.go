package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

const frrPrograms = "/usr/lib/frr"

// TestFRR runs its parts at once, whatever the number of cores, since they mostly wait.
func TestFRR(t *testing.T) {
	t.Parallel()
	var parts sync.WaitGroup
	defer parts.Wait()
	for name, part := range map[string]struct {
		igp string
		run func(*frrLab)
	}{
		"requests": {"", frrRequests}, "disjoint": {"", frrDisjoint},
		"isis": {"isis", frrStateful}, "ospf": {"ospf", frrStateful},
	} {
		parts.Go(func() { t.Run(name, func(t *testing.T) { inFRRLab(t, part.igp, part.run) }) })
	}
}

// frrRequests makes FRR's pathd the router of Paris in the sample network.
func frrRequests(lab *frrLab) {
	t := lab.t
	replies := lab.ask(nil, 5,
		frrPolicy(1, "Warsaw", "metric bound pd 12000 required"),
		frrPolicy(2, "Warsaw", "metric bound pdv 100 required"), // It is refused, and the session goes on.
		frrPolicy(3, "Warsaw", "metric bound pd 8140 required"),
		frrPolicy(4, "Warsaw", "metric bound pd 7659 required"),
		frrPolicy(5, "Milan", "metric pd 0 required\nbandwidth 1000000 required\naffinity exclude-any 0x00000001"),
		frrPolicy(6, "Warsaw", "metric bound hc 3 required"),
	)
	for color, args := range map[int]string{
		1: "Warsaw --max-delay 12", 3: "Warsaw --max-delay 8.14", 4: "Warsaw --max-delay 7.659",
		5: "Milan --minimize delay --bandwidth 8", 6: "Warsaw --max-hops 3",
	} {
		want := lab.labels("-k 1 --max-hops 4 " + args)[0]
		if got, replied := replies[[2]int{color, 1}]; !replied || got != want || (want == "") != (color == 4) {
			t.Errorf("FRR has the labels %q for %s, want %q", got, args, want)
		}
	}
	if lab.labels("-k 1 Warsaw --max-delay 12")[0] == replies[[2]int{1, 1}] {
		t.Error("the label limit makes no difference, so it is not tested")
	}
	lab.await("four paths in FRR's policies", func() bool { return lab.installed() == 4 })
	if session := lab.show("sr-te pcep session"); !regexp.MustCompile(`(?s)MSD 4.*Status UP.*Message Error: +0 +1\n.*Erroneous: +0 +0\n`).MatchString(session) {
		t.Errorf("FRR should have a session, in which it got one error and sent none:\n%s", session)
	}
}

func frrDisjoint(lab *frrLab) {
	t := lab.t
	const bound = "metric bound pd 12000 required"
	replies := lab.ask([]string{"--pcep-disjoint", "node"}, 2, frrPolicy(1, "Warsaw", bound, bound))
	// The candidate path that FRR prefers gets the faster path.
	got := []string{replies[[2]int{1, 2}], replies[[2]int{1, 1}]}
	if want := lab.labels("-k 2 --max-hops 4 Warsaw --max-delay 12 --disjoint node"); !slices.Equal(got, want) {
		t.Errorf("FRR has the labels %q, want %q", got, want)
	}
	lab.await("both paths in FRR's policy", func() bool { return lab.installed() == 2 })
}

// An frrLab is a folder for FRR's files, in a network namespace of its own.
type frrLab struct {
	t            *testing.T
	dir, network string
	user         syscall.Credential
}

// inFRRLab runs the test again in new namespaces, and in that run calls part. There zebra sees none of
// the machine's routes, and no daemon outlives the test. With an IGP, the routers of frr-lab.sh run beside it.
func inFRRLab(t *testing.T, igp string, part func(*frrLab)) {
	const marker = "ROUTEPROOF_TEST_FRR_LAB"
	for _, program := range []string{frrPrograms + "/zebra", frrPrograms + "/pathd", "vtysh", "ip"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed; Debian's packages are frr and iproute2", program)
		}
	}
	if os.Geteuid() != 0 {
		t.Skip("FRR's zebra needs root")
	}
	if dir := os.Getenv(marker); dir != "" {
		part(&frrLab{t: t, dir: dir, network: inRepository(t, "examples/europe"), user: frrUser(t)})
		return
	}
	dir, err := os.MkdirTemp("/tmp", "frr") //nolint:usetesting // The user frr cannot reach the test's own folder.
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(dir)
	if frr := frrUser(t); os.Chown(dir, int(frr.Uid), int(frr.Gid)) != nil {
		t.Skip("the user frr cannot be given a folder here")
	}
	args := []string{os.Args[0], "-test.run=^" + strings.ReplaceAll(t.Name(), "/", "$/^") + "$", "-test.v"}
	if igp != "" {
		args = append([]string{"bash", "testdata/frr-lab.sh", igp, dir}, args...)
	}
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Env = append(cmd.Environ(), marker+"="+dir)
	cmd.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET | syscall.CLONE_NEWPID}
	out, err := cmd.CombinedOutput()
	const cannotRun = 77
	if errors.Is(err, syscall.EPERM) || cmd.ProcessState.ExitCode() == cannotRun {
		t.Skip("FRR's zebra needs CAP_SYS_ADMIN, which root lacks here")
	}
	if err != nil || !strings.Contains(string(out), "--- PASS: "+t.Name()) {
		t.Errorf("%v\n%s", err, out)
	}
}

func frrUser(t *testing.T) (c syscall.Credential) {
	frr, err := user.Lookup("frr")
	if err != nil {
		t.Skip(err)
	}
	groups, err := frr.GroupIds()
	if err != nil {
		t.Fatal(err)
	}
	number := func(id string) uint32 {
		n, _ := strconv.ParseUint(id, 10, 32)
		return uint32(n)
	}
	for _, group := range groups {
		c.Groups = append(c.Groups, number(group))
	}
	c.Uid, c.Gid = number(frr.Uid), number(frr.Gid)
	return c
}

var frrAddresses = map[string]string{"Paris": "192.0.2.29", "Warsaw": "192.0.2.40", "Milan": "192.0.2.26"}

// frrPolicy configures a policy whose candidate paths have the preferences 1, 2 and so on.
func frrPolicy(color int, to string, candidates ...string) string {
	text := fmt.Sprintf("policy color %d endpoint %s\n", color, frrAddresses[to])
	for i, constraints := range candidates {
		text += fmt.Sprintf("candidate-path preference %d name c%[1]d dynamic\n%s\nexit\n", i+1, constraints)
	}
	return text + "exit\n"
}

// ask starts the PCE and the router, and waits for so many replies. It returns
// the labels that FRR read from each, by color and preference.
func (lab *frrLab) ask(flags []string, count int, policies ...string) map[[2]int]string {
	paris := frrAddresses["Paris"]
	runIn(lab.t, lab.dir, nil, "ip", "link", "set", "lo", "up").must(lab.t)
	runIn(lab.t, lab.dir, nil, "ip", "address", "add", paris, "dev", "lo").must(lab.t)
	lab.start("routeproof", "routeproof", nil, append([]string{"serve", lab.network, "--pcep", "127.0.0.1", "--pcep-peers", paris}, flags...)...)
	lab.await("the PCE", func() bool { return strings.Contains(lab.log("routeproof"), "pcep listening") })

	daemon := func(name string, as *syscall.Credential, config string, args ...string) {
		saveText(lab.t, filepath.Join(lab.dir, name+".conf"), config)
		lab.start(name, filepath.Join(frrPrograms, name), as, append(args, "-f", lab.dir+"/"+name+".conf", "-i", lab.dir+"/"+name+".pid",
			"-z", lab.dir+"/zserv.api", "--vty_socket", lab.dir, "-P", "0", "--log", "stdout")...)
		lab.await(name, func() bool { return strings.Contains(lab.log(name), " starting: ") })
	}
	daemon("zebra", nil, "ip router-id "+paris+"\nipv6 router-id ::1\n")
	daemon("pathd", &lab.user, "debug pathd pcep basic\ndebug pathd pcep path\nsegment-routing\ntraffic-eng\n"+strings.Join(policies, "")+
		"pcep\npce routeproof\naddress ip 127.0.0.1\nsource-address ip "+paris+" port 4190\nexit\npcc\npeer routeproof\n", "-M", "pathd_pcep")

	reply := regexp.MustCompile(`(?s)Received computation reply \d.*?color: (\d+).*?preference: (\d+)(.*?)metrics:`)
	lab.await("FRR's replies", func() bool { return len(reply.FindAllString(lab.log("pathd"), -1)) >= count })
	replies := map[[2]int]string{}
	for _, match := range reply.FindAllStringSubmatch(lab.log("pathd"), -1) {
		color, _ := strconv.Atoi(match[1])
		preference, _ := strconv.Atoi(match[2])
		replies[[2]int{color, preference}] = strings.Join(regexp.MustCompile(`label: \d+`).FindAllString(match[3], -1), ", ")
	}
	return replies
}

// labels returns those of each path that the command paths finds from Paris.
func (lab *frrLab) labels(args string) (stacks []string) {
	links := map[string]map[string]string{}
	for _, link := range csvRecords(lab.t, fileText(lab.t, lab.network, "links.csv")) {
		links[link["id"]] = link
	}
	result := csvRecords(lab.t, mustRun(lab.t, lab.dir, append([]string{"paths", lab.network, "Paris", "--format", "csv"}, strings.Fields(args)...)...))[0]
	for _, path := range []string{"path1", "path2"} {
		var stack []string
		for i, id := range strings.FieldsFunc(result[path+"_links"], func(r rune) bool { return r == ';' }) {
			column := "label"
			if links[id]["from"] != strings.Split(result[path+"_nodes"], ";")[i] {
				column = "label_back"
			}
			stack = append(stack, "label: "+links[id][column])
		}
		stacks = append(stacks, strings.Join(stack, ", "))
	}
	return stacks
}

func (lab *frrLab) show(what string) string {
	return runIn(lab.t, lab.dir, nil, "vtysh", "--vty_socket", lab.dir, "-d", "pathd", "-c", "show "+what).must(lab.t)
}

func (lab *frrLab) installed() int {
	return strings.Count(lab.show("sr-te policy detail"), "Segment-List: (created by PCE)")
}

func (lab *frrLab) log(name string) string { return fileText(lab.t, lab.dir, name+".log") }

// start runs a program until stop is called or the test ends, and shows its log if the test fails.
func (lab *frrLab) start(name, program string, as *syscall.Credential, args ...string) (stop func()) {
	log, err := os.Create(filepath.Join(lab.dir, name+".log"))
	ctx, cancel := context.WithCancel(lab.t.Context())
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = lab.dir, log, log, &syscall.SysProcAttr{Credential: as}
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, 2*time.Second
	if err = cmp.Or(err, cmd.Start()); err != nil {
		lab.t.Fatal(err)
	}
	stop = sync.OnceFunc(func() {
		cancel()
		_ = cmd.Wait() // It reports the signal.
		log.Close()
	})
	lab.t.Cleanup(func() {
		if stop(); lab.t.Failed() {
			lab.t.Logf("%s:\n%s", name, lab.log(name))
		}
	})
	return stop
}

func (lab *frrLab) await(what string, done func() bool) {
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			lab.t.Fatalf("waited in vain for %s", what)
		}
	}
}
