// Command remake writes the files of package proven. Run it from the module's root.
//
//	remake [FAMILY...]             ask HiGHS again about the stored seeds
//	remake -draw 200 [FAMILY...]   add the hardest of so many seeds
//	remake -add 17,52 FAMILY       add these seeds
//
// It stops if the engine and HiGHS disagree.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/testkit/proven"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/plan"
)

var (
	draw    = flag.Uint64("draw", 0, "how many seeds to search for hard cases")
	keep    = flag.Int("keep", 16, "how many cases -draw fills a family up to")
	add     = flag.String("add", "", "seeds to add, with commas between them")
	slowest = flag.Duration("slowest", 20*time.Millisecond, "the engine's time above which -draw leaves a case out, to keep the tests quick")
	seconds = flag.Int("seconds", 60, "the time for HiGHS, after which a new case is left out")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(proven.Families, func(f proven.Family) bool { return f.Name == name }) {
			log.Fatalf("no family is named %q", name)
		}
	}
	for _, f := range proven.Families {
		if flag.NArg() > 0 && !slices.Contains(flag.Args(), f.Name) {
			continue
		}
		if err := remake(&f); err != nil {
			log.Fatal(err)
		}
	}
}

func remake(f *proven.Family) error {
	cases, err := f.Cases()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var candidates []proven.Case
	wanted := *keep
	switch {
	case *add != "":
		candidates, err = named(f)
		wanted = len(cases) + len(candidates)
	case *draw > 0:
		candidates, err = hardestFirst(f), nil
	default:
		err = proveAll(cases)
	}
	if err != nil {
		return err
	}
	for _, c := range candidates {
		if len(cases) >= wanted || slices.ContainsFunc(cases, func(old proven.Case) bool { return old.Seed == c.Seed }) {
			continue
		}
		switch err := prove(&c); {
		case errors.Is(err, errTooSlow):
			log.Print(err)
		case err != nil:
			return err
		default:
			cases = append(cases, c)
		}
	}
	slices.SortFunc(cases, func(a, b proven.Case) int { return cmp.Compare(a.Seed, b.Seed) })
	text := proven.Header
	for i := range cases {
		text += cases[i].Line()
	}
	log.Printf("%s: %d cases", f.Name, len(cases))
	return os.WriteFile("internal/testkit/proven/testdata/"+f.Name+".txt", []byte(text), 0o600)
}

func named(f *proven.Family) (cases []proven.Case, err error) {
	for word := range strings.SplitSeq(*add, ",") {
		seed, err := strconv.ParseUint(word, 10, 64)
		if err != nil {
			return nil, err
		}
		cases = append(cases, f.Draw(seed))
	}
	return cases, nil
}

// hardestFirst orders the drawn cases by the engine's time. An infeasible one
// counts for less, since pruning too much cannot make its answer wrong.
func hardestFirst(f *proven.Family) (cases []proven.Case) {
	effort := map[uint64]float64{}
	for seed := range *draw {
		c := f.Draw(seed)
		results := solve(&c, *slowest)
		status := results[0].Status
		if status != plan.Optimal && status != plan.Relaxed && status != plan.Infeasible {
			continue
		}
		// The lesser of two runs is seldom disturbed by other work on the machine.
		effort[seed] = min(results[0].SolveSeconds.Or(0), solve(&c, *slowest)[0].SolveSeconds.Or(0))
		if status == plan.Infeasible {
			effort[seed] /= 4
		}
		if effort[seed] < slowest.Seconds() {
			cases = append(cases, c)
		}
	}
	slices.SortFunc(cases, func(a, b proven.Case) int { return cmp.Compare(effort[b.Seed], effort[a.Seed]) })
	return cases
}

var routers = map[*network.Network]*paths.Router{}

func solve(c *proven.Case, limit time.Duration) []plan.Result {
	if routers[c.Net] == nil {
		routers[c.Net] = paths.NewRouter(c.Net, paths.Options{})
	}
	p, err := routers[c.Net].With(paths.Options{Threads: 1, Timings: true, TimeLimit: limit}).Solve(context.Background(), c.Rows)
	if err != nil {
		log.Fatalf("%v: %v", c, err)
	}
	return p.Results
}

func proveAll(cases []proven.Case) error {
	for i := range cases {
		if err := prove(&cases[i]); err != nil {
			return err
		}
	}
	return nil
}

// prove gives the case the answer of HiGHS. One that is unlike the engine's is sought again, unaided.
func prove(c *proven.Case) (err error) {
	results := solve(c, time.Minute)
	for _, h := range []highs{{*seconds, results}, {*seconds, nil}} {
		if c.Want, err = h.answer(c.Net, c.Rows); err != nil {
			break
		}
		if err = c.Want.Compare(c.Net, results...); err == nil {
			return nil
		}
		log.Printf("%s, seed %d: %v", c.Family, c.Seed, err)
	}
	return fmt.Errorf("%s, seed %d: %w", c.Family, c.Seed, err)
}
