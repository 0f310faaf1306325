// Package demandtable reads demands from the rows of a table, and writes them.
package demandtable

import (
	"slices"
	"strings"
	"sync"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// The columns of Schema start with these, and go on with network.Fields.
const (
	colID = iota
	colFrom
	colTo
	firstField
)

var fields = sync.OnceValue(network.Fields)

// Extra is the position in Schema of the first column that its caller adds. The column protected comes just before it.
var Extra = firstField + len(fields()) + 1

// Schema returns the columns of a table of demands, and then the extra ones.
func Schema(extra ...table.Column) *table.Schema {
	from, to := Ends()
	from.Instead, to.Instead = "from_any", "to_any"
	columns := []table.Column{
		colID:   {Name: "id", Also: "demand id,order id,request id,service id,circuit id,name", Ranked: true},
		colFrom: from,
		colTo:   to,
	}
	known := vocabulary()
	for _, field := range fields() {
		c := known[field.Name]
		c.Name, c.Kind, c.Bound = field.Name, kindOf(field), strings.HasPrefix(field.Name, "max_") || field.Name == "bandwidth"
		switch {
		case field.Name == "disjoint":
			c.Fits = func(cell string) bool { return setDisjoint(&field, new(network.Demand), cell) == nil }
		case field.Kind == network.BoolField:
			c.Fits = func(cell string) bool { return field.Set(new(network.Demand), cell) == nil }
		}
		columns = append(columns, c)
	}
	return &table.Schema{What: "demands", Columns: slices.Concat(columns, []table.Column{protectedColumn()}, extra), Doubts: doubts()}
}

// Column returns the position in Schema of a demand field.
func Column(field string) int {
	return firstField + slices.IndexFunc(fields(), func(f network.Field) bool { return f.Name == field })
}

func kindOf(field network.Field) table.Kind {
	if strings.HasSuffix(field.Name, "_tags") {
		return table.Labels
	}
	return map[network.FieldKind]table.Kind{
		network.CountField: table.Count, network.NumberField: table.Number, network.PercentField: table.Percent,
		network.DelayField: table.Delay, network.BandwidthField: table.Bandwidth, network.ListField: table.List, network.DistanceField: table.Position,
	}[field.Kind]
}

// kindsOnly reduces "node-disjoint" and "SRLG diverse" to their kinds.
var kindsOnly = strings.NewReplacer("-disjoint", "", " disjoint", "", "-diverse", "", " diverse", "", " and ", ";", "\n", ";")

func setDisjoint(field *network.Field, d *network.Demand, cell string) error {
	return field.Set(d, kindsOnly.Replace(strings.ToLower(cell)))
}

// Read sets d from a row of a table with that Schema. What is wrong with the row becomes the demand's Fault.
func Read(row *table.Row, d *network.Demand) {
	*d = network.Demand{ID: row.Text(colID), From: row.Text(colFrom), To: row.Text(colTo), Origin: row.Origin()}
	all := fields()
	for i := range all {
		field, column := &all[i], firstField+i
		if row.Blank(column) {
			continue
		}
		var err error
		switch {
		case row.Text(column) == "":
		case field.Name == "disjoint":
			err = setDisjoint(field, d, row.Text(column))
		case field.Name == "min_availability":
			d.MinAvailability = row.Availability(column)
		case field.Kind == network.ListField:
			err = field.Set(d, row.List(column)...)
		case field.Kind == network.TextField || field.Kind == network.BoolField:
			err = field.Set(d, row.Text(column))
		case !strings.HasPrefix(field.Name, "max_") || !row.Unlimited(column):
			err = field.Set(d, row.Value(column))
		}
		if row.Err == nil {
			row.Err = err
		}
	}
	if protected := Extra - 1; d.Paths == 0 && !row.Blank(protected) {
		if d.Paths = pathsFor(row.Text(protected)); d.Paths == 0 {
			row.Warn(protected, "%q is not a known kind of protection, and is ignored; write yes or no, or give the column paths", words.Clip(row.Text(protected)))
		}
	}
	d.Fault = row.Err
}

// Output returns the demands as a table, with a column for each field that some demand sets, and then their own.
func Output(demands []network.Demand) *table.Output {
	out := &table.Output{Title: "demands", Exact: true, Header: []string{"id", "from", "to"}, Numeric: make([]bool, firstField)}
	var used []network.Field
	for _, field := range fields() {
		for i := range demands {
			if field.IsSet(&demands[i]) {
				used, out.Header, out.Numeric = append(used, field), append(out.Header, field.Name), append(out.Numeric, kindOf(field) >= table.Count)
				break
			}
		}
	}
	var extra ExtraNames
	for i := range demands {
		extra.Add(demands[i].Extra)
	}
	schema := Schema()
	// A column that was passed over must not gain a meaning when the table is read again.
	out.Header = append(out.Header, Headers(extra.Names, func(header string) bool { return schema.Meaning(header) != "" })...)
	out.Numeric = append(out.Numeric, make([]bool, len(extra.Names))...)
	out.Rows = func(yield func([]string) bool) {
		var cells []string
		for i := range demands {
			d := &demands[i]
			cells = append(cells[:0], d.ID, d.From, d.To)
			for _, field := range used {
				if items := field.Get(d); field.Kind == network.ListField {
					cells = append(cells, table.JoinList(items))
				} else {
					cells = append(cells, strings.Join(items, ""))
				}
			}
			for at, name := range extra.Names {
				cells = append(cells, ExtraValue(d.Extra, at, name))
			}
			if !yield(cells) {
				return
			}
		}
	}
	return out
}
