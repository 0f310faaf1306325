package httpapi

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/backbone"
	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/expand"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/video"
)

// threeWays joins s and t directly three times: cheap and slow, middling, and dear and fast.
const threeWays = `{"links":[{"from":"s","to":"t","cost":1,"delay":9},{"from":"s","to":"t","cost":10,"delay":5},{"from":"s","to":"t","cost":100,"delay":"2000us"}]}`

func TestPathsOnANetworkInTheRequest(t *testing.T) {
	s := start(t, Config{})
	p := s.ask(t, "/v1/paths", `{"network":`+threeWays+`,"defaults":{"max_delay":9},"options":{"explain":true,"timings":true},"demands":[
		{"from":"s","to":"t"}, {"id":"fast","from":"s","to":"t","max_delay":"5ms"}, {"from":"s","to":"t","max_delay":4.999}, {"from":"s","to":"u"}]}`).
		expect(t, http.StatusOK, `"least_max_delay":5`, `"solve_seconds"`).plan(t)
	var got []string
	for _, r := range p.Results {
		got = append(got, fmt.Sprint(r.ID, " ", r.Status, " ", r.Cost))
	}
	if want := "d1 optimal 11, fast optimal 110, d3 infeasible 0, d4 invalid 0"; strings.Join(got, ", ") != want || p.Network.NumLinks() != 3 {
		t.Errorf("got %q, want %s", got, want)
	}
	// A misspelt bound must not pass for none.
	s.post("/v1/paths", "\uFEFF"+`{"network":`+threeWays+`,"demands":[{"from":"s","to":"t","max_dely":1}]}`).expect(t, http.StatusOK, `"invalid"`, "max_delay")
}

func TestExpandOnANetworkInTheRequest(t *testing.T) {
	s := start(t, Config{})
	const ask = `{"demands":[{"from":"s","to":"t"}], "network":{"links":[{"from":"s","to":"t"},
		{"id":"dear","from":"s","to":"t","build_cost":9}, {"id":"cheap","from":"s","to":"t","build_cost":4}]}`
	made := s.ask(t, "/v1/expand", ask+`}`).expect(t, http.StatusOK, `"built":["cheap"]`, `"build_cost":4`, `"status":"optimal"`)
	s.ask(t, "/v1/expand", ask+`,"options":{"budget":3}}`).expect(t, http.StatusOK, `"built":[]`, `"status":"rejected"`)
	s.post("/v1/expand", ask+`,"options":{"budget":-3}}`).expect(t, 422, "budget")
	s.post("/v1/expand", ask+`,"defaults":{"max_labels":3}}`).expect(t, http.StatusOK, "expand cannot honour max_labels")
	s.post("/v1/verify", `{"plan":`+strings.Replace(made.body, `"built":["cheap"]`, `"built":["dear"]`, 1)+`}`).expect(t, http.StatusOK, "does not build")
}

func TestNamesMayBeNumbers(t *testing.T) {
	s := start(t, Config{})
	const net = `"network": {"nodes": [{"id": 1, "x": 0, "y": 0, "srlg": [9]}, {"id": 2, "x": 3, "y": 4}],
		"links": [{"id": 7, "from": 1, "to": 2, "srlg": [4]}, {"id": 8, "from": "1", "to": 2, "srlg": "3; 4"}]}`
	s.post("/v1/paths", `{`+net+`, "demands": [{"from": 1, "to": 2, "disjoint": "srlg"}]}`).
		expect(t, 200, `"status":"infeasible"`, `"srlgs":["4"]`, `{"id":"1","x":0,"y":0,"srlg":["9"]}`, `"id":"7"`)
	s.post("/v1/broadcast", `{`+net+`, "options": {"source": 2, "targets": [1]}}`).expect(t, 200, `"node":"2"`, `"cost":25`)
	s.post("/v1/failures", `{`+net+`, "services": [{"id": 5, "from": 1, "to": 2, "paths": [{"links": [7]}]}], "options": {"fail": [[4]]}}`).
		expect(t, 200, `"down":["5"]`)
	s.post("/v1/paths", `{"network": {"links": [{"from": true, "to": 2}]}}`).expect(t, 422, "links.from must be text")
}

