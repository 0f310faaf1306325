package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// shippedCases holds the cases that the repository has. The folder of -cases is laid out in the same way.
const shippedCases = "bench/cases"

// A job is a network with demands and a mode. Both are folders, as the peers want them.
type job struct {
	name, mode       string
	network, demands string
}

// args returns the arguments of "routeproof paths" for the job.
func (j job) args() []string {
	return append([]string{j.network, "--demands", filepath.Join(j.demands, "demands.csv")}, j.flags()...)
}

func (j job) flags() []string {
	return map[string][]string{
		"single": {"-k", "1"}, "link3": {"-k", "3"}, "node": {"--disjoint", "node"}, "srlg": {"--disjoint", "srlg"},
	}[j.mode]
}

// caseFolder returns the folder of a stored case, such as "expand/gaps": that under -cases, or else the shipped one.
func (b *bench) caseFolder(name string) (string, error) {
	for _, root := range []string{cmp.Or(b.cases, shippedCases), shippedCases} {
		if _, err := os.Stat(filepath.Join(root, name)); err == nil {
			return filepath.Join(root, name), nil
		}
	}
	return "", fmt.Errorf("%w: it needs a folder with %s; name it with -cases", errSkipped, name)
}

// networks returns a job in the given mode for the demands of each network that -only allows.
func (b *bench) networks(mode string) (jobs []job, err error) {
	all, err := b.testbeds()
	for _, t := range all {
		if b.wants(t.name) {
			jobs = append(jobs, job{t.name, mode, t.folder, t.folder})
		}
	}
	return jobs, err
}

// allModes returns each network in each mode; for stored cases, in those that have answers.
func (b *bench) allModes() (jobs []job, err error) {
	if _, err := b.caseFolder("paths"); err == nil && b.files == "" {
		return b.storedJobs("paths")
	}
	all, err := b.testbeds()
	for _, t := range all {
		for _, mode := range []string{"single", "link", "node", "srlg"} {
			if j := (job{t.name + " " + mode, mode, t.folder, t.folder}); b.wants(j.name) {
				jobs = append(jobs, j)
			}
		}
	}
	return jobs, err
}

// storedJobs lists each case and mode of "paths" or "hard" under -cases that has answers.
func (b *bench) storedJobs(set string) (jobs []job, err error) {
	if b.cases == "" {
		return nil, nil
	}
	files, err := filepath.Glob(filepath.Join(b.cases, set, "*", "expected-*.csv"))
	for _, file := range files {
		j := job{demands: filepath.Dir(file), mode: strings.TrimSuffix(strings.TrimPrefix(filepath.Base(file), "expected-"), ".csv")}
		j.network = filepath.Join(b.cases, "paths", strings.TrimSuffix(filepath.Base(j.demands), "-"+j.mode))
		if j.name = storedName(j.network) + " " + j.mode; set != "paths" {
			j.name += ", " + set
		}
		if b.wants(j.name) {
			jobs = append(jobs, j)
		}
	}
	return jobs, err
}

func demandColumns() []string { return []string{"id", "from", "to", "max_delay"} }

// writeDemands writes rows of id, from, to and max_delay into a new folder.
func (b *bench) writeDemands(rows [][]string) (folder string, err error) {
	if folder, err = os.MkdirTemp(b.scratch, "demands"); err != nil {
		return "", err
	}
	return folder, writeTable(filepath.Join(folder, "demands.csv"), demandColumns(), rows)
}

func writeTable(path string, header []string, rows [][]string) error {
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(slices.Insert(rows, 0, header)); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o666)
}

func readTableFile(path string) ([]map[string]string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return readTable(text)
}

// thin returns the job with every nth demand, and without their bounds unless bounded.
func (b *bench) thin(j job, n int, bounded bool) (job, error) {
	demands, err := readTableFile(filepath.Join(j.demands, "demands.csv"))
	if err != nil {
		return j, err
	}
	var rows [][]string
	for i := 0; i < len(demands); i += n {
		d := demands[i]
		if !bounded {
			delete(d, "max_delay")
		}
		rows = append(rows, []string{d["id"], d["from"], d["to"], d["max_delay"]})
	}
	j.demands, err = b.writeDemands(rows)
	return j, err
}
