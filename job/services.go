package job

import (
	"cmp"
	"errors"
	"slices"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// checkServices checks paths that another tool made against what was ordered.
func (t *task) checkServices() (*subject, error) {
	if t.Network == nil {
		return nil, errors.New("services need their network")
	}
	orders := t.Demands
	if t.Rows != nil {
		orders = slices.Collect(t.Rows)
	} else if orders == nil {
		orders = t.Network.Demands()
	}
	// Under Strict a service is excused neither by its status nor by being absent.
	lenient := !t.Options.Strict
	routed := slices.DeleteFunc(slices.Clone(t.Services), func(r plan.Result) bool {
		return lenient && len(r.Paths) == 0 && r.Status != "" && !r.Status.Answered()
	})
	if skipped := len(t.Services) - len(routed); skipped > 0 {
		t.warnf(plan.LevelNotice, "unrouted_rows", "Skipped %s whose status says that there is no route", words.Count(skipped, "row"))
	}
	if err := t.attachOrders(routed, orders); err != nil {
		return nil, err
	}
	var unread []verify.Fault
	routed = slices.DeleteFunc(routed, func(r plan.Result) bool {
		if r.Demand.Fault != nil {
			unread = append(unread, verify.Fault{ID: r.ID, Code: verify.Broken, Message: r.Demand.Fault.Error()})
		}
		return r.Demand.Fault != nil
	})
	p, report := verify.Deployed(t.Network, routed)
	t.warnOfOverbooking(p.Results)
	report.Results, report.Faults = report.Results+len(unread), append(report.Faults, unread...)
	if lenient {
		excuseRelaxed(routed, &report)
	}
	if t.listsDemands() && lenient {
		report.Notes = append(report.Notes, missingOrders(t.Services, orders)...)
	} else if t.listsDemands() {
		report.Faults = append(report.Faults, missingOrders(t.Services, orders)...)
	}
	return &subject{p, t.Network, report, unread}, nil
}

// attachOrders fills each service's empty fields from the order with its id, and then from the defaults.
func (t *task) attachOrders(services []plan.Result, orders []network.Demand) error {
	net := t.Network
	byID := make(map[string]*network.Demand, len(orders))
	for i := range orders {
		byID[orders[i].ID] = &orders[i]
		t.keepReading(&orders[i])
	}
	same := func(given, ordered string) bool {
		i, err := net.FindNode(given)
		j, _ := net.FindNode(ordered)
		return given == "" || ordered == "" || (err == nil && i == j)
	}
	for i := range services {
		s := &services[i]
		fault := s.Demand.Fault
		s.Demand.From, s.Demand.To = "", "" // Where a path happens to end must not keep out a list of ends.
		// The network's own demands were not asked for, so an id such as d1 may match by chance.
		if order := byID[s.ID]; order != nil && (t.listsDemands() || (same(s.From, order.From) && same(s.To, order.To))) {
			if _, err := net.Resolve(*order); err != nil && order.Fault != nil {
				fault = cmp.Or(fault, err)
			}
			s.From, s.To, s.Demand = order.From, order.To, s.Demand.WithDefaults(*order)
			s.Demand.From, s.Demand.To = order.From, order.To
		}
		t.takeRate(&s.Demand)
		s.Demand = s.Demand.WithDefaults(t.Defaults)
		s.Demand.Fault = fault
		t.warnOfIdleFields(&s.Demand)
	}
	if !t.hasDefaults() {
		return nil
	}
	// A misspelt name in a default would rule out nothing, and so pass every path.
	defaults := t.Defaults
	for _, name := range slices.Concat(defaults.FromAny, defaults.ToAny) {
		if _, err := net.FindNode(name); err != nil {
			return err
		}
	}
	defaults.From, defaults.To, defaults.FromAny, defaults.ToAny, defaults.Keep = net.NodeID(0), net.NodeID(0), nil, nil, nil
	_, err := net.Resolve(defaults)
	return err
}

// excuseRelaxed makes notes of the breaches of rows marked relaxed, since a table cannot declare them one by one.
func excuseRelaxed(services []plan.Result, report *verify.Report) {
	relaxed := map[string]bool{}
	for i := range services {
		if services[i].Status == plan.Relaxed {
			relaxed[services[i].ID] = true
		}
	}
	report.Faults = slices.DeleteFunc(report.Faults, func(f verify.Fault) bool {
		excused := relaxed[f.ID] && (f.Code == verify.Shared || f.Code == verify.Bound)
		if excused {
			report.Notes = append(report.Notes, f)
		}
		return excused
	})
}

func missingOrders(services []plan.Result, orders []network.Demand) (missing []verify.Fault) {
	listed := map[string]bool{}
	for i := range services {
		listed[services[i].ID] = true
	}
	for i := range orders {
		if !listed[orders[i].ID] {
			missing = append(missing, verify.Fault{ID: orders[i].ID, Code: verify.Broken, Message: "the demand is not in the table of paths"})
		}
	}
	return missing
}
