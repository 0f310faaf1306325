package httpapi

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A route is one operation. The server and the OpenAPI document both come from these.
type route struct {
	name, path, summary string
	answer              func(*Server, context.Context, *call) error
	// request and reply are values of the types of the bodies. A route with a request is a POST.
	request, reply any
	mediaType      string    // of the reply, unless it is JSON
	kind           *job.Spec // of the job that it runs, if it runs one
	works          bool      // whether it takes a place in the lanes
	acts           bool      // whether it is a POST without a body
	public         bool      // whether it needs no token
}

func routes() []route {
	var jobs []route
	for _, kind := range job.Kinds() {
		jobs = append(jobs, jobRoute(kind))
	}
	return slices.Concat(jobs, lspRoutes(), []route{
		{name: "methods", path: "/v1/methods", summary: "List the methods of every solver", answer: (*Server).listMethods, reply: []plan.Method{}},
		{name: "networks", path: "/v1/networks", summary: "List the networks that the server holds", answer: (*Server).listNetworks, reply: networkList{}},
		{
			name: "network", path: "/v1/networks/{name}", summary: "Get a network that the server holds",
			answer: (*Server).showNetwork, reply: &network.Network{}, works: true,
		},
		{
			name: "map", path: "/v1/networks/{name}/map", summary: "Get a network laid out for drawing",
			answer: (*Server).showMap, reply: picture.Map{}, works: true,
		},
		{
			name: "parse", path: "/v1/networks/parse", summary: "Read a network from files in any supported format; nothing is kept",
			answer: (*Server).parse, request: upload{}, reply: parsedNetwork{}, works: true,
		},
		{name: "page", path: "/", summary: "Get the live page", answer: (*Server).showPage, mediaType: "text/html; charset=utf-8", public: true},
		{name: "health", path: "/healthz", summary: "Check that the server answers", answer: (*Server).showHealth, reply: health{}, public: true},
		{name: "metrics", path: "/metrics", summary: "Get metrics for Prometheus", answer: (*Server).showMetrics, mediaType: "text/plain; version=0.0.4; charset=utf-8"},
		{name: "openapi", path: "/openapi.json", summary: "Get this document", answer: (*Server).showDocument, reply: map[string]any{}, public: true},
	})
}

func (r *route) method() string {
	if r.request != nil || r.acts {
		return http.MethodPost
	}
	return http.MethodGet
}

func (r *route) pattern() string {
	if r.path == "/" {
		return r.method() + " /{$}"
	}
	return r.method() + " " + r.path
}

// noRoute answers what no route matches, which includes a browser's preflight.
func (s *Server) noRoute(_ context.Context, c *call) error {
	for _, method := range []string{http.MethodPost, http.MethodGet} {
		if _, pattern := s.mux.Handler(&http.Request{Method: method, URL: c.URL}); !strings.HasPrefix(pattern, method) {
			continue
		}
		c.header.Set("Allow", method)
		if c.Method != http.MethodOptions {
			return problemf(http.StatusMethodNotAllowed, "%s takes %s, not %s", c.URL.Path, method, c.Method)
		}
		c.header.Set("Access-Control-Allow-Headers", "Authorization, Content-Type, X-Request-Id")
		c.header.Set("Access-Control-Max-Age", "600")
		c.header.Del("Content-Type")
		return nil
	}
	var known []string
	for _, r := range routes() {
		known = append(known, r.path)
	}
	if hint := spell.Hint(shortened(c.URL.Path), slices.Values(known)); hint != "" {
		return problemf(http.StatusNotFound, "there is no such route%s", hint)
	}
	return problemf(http.StatusNotFound, "there is no such route; /openapi.json lists them")
}

type health struct {
	Status string `json:"status" enum:"ok"`
}

func (*Server) showHealth(_ context.Context, c *call) error { return c.reply(health{"ok"}) }

func (*Server) listMethods(_ context.Context, c *call) error {
	var all []plan.Method
	for _, kind := range job.Kinds() {
		all = append(all, kind.Methods...)
	}
	return c.reply(all)
}
