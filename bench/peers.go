package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// compare races each job against a peer, and prints a row for each and for all together.
func (b *bench) compare(peer string, jobs []job, command func(job) (ours, theirs []string, err error)) error {
	header("Case", "Demands", "routeproof", "Open", peer, "Open", "Faster by")
	line := func(name string, ours, theirs lap) {
		row(name, len(ours), duration(ours.seconds()), ours.open(), duration(theirs.seconds()), theirs.open(), ratio(theirs.seconds()/ours.seconds()))
	}
	var allOurs, allTheirs lap
	logSum, least := 0.0, math.Inf(1)
	for _, j := range jobs {
		args, other, err := command(j)
		if err != nil {
			return err
		}
		ours, theirs, err := b.race(args, other)
		if err != nil {
			return err
		}
		line(j.name, ours, theirs)
		gain := theirs.seconds() / ours.seconds()
		allOurs, allTheirs, logSum, least = append(allOurs, ours...), append(allTheirs, theirs...), logSum+math.Log(gain), min(least, gain)
	}
	if len(jobs) > 1 {
		line("All together", allOurs, allTheirs)
		fmt.Printf("\nGeometric mean %s, least %s.\n", ratio(math.Exp(logSum/float64(len(jobs)))), ratio(least))
	}
	return nil
}

func (b *bench) yardstickSection() error { return b.againstYardstick("paths") }

func (b *bench) hardSection() error { return b.againstYardstick("hard") }

func (b *bench) againstYardstick(set string) error {
	jobs, err := b.jobs(set, "*")
	if err != nil {
		return err
	}
	yardstick, err := b.yardstickProgram()
	if err != nil {
		return err
	}
	return b.compare("Yardstick", jobs, func(j job) ([]string, []string, error) {
		return j.args(), []string{yardstick, "-mode", j.mode, j.network, j.demands}, nil
	})
}

// networks returns a job in the given mode for the demands of each network of "paths".
func (b *bench) networks(mode string) ([]job, error) {
	jobs, err := b.jobs("paths", "link")
	for i := range jobs {
		jobs[i].name, jobs[i].mode = strings.TrimSuffix(jobs[i].name, " link"), mode
	}
	return jobs, err
}

func (b *bench) boostSection() error {
	jobs, err := b.networks("single")
	if err != nil {
		return err
	}
	rcsp, err := b.compile("rcsp")
	if err != nil {
		return err
	}
	return b.compare("Boost", jobs, func(j job) ([]string, []string, error) {
		return j.args(), []string{rcsp, j.network, j.demands}, nil
	})
}

// lemonSection takes each case's own pairs without their bounds, and 1000 random pairs on the two large backbones.
func (b *bench) lemonSection() error {
	own, err := b.networks("link")
	if err != nil {
		return err
	}
	suurballe, err := b.compile("suurballe", "-llemon")
	if err != nil {
		return err
	}
	var jobs []job
	for _, j := range own {
		if j, err = b.thin(j, 1, false); err != nil {
			return err
		}
		if jobs = append(jobs, j); j.name != "europe" && j.name != "world" {
			continue
		}
		net, err := netfile.Read(j.network)
		if err != nil {
			return err
		}
		if j.demands, err = b.writeDemands(randomPairs(net, 1000, func(*rand.Rand) string { return "" })); err != nil {
			return err
		}
		j.name += ", random pairs"
		jobs = append(jobs, j)
	}
	return b.compare("LEMON", jobs, func(j job) ([]string, []string, error) {
		return j.args(), []string{suurballe, j.network, j.demands}, nil
	})
}

// randomPairs returns rows for writeDemands, between nodes that have links.
func randomPairs(net *network.Network, count int, bound func(*rand.Rand) string) (rows [][]string) {
	linked := make([]bool, net.NumNodes())
	for link := range net.NumLinks() {
		from, to := net.Ends(link)
		linked[from], linked[to] = true, true
	}
	for rng := rand.New(rand.NewPCG(1, 1)); len(rows) < count; {
		if from, to := rng.IntN(len(linked)), rng.IntN(len(linked)); from != to && linked[from] && linked[to] {
			rows = append(rows, []string{"d" + strconv.Itoa(len(rows)+1), net.NodeID(from), net.NodeID(to), bound(rng)})
		}
	}
	return rows
}

func (b *bench) allPairsSection() error {
	folder, err := b.caseFolder("paths/rf1239")
	if err != nil {
		return err
	}
	suurballe, err := b.compile("suurballe", "-llemon")
	if err != nil {
		return err
	}
	net, err := netfile.Read(folder)
	if err != nil {
		return err
	}
	var rows [][]string
	for from := range net.NumNodes() {
		for to := range net.NumNodes() {
			if from < to || (from > to && !net.Symmetric()) {
				rows = append(rows, []string{"d" + strconv.Itoa(len(rows)+1), net.NodeID(from), net.NodeID(to), ""})
			}
		}
	}
	return b.compare("LEMON", []job{{name: "rf1239"}}, func(job) ([]string, []string, error) {
		demands, err := b.writeDemands(rows)
		return []string{folder, "--all-pairs"}, []string{suurballe, folder, demands}, err
	})
}

func (b *bench) highsSection() error {
	jobs, err := b.networks("link")
	if err != nil {
		return err
	}
	if _, err := output(b.python, "-c", "import highspy"); err != nil {
		return fmt.Errorf("%w: give a Python that has highspy with -python", errSkipped)
	}
	program, err := b.routeproof()
	if err != nil {
		return err
	}
	return b.compare("HiGHS", jobs, func(j job) ([]string, []string, error) {
		j, err := b.thin(j, b.sample, true)
		if err != nil {
			return nil, nil, err
		}
		programs := filepath.Join(j.demands, "lp")
		_, err = output(append([]string{program, "paths", "--export-mip", programs}, j.args()...)...)
		return j.args(), []string{b.python, "bench/peers/highs.py", programs, j.demands, fmt.Sprint(b.highsLimit.Seconds())}, err
	})
}
