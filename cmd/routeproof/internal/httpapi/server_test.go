package httpapi

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/plan"
)

func TestBodyLimits(t *testing.T) {
	const most = 32 << 10
	s := start(t, Config{MaxBody: most}, europe)
	full := cheap + strings.Repeat(" ", most-len(cheap))
	s.post("/v1/paths", full).expect(t, http.StatusOK)
	s.post("/v1/paths", full+" ").expect(t, http.StatusRequestEntityTooLarge, "--max-body")
	s.send(t.Context(), http.MethodPost, "/v1/paths", io.MultiReader(strings.NewReader(full+" "))).expect(t, http.StatusRequestEntityTooLarge) // It states no length.
	s.post("/v1/paths", `{"network":"europe","demands":[{}`+strings.Repeat(",{}", 1000)+`]}`).expect(t, http.StatusRequestEntityTooLarge, "JSON objects")

	// Bodies that have not ended fill the room for large ones.
	var uploads sync.WaitGroup
	var writers []*io.PipeWriter
	eventually(t, "earlier requests let go", func() bool { return s.bodies.held.Load() == 0 })
	for range bodiesHeld {
		reader, writer := io.Pipe()
		writers = append(writers, writer)
		uploads.Go(func() { s.send(t.Context(), http.MethodPost, "/v1/paths", reader) })
		fmt.Fprint(writer, full)
	}
	eventually(t, "the bodies arrived", func() bool { return s.bodies.held.Load() == bodiesHeld*most })
	s.post("/v1/paths", full).expect(t, http.StatusTooManyRequests)
	s.post("/v1/paths", cheap).expect(t, http.StatusOK)
	for _, writer := range writers {
		writer.Close()
	}
	uploads.Wait()
}

// occupy starts an endless request, and returns once it is in the long lane.
func (s *testServer) occupy(ctx context.Context) <-chan reply {
	s.t.Helper()
	done := make(chan reply, 1)
	go func() { done <- s.send(ctx, http.MethodPost, "/v1/simulate", strings.NewReader(endless)) }()
	eventually(s.t, "the request runs", func() bool { return len(s.lanes.long.places) == 1 })
	return done
}

func TestBusyServerAndAClientThatLeaves(t *testing.T) {
	s := start(t, Config{MaxSolves: 1}, europe)
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	s.occupy(ctx)
	if r := s.post("/v1/simulate", endless).expect(t, http.StatusTooManyRequests); r.header.Get("Retry-After") == "" {
		t.Error("there is no Retry-After")
	}
	// On a busy machine even a cheap request may outstay the quick lane.
	eventually(t, "a cheap request gets through", func() bool { return s.post("/v1/paths", cheap).status == http.StatusOK })
	s.get("/metrics").expect(t, http.StatusOK, `routeproof_http_running{lane="long"} 1`)
	leave()
	eventually(t, "the work stops", func() bool { return s.lanes.running() == 0 && strings.Contains(s.log.String(), `"status":499`) })
}

func TestServersTimeLimitCapsTheRequests(t *testing.T) {
	s := start(t, Config{TimeLimit: time.Nanosecond}, europe, examples+"region", examples+"sensors", examples+"video")
	const demands = 2000
	many := `{"network":"europe","demands":[` + strings.Repeat(`{"from":"Paris","to":"Warsaw"},`, demands-1) + `{"from":"Paris","to":"Nowhere"}]}`
	p := s.ask(t, "/v1/paths", many).plan(t)
	if !p.Summary.Interrupted || len(p.Results) != demands || p.Results[demands-2].Status != plan.Unknown || p.Results[demands-1].Status != plan.Invalid {
		t.Errorf("the summary is %+v", p.Summary)
	}
	// With no time at all, a solver has a verified plan to show or is refused. Nothing else may happen.
	for route, body := range map[string]string{
		"frontier": cheap, "place": `{"network":"europe","options":{"time_limit":"3600s"}}`, "video": `{"network":"video"}`,
		"backbone": `{"network":"region"}`, "broadcast": `{"network":"sensors"}`, "simulate": endless,
	} {
		t.Run(route, func(t *testing.T) {
			if r := s.post("/v1/"+route, body); r.status == http.StatusOK {
				s.post("/v1/verify", r.body).expect(t, http.StatusOK, `"ok":true`)
			} else {
				r.expect(t, http.StatusRequestEntityTooLarge, "--time-limit")
			}
		})
	}
}

