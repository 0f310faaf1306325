package stdio

import (
	"bytes"
	"context"
	"encoding/json"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/netfile"
)

const examples = "../../../../examples/"

type reply struct {
	ID, Status int
	Body       struct {
		Detail  string
		Results []struct{ Cost float64 }
		Summary struct {
			Results     int
			Interrupted bool
		}
		Nodes []any
	}
}

func europe(t testing.TB) Config {
	networks, err := catalog.Open([]string{examples + "europe"}, netfile.Options{}, slog.New(slog.DiscardHandler), metrics.NewSet())
	if err != nil {
		t.Fatal(err)
	}
	return Config{Networks: networks}
}

// exchange returns the last reply for each id.
func exchange(ctx context.Context, t *testing.T, config Config, lines ...string) map[int]reply {
	var out bytes.Buffer
	if err := Serve(ctx, strings.NewReader(strings.Join(lines, "\n")), &out, config); err != nil {
		t.Fatal(err)
	}
	replies := map[int]reply{}
	for line := range strings.Lines(strings.TrimSpace(out.String())) {
		var r reply
		if err := json.Unmarshal([]byte(line), &r); err != nil {
			t.Fatalf("%v in %s", err, line)
		}
		replies[r.ID] = r
	}
	return replies
}

func TestEachRequestGetsItsReply(t *testing.T) {
	replies := exchange(t.Context(), t, europe(t),
		`{"id":1,"route":"/v1/paths","body":{"network":"europe","demands":[{"from":"Paris","to":"Warsaw","max_delay":12}]}}`,
		`{"id":2,"route":"/v1/paths","body":{"netw`,
		``,
		`{"id":3,"route":"/v1/paths","body":{"network":"europe"},"demands_file":"`+examples+`europe/demands.csv","flags":{"shard":"0/2"}}`,
		`{"id":4,"route":"/v1/paths","body":{"network":"eurpe"}}`,
		`{"id":5,"route":"/v1/networks/europe"}`,
		`{"id":6,"route":"/v1/backbone","body":{"network":"europe"},"all_pairs":true}`,
		`{"id":7,"cancel":true}`,
	)
	if r := replies[1]; r.Status != 200 || r.Body.Results[0].Cost != 5180 {
		t.Errorf("a pair: %+v", r)
	}
	if r := replies[3]; r.Body.Summary.Results != 8 {
		t.Errorf("half of a file of 16 demands: %+v", r)
	}
	if r := replies[5]; len(r.Body.Nodes) != 42 {
		t.Errorf("the network: %+v", r)
	}
	for id, want := range map[int]struct {
		status int
		words  string
	}{0: {400, "not a request"}, 4: {404, `did you mean "europe"`}, 6: {422, "cannot answer all pairs"}} {
		if r := replies[id]; r.Status != want.status || !strings.Contains(r.Body.Detail, want.words) {
			t.Errorf("request %d: got %+v, want %v", id, r, want)
		}
	}
	if r, ok := replies[7]; ok {
		t.Errorf("a cancel got a reply: %+v", r)
	}
}

func TestCancelStopsARequest(t *testing.T) {
	r := exchange(t.Context(), t, europe(t),
		`{"id":1,"route":"/v1/simulate","body":{"options":{"nodes":500,"runs":10000}}}`,
		`{"id":1,"cancel":true}`,
	)[1]
	if r.Status != 499 && !r.Body.Summary.Interrupted {
		t.Errorf("got %+v", r)
	}
}

func FuzzServe(f *testing.F) {
	f.Add(`{"id":1,"route":"/v1/paths","body":{"network":"europe","demands":[{"from":"Paris","to":"Rome"}]}}` + "\n" + `{"id":1,"cancel":true}`)
	config := europe(f)
	f.Fuzz(func(t *testing.T, lines string) {
		if lower := strings.ToLower(lines); strings.Contains(lower, "_file") || strings.Contains(lower, "flag") || strings.Contains(lines, `\u`) {
			t.Skip("it may name a file")
		}
		ctx, stop := context.WithTimeout(t.Context(), time.Second)
		defer stop()
		exchange(ctx, t, config, lines)
	})
}
