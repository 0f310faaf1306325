// Command mutate reports which small faults the tests would not notice. It is
// too slow for CI. Run it from the module's root, with sh on the PATH:
//
//	go run ./internal/testkit/mutate -sample 200 -test ./verify verify/*.go > report
//	go run ./internal/testkit/mutate -again report -test ./verify verify/*.go
//
// A mutant fixes a condition or a part of one, moves the edge of a comparison,
// is off by one, or drops a statement. All are compiled into the tests at once,
// through an overlay, so the source stays as it is. The tests run in a copy of
// their folder, where no reference cases lie beside the repository.
//
// Each line of the report is "caught", "hung" or "left", an id, a place and a
// change. A mutant that is left needs a test, unless it can change only speed.
package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	sample = flag.Int("sample", 0, "how many mutants to try; 0 for all")
	seed   = flag.Uint64("seed", 1, "the seed of the sample")
	match  = flag.String("match", "", "try only the mutants whose line in the report matches this regular expression")
	again  = flag.String("again", "", "try only the mutants that this report left")
	keep   = flag.String("keep", "", "a folder in which to keep overlay.json; MUTANT=id picks a mutant of what is built with it")
	suites []*suite
)

// A suite is the tests of one package.
type suite struct {
	pkg, pattern string
	program, dir string
	// seconds is the CPU time after which a mutant counts as hung.
	seconds int
}

func main() {
	log.SetFlags(0)
	flag.Func("test", "PACKAGE or PACKAGE:PATTERN, the tests to run; repeat it, the quickest first", func(value string) error {
		pkg, pattern, _ := strings.Cut(value, ":")
		suites = append(suites, &suite{pkg: pkg, pattern: pattern})
		return nil
	})
	flag.Parse()
	if len(suites) == 0 || flag.NArg() == 0 {
		log.Fatal("give -test and the files to mutate")
	}
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	scratch, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	overlay := filepath.Join(cmp.Or(*keep, scratch), "overlay.json")
	all, err := writeOverlay(overlay, flag.Args())
	if err != nil {
		return err
	}
	chosen, err := choose(slices.Clone(all))
	if err != nil {
		return err
	}
	for i, s := range suites {
		if err := s.prepare(overlay, filepath.Join(scratch, fmt.Sprint("suite", i))); err != nil {
			return err
		}
	}
	counts := map[string]int{}
	for _, m := range chosen {
		verdict := try(m)
		counts[verdict]++
		fmt.Println(verdict, m)
	}
	log.Printf("%d of %d mutants tried: %d caught, %d hung, %d left", len(chosen), len(all), counts["caught"], counts["hung"], counts["left"])
	return nil
}

func (m mutant) String() string { return fmt.Sprint(m.id, " ", m.place, " ", m.change) }

// writeOverlay writes the schemata of the files, and beside them the overlay that puts them in place.
func writeOverlay(overlay string, files []string) (mutants []mutant, err error) {
	texts := map[string][]byte{}
	for _, name := range files {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		source, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		s, err := newSchema(name, source)
		if err != nil {
			return nil, err
		}
		mutants = append(mutants, s.mutants...)
		texts[name], texts[filepath.Join(filepath.Dir(name), "a_mutant.go")] = s.rewritten(), fmt.Appendf(nil, support, s.pkg)
	}
	replace := map[string]string{}
	for i, name := range slices.Sorted(maps.Keys(texts)) {
		replace[name] = fmt.Sprintf("%s.%d.go", overlay, i)
		if err := os.WriteFile(replace[name], texts[name], 0o600); err != nil {
			return nil, err
		}
	}
	text, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		return nil, err
	}
	return mutants, os.WriteFile(overlay, text, 0o600)
}

func choose(mutants []mutant) ([]mutant, error) {
	pattern, err := regexp.Compile(*match)
	if err != nil {
		return nil, err
	}
	mutants = slices.DeleteFunc(mutants, func(m mutant) bool { return !pattern.MatchString(m.String()) })
	if *again != "" {
		report, err := os.ReadFile(*again)
		if err != nil {
			return nil, err
		}
		mutants = slices.DeleteFunc(mutants, func(m mutant) bool { return !strings.Contains(string(report), fmt.Sprint("left ", m.id, " ")) })
	}
	rank := func(m mutant) uint64 { return rand.NewPCG(*seed, uint64(m.id)).Uint64() }
	slices.SortFunc(mutants, func(a, b mutant) int { return cmp.Compare(rank(a), rank(b)) })
	return mutants[:min(len(mutants), cmp.Or(*sample, len(mutants)))], nil
}

// prepare builds the suite, and runs it without a mutant to see that it passes and how long it takes.
func (s *suite) prepare(overlay, root string) error {
	s.program, s.dir, s.seconds = root+".test", filepath.Join(root, "module", s.pkg), 600
	if out, err := exec.Command("go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", s.program, s.pkg).CombinedOutput(); err != nil {
		return fmt.Errorf("building %s: %w\n%s", s.pkg, err, out)
	}
	for _, folder := range []string{s.pkg, "testdata", "examples"} {
		if err := os.CopyFS(filepath.Join(root, "module", folder), os.DirFS(folder)); err != nil {
			return err
		}
	}
	command := s.command(0)
	if out, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s fails without a mutant: %w\n%s", s.pkg, err, out)
	}
	spent := command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	s.seconds = 1 + int(3*spent/time.Second)
	log.Printf("%s takes %v", s.pkg, spent)
	return nil
}

// command limits CPU time and not the clock's, so that a busy machine hangs no mutant.
func (s *suite) command(id uint32) *exec.Cmd {
	limits := fmt.Sprintf(`ulimit -t %d; ulimit -d 1000000; exec "$@"`, s.seconds)
	command := exec.Command("sh", "-c", limits, "sh", s.program, "-test.failfast", "-test.timeout=10m", "-test.run="+s.pattern)
	command.Dir, command.Env = s.dir, append(os.Environ(), fmt.Sprint("MUTANT=", id), "GOMAXPROCS=1")
	return command
}

func try(m mutant) (verdict string) {
	for _, s := range suites {
		var exit *exec.ExitError
		switch err := s.command(m.id).Run(); {
		case errors.As(err, &exit) && exit.Exited():
			return "caught"
		case exit != nil:
			return "hung"
		case err != nil:
			log.Fatal(err)
		}
	}
	return "left"
}
