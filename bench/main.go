// Bench runs routeproof beside other solvers on the same cases, checks that the
// answers agree, and prints the times as Markdown tables. Run it from the root
// of the repository:
//
//	go run ./bench [flags] [SECTION...]
//
// docs/benchmarks.md gives the method.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"
)

// A section is one table of the benchmark.
type section struct {
	name, title string
	run         func(*bench) error
}

func sections() []section {
	return []section{
		{"earlier", "Each network and mode, against an earlier commit", (*bench).earlierSection},
		{"research", "Families from the research literature, against an earlier commit", (*bench).researchSection},
		{"frontier", "Frontiers, against an earlier commit", (*bench).frontierSection},
		{"matrix", "All pairs within 20 ms, against an earlier commit, whole process", (*bench).matrixSection},
		{"tail", "Hard families, with one second for each request", (*bench).tailSection},
		{"boost", "One bounded path, against Boost with pruning", (*bench).boostSection},
		{"lemon", "Pairs with no bound, against LEMON", (*bench).lemonSection},
		{"bound", "Bounded pairs, against LEMON's pairs with no bound", (*bench).boundSection},
		{"all-pairs", "All pairs with no bound, against LEMON pair by pair", (*bench).allPairsSection},
		{"highs", "Link-disjoint pairs, against HiGHS", (*bench).highsSection},
		{"threads", "Two threads against one, whole process", (*bench).threadsSection},
		{"process", "Start-up time and memory, whole process", (*bench).processSection},
		{"fields", "Each demand field at a value that binds", (*bench).fieldsSection},
		{"quotes", "Alternatives, and availabilities that bind", (*bench).quotesSection},
		{"fibre", "A national fibre map, with paths kept apart on the ground", (*bench).fibreSection},
		{"segments", "Paths of at most four segments", (*bench).segmentsSection},
		{"proofs", "Making and checking proofs", (*bench).proofsSection},
		{"links", "Growth with the number of links", (*bench).linksSection},
		{"demands", "Growth with the number of demands, whole process", (*bench).demandsSection},
		{"load", "Reading a large table of links, whole process", (*bench).loadSection},

		{"place", "Placement, against HiGHS at equal time", (*bench).placeSection},
		{"traffic", "Placement of 10,000 demands, whole process", (*bench).placeScaleSection},
		{"large", "Placement of demands nearly as large as the links, in 8 s", (*bench).placeGapsSection},
		{"protected", "Placement of 1,000 protected demands, whole process", (*bench).placePairsSection},
		{"replan", "Replanning, beside HiGHS on the exported programs", (*bench).replanSection},
		{"change", "Replanning 3,000 services, whole process", (*bench).replanScaleSection},

		{"expand", "Links to build, against HiGHS on the exported program", (*bench).expandSection},
		{"growth", "Links to build at ten times the size, whole process", (*bench).expandScaleSection},

		{"backbone", "Backbone methods, against the best known cost", (*bench).backboneSection},
		{"sites", "Backbones with more and more nodes, whole process", (*bench).sitesSection},
		{"hubs", "Backbones with equal hubs and free links, against the best known", (*bench).hubsSection},

		{"broadcast", "Broadcast methods, against the best known energy", (*bench).broadcastSection},
		{"radios", "Broadcast with more and more nodes, whole process", (*bench).radiosSection},
		{"unlimited", "Broadcast without a range, against the best known", (*bench).unlimitedSection},
		{"simulate", "The full broadcast experiment, whole process", (*bench).simulateSection},

		{"serve", "The HTTP server under load", (*bench).serveSection},
		{"pages", "The live page, in Chromium without a GPU", (*bench).pagesSection},
		{"routers", "The stateful PCE with 500 routers and 20,000 paths, as links are cut", (*bench).routersSection},
	}
}

// A bench holds the settings of a run and the programs that it has built.
type bench struct {
	cases, files, python, program string
	against, only                 string
	passes, sample                int
	highsLimit                    time.Duration

	scratch string // a folder that is removed at the end
	built   map[string]string
}

// errSkipped marks a section that lacks a peer or its cases.
var errSkipped = errors.New("skipped")

func main() {
	if os.Getenv(meterVariable) != "" {
		os.Exit(meter(os.Args[1:]))
	}
	b := &bench{built: map[string]string{}}
	flag.StringVar(&b.cases, "cases", "", "a `folder` of stored cases, to use before the drawn and shipped ones")
	flag.StringVar(&b.files, "networks", "", "network `files` to race on, separated by commas; costs and demands are drawn")
	flag.StringVar(&b.against, "against", "311816d", "the earlier `commit` to race")
	flag.StringVar(&b.python, "python", "python3", "a Python `program` that has highspy")
	flag.StringVar(&b.program, "routeproof", "", "the `program` to measure (default: build ./cmd/routeproof)")
	flag.StringVar(&b.only, "only", "", "run only the rows whose name holds one of these `words`, separated by commas")
	flag.IntVar(&b.passes, "passes", 3, "take the best of this many passes")
	flag.IntVar(&b.sample, "sample", 1, "give HiGHS only every `N`th demand")
	flag.DurationVar(&b.highsLimit, "highs-limit", time.Minute, "the time that HiGHS has for each demand")
	flag.Usage = usage
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func usage() {
	fmt.Fprintln(os.Stderr, "usage: go run ./bench [flags] [SECTION...]\n\nSections, all by default:")
	for _, s := range sections() {
		fmt.Fprintf(os.Stderr, "  %-10s %s\n", s.name, s.title)
	}
	fmt.Fprintln(os.Stderr, "\nFlags:")
	flag.PrintDefaults()
}

func (b *bench) run(names []string) (err error) {
	for _, name := range names {
		if !slices.ContainsFunc(sections(), func(s section) bool { return s.name == name }) {
			return fmt.Errorf("no section is named %q; -h lists them, and flags come first", name)
		}
	}
	if b.passes < 1 || b.sample < 1 {
		return errors.New("-passes and -sample must be 1 or more")
	}
	if b.scratch, err = os.MkdirTemp("", "routeproof-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	fmt.Printf("%s, %d cores, %s %s/%s, best of %d\n", processor(), runtime.NumCPU(), runtime.Version(), runtime.GOOS, runtime.GOARCH, b.passes)
	var failures []error
	for _, s := range sections() {
		if len(names) > 0 && !slices.Contains(names, s.name) {
			continue
		}
		fmt.Printf("\n### %s\n\n", s.title)
		if err := s.run(b); errors.Is(err, errSkipped) && len(names) == 0 {
			fmt.Println(err)
		} else if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", s.name, err))
		}
	}
	return errors.Join(failures...)
}

// wants reports whether -only lets a row run.
func (b *bench) wants(name string) bool {
	return slices.ContainsFunc(strings.Split(b.only, ","), func(word string) bool { return strings.Contains(name, word) })
}

func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, model, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(model)
		}
	}
	return "unknown processor"
}
