package httpapi

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/routeproof/routeproof/backbone"
	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/internal/base/jsonin"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/video"
)

type placeRequest struct {
	RoutingRequest
	Options placeOptions `json:"options,omitzero"`
}

type placeOptions struct {
	SolverOptions
	Objective string `json:"objective,omitempty" enum:"cost,utilisation,rejected"`
	Split     int    `json:"split,omitempty" minimum:"0" doc:"The most paths over which an unprotected demand may be spread. The default is 1."`
}

func (s *Server) place(ctx context.Context, c *call) error {
	var r placeRequest
	on, list, o, err := s.openRouting(c, &r, &r.RoutingRequest, &r.Options.SolverOptions)
	if err != nil {
		return err
	}
	p, err := either(o, place.Solve, place.Compare)(ctx, on.net, list, place.Options{
		Method: o.Method, Objective: r.Options.Objective, Split: r.Options.Split, TimeLimit: o.limit, Threads: o.Threads, Seed: o.Seed,
	})
	return s.deliver(ctx, c, on, p, err)
}

type videoRequest struct {
	RoutingRequest
	Options videoOptions `json:"options,omitzero"`
}

type videoOptions struct {
	SolverOptions
	Objective string `json:"objective,omitempty" enum:"sum,max"`
}

func (s *Server) video(ctx context.Context, c *call) error {
	var r videoRequest
	on, list, o, err := s.openRouting(c, &r, &r.RoutingRequest, &r.Options.SolverOptions)
	if err != nil {
		return err
	}
	p, err := either(o, video.Solve, video.Compare)(ctx, on.net, list, video.Options{
		Method: o.Method, Objective: r.Options.Objective, Epsilon: o.Epsilon, TimeLimit: o.limit, Threads: o.Threads, Timings: o.Timings,
	})
	return s.deliver(ctx, c, on, p, err)
}

// A DesignRequest is what the requests about a whole network share.
type DesignRequest struct {
	Network networkField `json:"network"`
	Demands demands      `json:"demands,omitempty" doc:"Accepted so that all requests have one shape. They have no effect."`
}

// openDesign is openRouting for a request about a whole network.
func (s *Server) openDesign(c *call, r any, design *DesignRequest, options *SolverOptions) (on subject, o settings, err error) {
	if err = c.decode(r); err == nil {
		o, err = s.settle(c, *options)
	}
	if err == nil {
		on, err = s.subjectOf(c, design.Network)
	}
	return on, o, err
}

type backboneRequest struct {
	DesignRequest
	Options backboneOptions `json:"options,omitzero"`
}

type backboneOptions struct {
	SolverOptions
	Shape         string                          `json:"shape,omitempty" enum:"tree,dual-homed,ring"`
	MaxTotalDelay network.Optional[time.Duration] `json:"max_total_delay,omitzero" doc:"A bound on the sum of the delays of all the backbone's links."`
}

func (s *Server) backbone(ctx context.Context, c *call) error {
	var r backboneRequest
	on, o, err := s.openDesign(c, &r, &r.DesignRequest, &r.Options.SolverOptions)
	if err != nil {
		return err
	}
	p, err := either(o, backbone.Solve, backbone.Compare)(ctx, on.net, backbone.Options{
		Method: o.Method, Shape: r.Options.Shape, MaxTotalDelay: r.Options.MaxTotalDelay, Tradeoff: o.Tradeoff,
		TimeLimit: o.limit, Threads: o.Threads, Seed: o.Seed, Timings: o.Timings,
	})
	return s.deliver(ctx, c, on, p, err)
}

