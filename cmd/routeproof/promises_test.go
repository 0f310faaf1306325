package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

const (
	promisesFile = "testdata/promises.txt"
	asProgram    = "ROUTEPROOF_TEST_AS_PROGRAM"
)

var release = flag.String("release", "", "add what this released `program` offers to "+promisesFile)

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

// The program is seen only from outside, so that the same code can record a release.
func TestEveryPromiseIsKept(t *testing.T) {
	recorded, err := os.ReadFile(promisesFile)
	must(t, err)
	promised := strings.FieldsFunc(string(recorded), func(r rune) bool { return r == '\n' })
	if *release != "" {
		promised = slices.AppendSeq(promised, maps.Keys(survey(t, *release)))
		slices.Sort(promised)
		promised = slices.Compact(promised)
		must(t, os.WriteFile(promisesFile, []byte(strings.Join(promised, "\n")+"\n"), 0o644))
	}
	if len(promised) == 0 {
		t.Fatal(promisesFile, "is empty")
	}
	self, err := os.Executable()
	must(t, err)
	offered := survey(t, self)
	for _, promise := range promised {
		if !offered[promise] {
			t.Errorf("a release had this, and the program lacks it: %s", promise)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A surveyor lists what a program offers, one line for each thing.
type surveyor struct {
	t            *testing.T
	program, dir string
	offered      map[string]bool
}

func survey(t *testing.T, program string) map[string]bool {
	s := &surveyor{t: t, program: program, dir: t.TempDir(), offered: map[string]bool{}}
	must(t, os.CopyFS(s.dir, os.DirFS("../../examples")))
	s.commands()
	s.outputs()
	s.routes()
	return s.offered
}

func (s *surveyor) add(words ...string) { s.offered[strings.Join(words, " ")] = true }

func (s *surveyor) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.t.Context(), s.program, args...)
	cmd.Dir, cmd.Env = s.dir, append(os.Environ(), asProgram+"=1", "ROUTEPROOF_TOKEN=")
	return cmd
}

func (s *surveyor) run(line string) (stdout []byte, code int) {
	cmd := s.command(strings.Fields(line)...)
	stdout, err := cmd.Output()
	if !errors.As(err, new(*exec.ExitError)) {
		must(s.t, err)
	}
	return stdout, cmd.ProcessState.ExitCode()
}

// completions asks the shell completion, which lists commands and flags however the help is laid out.
func (s *surveyor) completions(line string) (words []string) {
	out, _ := s.run("__complete " + line)
	for line := range strings.Lines(string(out)) {
		if word, _, described := strings.Cut(line, "\t"); described {
			words = append(words, word)
		}
	}
	return words
}

func (s *surveyor) commands() {
	help, _ := s.run("--help")
	for _, match := range regexp.MustCompile(`(?m)^  ([a-z]+)  +\S`).FindAllStringSubmatch(string(help), -1) {
		name := match[1]
		s.add("command", name)
		for _, flag := range s.completions(name + " -") {
			s.add("flag", name, flag)
		}
	}
}

// solves are the runs whose every output is surveyed. Each saves NAME.json for the runs below.
var solves = []struct{ name, line string }{
	{"paths", "paths europe --explain --timings"},
	{"relaxed", "paths europe Paris Warsaw -k 4 --disjoint node,srlg --fallback"},
	{"compared", "paths europe Paris Warsaw --max-delay 12 --method all"},
	{"shard", "paths europe --shard 0/1"},
	{"frontier", "frontier europe Paris Berlin"},
	{"place", "place traffic"},
	{"backbone", "backbone region"},
	{"video", "video video"},
	{"broadcast", "broadcast sensors --range 250"},
	{"simulate", "simulate --nodes 20 --runs 2"},
}

var listings = []string{
	"info europe", "methods", "show paths.json", "merge shard.json", "verify paths.json", "verify place.json",
	"verify paths.csv --network europe --savings", "failures paths.json", "failures place.json", "failures backbone.json",
	"failures broadcast.json", "failures video.json",
}

var refusals = []string{
	"paths europe Paris Warsaw --max-delay 1", "paths europe Paris Warsaw --max-delay 1 --strict",
	"paths europe Paris Nowhere", "paths nowhere", "paths --no-such-flag", "verify paths.json --network traffic",
}

func (s *surveyor) outputs() {
	for _, solve := range solves {
		formats := []string{".json", ".jsonl", ".csv", ".xlsx", ".html", ".svg"}
		if solve.name != "simulate" && solve.name != "frontier" {
			formats = append(formats, ".geojson", ".dot")
		}
		line := solve.line
		for _, format := range formats {
			line += " -o " + solve.name + format
		}
		_, code := s.run(line)
		s.add("exit", fmt.Sprint(code), solve.line)
		for _, format := range formats {
			if data, err := os.ReadFile(filepath.Join(s.dir, solve.name+format)); err == nil {
				s.file(solve.name, format, data)
			}
		}
	}
	for _, line := range listings {
		for _, format := range []string{"json", "csv"} {
			if out, code := s.run(line + " --format " + format); code == 0 {
				s.file("("+line+")", "."+format, out)
			}
		}
	}
	for _, line := range refusals {
		_, code := s.run(line)
		s.add("exit", fmt.Sprint(code), line)
	}
}

func (s *surveyor) file(name, format string, data []byte) {
	name += format
	s.add("output", name)
	switch format {
	case ".json", ".jsonl", ".geojson":
		for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More(); {
			var value any
			must(s.t, decoder.Decode(&value))
			s.keys("key "+name, "", value)
		}
	case ".csv":
		header, err := csv.NewReader(bytes.NewReader(data)).Read()
		must(s.t, err)
		for _, column := range header {
			s.add("column", name, column)
		}
	case ".xlsx":
		s.workbook(name, data)
	}
}

func (s *surveyor) keys(prefix, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		// These keys are the statuses that this run happens to have.
		if strings.HasSuffix(path, ".statuses") {
			return
		}
		for key, item := range value {
			s.add(prefix, path+"."+key)
			s.keys(prefix, path+"."+key, item)
		}
	case []any:
		for _, item := range value {
			s.keys(prefix, path+"[]", item)
		}
	}
}

