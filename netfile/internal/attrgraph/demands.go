package attrgraph

import (
	"errors"

	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/network"
)

// ReadDemands adds a JSON list of demands, which is how routeproof stores them in a graph.
func ReadDemands(d *draft.Draft, list markup.Value) error {
	for item := range list.Items() {
		if err := ReadDemand(d, item); err != nil {
			return err
		}
	}
	return nil
}

// ReadDemand adds a demand, or the demand that a plan's result answers.
func ReadDemand(d *draft.Draft, item markup.Value) error {
	if !item.IsObject() {
		return d.Errorf(item.Line, `a demand is not an object; write it as {"from": "A", "to": "B"}`)
	}
	var demand network.Demand
	if fields := item.Get("demand"); fields.IsObject() {
		r := item.Object()
		_ = demand.UnmarshalJSON(fields.Raw()) // It fails only for what is no object.
		demand.ID, demand.From, demand.To = r["id"].Text(), r["from"].Text(), r["to"].Text()
		if r["status"].Text() == "invalid" { // The plan lacks the cell that was wrong.
			demand.Fault = errors.New("the demand was invalid when the plan was made: " + r["reason"].Get("message").Text())
		}
	} else {
		_ = demand.UnmarshalJSON(item.Raw())
	}
	demand.Origin = network.Origin{File: d.File, Line: item.Line}
	return d.At(item.Line, d.Demand(demand))
}