// RadioOptions are the settings that broadcast and simulate share.
type RadioOptions struct {
	SolverOptions
	Source   jsonin.Name                     `json:"source,omitempty" doc:"The node that has the message. The default is the first."`
	Targets  jsonin.Names                    `json:"targets,omitempty" doc:"The nodes to reach. The default is all."`
	Range    network.Optional[float64]       `json:"range,omitzero" doc:"The largest radius, in metres."`
	Alpha    float64                         `json:"alpha,omitempty" doc:"The path-loss exponent. The default is 2."`
	Overhead float64                         `json:"overhead,omitempty" doc:"The fixed energy of each transmission."`
	Loss     float64                         `json:"loss,omitempty" doc:"Try the radii with this percentage of receptions lost."`
	Speed    float64                         `json:"speed,omitempty" doc:"Try the radii with nodes that move at so many metres a second."`
	Age      network.Optional[time.Duration] `json:"age,omitzero" doc:"The time for which nodes move before the data is sent. The default is 1 s."`
	Margin   float64                         `json:"margin,omitempty" doc:"Try the radii with so many metres added to each."`
	Runs     int                             `json:"runs,omitempty" doc:"The number of trials; in simulate, of placements at each density."`
}

func (r *RadioOptions) with(o settings) broadcast.Options {
	return broadcast.Options{
		Method: o.Method, Source: string(r.Source), Targets: r.Targets, Range: r.Range, Alpha: r.Alpha, Overhead: r.Overhead,
		Loss: r.Loss, Speed: r.Speed, Age: r.Age.Or(0), Margin: r.Margin, Runs: r.Runs,
		TimeLimit: o.limit, Threads: o.Threads, Seed: o.Seed, Timings: o.Timings,
	}
}

type broadcastRequest struct {
	DesignRequest
	Options broadcastOptions `json:"options,omitzero"`
}

type broadcastOptions struct {
	RadioOptions
	Objective string                    `json:"objective,omitempty" enum:"energy,lifetime"`
	Battery   network.Optional[float64] `json:"battery,omitzero" doc:"The energy in each node that has no battery of its own."`
}

func (s *Server) broadcast(ctx context.Context, c *call) error {
	var r broadcastRequest
	on, o, err := s.openDesign(c, &r, &r.DesignRequest, &r.Options.SolverOptions)
	if err != nil {
		return err
	}
	options := r.Options.with(o)
	options.Objective, options.Battery = r.Options.Objective, r.Options.Battery
	p, err := either(o, broadcast.Solve, broadcast.Compare)(ctx, on.net, options)
	return s.deliver(ctx, c, on, p, err)
}

type simulateRequest struct {
	Options simulateOptions `json:"options,omitzero"`
}

type simulateOptions struct {
	RadioOptions
	Methods   []string  `json:"methods,omitempty" doc:"Several methods of broadcast. The default is the five of the thesis."`
	Nodes     int       `json:"nodes,omitempty" doc:"The size of a placement. The default is 100."`
	Densities []float64 `json:"densities,omitempty" doc:"In nodes to a disc of full range. The default is 6, 10 and so on to 30."`
}

// An experiment's memory grows with numbers in the request, and so escapes the limit on the body.
const (
	mostSimulatedNodes = 2000
	mostDensities      = 100
)

func (s *Server) simulate(ctx context.Context, c *call) error {
	var r simulateRequest
	if err := c.decode(&r); err != nil {
		return err
	}
	o, err := s.settle(c, r.Options.SolverOptions)
	if err != nil {
		return err
	}
	e := broadcast.Experiment{Options: r.Options.with(o), Methods: r.Options.Methods, Nodes: r.Options.Nodes, Densities: r.Options.Densities}
	switch {
	case e.Nodes > mostSimulatedNodes || len(e.Densities) > mostDensities:
		return problemf(http.StatusRequestEntityTooLarge,
			"the server simulates at most %d nodes at %d densities; use 'routeproof simulate' for more", mostSimulatedNodes, mostDensities)
	case r.Options.Method != "" && len(e.Methods) > 0:
		return fmt.Errorf("give either method or methods; add %q to the list", r.Options.Method)
	case o.Method != "":
		e.Methods = []string{o.Method}
	}
	p, err := broadcast.Simulate(ctx, e)
	return s.deliver(ctx, c, subject{}, p, err)
}