func TestDrainLetsARequestFinish(t *testing.T) {
	s := start(t, Config{Drain: time.Hour}, europe)
	reader, writer := io.Pipe()
	done := make(chan reply)
	go func() { done <- s.send(t.Context(), http.MethodPost, "/v1/paths", reader) }()
	fmt.Fprint(writer, cheap)
	eventually(t, "the request arrives", func() bool { return s.bodies.held.Load() > 0 })
	s.stop()
	eventually(t, "the drain starts", func() bool { return strings.Contains(s.log.String(), "draining") })
	select {
	case <-s.ended:
		t.Error("the server did not wait")
	case <-time.After(50 * time.Millisecond):
	}
	writer.Close()
	if p := (<-done).plan(t); p.Summary.Interrupted || p.Results[0].Status != plan.Optimal {
		t.Errorf("the summary is %+v", p.Summary)
	}
}

func TestDrainEndsWithTheBestAnswerSoFar(t *testing.T) {
	s := start(t, Config{Drain: 100 * time.Millisecond})
	done := s.occupy(t.Context())
	s.stop()
	if p := (<-done).plan(t); !p.Summary.Interrupted {
		t.Errorf("the summary is %+v", p.Summary)
	}
}

// TestReloadUnderLoad is also the test for the race detector.
func TestReloadUnderLoad(t *testing.T) {
	path := filepath.Join(t.TempDir(), "net.csv")
	replace := func(text string) {
		save(t, path+".new", text)
		if err := os.Rename(path+".new", path); err != nil {
			t.Fatal(err)
		}
	}
	const versions, request = 5, `{"network":"net","demands":[{"from":"s","to":"t"}]}`
	links := func(version int) string { return fmt.Sprintf("from,to,cost\ns,t,100\ns,t,%d\n", version) }
	costs := map[string]float64{} // by hash
	for version := range versions {
		replace(links(versions - 1 - version))
		costs[must(netfile.Read(path)).Hash()] = float64(100 + versions - 1 - version)
	}
	s := start(t, Config{MaxSolves: 64}, path)
	first := s.post("/v1/paths", request).body

	var clients sync.WaitGroup
	var over atomic.Bool
	defer clients.Wait()
	defer over.Store(true)
	for range 8 {
		clients.Go(func() {
			for !over.Load() {
				r := s.post("/v1/paths", request)
				_, hash, _ := strings.Cut(r.body, `"hash":"`)
				hash, _, _ = strings.Cut(hash, `"`)
				if !strings.Contains(r.body, fmt.Sprintf(`"status":"optimal","cost":%v,`, costs[hash])) {
					t.Errorf("status %d: %s", r.status, r.body)
					return
				}
			}
		})
	}
	for version := 1; version < versions; version++ {
		replace("from,to,cost\ns,t,dear\n")
		eventually(t, "the bad file is noticed", func() bool { return strings.Contains(s.get("/v1/networks").body, `"stale":true`) })
		s.get("/metrics").expect(t, http.StatusOK, `routeproof_network_stale{network="net"} 1`)
		replace(links(version))
		eventually(t, "the good file is in service", func() bool { return s.post("/v1/paths", request).plan(t).Results[0].Cost == float64(100+version) })
		s.get("/v1/networks/net/map").expect(t, http.StatusOK, fmt.Sprintf(`"cost":%d`, version))
	}
	s.post("/v1/verify", first).expect(t, http.StatusConflict, "has changed")
	if !strings.Contains(s.log.String(), "net.csv:2") {
		t.Errorf("the log does not name the bad line:\n%s", &s.log)
	}
}

func TestOwnFaultsAreWithheld(t *testing.T) {
	s := start(t, Config{})
	for detail, answer := range map[string]func(*Server, context.Context, *call) error{
		"failed on this request": func(*Server, context.Context, *call) error { panic(errors.ErrUnsupported) },
		"failed verification": func(*Server, context.Context, *call) error {
			return fmt.Errorf("savings: %w", &job.UnverifiedError{Fault: errors.New("the cost is wrong")})
		},
	} {
		w := httptest.NewRecorder()
		s.handler(route{name: detail, answer: answer, works: true}).ServeHTTP(w, httptest.NewRequest(http.MethodGet, s.url, nil))
		reply{w.Code, w.Header(), w.Body.String()}.expect(t, http.StatusInternalServerError, detail)
	}
}
