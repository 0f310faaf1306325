package cli

import (
	"archive/zip"
	"cmp"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// An ordinaryCase is the expect.json of a folder in testdata/ordinary, whose README describes it.
type ordinaryCase struct {
	Args   []string
	Before [][]string
	Post   string
	Body   json.RawMessage
	Right  []rightOutcome
}

type rightOutcome struct {
	Exit                  int
	JSON                  map[string]any
	Notice, Warning, Says []string
	Calm                  bool
	Files                 map[string]struct{ Says, Absent []string }
}

// TestOrdinaryFiles runs the program on inputs as planners and their tools save them.
func TestOrdinaryFiles(t *testing.T) {
	cases, _ := filepath.Glob(inRepository(t, "testdata/ordinary/*/expect.json"))
	if len(cases) == 0 {
		t.Fatal("found no cases")
	}
	for _, path := range cases {
		name := filepath.Base(filepath.Dir(path))
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var c ordinaryCase
			dir := filepath.Join(t.TempDir(), name)
			if err := cmp.Or(json.Unmarshal([]byte(fileText(t, path)), &c), os.CopyFS(dir, os.DirFS(filepath.Dir(path)))); err != nil {
				t.Fatal(err)
			}
			got := c.run(t, dir)
			var misses []string
			for _, want := range c.Right {
				miss := c.miss(t, dir, got, want)
				if miss == "" {
					return
				}
				misses = append(misses, miss)
			}
			t.Errorf("%s\n%s", strings.Join(misses, "; or "), got.stderr)
		})
	}
}

func (c *ordinaryCase) run(t *testing.T, dir string) outcome {
	for i, arg := range c.Args {
		c.Args[i] = strings.ReplaceAll(arg, "$CASE", dir)
	}
	for _, args := range c.Before {
		runIn(t, dir, nil, "routeproof", args...)
	}
	if c.Post == "" {
		return runIn(t, dir, nil, "routeproof", c.Args...)
	}
	server := startHTTP(t, dir, append(c.Args[1:], "--listen", "127.0.0.1:0")...)
	request, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, server.url+c.Post, strings.NewReader(string(c.Body)))
	reply, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer reply.Body.Close()
	body, _ := io.ReadAll(reply.Body)
	return outcome{stdout: string(body)}
}

// miss returns the first way in which a run differs from an outcome, or "".
func (c *ordinaryCase) miss(t *testing.T, dir string, got outcome, want rightOutcome) string {
	if got.code != want.Exit {
		return fmt.Sprintf("it exits with %d, not %d", got.code, want.Exit)
	}
	var output any
	_ = json.Unmarshal([]byte(got.stdout), &output) // A case that wants JSON misses without it.
	for path, value := range want.JSON {
		if found := valueAt(output, strings.Split(path, ".")); !reflect.DeepEqual(found, value) {
			return fmt.Sprintf("%s is %v, not %v", path, found, value)
		}
	}
	messages := fmt.Sprint(valueAt(output, []string{"warnings", "*", "message"}))
	if word := firstLacking(messages, slices.Concat(want.Notice, want.Warning)); word != "" {
		return fmt.Sprintf("no warning names %q", word)
	}
	if word := firstLacking(got.stdout+got.stderr, want.Says); word != "" {
		return fmt.Sprintf("the output does not name %q", word)
	}
	for name, words := range want.Files {
		text := unpackedText(t, filepath.Join(dir, name))
		if firstLacking(text, words.Says) != "" || slices.ContainsFunc(words.Absent, func(word string) bool { return firstLacking(text, []string{word}) == "" }) {
			return fmt.Sprintf("%s should hold %q and not %q", name, words.Says, words.Absent)
		}
	}
	if c.Post == "" && (want.Calm || want.Warning != nil) {
		strict := runIn(t, dir, nil, "routeproof", append(c.Args, "--fail-on-warning")...)
		if (want.Calm && strict.code != got.code) || (!want.Calm && strict.code != 1) {
			return fmt.Sprintf("with --fail-on-warning it exits with %d", strict.code)
		}
	}
	return ""
}

// firstLacking returns the first of the words that text lacks, in any letter case. "a|b" is either.
func firstLacking(text string, words []string) string {
	text = strings.ToLower(text)
	for _, word := range words {
		if !slices.ContainsFunc(strings.Split(strings.ToLower(word), "|"), func(choice string) bool { return strings.Contains(text, choice) }) {
			return word
		}
	}
	return ""
}

// valueAt follows a path such as results.0.cost. * gives a sorted list over all items, and # counts them.
func valueAt(value any, path []string) any {
	if len(path) == 0 {
		return value
	}
	list, _ := value.([]any)
	switch i, err := strconv.Atoi(path[0]); {
	case path[0] == "#":
		return float64(len(list))
	case path[0] == "*":
		all := []any{}
		for _, item := range list {
			all = append(all, valueAt(item, path[1:]))
		}
		slices.SortFunc(all, func(a, b any) int {
			x, _ := a.(float64)
			y, _ := b.(float64)
			return cmp.Or(cmp.Compare(x, y), cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)))
		})
		return all
	case err == nil && i < len(list):
		return valueAt(list[i], path[1:])
	}
	object, _ := value.(map[string]any)
	return valueAt(object[path[0]], path[1:])
}

// unpackedText returns the text of a file, or of all the parts of a workbook.
func unpackedText(t *testing.T, path string) string {
	book, err := zip.OpenReader(path)
	if err != nil {
		return html.UnescapeString(fileText(t, path))
	}
	defer book.Close()
	var text strings.Builder
	for _, part := range book.File {
		if r, err := part.Open(); err == nil {
			_, _ = io.Copy(&text, r) // The case misses if its words are not there.
			r.Close()
		}
	}
	return html.UnescapeString(text.String())
}
