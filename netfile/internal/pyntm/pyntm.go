// Package pyntm reads the model files of pyNTM, the Network Traffic Modeler.
package pyntm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

const (
	interfaces = "INTERFACES_TABLE"
	nodes      = "NODES_TABLE"
	demands    = "DEMANDS_TABLE"
	lsps       = "RSVP_LSP_TABLE"
)

// title returns the table that a line opens, or "". A spreadsheet pads it with separators.
func title(line string) string {
	if line = strings.Trim(line, "\t,;\" "); len(line) <= len(interfaces) {
		if line = strings.ToUpper(line); slices.Contains([]string{interfaces, nodes, demands, lsps}, line) {
			return line
		}
	}
	return ""
}

// Detect reports whether one of the first lines opens one of pyNTM's tables.
func Detect(text string) bool {
	const searched = 10
	for number, line := range draft.Lines(text) {
		if title(line) != "" || number > searched {
			return title(line) != ""
		}
	}
	return false
}

// split returns each table as a sheet whose lines keep their numbers.
func split(d *draft.Draft, text string) (map[string]*table.Sheet, error) {
	sheets := map[string]*table.Sheet{}
	current, above, start, at, number := "", 0, 0, 0, 0
	closeTable := func() {
		body := text[start:at]
		if header, _, _ := strings.Cut(strings.TrimSpace(body), "\n"); !strings.ContainsAny(header, ",;") {
			body = retab(body, len(strings.Fields(header)))
		}
		if strings.Trim(body, "\t,; \n") != "" {
			sheets[current] = table.FromText(d.File, strings.Repeat("\n", above)+body)
		}
	}
	seen := map[string]bool{}
	for line := range strings.Lines(text) {
		number++
		if name := title(strings.TrimSpace(line)); name != "" {
			if seen[name] {
				return nil, d.Errorf(number, "%s comes twice; join the two tables", name)
			}
			closeTable()
			current, above, start, seen[name] = name, number, at+len(line), true
		}
		at += len(line)
	}
	closeTable()
	return sheets, nil
}

// retab separates cells with tabs. pyNTM splits at any white space, and its files
// mix tabs with spaces; but a spreadsheet's tabs leave spaces inside names.
func retab(body string, columns int) string {
	var tabbed strings.Builder
	for line := range strings.Lines(body) {
		words, tabs := strings.Fields(line), strings.Count(line, "\t")
		if tabs == 0 || (strings.Contains(line, " ") && tabs < columns-1 && len(words) <= columns) {
			line = strings.Join(words, "\t") + "\n"
		}
		tabbed.WriteString(line)
	}
	return tabbed.String()
}

// each visits the rows of a table, if the file has it.
func each(d *draft.Draft, sheet *table.Sheet, what string, columns []table.Column, visit func(*table.Row) error) error {
	if sheet == nil {
		return nil
	}
	t, err := sheet.Table(d.Schema(&table.Schema{What: what, Columns: columns}), &d.Log)
	if err != nil {
		return err
	}
	return t.Each(func(row *table.Row) error { return cmp.Or(visit(row), row.Err) })
}

// Read adds a model to the draft.
func Read(d *draft.Draft, text string) error {
	sheets, err := split(d, text)
	if err != nil {
		return err
	}
	if err := readNodes(d, sheets[nodes]); err != nil {
		return err
	}
	if err := readInterfaces(d, sheets[interfaces]); err != nil {
		return err
	}
	if sheets[lsps] != nil {
		d.Notef(intake.UnusedInput, "%s is ignored, since its rows are not demands", lsps)
	}
	return readDemands(d, sheets[demands])
}

// readNodes keeps lon and lat as a drawing, since pyNTM does not hold them to degrees.
func readNodes(d *draft.Draft, sheet *table.Sheet) error {
	columns := []table.Column{{Name: "name", Required: true}, {Name: "lon", Kind: table.Position}, {Name: "lat", Kind: table.Position}}
	listed := map[string]bool{}
	return each(d, sheet, "nodes", columns, func(row *table.Row) error {
		node := network.Node{ID: row.Text(0)}
		if listed[node.ID] {
			return nil
		}
		listed[node.ID] = true
		x, okX := decimal.Parse(row.Value(1), 0)
		if y, okY := decimal.Parse(row.Value(2), 0); okX && okY {
			node.X, node.Y = network.Some(x), network.Some(y)
		}
		return d.Node(node)
	})
}

func readInterfaces(d *draft.Draft, sheet *table.Sheet) error {
	columns := []table.Column{
		{Name: "node_object_name", Required: true}, {Name: "remote_node_object_name", Required: true}, {Name: "name"}, {Name: "circuit_id"},
		{Name: "cost", Kind: table.Number}, {Name: "capacity", Kind: table.Bandwidth},
	}
	var records []draft.Record
	err := each(d, sheet, "interfaces", columns, func(row *table.Row) error {
		records = append(records, draft.Record{
			Arc: draft.Arc{From: row.Text(0), To: row.Text(1), Key: row.Text(3)},
			ID:  row.Text(2), Line: row.Line, Values: []string{row.Value(4), row.Value(5)},
		})
		return draft.TooMany(len(records)/2, "links")
	})
	if err != nil {
		return err
	}
	return d.AddRecords([]draft.Field{{Name: "cost", Role: draft.Cost}, {Name: "capacity", Role: draft.Capacity}}, records, draft.PairNearest)
}

func readDemands(d *draft.Draft, sheet *table.Sheet) error {
	columns := []table.Column{{Name: "source", Required: true}, {Name: "dest", Required: true}, {Name: "traffic", Kind: table.Bandwidth}, {Name: "name"}}
	taken, renamed := map[string]bool{"''": true, "": true}, 0
	err := each(d, sheet, "demands", columns, func(row *table.Row) error {
		id := row.Text(3)
		if taken[id] {
			id = ""
			renamed++
		}
		taken[id] = true
		return d.Demand(d.PlainDemand(id, row.Text(0), row.Text(1), row.Value(2), "", row.Line))
	})
	if renamed > 0 {
		d.Notef(intake.Repeated, "ids are made up for %s whose name is empty or taken", words.Count(renamed, "demand"))
	}
	return err
}
