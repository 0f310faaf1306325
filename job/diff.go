package job

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/diff"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

func diffSpec() *Spec {
	return &Spec{
		Kind:    Diff,
		Summary: "List what has changed between two plans",
		Help: `Say of each service whether it is kept, moved, new, lost or released, with its
paths, cost and delay before and after. Services are matched by id. Text leaves
out those that are kept, and adds the links built and the totals.

A may also be a table of deployed paths, as for verify. Its figures are worked
out on the network of B, or on --network.`,
		Examples: `  routeproof diff monday.json friday.json
  routeproof diff change/deployed.csv next.json -o changes.xlsx`,
		Synonyms: []string{"compare"},
		Takes:    TakesPlan | TakesAfter,
		Options:  []Option{strict("if anything differs")},
		compare:  comparePlans,
	}
}

func comparePlans(t *task) (*Findings, error) {
	if t.After == nil {
		return nil, errors.New("give the later plan too")
	}
	before, net := t.Plan, cmp.Or(t.Network, t.After.Network)
	if before == nil {
		var err error
		if before, err = t.planOfServices(net); err != nil {
			return nil, err
		}
	}
	compared := *before
	if t.Plan != nil && t.After.Network != nil {
		compared.Results = t.renamed(before, t.After.Network)
	}
	report, err := diff.Plans(&compared, t.After)
	return &Findings{Plan: t.After, Before: before, Diff: report, Warnings: t.allWarnings(nil)}, err
}

// planOfServices works out the paths of the services on a network. One that it lacks stays as it was given.
func (t *task) planOfServices(net *network.Network) (*plan.Plan, error) {
	if net == nil {
		return nil, errors.New("services need their network")
	}
	later := map[string]*plan.Result{}
	for i := range t.After.Results {
		later[t.After.Results[i].ID] = &t.After.Results[i]
	}
	services := t.followNodesIfShifted(t.Services, net)
	var pieces []plan.Result
	for i := range services {
		s := &services[i]
		if s.Demand.Fault != nil {
			return nil, fmt.Errorf("the service %s cannot be read: %w", s.ID, s.Demand.Fault)
		}
		for _, path := range s.Paths { // The later ends say which way a path runs, if it joins them.
			ends := cmp.Or(later[s.ID], s)
			pieces = append(pieces, plan.Result{From: ends.From, To: ends.To, Paths: []plan.Path{path}}, plan.Result{From: s.From, Paths: []plan.Path{path}})
		}
	}
	walked, _ := verify.Deployed(net, pieces)
	for i, next := 0, walked.Results; i < len(services); i++ {
		s := &services[i]
		if s.Paths = slices.Clone(s.Paths); len(s.Paths) > 0 && s.Status == "" {
			s.Status = plan.Feasible
		}
		for k, given := range s.Paths {
			s.Paths[k] = plan.Path{Nodes: append([]string{}, given.Nodes...), Links: append([]string{}, given.Links...), DelayUnknown: true}
			if whole := slices.Concat(next[0].Paths, next[1].Paths); len(whole) > 0 {
				s.Paths[k] = whole[0]
			} else if len(given.Links) > 0 {
				s.Paths[k].Nodes = []string{}
			}
			next = next[2:]
		}
	}
	return plan.New(plan.KindPaths, net, plan.Options{}, services), nil
}

// completed returns a path of a service with both its nodes and its links, if the network has it.
func completed(net *network.Network, s *plan.Result, path plan.Path) plan.Path {
	walked, _ := verify.Deployed(net, []plan.Result{{From: s.From, To: s.To, Paths: []plan.Path{path}}})
	if whole := walked.Results[0].Paths; len(whole) > 0 {
		return whole[0]
	}
	return path
}
