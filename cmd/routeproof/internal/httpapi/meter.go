package httpapi

import (
	"context"
	"log/slog"
	"net/http"
	"strconv"
	"sync"
	"time"

	"github.com/VictoriaMetrics/metrics"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/plan"
)

// A meter records the requests to one route.
type meter struct {
	config   *Config
	route    string
	duration func() *metrics.PrometheusHistogram
	answered func() *metrics.Counter // of the status 200, which is too common to look up each time
}

func (s *Server) newMeter(route string) *meter {
	m := &meter{config: &s.config, route: route}
	m.answered = sync.OnceValue(func() *metrics.Counter { return m.counter(http.StatusOK) })
	m.duration = sync.OnceValue(func() *metrics.PrometheusHistogram {
		seconds := []float64{0.0001, 0.00025, 0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 30}
		return s.config.Metrics.NewPrometheusHistogramExt(`routeproof_http_request_duration_seconds{route="`+route+`"}`, seconds)
	})
	return m
}

func (m *meter) counter(status int) *metrics.Counter {
	return m.config.Metrics.GetOrCreateCounter(`routeproof_http_requests_total{route="` + m.route + `",code="` + strconv.Itoa(status) + `"}`)
}

// record counts and logs a request. The quick ones that succeed are too many for the default log.
func (m *meter) record(c *call, status int, refusal *problem, took time.Duration) {
	if status == http.StatusOK {
		m.answered().Inc()
	} else {
		m.counter(status).Inc()
	}
	m.duration().Update(took.Seconds())
	level := slog.LevelDebug
	switch {
	case status == http.StatusInternalServerError:
		level = slog.LevelError
	case refusal != nil || c.long:
		level = slog.LevelInfo
	}
	if !m.config.Log.Enabled(c.Context(), level) {
		return
	}
	fields := []any{"method", c.Method, "path", shortened(c.URL.Path), "status", status, "seconds", took.Seconds(), "client", c.RemoteAddr}
	if c.network != "" {
		fields = append(fields, "network", c.network)
	}
	if id := c.Header.Get("X-Request-Id"); id != "" {
		fields = append(fields, "request_id", shortened(id))
	}
	if refusal != nil {
		fields = append(fields, "detail", shortened(refusal.Detail))
	} else if c.results > 0 {
		fields = append(fields, "results", c.results)
	}
	m.config.Log.Log(c.Context(), level, "request", fields...)
}

// shortened keeps a client's text from filling the log.
func shortened(text string) string { return words.ClipTo(text, 500) }

func (s *Server) countResults(p *plan.Plan) {
	for status, n := range p.Summary.Statuses {
		if status != "" {
			s.config.Metrics.GetOrCreateCounter(`routeproof_http_results_total{kind="` + string(p.Kind) + `",status="` + string(status) + `"}`).Add(n)
		}
	}
}

func (s *Server) showMetrics(_ context.Context, c *call) error {
	metrics.ExposeMetadata(true)
	s.config.Metrics.WritePrometheus(c.out)
	metrics.WriteProcessMetrics(c.out)
	return nil
}
