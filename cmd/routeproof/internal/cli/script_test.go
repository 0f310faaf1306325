package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// repository is the root of the module, seen from this package.
const repository = "../../../.."

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"routeproof": func() { os.Exit(Main()) }})
}

// TestScripts runs the program as each file in testdata/script says. $EXAMPLES
// is the folder of sample networks. Set UPDATE=1 to rewrite what cmp expects.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: os.Getenv("UPDATE") != "",
		Setup: func(env *testscript.Env) error {
			root, err := filepath.Abs(repository)
			env.Setenv("REPO", root)
			env.Setenv("EXAMPLES", filepath.Join(root, "examples"))
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "json": jsonEquals},
	})
}

// exits is "exits CODE PROGRAM ARG…": the program must end with exactly that code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := err.(interface{ ExitCode() int })
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, want %s", code, args[0])
	}
}

// jsonEquals is "json FILE PATH VALUE", as in "json stdout results.0.cost 10".
// The step len (or '#') is the length of a list, and a missing value prints as <nil>.
func jsonEquals(ts *testscript.TestScript, negated bool, args []string) {
	if len(args) != 3 {
		ts.Fatalf("usage: json FILE PATH VALUE")
	}
	var value any
	decoder := json.NewDecoder(strings.NewReader(ts.ReadFile(args[0])))
	decoder.UseNumber()
	ts.Check(decoder.Decode(&value))
	for step := range strings.SplitSeq(args[1], ".") {
		switch v := value.(type) {
		case map[string]any:
			value = v[step]
		case []any:
			value = nil
			if i, err := strconv.Atoi(step); step == "len" || step == "#" {
				value = len(v)
			} else if err == nil && i < len(v) {
				value = v[i]
			}
		default:
			value = nil
		}
	}
	if got := fmt.Sprint(value); (got == args[2]) == negated {
		ts.Fatalf("%s is %s", args[1], got)
	}
}
