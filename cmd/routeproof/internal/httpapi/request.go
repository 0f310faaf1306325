package httpapi

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/network"
)

// A networkField is the name of a network that the server holds, a networkName, or a whole network.
type networkField struct{ json.RawMessage }

func (f networkField) given() bool { return len(f.RawMessage) > 0 && string(f.RawMessage) != "null" }

// A networkName stands for a network that the server holds.
type networkName struct {
	Name string `json:"name"`
	Hash string `json:"hash,omitempty" doc:"A fingerprint of the nodes and links. A request that gives one is refused with 409 once the network has changed."`
}

// A subject is the network that a request is about.
type subject struct {
	net  *network.Network
	name string           // empty if the request brought the network
	held *catalog.Version // nil if so
}

// compiled returns the network with its router.
func (s subject) compiled() *catalog.Version {
	if s.held != nil {
		return s.held
	}
	return catalog.Compile(s.net)
}

// subjectOf reads a request's network. A name is only ever looked up in the catalog.
func (s *Server) subjectOf(c *call, field networkField) (subject, error) {
	var name string
	switch {
	case !field.given():
		return subject{}, errors.New(`the request has no "network"; give the name of one that the server holds, or an object with nodes and links`)
	case json.Unmarshal(field.RawMessage, &name) == nil:
		return s.held(c, networkName{Name: name})
	case field.RawMessage[0] != '{':
		return subject{}, errors.New("network must be a name, or an object with nodes and links")
	}
	if err := refuseStrangers(field.RawMessage); err != nil {
		return subject{}, fmt.Errorf("network: %w", err)
	}
	net := new(network.Network)
	err := net.UnmarshalJSON(field.RawMessage)
	if err == nil {
		return subject{net: net}, nil
	}
	var named struct {
		networkName
		Nodes, Links json.RawMessage
	}
	if json.Unmarshal(field.RawMessage, &named) == nil && named.Name != "" && named.Nodes == nil && named.Links == nil {
		return s.held(c, named.networkName)
	}
	return subject{}, fmt.Errorf("network: %w", plainly(err, reflect.TypeOf(net)))
}

func (s *Server) held(c *call, named networkName) (subject, error) {
	entry, err := s.config.Networks.Find(shortened(named.Name))
	if err != nil {
		return subject{}, problemf(http.StatusNotFound, "%v", err)
	}
	v := entry.Current()
	if c.network = entry.Name; named.Hash != "" && named.Hash != v.Net.Hash() {
		return subject{}, problemf(http.StatusConflict, "the network %q has changed, and its hash is now %s; give its name alone to use it as it is", entry.Name, v.Net.Hash())
	}
	return subject{v.Net, entry.Name, v}, nil
}

type demands []network.Demand

// demandKeys lists what a demand may hold.
func demandKeys() []string {
	keys := []string{"id", "from", "to"}
	for _, field := range network.Fields() {
		keys = append(keys, field.Name)
	}
	return keys
}

// A RoutingRequest is what the requests with demands share.
type RoutingRequest struct {
	Network  networkField    `json:"network"`
	Demands  demands         `json:"demands,omitempty" doc:"Without them, a named network's own demands are answered. A bad demand is a result with the status invalid."`
	Defaults *network.Demand `json:"defaults,omitempty" doc:"Fields for the demands that do not set them."`
}

// open returns the network, and the demands with their ids and defaults.
func (s *Server) open(c *call, r *RoutingRequest) (subject, demands, error) {
	on, err := s.subjectOf(c, r.Network)
	if err != nil {
		return on, nil, err
	}
	list := r.Demands
	if list == nil {
		if list = slices.Clone(on.net.Demands()); len(list) == 0 {
			return on, nil, errors.New(`the network has no demands of its own; give some, as in "demands": [{"from": "a", "to": "b"}]`)
		}
	}
	demandtable.Name(list)
	switch d := r.Defaults; {
	case d == nil:
	case d.Fault != nil:
		return on, nil, fmt.Errorf("defaults: %w", d.Fault)
	case d.ID != "" || d.From != "" || d.To != "":
		return on, nil, errors.New("defaults: id, from and to belong in each demand")
	default:
		for i := range list {
			list[i] = list[i].WithDefaults(*d)
		}
	}
	return on, list, nil
}

// methodAll is the method that compares every other.
const methodAll = "all"

// SolverOptions are the settings that all solvers accept, as the commands accept their flags.
type SolverOptions struct {
	Method    string                          `json:"method,omitempty" doc:"A name from /v1/methods, or all to compare them. The default is auto."`
	TimeLimit network.Optional[time.Duration] `json:"time_limit,omitzero" doc:"Milliseconds, or text such as 2s: for each demand in paths, and for the whole run elsewhere. The server's own limit caps it."`
	Tradeoff  int                             `json:"tradeoff,omitempty" minimum:"0" doc:"The thesis's k. The default is 4."`
	Epsilon   float64                         `json:"epsilon,omitempty" minimum:"0" doc:"The error that an approximation scheme may make. The default is 0.1."`
	Seed      uint64                          `json:"seed,omitempty"`
	Threads   int                             `json:"threads,omitempty" minimum:"0" doc:"The most cores to use. The default is a fair share of them."`
	Explain   bool                            `json:"explain,omitempty" doc:"Work out the nearest request that succeeds."`
	Timings   bool                            `json:"timings,omitempty" doc:"Add the solver's time to each result."`
}

// settings are SolverOptions within the server's limits.
type settings struct {
	SolverOptions
	limit   time.Duration // 0 for the solver's default
	compare bool
}

func (s *Server) settle(c *call, o SolverOptions) (settings, error) {
	limit, given := o.TimeLimit.Get()
	switch {
	case given && limit <= 0:
		return settings{}, errors.New(`time_limit must be above 0; give milliseconds, or text such as "2s"`)
	case o.Threads < 0:
		return settings{}, fmt.Errorf("threads is %d; give 1 or more", o.Threads)
	case o.Threads == 0 || o.Threads > c.threads:
		o.Threads = c.threads
	}
	settled := settings{o, min(limit, s.config.TimeLimit), o.Method == methodAll}
	if settled.compare {
		settled.Method = ""
	}
	return settled, nil
}

// either returns compare if all methods were asked for, and otherwise solve.
func either[F any](o settings, solve, compare F) F {
	if o.compare {
		return compare
	}
	return solve
}
