// Package pathtable reads a table of deployed paths, as other tools export them.
package pathtable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/namelist"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A table of deployed paths has the columns of a demand and then these, from demandtable.Extra on. Each
// path takes three: its nodes, its links, and one that may hold either.
const (
	deployedStatus = iota
	deployedRole
	deployedPaths

	columnsPerPath = 3
)

// deployedSchema has room for that many paths in a row. Path 0 stands for a row that is one path.
func deployedSchema(paths int, named []table.Naming) *table.Schema {
	columns := []table.Column{{Name: "status"}, {Name: "role"}}
	for i := range paths + 1 {
		names := []string{"path" + strconv.Itoa(i)}
		switch i {
		case 0:
			names = []string{"path", "route"}
		case 1:
			names = append(names, "primary", "working", "primary_path", "working_path")
		case 2:
			names = append(names, "backup", "secondary", "protection", "protect", "backup_path", "secondary_path", "protection_path")
		}
		for _, part := range [columnsPerPath]string{"nodes", "links", ""} {
			also := strings.Join(names[1:], part+",") + part
			if i > 2 {
				also = ""
			} else if i == 0 {
				also += "," + part
			}
			columns = append(columns, table.Column{Name: strings.TrimSuffix(names[0]+"_"+part, "_"), Kind: table.List, Also: also, Wordings: pathWordings(i, part), Fits: isPath})
		}
	}
	// The figures of a table that routeproof wrote are worked out again, and are no misspelt constraints.
	for _, name := range []string{"cost", "lower_bound", "reason", "solve_seconds", "change", "was"} {
		columns = append(columns, table.Column{Name: name, Off: true})
	}
	for i := range paths {
		for _, figure := range []string{"_cost", "_delay", "_amount", "_km", "_segments"} {
			columns = append(columns, table.Column{Name: "path" + strconv.Itoa(i+1) + figure, Off: true})
		}
	}
	schema := demandtable.Schema(columns...)
	schema.What, schema.Nameable, schema.Named = "paths", true, named
	schema.Doubts = append([]table.Doubt{
		{Words: "path route hops ero " + backupWords, Unless: "cost delay latency id name count type length", Why: "it may hold a path, which is then not checked", Meaning: "path2", IfAbsent: true},
	}, schema.Doubts...)
	for i := range schema.Columns {
		schema.Columns[i].Required = false
	}
	schema.Columns[0].Also += ",service,circuit,lsp,tunnel"
	// Beside a path, a plain "delay" is its own and not a bound.
	bound := &schema.Columns[demandtable.Column("max_delay")]
	bound.Also = strings.Join(slices.DeleteFunc(strings.Split(bound.Also, ","), func(name string) bool { return name == "delay" || name == "latency" }), ",")
	for _, field := range [...]string{"max_delay", "max_backup_delay", "max_loss"} {
		worded := &schema.Columns[demandtable.Column(field)].Wordings[0]
		worded.Needs = append(worded.Needs, demandtable.MostWords)
	}
	schema.Doubts = slices.DeleteFunc(schema.Doubts, func(d table.Doubt) bool { return d.Meaning == "max_delay" })
	return schema
}

const backupWords = "backup standby secondary protection protect protecting spare alternate alternative alt redundant restoration failover second ersatz ersatzweg secours respaldo"

// isPath tells a path from a flag under a header such as "Active".
func isPath(cell string) bool {
	_, err := units.ParseBool(cell)
	return err != nil
}

// pathWordings makes "Main route" and "Standby path".
func pathWordings(path int, part string) []table.Wording {
	if part != "" || path < 1 || path > 2 {
		return nil
	}
	role := [...]string{1: "primary working main active worker nominal first principal haupt hauptweg", 2: backupWords}[path]
	return []table.Wording{{Needs: []string{role}, May: "path route hops ero lsp leg"}}
}

// findPathsTable returns the first sheet that has a column of paths, and how many paths a row can hold.
func findPathsTable(name string, data []byte, named []table.Naming, log *intake.Log) (*table.Table, int, error) {
	sheets, err := table.Open(name, data, 0, log)
	if err != nil {
		return nil, 0, err
	}
	for _, s := range sheets {
		t, err := s.Table(deployedSchema(max(2, len(named)+2), named), nil)
		if errors.Is(err, table.ErrNoHeader) {
			continue
		} else if err != nil {
			return nil, 0, err
		}
		for column := deployedPaths; column < deployedPaths+3*columnsPerPath; column++ {
			if paths := max(2, len(t.Header)); t.Has(demandtable.Extra + column) {
				schema := deployedSchema(paths, named)
				demandtable.SpareResults(s, schema)
				t, err = s.Table(schema, log)
				return t, paths, err
			}
		}
	}
	return nil, 0, fmt.Errorf("%s: no column holds paths; give primary and backup, or path1_nodes, path1_links and so on, or one path a row in path; --column 'paths:HEADER=primary' names another header", name)
}

