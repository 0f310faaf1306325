package httpapi

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/routeproof/routeproof/job"
)

func TestEveryKindHasARouteWithoutItsLocalOptions(t *testing.T) {
	s := start(t, Config{})
	for _, kind := range job.Kinds() {
		path := "/v1/" + string(kind.Kind)
		if strictDocument().Paths[path] == nil {
			t.Errorf("the OpenAPI document lacks %s", path)
		}
		for _, option := range kind.Options {
			if option.Local {
				s.post(path, fmt.Sprintf(`{"options":{%q:"x"}}`, option.Name)).expect(t, http.StatusUnprocessableEntity, "has no field")
			}
		}
	}
}

func TestAKeyOfAnotherKindIsRefused(t *testing.T) {
	s := start(t, Config{}, europe)
	for route, key := range map[string]string{"paths": `"services":[]`, "place": `"plan":{}`, "backbone": `"defaults":{}`, "simulate": `"network":"europe"`, "failures": `"demands":[]`} {
		s.post("/v1/"+route, "{"+key+"}").expect(t, http.StatusUnprocessableEntity, "has no field")
	}
}

func TestRepliesCarryWarnings(t *testing.T) {
	s := start(t, Config{}, europe)
	const net = `"network":{"links":[{"from":"a","to":"b","owner":"x","one_way":true},{"from":"a","to":"b"}]}`
	s.ask(t, "/v1/paths", `{"network":{"links":[{"from":"a","to":"b"}]},"demands":[{"from":"a","to":"b","disjoint":["srlg"]}]}`).
		expect(t, http.StatusOK, `"level":"warning","message":"the network has no risk groups`)
	s.ask(t, "/v1/backbone", `{"network":"\u0065urope","demands":[{"from":"a","to":"b"}]}`).expect(t, http.StatusOK, "does not use the request's demands")
	for route, rest := range map[string]string{"paths": `"demands":[]`, "verify": `"services":[]`, "failures": `"services":[]`} {
		s.post("/v1/"+route, "{"+net+","+rest+"}").expect(t, http.StatusOK,
			`"level":"warning","message":"the links' key \"one_way\" is ignored; did you mean \"directed\"?"`,
			`"level":"notice","message":"these keys of the links are ignored: \"owner\""`)
	}
}

func TestServicesMeetTheDemandsAndDefaultsOfTheRequest(t *testing.T) {
	s := start(t, Config{}, europe)
	const service = `{"network":"europe","services":[{"id":"x","paths":[{"nodes":["Paris","Brussels"]}]}]`
	s.ask(t, "/v1/verify", service+`}`).expect(t, http.StatusOK, `"ok":true`)
	s.ask(t, "/v1/verify", service+`,"defaults":{"max_delay":0.1}}`).expect(t, http.StatusOK, `"ok":false`)
	s.ask(t, "/v1/verify", service+`,"demands":[{"id":"x","from":"Paris","to":"Brussels","max_delay":0.1}]}`).expect(t, http.StatusOK, `"ok":false`)
}
