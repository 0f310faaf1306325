package plan_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/routeproof/routeproof/plan"
)

const saved = `{"format":"routeproof-plan","version":1,"kind":"paths",
"network":{"nodes":[{"id":"s"},{"id":"t"}],"links":[{"id":"e1","from":"s","to":"t","cost":4,"delay":1.25}]},
"options":{},
"results":[
{"id":"d1","from":"s","to":"t","demand":{"paths":1,"max_delay":2},"status":"optimal","cost":4,"lower_bound":4,"paths":[{"nodes":["s","t"],"links":["e1"],"cost":4,"delay":1.25}]},
{"id":"d2","from":"s","to":"t","demand":{"paths":2},"status":"infeasible","reason":{"code":"cut","message":"Every path crosses e1.","links":["e1"]}}
],
"summary":{"results":2,"statuses":{"infeasible":1,"optimal":1}}}
`

func TestAPlanReadsBackHoweverItWasSaved(t *testing.T) {
	var generic any
	if err := json.Unmarshal([]byte(saved), &generic); err != nil {
		t.Fatal(err)
	}
	sorted, _ := json.MarshalIndent(generic, "", "  ")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(saved)
	for name, text := range map[string]string{
		"as written":         saved,
		"sorted by jq":       string(sorted),
		"by PowerShell":      utf16,
		"by Notepad":         "\uFEFF" + strings.ReplaceAll(saved, "\n", "\r\n"),
		"with a key of ours": strings.Replace(saved, `"options"`, `"ticket":{"id":[7]},"options"`, 1),
	} {
		var again bytes.Buffer
		p, err := plan.Read(strings.NewReader(text), name)
		if err == nil {
			err = p.Write(&again)
		}
		if err != nil || again.String() != saved {
			t.Errorf("%s: %v\n%s", name, err, &again)
		}
	}
}

func TestReadSaysWhatIsWrongAndWhere(t *testing.T) {
	edit := func(from, to string) string { return strings.Replace(saved, from, to, 1) }
	for _, c := range [][2]string{
		{"", "p.json: this is not a plan"},
		{"id,from,to\n", "p.json: this is not a plan"},
		{`[1]`, "p.json: this is not a plan"},
		{`{"nodes":[]}`, "p.json: this is not a plan"},
		{edit(`"version":1,`, ""), "p.json: this is not a plan"},
		{edit(`"version":1,"kind":"paths"`, `"version":2,"kind":{}`), "p.json: the plan has format version 2, and this release reads up to version 1; upgrade"},
		{`{"kind":{},"network":[1],"results":[{"status":"new"},{"a":[{}]}],"format":"routeproof-plan","version":2}`, "p.json: the plan has format version 2"},
		{`{"results":{"a":[1]},"format":"routeproof-plan","version":2}`, "p.json: the plan has format version 2"},
		{`{"results":[` + "\n" + `{"status":"new"},` + "\n" + `{}],"format":"routeproof-plan","version":1}`, `p.json:2: results: the status "new"`},
		{edit(`"version":1`, `"version":"1"`), "p.json:1: version: this cannot be a JSON string"},
		{saved[:300], "p.json: the plan is cut short"},
		{saved[:len(saved)-2], "p.json: the plan is cut short"},
		{saved + saved, "p.json:9: more follows the end of the plan"},
		{edit(`"paths",`, `"trees",`), `p.json: the plan's kind is "trees"`},
		{edit(`"cost":4,"delay"`, `"cost":-4,"delay"`), "p.json:2: network: "},
		{edit(`"cost":4,"lower`, `"cost":"4","lower`), "p.json:5: results: cost cannot be a JSON string"},
		{edit(`"status":"infeasible"`, `"status":"bad"`), `p.json:6: results: the status "bad" is none of`},
		{edit(`"status":"infeasible"`, "\n\nstatus"), "p.json:8: results: invalid character 's'"},
	} {
		if _, err := plan.Read(strings.NewReader(c[0]), "p.json"); err == nil || !strings.HasPrefix(err.Error(), c[1]) {
			t.Errorf("got %v, want %s", err, c[1])
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(saved)
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := plan.Read(strings.NewReader(text), "fuzz"); err == nil {
			if err := p.Write(io.Discard); err != nil {
				t.Errorf("a plan that was read cannot be written: %v", err)
			}
		}
	})
}

func ExampleRead() {
	p, err := plan.Read(strings.NewReader(saved), "plan.json")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return
	}
	for _, r := range p.Results {
		if r.Status.Answered() {
			fmt.Println(r.ID, r.Status, r.Cost, r.Paths[0].Nodes)
		} else {
			fmt.Println(r.ID, r.Status, r.Reason.Message)
		}
	}
	// Output:
	// d1 optimal 4 [s t]
	// d2 infeasible Every path crosses e1.
}

func TestReadTakesANamedNetworkAsNone(t *testing.T) {
	const start = `{"format":"routeproof-plan","version":1,"kind":"paths","network":`
	p, err := plan.Read(strings.NewReader(start+`{"name":"core","hash":"sha256:00"}}`), "reply.json")
	if err != nil || p.Network != nil {
		t.Errorf("got %+v and %v, want a plan without a network", p, err)
	}
	if _, err := plan.Read(strings.NewReader(start+`{"hash":"sha256:00","links":[{"from":"a"}]}}`), "reply.json"); err == nil {
		t.Error("a bad network passed for a name")
	}
}
