package main

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strconv"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// compare races each job against a peer, and prints a row for each and for all together.
func (b *bench) compare(peer string, jobs []job, command func(job) (ours, theirs []string, err error)) error {
	header("Case", "Demands", "routeproof", "Open", peer, "Open", "Faster by", "At the median")
	line := func(name string, ours, theirs lap) {
		row(name, len(ours), duration(ours.seconds()), ours.open(), duration(theirs.seconds()), theirs.open(), ratio(theirs.seconds()/ours.seconds()),
			ratio(theirs.median()/ours.median()))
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

// lemonSection takes each case's own pairs without their bounds, and 1000 random pairs on the larger networks.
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
		net, err := netfile.Read(j.network)
		if err != nil {
			return err
		}
		if jobs = append(jobs, j); net.NumNodes() < 500 {
			continue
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

// boundSection shows what a bound costs: LEMON gets the same pairs, and ignores their bounds.
func (b *bench) boundSection() error {
	jobs, err := b.networks("link")
	if err != nil {
		return err
	}
	suurballe, err := b.compile("suurballe", "-llemon")
	if err != nil {
		return err
	}
	header("Case", "Median", "Times LEMON's", "Mean", "Times LEMON's")
	for _, j := range jobs {
		var ours, theirs lap
		for range b.passes {
			mine, errMine := b.timePaths(j.args()...)
			other, errOther := runLap([]string{suurballe, j.network, j.demands})
			if err := errors.Join(errMine, errOther); err != nil {
				return err
			}
			ours, theirs = ours.keepBest(mine), theirs.keepBest(other)
		}
		row(j.name, duration(ours.median()), ratio(ours.median()/theirs.median()), duration(ours.seconds()/float64(len(ours))), ratio(ours.seconds()/theirs.seconds()))
	}
	return nil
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
	t, err := b.network(dense)
	if err != nil {
		return err
	}
	suurballe, err := b.compile("suurballe", "-llemon")
	if err != nil {
		return err
	}
	net, err := netfile.Read(t.folder)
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
	return b.compare("LEMON", []job{{name: t.name}}, func(job) ([]string, []string, error) {
		demands, err := b.writeDemands(rows)
		return []string{t.folder, "--all-pairs"}, []string{suurballe, t.folder, demands}, err
	})
}

func (b *bench) highsSection() error {
	jobs, err := b.networks("link")
	if err != nil {
		return err
	}
	if err := b.needHighs(); err != nil {
		return err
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
