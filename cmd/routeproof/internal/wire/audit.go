package wire

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/internal/base/jsonin"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A PlanField is a saved plan, or a reply of the server.
type PlanField struct{ json.RawMessage }

// A Service is a demand with the paths that it has now.
type Service struct {
	ID     jsonin.Name    `json:"id,omitempty"`
	From   jsonin.Name    `json:"from,omitempty" doc:"The default is the start of the first path."`
	To     jsonin.Name    `json:"to,omitempty"`
	Demand network.Demand `json:"demand,omitzero" doc:"What the paths must meet."`
	Paths  []ServicePath  `json:"paths" doc:"The primary comes first."`
}

// A ServicePath gives its nodes, its links or both.
type ServicePath struct {
	Nodes jsonin.Names `json:"nodes,omitempty"`
	Links jsonin.Names `json:"links,omitempty"`
}

// setSubject reads what an audit examines, and the network to check it against.
func (r *Request) setSubject(body *Body, networks *catalog.Catalog) (err error) {
	saved := body.Plan.RawMessage
	if (saved != nil) == (body.Services != nil) {
		return errors.New(`give either "plan", or "services" with their "network"`)
	}
	if saved == nil {
		r.Services = deployed(body.Services)
		if kind := r.Kind.Spec(); r.Demands == nil && kind.IsAudit() && ReadsDemands(kind) {
			r.Demands = []network.Demand{} // A service called d1 by its position is not the network's own d1.
		}
		return r.setNetwork(body.Network, networks)
	}
	if r.Plan, err = plan.Read(bytes.NewReader(saved), "plan"); err != nil {
		return err
	}
	if body.Network.given() {
		return r.setNetwork(body.Network, networks)
	}
	if r.Plan.Network != nil || r.Plan.Kind == plan.KindSimulate {
		return nil
	}
	var reply struct{ Network NetworkField } // It names a network that the server holds.
	_ = json.Unmarshal(saved, &reply)        // It has just been read.
	return r.setNetwork(reply.Network, networks)
}

// setBoth reads the two sides of a comparison. Services without a network take that of the later plan.
func (r *Request) setBoth(body *Body, networks *catalog.Catalog) (err error) {
	if body.After.RawMessage == nil {
		return errors.New(`give the later plan as "after", and the earlier as "plan" or "services"`)
	}
	if r.After, err = plan.Read(bytes.NewReader(body.After.RawMessage), "after"); err != nil {
		return err
	}
	if body.Services != nil && !body.Network.given() {
		var later struct{ Network NetworkField }
		_ = json.Unmarshal(body.After.RawMessage, &later) // It has just been read.
		body.Network = later.Network
	}
	if body.Services != nil || body.Plan.RawMessage == nil {
		return r.setSubject(body, networks)
	}
	r.Plan, err = plan.Read(bytes.NewReader(body.Plan.RawMessage), "plan") // Two plans need no network.
	return err
}

func deployed(services []Service) []plan.Result {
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
