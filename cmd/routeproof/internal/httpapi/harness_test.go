package httpapi

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/VictoriaMetrics/metrics"
	"github.com/danielgtaylor/huma/v2"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/plan"
)

const (
	examples = "../../../../examples/"
	europe   = examples + "europe"

	cheap = `{"network":"europe","demands":[{"from":"Paris","to":"Warsaw","max_delay":12}]}`
	// endless is a request to /v1/simulate that runs until it is stopped.
	endless = `{"options":{"runs":10000000,"nodes":20,"densities":[10]}}`
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func save(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// eventually waits for far longer than is needed, so that a busy machine passes.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("it never happened that %s", what)
		}
	}
}

type logBook struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *logBook) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

func (l *logBook) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

// A testServer is a real server on a port of its own.
type testServer struct {
	*Server
	t      *testing.T
	url    string
	client *http.Client
	log    logBook
	stop   func() // starts the drain
	ended  chan struct{}
}

func start(t *testing.T, config Config, sources ...string) *testServer {
	t.Helper()
	s := &testServer{t: t, client: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 32}}, ended: make(chan struct{})}
	config.Log, config.Metrics = slog.New(slog.NewJSONHandler(&s.log, nil)), metrics.NewSet()
	config.Networks = must(catalog.Open(sources, netfile.Options{}, config.Log, config.Metrics))
	if config.TimeLimit == 0 {
		config.TimeLimit = time.Hour
	}
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	s.Server, s.url = New(config), "http://"+listener.Addr().String()
	ctx, stop := context.WithCancel(context.Background())
	s.stop = stop
	go config.Networks.Watch(ctx, 5*time.Millisecond, nil)
	go func() {
		defer close(s.ended)
		if err := s.Serve(ctx, listener); err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() {
		s.client.CloseIdleConnections()
		stop()
		<-s.ended
		if held := s.bodies.held.Load(); !t.Failed() && (held != 0 || s.lanes.running() != 0) {
			t.Errorf("%d bytes and %d places were never given back", held, s.lanes.running())
		}
	})
	return s
}

type reply struct {
	status int
	header http.Header
	body   string
}

// send takes headers as names and values in turn. A failure to connect is a reply with status 0.
func (s *testServer) send(ctx context.Context, method, path string, body io.Reader, headers ...string) reply {
	request := must(http.NewRequestWithContext(ctx, method, s.url+path, body))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := s.client.Do(request)
	if err != nil {
		return reply{body: err.Error()}
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return reply{body: err.Error()}
	}
	return reply{response.StatusCode, response.Header, string(text)}
}

func (s *testServer) get(path string, headers ...string) reply {
	return s.send(s.t.Context(), http.MethodGet, path, nil, headers...)
}

func (s *testServer) post(path, body string, headers ...string) reply {
	return s.send(s.t.Context(), http.MethodPost, path, strings.NewReader(body), headers...)
}

// expect checks the status, and that the body holds the texts. An error must be a whole problem document.
func (r reply) expect(t *testing.T, status int, texts ...string) reply {
	t.Helper()
	if r.status != status {
		t.Fatalf("status %d, want %d: %.500s", r.status, status, r.body)
	}
	body := r.body
	if status >= http.StatusBadRequest {
		var p problem
		err := json.Unmarshal([]byte(r.body), &p)
		if err != nil || p.Status != status || p.Title != http.StatusText(status) || p.Type == "" || p.Detail == "" ||
			r.header.Get("Content-Type") != "application/problem+json" {
			t.Errorf("not a problem document: %v %s", r.header, r.body)
		}
		body = p.Detail
	}
	for _, text := range texts {
		if !strings.Contains(body, text) {
			t.Errorf("no %s in %.2000s", text, body)
		}
	}
	return r
}

func (r reply) plan(t *testing.T) *plan.Plan {
	t.Helper()
	return must(plan.Read(bytes.NewReader([]byte(r.expect(t, http.StatusOK).body)), "the reply"))
}

// strictDocument, unlike the published one, allows a reply no key that it does not list.
var strictDocument = sync.OnceValue(func() *huma.OpenAPI { return new(Server).describe() })

func conforms(t *testing.T, content map[string]*huma.MediaType, text string) {
	t.Helper()
	var value any
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	var result huma.ValidateResult
	huma.Validate(strictDocument().Components.Schemas, content["application/json"].Schema, huma.NewPathBuffer(nil, 0), huma.ModeReadFromServer, value, &result)
	for _, err := range result.Errors[:min(3, len(result.Errors))] {
		t.Errorf("against the OpenAPI document: %.300s", err)
	}
}

// ask posts a request that must succeed, and holds it and its reply against the OpenAPI document.
func (s *testServer) ask(t *testing.T, path, body string) reply {
	t.Helper()
	r, operation := s.post(path, body).expect(t, http.StatusOK), strictDocument().Paths[path].Post
	conforms(t, operation.RequestBody.Content, body)
	conforms(t, operation.Responses["200"].Content, r.body)
	return r
}
