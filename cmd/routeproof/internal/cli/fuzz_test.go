package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A sandbox runs commands in this process, on files of its own folder, so that the fuzzer sees their code.
type sandbox struct{ dir string }

func newSandbox(f *testing.F) sandbox {
	s := sandbox{f.TempDir()}
	s.save(f, "links.csv", "id,from,to,cost,delay,capacity,srlg\ne1,A,B,1,1,10,x\ne2,B,C,1,2,10,y\ne3,A,C,3,1,10,\ne4,C,D,1,1,10,x\ne5,B,D,2,1,10,\n")
	s.save(f, "nodes.csv", "id,x,y\nA,0,0\nB,1,0\nC,0,1\nD,1,1\n")
	s.save(f, "demands.csv", "from,to,bandwidth,max_delay\nA,D,4,9\nB,C,2,1\n")
	return s
}

func (s sandbox) save(t testing.TB, name, text string) {
	if err := os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// run takes a command line in which @ stands for the folder.
func (s sandbox) run(t testing.TB, line string) (string, error) {
	var out, log bytes.Buffer
	a := &app{stdin: strings.NewReader(""), stdout: &out, stderr: &log}
	a.abruptly = func() func() bool { return func() bool { return true } }
	args := strings.Fields(line)
	for i := range args {
		args[i] = strings.ReplaceAll(args[i], "@", s.dir)
	}
	root := a.rootCommand()
	root.SetArgs(args)
	err := root.ExecuteContext(t.Context())
	return out.String(), err
}

func (s sandbox) output(f *testing.F, line string) string {
	out, err := s.run(f, line)
	if err != nil {
		f.Fatalf("%s: %v", line, err)
	}
	return out
}

// FuzzSavedPlan verifies, replays and draws a plan. One that show accepts must be accepted again as show writes it.
func FuzzSavedPlan(f *testing.F) {
	s := newSandbox(f)
	for _, line := range []string{"paths @", "place @", "frontier @ A D", "backbone @", "broadcast @", "video @ A D --rate 1 --deadline 100"} {
		f.Add(s.output(f, line+" --format json"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		s.save(t, "plan.json", text)
		_, _ = s.run(t, "verify @/plan.json")
		shown, err := s.run(t, "show @/plan.json --format json")
		if err != nil {
			return
		}
		_, _ = s.run(t, "failures @/plan.json")
		_, _ = s.run(t, "show @/plan.json -o @/out.html -o @/out.svg -o @/out.csv")
		s.save(t, "plan.json", shown)
		if _, err := s.run(t, "show @/plan.json"); err != nil {
			t.Errorf("what show wrote cannot be shown: %v", err)
		}
	})
}

// FuzzMerge varies one of two shards. What is merged must pass the verifier.
func FuzzMerge(f *testing.F) {
	s := newSandbox(f)
	s.save(f, "0.json", s.output(f, "paths @ --shard 0/2 --format json"))
	f.Add(s.output(f, "paths @ --shard 1/2 --format json"))
	f.Fuzz(func(t *testing.T, text string) {
		s.save(t, "1.json", text)
		merged, err := s.run(t, "merge @/0.json @/1.json --format json")
		if err != nil {
			return
		}
		s.save(t, "plan.json", merged)
		if _, err := s.run(t, "show @/plan.json"); err != nil {
			t.Errorf("what was merged cannot be shown: %v", err)
		}
	})
}

func FuzzResultLines(f *testing.F) { fuzzAudits(f, "results.jsonl", "jsonl") }

func FuzzDeployedPaths(f *testing.F) {
	f.Add("id,primary,backup,max_delay\ns1,A-B-D,e3;e4,5\n")
	fuzzAudits(f, "deployed.csv", "csv")
}

// fuzzAudits gives a file of paths to verify and failures. If verify passes it, failures must be able to replay it.
func fuzzAudits(f *testing.F, name, format string) {
	s := newSandbox(f)
	f.Add(s.output(f, "paths @ --format "+format))
	f.Fuzz(func(t *testing.T, text string) {
		s.save(t, name, text)
		_, verdict := s.run(t, "verify @/"+name+" --network @")
		if _, err := s.run(t, "failures @/"+name+" --network @"); err != nil && verdict == nil && !strings.HasPrefix(text, `{"format"`) {
			t.Errorf("verify passes it, but failures says: %v", err)
		}
	})
}