// Read reads services from a table with a row for each, or with a row for each path.
// A cell that cannot be read becomes the Fault of its service's demand.
func Read(name string, data []byte, net *network.Network, named []table.Naming, log *intake.Log) ([]plan.Result, error) {
	t, paths, err := findPathsTable(name, data, named, log)
	if err != nil {
		return nil, err
	}
	var services []plan.Result
	byID := map[string]int{}
	err = t.Each(func(row *table.Row) error {
		var d network.Demand
		if demandtable.Read(row, &d); d.Fault != nil {
			d.Fault = fmt.Errorf("%s: %w", d.Origin, d.Fault)
		}
		d.ID = cmp.Or(d.ID, "line "+strconv.Itoa(row.Line))
		splitEnd(&d.From, &d.FromAny, net)
		splitEnd(&d.To, &d.ToAny, net)
		path, onePath := deployedPath(row, 0, net)
		at, seen := byID[d.ID]
		if !seen || !onePath {
			at, byID[d.ID] = len(services), len(services)
			services = append(services, plan.Result{ID: d.ID, From: d.From, To: d.To, Status: deployedStatusOf(row)})
		}
		s := &services[at]
		fault := cmp.Or(s.Demand.Fault, d.Fault)
		s.Demand = s.Demand.WithDefaults(d)
		s.Demand.Fault = fault
		if role := strings.ToLower(row.Text(demandtable.Extra + deployedRole)); onePath && (role == "primary" || role == "working") {
			s.Paths = slices.Insert(s.Paths, 0, path)
		} else if onePath {
			s.Paths = append(s.Paths, path)
		}
		for i := 1; i <= paths; i++ {
			if path, given := deployedPath(row, i, net); given {
				s.Paths = append(s.Paths, path)
			}
		}
		return nil
	})
	if err == nil && len(services) == 0 {
		err = fmt.Errorf("%s: the table has no rows", name)
	}
	return services, err
}

// splitEnd makes a list again of an end that a table of results shows as "A or B".
func splitEnd(end *string, list *[]string, net *network.Network) {
	names := strings.Split(*end, " or ")
	if _, isNode := net.NodeIndex(*end); isNode || len(names) == 1 || len(*list) > 0 {
		return
	}
	if nodes, _ := countKnown(names, net); nodes == len(names) {
		*end, *list = "", names
	}
}

// deployedStatusOf returns the row's status if it is one of ours. Another tool's, such as "up", says nothing.
func deployedStatusOf(row *table.Row) plan.Status {
	status := plan.Status(row.Text(demandtable.Extra + deployedStatus))
	if slices.Contains([]plan.Status{plan.Relaxed, plan.Infeasible, plan.Unknown, plan.Rejected, plan.Invalid}, status) {
		return status
	}
	return ""
}

func deployedPath(row *table.Row, number int, net *network.Network) (path plan.Path, given bool) {
	column := demandtable.Extra + deployedPaths + number*columnsPerPath
	path.Nodes, path.Links = splitHops(row.List(column), net), splitHops(row.List(column+1), net)
	if either := splitHops(row.List(column+2), net); len(either) > 0 && len(path.Nodes)+len(path.Links) == 0 {
		if nodes, links := countKnown(either, net); links > nodes || len(either) == 1 {
			path.Links = either
		} else {
			path.Nodes = either
		}
	}
	return path, len(path.Nodes)+len(path.Links) > 0
}

func countKnown(names []string, net *network.Network) (nodes, links int) {
	for _, name := range names {
		if _, known := net.NodeIndex(name); known {
			nodes++
		}
		if _, known := net.LinkIndex(name); known {
			links++
		}
	}
	return nodes, links
}

// splitHops splits a path that was written without semicolons, such as "A > B > C",
// at whichever separator gives the most names of the network.
func splitHops(items []string, net *network.Network) []string {
	if len(items) != 1 {
		return items
	}
	known := func(names []string) int { return max(countKnown(names, net)) }
	isAlias := func(name string) bool { _, err := net.FindNode(name); return err == nil }
	return namelist.Route(items[0], known, isAlias)
}
