package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/audit"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/verify"
)

// A subject is what verify and failures were given, checked.
type subject struct {
	*audit.Audit
	unread []verify.Fault // the rows of a table that could not be read; they are among the faults
}

// badRows reports the rows that could not be read as bad input.
func (s *subject) badRows() error {
	t := tally{results: s.Report.Results, invalid: len(s.unread)}
	for _, f := range s.unread[:min(len(s.unread), invalidRowsShown)] {
		t.firstInvalid = append(t.firstInvalid, errors.New("  "+f.Message))
	}
	return t.badRows()
}

// loadAudit reads and checks a plan, its results as JSONL, or a table of deployed paths.
func (a *app) loadAudit(path, networkPath string) (*subject, error) {
	defer a.abruptly()()
	var net *network.Network
	if networkPath != "" {
		var err error
		if net, err = a.loadNetwork(networkPath); err != nil {
			return nil, err
		}
	}
	if formatName(path) == "json" { // A plan may be larger than the limit on other input.
		p, err := a.loadPlan(path)
		if err != nil {
			return nil, err
		}
		return a.auditPlan(path, p, net)
	}
	name, data, err := a.readWhole(path)
	if err != nil {
		return nil, err
	}
	if !table.IsWorkbook(data) {
		if text, err := intake.Text(name, data, nil); err == nil && (formatName(path) == "jsonl" || strings.HasPrefix(strings.TrimSpace(text), "{")) {
			p, err := readPlanOrResults(name, text)
			if err != nil {
				return nil, err
			}
			return a.auditPlan(name, p, net)
		}
	}
	if net == nil {
		return nil, usagef("%s is not a plan; if it is a table of paths, give their network with --network", name)
	}
	return a.auditTable(name, data, net)
}

func (a *app) readWhole(path string) (name string, data []byte, err error) {
	if path == "-" {
		data, err = intake.ReadAll(a.stdin, 0)
		return "standard input", data, err
	}
	f, err := a.openPlan(path)
	if err != nil {
		return "", nil, err
	}
	defer f.Close()
	data, err = intake.ReadAll(f, 0)
	return path, data, intake.At(path, 0, err)
}

// readPlanOrResults reads a plan, or the lines of --format jsonl.
func readPlanOrResults(name, text string) (*plan.Plan, error) {
	var first struct{ From, Format json.RawMessage }
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	_ = json.Unmarshal([]byte(line), &first) // The first line of a plan is seldom a whole value.
	if first.Format != nil || (first.From == nil && formatName(name) != "jsonl") {
		return plan.Read(strings.NewReader(text), name)
	}
	var results []plan.Result
	for number, line := range bytes.Split([]byte(text), []byte("\n")) {
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		var r plan.Result
		if err := json.Unmarshal(line, &r); err != nil {
			return nil, intake.At(name, number+1, fmt.Errorf("this is not a result as --format jsonl writes it, one to a line: %w", err))
		}
		if r.Distortion.IsSet() || (len(r.Paths) > 0 && r.Paths[0].Amount.IsSet()) {
			return nil, fmt.Errorf("%s: only protected paths can be checked from their results alone; save the plan with -o plan.json", name)
		}
		results = append(results, r)
	}
	return plan.New(plan.KindPaths, nil, plan.Options{}, results), nil
}

func (a *app) auditPlan(name string, p *plan.Plan, net *network.Network) (*subject, error) {
	if a.demand.file != "" || a.demand.hasDefaults() {
		return nil, usagef("%s holds its own demands; to check its paths against others, write them with 'routeproof show -o paths.csv' and verify that", name)
	}
	if net == nil && p.Network == nil && p.Kind != plan.KindSimulate {
		return nil, usagef("%s holds no network; give it with --network", name)
	}
	if net != nil { // A newer export may have lost a column.
		check := a.idleFieldChecker(net)
		for i := range p.Results {
			if p.Results[i].From != "" {
				check(&p.Results[i].Demand)
			}
		}
	}
	return &subject{Audit: audit.Of(p, net)}, nil
}

func (a *app) auditTable(name string, data []byte, net *network.Network) (*subject, error) {
	var log intake.Log
	services, err := readDeployed(name, data, net, &log)
	for _, warning := range log.Warnings {
		a.notef("Warning: %s", warning)
	}
	if err != nil {
		return nil, err
	}
	orders := net.Demands()
	if a.demand.file != "" {
		if orders, err = a.readDemands(a.demand.file, net); err != nil {
			return nil, err
		}
	}
	// Under --strict a row is excused neither by its status nor by being absent.
	lenient := !a.solver.strict
	routed := slices.DeleteFunc(slices.Clone(services), func(r plan.Result) bool {
		return lenient && len(r.Paths) == 0 && r.Status != "" && !r.Status.Answered()
	})
	if skipped := len(services) - len(routed); skipped > 0 {
		a.notef("Skipped %s whose status says that there is no route", words.Count(skipped, "row"))
	}
	if err := a.attachOrders(net, routed, orders); err != nil {
		return nil, err
	}
	var unread []verify.Fault
	routed = slices.DeleteFunc(routed, func(r plan.Result) bool {
		if r.Demand.Fault != nil {
			unread = append(unread, verify.Fault{ID: r.ID, Code: verify.Broken, Message: r.Demand.Fault.Error()})
		}
		return r.Demand.Fault != nil
	})
	p, report := verify.Deployed(net, routed)
	report.Results, report.Faults = report.Results+len(unread), append(report.Faults, unread...)
	if lenient {
		excuseRelaxed(routed, &report)
	}
	if a.demand.file != "" && lenient {
		report.Notes = append(report.Notes, missingOrders(services, orders)...)
	} else if a.demand.file != "" {
		report.Faults = append(report.Faults, missingOrders(services, orders)...)
	}
	return &subject{&audit.Audit{Plan: p, Net: net, Report: report}, unread}, nil
}

// attachOrders fills each service's empty fields from the order with its id, and then from the flags.
func (a *app) attachOrders(net *network.Network, services []plan.Result, orders []network.Demand) error {
	byID := make(map[string]*network.Demand, len(orders))
	for i := range orders {
		byID[orders[i].ID] = &orders[i]
	}
	same := func(given, ordered string) bool {
		i, err := net.FindNode(given)
		j, _ := net.FindNode(ordered)
		return given == "" || (err == nil && i == j)
	}
	check := a.idleFieldChecker(net)
	for i := range services {
		s := &services[i]
		fault := s.Demand.Fault
		// The network's own demands were not asked for, so an id such as d1 may match by chance.
		if order := byID[s.ID]; order != nil && (a.demand.file != "" || (same(s.From, order.From) && same(s.To, order.To))) {
			if _, err := net.Resolve(*order); err != nil && order.Fault != nil {
				fault = cmp.Or(fault, err)
			}
			s.From, s.To, s.Demand = order.From, order.To, s.Demand.WithDefaults(*order)
		}
		s.Demand = s.Demand.WithDefaults(a.demand.defaults)
		s.Demand.Fault = fault
		check(&s.Demand)
	}
	// A misspelt name in a flag would rule out nothing, and so pass every path.
	flags := a.demand.defaults
	flags.From, flags.To, flags.Keep = net.NodeID(0), net.NodeID(0), nil
	_, err := net.Resolve(flags)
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
