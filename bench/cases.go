package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A job is a network with demands and a mode. Both are folders, as the peers want them.
type job struct {
	name, mode       string
	network, demands string
}

// args returns the arguments of "routeproof paths" for the job.
func (j job) args() []string {
	return append([]string{j.network, "--demands", filepath.Join(j.demands, "demands.csv")}, map[string][]string{
		"single": {"-k", "1"}, "link3": {"-k", "3"}, "node": {"--disjoint", "node"}, "srlg": {"--disjoint", "srlg"},
	}[j.mode]...)
}

// caseFolder returns the folder of a reference case, such as "paths/world".
func (b *bench) caseFolder(name string) (string, error) {
	folder := filepath.Join(b.cases, name)
	if _, err := os.Stat(folder); err != nil {
		return "", fmt.Errorf("%w: there is no %s; give the reference cases with -cases", errSkipped, folder)
	}
	return folder, nil
}

// jobs lists each case and mode of "paths" or "hard" that has reference answers
// and that -only allows. The mode is a pattern.
func (b *bench) jobs(set, mode string) ([]job, error) {
	folder, err := b.caseFolder(set)
	if err != nil {
		return nil, err
	}
	files, err := filepath.Glob(filepath.Join(folder, "*", "expected-"+mode+".csv"))
	var jobs []job
	for _, file := range files {
		j := job{demands: filepath.Dir(file), mode: strings.TrimSuffix(strings.TrimPrefix(filepath.Base(file), "expected-"), ".csv")}
		name := strings.TrimSuffix(filepath.Base(j.demands), "-"+j.mode)
		if j.name, j.network = name+" "+j.mode, filepath.Join(b.cases, "paths", name); b.wants(j.name) {
			jobs = append(jobs, j)
		}
	}
	return jobs, err
}

// writeDemands writes rows of id, from, to and max_delay into a new folder.
func (b *bench) writeDemands(rows [][]string) (folder string, err error) {
	if folder, err = os.MkdirTemp(b.scratch, "demands"); err != nil {
		return "", err
	}
	return folder, writeTable(filepath.Join(folder, "demands.csv"), []string{"id", "from", "to", "max_delay"}, rows)
}

func writeTable(path string, header []string, rows [][]string) error {
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(slices.Insert(rows, 0, header)); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o666)
}

// thin returns the job with every nth demand, and without their bounds unless bounded.
func (b *bench) thin(j job, n int, bounded bool) (job, error) {
	text, err := os.ReadFile(filepath.Join(j.demands, "demands.csv"))
	if err != nil {
		return j, err
	}
	demands, err := readTable(text)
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