func TestAKeyInPlaceOfAKnownOneIsRefused(t *testing.T) {
	s := start(t, Config{})
	ask := func(node, link string) reply {
		return s.post("/v1/paths", `{"network": {"nodes": [{"id": "a", `+node+`}], "links": [{"from": "a", "to": "b"}, {"from": "a", "to": "b", `+link+`}]},
			"demands": [{"from": "a", "to": "b"}]}`)
	}
	for link, meant := range map[string]string{`"srlgs": ["x"]`: "srlg", `"dealy": 1`: "delay", `"Weight": 2`: "cost", `"capacty": 1`: "capacity"} {
		ask(`"name": "A"`, link).expect(t, 422, "links have no field", meant)
	}
	ask(`"srlgs": ["x"]`, `"cost": 1`).expect(t, 422, "nodes have no field")
	ask(`"host": "r1", "type": "core"`, `"weight": 2, "Cost": 3, "owner": {"srlgs": 1}, "load": 4`).expect(t, 200, `"cost":4`)
}

// TestSolversAnswerAsTheLibraryDoes also shows that each option reaches its solver.
func TestSolversAnswerAsTheLibraryDoes(t *testing.T) {
	s := start(t, Config{}, europe, examples+"growth", examples+"region", examples+"sensors", examples+"video")
	ctx := t.Context()
	for _, c := range []struct {
		route, network, options string
		solve                   func(*network.Network) (*plan.Plan, error)
	}{
		{"paths", "europe", `{"explain":true}`, func(n *network.Network) (*plan.Plan, error) {
			return paths.NewRouter(n, paths.Options{Explain: true}).Solve(ctx, n.Demands())
		}},
		{"place", "europe", `{"objective":"rejected","split":2,"seed":3}`, func(n *network.Network) (*plan.Plan, error) {
			p, err := place.Solve(ctx, n, n.Demands(), place.Options{Objective: "rejected", Split: 2, Seed: 3})
			p.Warnings = []plan.Warning{{
				Code: "unprotected", Level: plan.LevelWarning,
				Message: "disjoint asks for a backup, but a demand gets one path unless it says otherwise; give --paths 2, or --paths 1 to accept that",
			}}
			return p, err
		}},
		{"expand", "growth", `{"budget":600,"seed":3}`, func(n *network.Network) (*plan.Plan, error) {
			return expand.Solve(ctx, n, n.Demands(), expand.Options{Budget: network.Some(600.0), Seed: 3})
		}},
		{"video", "video", `{"objective":"max"}`, func(n *network.Network) (*plan.Plan, error) {
			return video.Solve(ctx, n, n.Demands(), video.Options{Objective: "max"})
		}},
		{"backbone", "region", `{"shape":"ring"}`, func(n *network.Network) (*plan.Plan, error) {
			return backbone.Solve(ctx, n, backbone.Options{Shape: "ring"})
		}},
		{"broadcast", "sensors", `{"method":"bip","source":"s1","range":250,"alpha":3,"overhead":7,"loss":5,"runs":9}`, func(n *network.Network) (*plan.Plan, error) {
			return broadcast.Solve(ctx, n, broadcast.Options{Method: "bip", Source: "s1", Range: network.Some(250.0), Alpha: 3, Overhead: 7, Loss: 5, Runs: 9})
		}},
	} {
		t.Run(c.route, func(t *testing.T) {
			net := must(netfile.Read(examples + c.network))
			var want strings.Builder
			if err := must(c.solve(net)).Write(&want); err != nil {
				t.Fatal(err)
			}
			demands := must(json.Marshal(append([]network.Demand{}, net.Demands()...)))
			whole := s.ask(t, "/v1/"+c.route, fmt.Sprintf(`{"network":%s,"demands":%s,"options":%s}`, must(json.Marshal(net)), demands, c.options))
			if whole.body != want.String() {
				t.Errorf("the reply is\n%s\nand the library gives\n%s", whole.body, &want)
			}
			named := s.ask(t, "/v1/"+c.route, fmt.Sprintf(`{"network":%q,"options":%s}`, c.network, c.options))
			lines := strings.Split(want.String(), "\n")
			lines[1] = fmt.Sprintf(`"network":{"name":%q,"hash":%q},`, c.network, net.Hash())
			if named.body != strings.Join(lines, "\n") {
				t.Errorf("by name, the reply is\n%s", named.body)
			}
			s.post("/v1/verify", whole.body).expect(t, http.StatusOK, `"ok":true`)
			s.ask(t, "/v1/verify", `{"plan":`+named.body+`}`).expect(t, http.StatusOK, `"ok":true`)
			s.ask(t, "/v1/failures", `{"plan":`+named.body+`}`)
		})
	}
}

