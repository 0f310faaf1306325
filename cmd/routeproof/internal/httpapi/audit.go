package httpapi

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/audit"
	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/internal/base/jsonin"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A planField is a saved plan, or a reply of this API.
type planField struct{ json.RawMessage }

// An AuditRequest is what verify and failures share.
type AuditRequest struct {
	Plan     planField    `json:"plan,omitzero" doc:"Give this or services. A plan may also be the whole body."`
	Services []service    `json:"services,omitempty" doc:"Paths that another tool made. They need a network."`
	Network  networkField `json:"network,omitzero" doc:"The network to check against. The default is the plan's own."`
}

// A service is a demand with the paths that it has now.
type service struct {
	ID     jsonin.Name    `json:"id,omitempty"`
	From   jsonin.Name    `json:"from,omitempty" doc:"The default is the start of the first path."`
	To     jsonin.Name    `json:"to,omitempty"`
	Demand network.Demand `json:"demand,omitzero" doc:"What the paths must meet."`
	Paths  []servicePath  `json:"paths" doc:"The primary comes first."`
}

// A servicePath gives its nodes, its links or both.
type servicePath struct {
	Nodes jsonin.Names `json:"nodes,omitempty"`
	Links jsonin.Names `json:"links,omitempty"`
}

// openAudit reads a request into r, of which common is a part, and checks its plan.
func (s *Server) openAudit(c *call, r any, common *AuditRequest) (*audit.Audit, subject, error) {
	var on subject
	var top struct{ Format string }
	if json.Unmarshal(c.json(), &top) == nil && top.Format != "" {
		common.Plan.RawMessage = c.json()
	} else if err := c.decode(r); err != nil {
		return nil, on, err
	}
	hasPlan := common.Plan.RawMessage != nil
	if hasPlan == (common.Services != nil) {
		return nil, on, errors.New(`give either "plan", or "services" with their "network"`)
	}
	var err error
	if common.Network.given() || !hasPlan {
		if on, err = s.subjectOf(c, common.Network); err != nil {
			return nil, on, err
		}
	}
	if !hasPlan {
		p, report := verify.Deployed(on.net, deployed(common.Services))
		return &audit.Audit{Plan: p, Net: on.net, Report: report}, on, nil
	}
	p, err := plan.Read(bytes.NewReader(common.Plan.RawMessage), "plan")
	if err != nil {
		return nil, on, err
	}
	if on.net == nil && p.Network == nil && p.Kind != plan.KindSimulate {
		var named struct{ Network networkField }
		_ = json.Unmarshal(common.Plan.RawMessage, &named) // It has just been read.
		if on, err = s.subjectOf(c, named.Network); err != nil {
			return nil, on, err
		}
	}
	checked := audit.Of(p, on.net)
	if on.net != checked.Net { // It is the plan's own, or its links have taken the plan's ids.
		on = subject{net: checked.Net}
	}
	return checked, on, nil
}

func deployed(services []service) []plan.Result {
	results := make([]plan.Result, len(services))
	for i, s := range services {
		if results[i] = (plan.Result{ID: string(s.ID), From: string(s.From), To: string(s.To), Demand: s.Demand}); s.ID == "" {
			results[i].ID = "d" + strconv.Itoa(i+1)
		}
		for _, path := range s.Paths {
			results[i].Paths = append(results[i].Paths, plan.Path{Nodes: path.Nodes, Links: path.Links})
		}
	}
	return results
}

type verifyRequest struct {
	AuditRequest
	Options verifyOptions `json:"options,omitzero"`
}

type verifyOptions struct {
	SolverOptions
	Savings bool `json:"savings,omitempty" doc:"Work out what each service would save if it were rerouted."`
}

func (s *Server) verify(ctx context.Context, c *call) error {
	var r verifyRequest
	checked, on, err := s.openAudit(c, &r, &r.AuditRequest)
	if err != nil {
		return err
	}
	o, err := s.settle(c, r.Options.SolverOptions)
	if err != nil {
		return err
	}
	verdict := checked.Verdict()
	if r.Options.Savings {
		if on.net == nil {
			return errors.New("savings: the plan holds no network")
		}
		o.Method = ""
		verdict.Savings, err = checked.Savings(ctx, on.compiled().Router.With(o.forPaths()))
		if errors.As(err, new(audit.Rejection)) {
			return withheld(err)
		}
		if err != nil {
			return fmt.Errorf("savings: %w", err)
		}
	}
	c.results = verdict.Results
	return c.reply(verdict)
}

type failuresRequest struct {
	AuditRequest
	Options failuresOptions `json:"options,omitzero"`
}

type failuresOptions struct {
	Each []string       `json:"each,omitempty" enum:"link,node,srlg" doc:"Fail each of these sorts in turn. The default, without fail, is all three."`
	Fail []jsonin.Names `json:"fail,omitempty" doc:"Each list names links, nodes and risk groups that are down together. Write link:A, node:A or srlg:A where a name could mean more than one."`
}

func (s *Server) failures(ctx context.Context, c *call) error {
	var r failuresRequest
	checked, on, err := s.openAudit(c, &r, &r.AuditRequest)
	if err != nil {
		return err
	}
	p, fault := checked.Replayable()
	if fault != nil {
		return fmt.Errorf("the plan has a fault: %s; /v1/verify lists them all", fault)
	}
	var options failures.Options
	if err := audit.FailEach(&options, r.Options.Each...); err != nil {
		return fmt.Errorf("each: %w", err)
	}
	for _, names := range r.Options.Fail {
		if len(names) == 0 || on.net == nil {
			return errors.New("fail: name at least one link, node or risk group of the plan's network")
		}
		elements, err := failures.Find(on.net, names...)
		if err != nil {
			return fmt.Errorf("fail: %w", err)
		}
		options.Sets = append(options.Sets, failures.Failure{Elements: elements})
	}
	report, err := failures.Replay(ctx, p, options)
	if err != nil {
		return err
	}
	c.results = len(report.Outcomes)
	return c.reply(report)
}
