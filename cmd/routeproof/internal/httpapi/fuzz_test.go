package httpapi

import (
	"encoding/json"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/netfile"
)

// poster returns a function that hands a request to a server, with no socket. Every reply must be JSON, and none a fault of the server.
func poster() func(t *testing.T, path, contentType, body string) {
	var log logBook
	config := Config{Log: slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelError})), Metrics: metrics.NewSet(), MaxBody: 1 << 20, TimeLimit: 100 * time.Millisecond}
	config.Networks = must(catalog.Open(nil, netfile.Options{}, config.Log, config.Metrics))
	s := New(config)
	return func(t *testing.T, path, contentType, body string) {
		request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "http://localhost"+path, strings.NewReader(body))
		request.Header.Set("Content-Type", contentType)
		reply := httptest.NewRecorder()
		s.mux.ServeHTTP(reply, request)
		if reply.Code >= http.StatusInternalServerError || reply.Code == http.StatusForbidden || !json.Valid(reply.Body.Bytes()) {
			t.Errorf("%s: %d %s\n%s", path, reply.Code, reply.Body, &log)
		}
	}
}

func FuzzRequest(f *testing.F) {
	const net = `"network":{"nodes":[{"id":"a","x":0,"y":0},{"id":"b","x":1,"y":0},{"id":"c","x":0,"y":1}],"links":[` +
		`{"from":"a","to":"b","cost":2,"delay":1,"capacity":9,"srlg":["x"]},{"from":"b","to":"c","delay":1,"loss":1},{"from":"a","to":"c","delay":3}]}`
	jobs := slices.DeleteFunc(routes(), func(r route) bool { return r.kind == nil })
	for i := range jobs {
		f.Add(uint8(i), `{`+net+`,"demands":[{"from":"a","to":"c","bandwidth":1,"max_delay":5,"via":["b"]}],"options":{"time_limit":"1s"}}`)
		f.Add(uint8(i), `{`+net+`,"services":[{"paths":[{"nodes":["a","b"]}]}]}`)
		f.Add(uint8(i), `{`+net+`,"options":{"seed":1}}`)
	}
	post := poster()
	f.Fuzz(func(t *testing.T, kind uint8, body string) {
		post(t, jobs[int(kind)%len(jobs)].path, "application/json", body)
	})
}

func FuzzUpload(f *testing.F) {
	file := func(name, text string) string {
		return "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"" + name + "\"\r\n\r\n" + text + "\r\n"
	}
	f.Add(file("links.csv", "from,to,km\nA,B,1\nB,C,2\n") + file("nodes.csv", "id,lon,lat\nA,1,2\nB,179,-3\n") +
		"--b\r\nContent-Disposition: form-data; name=\"cost_field\"\r\n\r\nkm\r\n--b--\r\n")
	f.Add(file("net.json", `{"nodes":[{"id":1,"x":1,"y":2},{"id":2}],"links":[{"source":1,"target":2}]}`) + "--b--\r\n")
	post := poster()
	f.Fuzz(func(t *testing.T, form string) {
		post(t, "/v1/networks/parse", "multipart/form-data; boundary=b", form)
	})
}