func TestFrontierSimulateAndComparison(t *testing.T) {
	s := start(t, Config{})
	request := `{"network":` + threeWays + `,"demands":[{"from":"s","to":"t","max_delay":9}]`
	if r := s.ask(t, "/v1/frontier", request+`}`).plan(t).Results; len(r) != 2 || r[0].Cost != 110 || r[1].Cost != 11 {
		t.Errorf("the frontier is %+v", r)
	}
	s.ask(t, "/v1/paths", request+`,"options":{"method":"all"}}`).expect(t, http.StatusOK, `"comparison":[{"method":"auto"`)
	s.ask(t, "/v1/backbone", `{"network":`+threeWays+`,"options":{"max_total_delay":5}}`).expect(t, http.StatusOK, `"links":["e2"]`)
	if r := s.ask(t, "/v1/simulate", `{"options":{"nodes":20,"runs":3,"densities":[8,12],"method":"bip"}}`).plan(t).Results; len(r) != 2 {
		t.Errorf("the experiment gives %+v", r)
	}
}

func TestVerifyAndFailures(t *testing.T) {
	s := start(t, Config{})
	saved := s.post("/v1/paths", `{"network":`+threeWays+`,"demands":[{"from":"s","to":"t","max_delay":9}]}`).body
	s.post("/v1/verify", strings.Replace(saved, `"cost":11`, `"cost":10`, 1)).expect(t, http.StatusOK, `"ok":false`)
	slower := strings.Replace(threeWays, `"delay":9`, `"delay":9.001`, 1)
	s.ask(t, "/v1/verify", `{"plan":`+saved+`,"network":`+slower+`}`).expect(t, http.StatusOK, `"ok":false`, "9.001")

	services := `{"network":` + threeWays + `,"services":[{"from":"s","to":"t","paths":[{"links":["e3"]},{"links":["e2"]}]}]`
	s.ask(t, "/v1/verify", services+`,"options":{"savings":true}}`).expect(t, http.StatusOK, `"ok":true`, `"saving":99`)
	s.ask(t, "/v1/verify", strings.Replace(services, `["e2"]`, `["e3"]`, 1)+`}`).expect(t, http.StatusOK, `"ok":false`)
	s.ask(t, "/v1/failures", services+`,"options":{"fail":[["e2","e3"]]}}`).expect(t, http.StatusOK, `"down":["d1"]`)
	s.ask(t, "/v1/failures", services+`,"options":{"each":["link"]}}`).expect(t, http.StatusOK, `"switched":[{"id":"d1","path":2,"delay":5}]`)
}

func TestBadRequests(t *testing.T) {
	s := start(t, Config{}, europe)
	for _, c := range []struct {
		route, body string
		status      int
		detail      string
	}{
		{"paths", ``, 400, "empty"},
		{"paths", `{"network":`, 400, "cut short"},
		{"paths", "{\n'network'", 400, "line 2"},
		{"paths", cheap + cheap, 400, "one request at a time"},
		{"path", cheap, 404, `did you mean "/v1/paths"`},
		{"paths", `{"network":"eurpoe"}`, 404, `did you mean "europe"`},
		{"methods", `{}`, 405, "takes GET"},
		{"paths", `{"network":{"name":"europe","hash":"sha256:0"}}`, 409, "has changed"},
		{"simulate", `{"options":{"nodes":2001}}`, 413, "at most 2000 nodes"},
		{"paths", `[]`, 422, "the body must be an object"},
		{"paths", `{}`, 422, `no "network"`},
		{"paths", `{"network":3}`, 422, "must be a name"},
		{"paths", `{"network":` + threeWays + `}`, 422, "no demands"},
		{"paths", `{"network":{"links":[{"from":"a","to":"b","cost":-1}]}}`, 422, "cost is -1"},
		{"paths", `{"network":"europe","demands":{}}`, 422, "demands must be a list"},
		{"paths", `{"network":"europe","demand":[]}`, 422, `did you mean "demands"`},
		{"paths", `{"network":"europe","options":{"max_delay":3}}`, 422, "it goes at demands.max_delay"},
		{"paths", `{"network":"europe","defaults":{"max_delay":"soon"}}`, 422, "defaults: "},
		{"paths", `{"network":"europe","options":{"seed":"x"}}`, 422, "options.seed must be a whole number"},
		{"paths", `{"network":"europe","options":{"time_limit":0}}`, 422, "time_limit must be above 0"},
		{"paths", `{"network":"europe","options":{"method":"magic"}}`, 422, `"magic"`},
		{"frontier", `{"network":"europe"}`, 422, "of one demand"},
		{"backbone", `{"network":"europe","options":{"shape":"star"}}`, 422, "tree, dual-homed or ring"},
		{"verify", `{}`, 422, `either "plan"`},
		{"failures", `{"network":"europe","services":[],"options":{"each":["duct"]}}`, 422, "link, node or srlg"},
	} {
		t.Run(c.detail, func(t *testing.T) { s.post("/v1/"+c.route, c.body).expect(t, c.status, c.detail) })
	}
	s.post("/v1/paths", cheap, "Content-Encoding", "gzip").expect(t, http.StatusUnsupportedMediaType)
	if allow := s.get("/v1/paths").expect(t, http.StatusMethodNotAllowed).header.Get("Allow"); allow != http.MethodPost {
		t.Errorf("Allow is %q", allow)
	}
}

func TestRequestsCannotNameAFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "links.csv")
	save(t, path, "from,to\na,b\n")
	t.Chdir(dir)
	s := start(t, Config{})
	for _, name := range []string{path, dir, "links.csv", "."} {
		s.post("/v1/paths", fmt.Sprintf(`{"network":%q,"demands":[{"from":"a","to":"b"}]}`, name)).expect(t, http.StatusNotFound, "no network is named")
	}
	s.get("/v1/networks/links.csv").expect(t, http.StatusNotFound)
	s.upload("@links.csv", "from,to\na,b\n", "delay_file", path).expect(t, http.StatusUnprocessableEntity, `no field "delay_file"`)
}

// upload posts a form of names and contents in turn. A name with @ is that of a file.
func (s *testServer) upload(parts ...string) reply {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for i := 0; i < len(parts); i += 2 {
		if field, name, isFile := strings.Cut(parts[i], "@"); isFile {
			fmt.Fprint(must(form.CreateFormFile(cmp.Or(field, "file"), name)), parts[i+1])
		} else {
			fmt.Fprint(must(form.CreateFormField(field)), parts[i+1])
		}
	}
	form.Close()
	return s.post("/v1/networks/parse", body.String(), "Content-Type", form.FormDataContentType())
}

func TestParse(t *testing.T) {
	s := start(t, Config{})
	r := s.upload("@links.csv", "from;to;delay\r\na;b;1500\r\n", "@demands.csv", "from,to\na,b\n", "delay_unit", "us").
		expect(t, http.StatusOK, `"delay":1.5`, `"demands":[{`, `"map":{`)
	conforms(t, strictDocument().Paths["/v1/networks/parse"].Post.Responses["200"].Content, r.body)
	s.upload("@links.csv", "from,to,cost\na,b,dear\n").expect(t, http.StatusUnprocessableEntity, "links.csv:2")
	s.upload("delay_unit", "us").expect(t, http.StatusUnprocessableEntity, "no file")
	s.post("/v1/networks/parse", "from,to\na,b\n").expect(t, http.StatusUnsupportedMediaType, "multipart")
}

func TestParseMaps(t *testing.T) {
	const county = "../../../../netfile/testdata/fibre/county/"
	s := start(t, Config{})
	text := func(name string) string { return string(must(os.ReadFile(county + name))) }
	for _, name := range []string{"earth.kml", "qgis.kmz", "qgis.gpkg", "shapefile.zip"} {
		r := s.upload("@"+name, text(name), "snap", "200m").expect(t, http.StatusOK, `"snap_metres":200`, `"junctions":7`, `"geometry":[[`, `"course":[`)
		conforms(t, strictDocument().Paths["/v1/networks/parse"].Post.Responses["200"].Content, r.body)
	}
	s.upload("@earth.kml", text("earth.kml"), "merge@other.geojson", text("other.geojson")).expect(t, http.StatusOK, `"merged_sites":3`, `"other"`)
	// A name means a file of the form, and never one of the server.
	s.upload("@earth.kml", text("earth.kml"), "merge", county+"other.geojson").expect(t, http.StatusUnprocessableEntity, "no file is called")
}

