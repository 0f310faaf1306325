// Package wire reads a job's request from JSON, and writes its reply. It knows
// nothing of what carries them. docs/api.md describes both.
package wire

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

// These mark the errors that a door tells apart. Any other is about the request's content.
var (
	ErrSyntax    = errors.New("the body is not JSON")
	ErrNoNetwork = errors.New("the server holds no such network")
	ErrChanged   = errors.New("the network has changed")
)

// A markedError has its own words, and matches its mark in errors.Is.
type markedError struct {
	error
	mark error
}

func (e markedError) Is(target error) bool { return target == e.mark }

func markf(mark error, format string, args ...any) error {
	return markedError{fmt.Errorf(format, args...), mark}
}

// A Body is a request in JSON. Each kind accepts the keys that Keys lists.
type Body struct {
	Network  NetworkField               `json:"network,omitzero"`
	Demands  []network.Demand           `json:"demands,omitempty" doc:"Without them, a named network's own demands are answered. A bad demand is a result with the status invalid."`
	Defaults *network.Demand            `json:"defaults,omitempty" doc:"Fields for the demands that do not set them."`
	Plan     PlanField                  `json:"plan,omitzero" doc:"Give this or services. A plan may also be the whole body."`
	Services []Service                  `json:"services,omitempty" doc:"Paths that another tool made. They need a network."`
	After    PlanField                  `json:"after,omitzero" doc:"The later plan."`
	Options  map[string]json.RawMessage `json:"options,omitempty"`
}

// Keys lists the keys of a Body that a kind accepts.
func Keys(kind *job.Spec) []string {
	keys := append(make([]string, 0, 6), "options")
	if kind.Takes&job.TakesPlan != 0 {
		keys = append(keys, "plan", "services")
	}
	if kind.Takes&job.TakesAfter != 0 {
		keys = append(keys, "after")
	}
	if kind.Takes&(job.TakesNetwork|job.TakesPlan) != 0 {
		keys = append(keys, "network")
	}
	if ReadsDemands(kind) {
		return append(keys, "demands", "defaults")
	}
	if kind.Takes&job.TakesNetwork != 0 { // So that all requests about a network may have one shape.
		keys = append(keys, "demands")
	}
	return keys
}

// ReadsDemands reports whether a kind acts on the demands of a request.
func ReadsDemands(kind *job.Spec) bool { return kind.Takes&(job.TakesDemands|job.TakesPair) != 0 }

// Options lists the options of a kind that a client may set.
func Options(kind *job.Spec) []job.Option {
	return slices.DeleteFunc(slices.Clone(kind.Options), func(o job.Option) bool { return o.Local })
}

// A Request is a job, with what its reply needs. A door may tighten its limits before it runs it.
type Request struct {
	job.Request
	// Held is the name of the network if the server holds it, and empty if the request brought it.
	Held string
}

// Read reads a request of this kind, and looks up the network that it names.
// With an error, the request says as much as was read.
func Read(kind *job.Spec, data []byte, networks *catalog.Catalog) (Request, error) {
	r := Request{Request: job.Request{Kind: kind.Kind}}
	body, err := decode(kind, data)
	if err != nil {
		return r, err
	}
	if len(body.Options) > 0 {
		if r.Options, err = readOptions(kind, body.Options); err != nil {
			return r, err
		}
	}
	if body.Defaults != nil {
		r.Defaults = *body.Defaults
	}
	if ReadsDemands(kind) {
		r.Demands = body.Demands
	} else if len(body.Demands) > 0 {
		r.warnf(network.LevelNotice, "unused_input", "%s does not use the request's demands", kind.Kind)
	}
	switch {
	case kind.Takes&job.TakesAfter != 0:
		err = r.setBoth(body, networks)
	case kind.Takes&job.TakesPlan != 0:
		err = r.setSubject(body, networks)
	case kind.Takes&job.TakesNetwork != 0:
		err = r.setNetwork(body.Network, networks)
	}
	return r, err
}

func readOptions(kind *job.Spec, values map[string]json.RawMessage) (options job.Options, err error) {
	for _, key := range slices.Sorted(maps.Keys(values)) {
		at := slices.IndexFunc(kind.Options, func(o job.Option) bool { return !o.Local && strings.EqualFold(o.Name, key) })
		if at < 0 {
			return options, unknownKey(kind, key)
		}
		if err := kind.Options[at].SetJSON(&options, values[key]); err != nil {
			return options, plainly(err, "options."+key)
		}
	}
	return options, nil
}

func (r *Request) warnf(level network.Level, code, format string, args ...any) {
	r.Warnings = append(r.Warnings, network.Warning{Code: code, Level: level, Message: fmt.Sprintf(format, args...)})
}