func (s *surveyor) workbook(name string, data []byte) {
	book, err := excelize.OpenReader(bytes.NewReader(data))
	must(s.t, err)
	defer book.Close()
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		must(s.t, err)
		s.add("sheet", name, sheet)
		for _, header := range rows[:min(1, len(rows))] {
			for _, column := range header {
				s.add("column", name, sheet, column)
			}
		}
	}
}

// routes lists each route in the server's own schema, with the keys of its request and its replies.
func (s *surveyor) routes() {
	var api map[string]any
	s.fetch("/openapi.json", &api)
	for path, methods := range dig(api, "paths") {
		for method, operation := range dig(methods) {
			route := strings.ToUpper(method) + " " + path
			s.add("route", route)
			s.schema(api, "request "+route, "", dig(operation, "requestBody", "content", "application/json", "schema"))
			s.schema(api, "reply "+route, "", dig(operation, "responses", "200", "content", "application/json", "schema"))
		}
	}
}

// schema goes two keys deep. The keys below those are a plan's or a network's, which the outputs cover.
func (s *surveyor) schema(api map[string]any, prefix, path string, schema map[string]any) {
	if ref, ok := schema["$ref"].(string); ok {
		schema = dig(api, strings.Split(ref, "/")[1:]...)
	}
	if items := dig(schema, "items"); items != nil {
		s.schema(api, prefix, path+"[]", items)
	}
	for _, keyword := range []string{"oneOf", "anyOf", "allOf"} {
		choices, _ := schema[keyword].([]any)
		for _, choice := range choices {
			s.schema(api, prefix, path, dig(choice))
		}
	}
	if strings.Count(path, ".") == 2 {
		return
	}
	for key, property := range dig(schema, "properties") {
		s.add(prefix, path+"."+key)
		s.schema(api, prefix, path+"."+key, dig(property))
	}
}

func dig(value any, keys ...string) map[string]any {
	object, _ := value.(map[string]any)
	for _, key := range keys {
		object, _ = object[key].(map[string]any)
	}
	return object
}

// fetch starts the server on loopback, and decodes one reply.
func (s *surveyor) fetch(path string, reply any) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(s.t, err)
	address := listener.Addr().String()
	must(s.t, listener.Close())
	server := s.command("serve", "europe", "--listen", address)
	must(s.t, server.Start())
	defer func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	}()
	for range 1000 {
		var response *http.Response
		if response, err = http.Get("http://" + address + path); err == nil {
			defer response.Body.Close()
			must(s.t, json.NewDecoder(response.Body).Decode(reply))
			return
		}
		time.Sleep(30 * time.Millisecond)
	}
	s.t.Fatal("the server did not answer:", err)
}