func TestGetRoutes(t *testing.T) {
	s := start(t, Config{}, "our net="+europe)
	for path, text := range map[string]string{
		"/healthz": `"ok"`, "/v1/methods": `"name":"bip"`, "/v1/networks": `"name":"our net"`,
		"/v1/networks/{name}": `"id":"DUB-MAN"`, "/v1/networks/{name}/map": `"Paris"`,
	} {
		r := s.get(strings.Replace(path, "{name}", "our%20net", 1)).expect(t, http.StatusOK, text)
		conforms(t, strictDocument().Paths[path].Get.Responses["200"].Content, r.body)
	}
	start(t, Config{}).get("/").expect(t, http.StatusOK, `id="ask"`)
}

func TestOpenAPIDocument(t *testing.T) {
	r := start(t, Config{Version: "v9", Access: Access{Token: "sesame"}}).get("/openapi.json").
		expect(t, http.StatusOK, `"openapi": "3.1.0"`, `"version": "v9"`, `"max_backup_delay"`, `"rsp"`, `"bearer"`, "application/problem+json")
	var document struct {
		Paths      map[string]map[string]struct{ Security []any }
		Components struct{ Schemas map[string]any }
	}
	if err := json.Unmarshal([]byte(r.body), &document); err != nil {
		t.Fatal(err)
	}
	manual := string(must(os.ReadFile("../../../../docs/api.md")))
	for _, route := range routes() {
		if operation, ok := document.Paths[route.path][strings.ToLower(route.method())]; !ok || (operation.Security == nil) != route.public {
			t.Errorf("%s is described as %v", route.path, document.Paths[route.path])
		}
		if !strings.Contains(manual, "`"+route.method()+" "+route.path+"`") {
			t.Errorf("docs/api.md lacks %s", route.path)
		}
	}
	for _, ref := range regexp.MustCompile(`"#/components/schemas/([^"]*)"`).FindAllStringSubmatch(r.body, -1) {
		if document.Components.Schemas[ref[1]] == nil {
			t.Errorf("there is no schema %s", ref[1])
		}
	}
}

// TestManual sends the requests of docs/api.md, and looks for the lines that stand under them.
func TestManual(t *testing.T) {
	s := start(t, Config{}, europe, examples+"region")
	shown := regexp.MustCompile("(?s)\\$ curl -s localhost:8080(\\S+) -d '([^']*)'\n([^$`]*)").
		FindAllStringSubmatch(string(must(os.ReadFile("../../../../docs/api.md"))), -1)
	if len(shown) == 0 {
		t.Fatal("found no request")
	}
	for _, example := range shown {
		got := s.post(example[1], example[2]).body
		for _, piece := range strings.FieldsFunc(example[3], func(r rune) bool { return r == '\n' || r == '…' }) {
			if !strings.Contains(got, strings.TrimSpace(piece)) {
				t.Errorf("%s gives no %s, but\n%s", example[2], piece, got)
			}
		}
	}
}

func TestMetricsAndLog(t *testing.T) {
	s := start(t, Config{Access: Access{Token: "sesame"}}, europe)
	token := []string{"Authorization", "Bearer sesame"}
	s.post("/v1/paths", cheap, token...).expect(t, http.StatusOK)
	s.post("/v1/frontier", `{"network":"europe"}`, append(token, "X-Request-Id", "order-7")...).expect(t, http.StatusUnprocessableEntity)
	s.get("/no/such/page").expect(t, http.StatusNotFound)
	s.get("/metrics", token...).expect(t, http.StatusOK,
		`routeproof_http_requests_total{route="paths",code="200"} 1`,
		`routeproof_http_requests_total{route="frontier",code="422"} 1`,
		`routeproof_http_requests_total{route="other",code="404"} 1`,
		`routeproof_http_request_duration_seconds_bucket{route="paths",le="+Inf"} 1`,
		`routeproof_http_results_total{kind="paths",status="optimal"} 1`,
		`routeproof_network_links{network="europe"} 80`, "go_goroutines")
	if log := s.log.String(); strings.Contains(log, "sesame") ||
		!regexp.MustCompile(`"path":"/v1/frontier","status":422,.*"network":"europe","request_id":"order-7","detail":"a frontier`).MatchString(log) {
		t.Errorf("the log is\n%s", log)
	}
}
