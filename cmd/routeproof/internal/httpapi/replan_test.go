package httpapi

import (
	"net/http"
	"testing"
)

func TestReplanDiffAndPairsOfFailures(t *testing.T) {
	s := start(t, Config{}, examples+"change")
	const (
		services = `"services":[{"id":"x","demand":{"bandwidth":10},"paths":[{"nodes":["Hamburg","Hanover","Frankfurt"]}]},
			{"id":"y","demand":{"bandwidth":10},"paths":[{"links":["HAM-BER"]},{"nodes":["Hamburg","Hanover","Berlin"]}]}]`
		orders = `"demands":[{"id":"x","from":"Hamburg","to":"Frankfurt","bandwidth":10},{"id":"y","from":"Hamburg","to":"Berlin","bandwidth":20}]`
		asked  = `{"network":"change",` + services + `,` + orders
	)
	mended := s.ask(t, "/v1/replan", asked+`}`).expect(t, http.StatusOK, `"status":"optimal"`, `"moved":1,`, `{"id":"y","action":"make"}`).body
	s.ask(t, "/v1/replan", asked+`,"options":{"max_moves":0}}`).expect(t, http.StatusOK, "cannot be done within 0 moves")
	s.ask(t, "/v1/replan", asked+`,"defaults":{"pinned":true}}`).expect(t, http.StatusOK, `"change":"lost"`, `"code":"pinned"`)
	s.ask(t, "/v1/replan", `{"plan":`+mended+`,`+orders+`}`).expect(t, http.StatusOK, `"moved":0,`, `"steps":[]`)
	s.ask(t, "/v1/verify", `{"plan":`+mended+`}`).expect(t, http.StatusOK, `"ok":true`)

	s.ask(t, "/v1/diff", `{`+services+`,"after":`+mended+`}`).expect(t, http.StatusOK, `"id":"x","change":"moved"`, `"kept":1,"resized":1,"moved":1`)
	s.ask(t, "/v1/diff", `{"plan":`+mended+`,"after":`+mended+`}`).expect(t, http.StatusOK, `"kept":2,"resized":0,"moved":0`)

	s.ask(t, "/v1/failures", `{"plan":`+mended+`,"options":{"depth":2,"each":["link"]}}`).expect(t, http.StatusOK, `"name":"HAM-BER + HAJ-BER"`, `"together":["y"]`)
	s.ask(t, "/v1/failures", `{"plan":`+mended+`,"options":{"depth":2,"fail":[["tonight=HAM-BER"]]}}`).expect(t, http.StatusOK, `"name":"tonight + Hanover"`)

	for _, c := range [][3]string{
		{"replan", `{"network":"change"}`, `give either "plan", or "services"`},
		{"replan", asked + `,"options":{"max_moves":-1}}`, "max_moves"},
		{"diff", `{"plan":` + mended + `}`, `give the later plan as "after"`},
		{"failures", `{"plan":` + mended + `,"options":{"depth":3}}`, "give 1 or 2"},
	} {
		s.post("/v1/"+c[0], c[1]).expect(t, http.StatusUnprocessableEntity, c[2])
	}
}
