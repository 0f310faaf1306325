// Package demandtable reads demands from the rows of a table, and writes them.
package demandtable

import (
	"slices"
	"strings"
	"sync"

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

// Ends returns the columns of the two ends, which a table of links has too.
func Ends() (from, to table.Column) {
	from = table.Column{
		Name: "from", Required: true, Else: "start,a,u" + qualified("from,source,src,start,origin,a,1"),
		Also: "source,src,origin,a end,end a,node a,a node,site a,a site,from node,source node,from site,source site,from id,source id",
	}
	to = table.Column{
		Name: "to", Required: true, Else: "end,z,b,v" + qualified("to,target,destination,dest,dst,end,z,b,2"),
		Also: "target,destination,dest,dst,sink,z end,b end,end z,end b,node z,node b,z node,b node,site z,site b,z site,b site," +
			"to node,target node,destination node,to site,target site,destination site,to id,target id",
	}
	return from, to
}

// qualified returns headers such as "source city", "router a" and "a site", each after a comma.
func qualified(roles string) string {
	var all strings.Builder
	for _, noun := range [...]string{"node", "site", "id", "name", "city", "router", "device", "pop", "location", "endpoint", "side"} {
		for word := range strings.SplitSeq(roles, ",") {
			all.WriteString("," + word + noun + "," + noun + word)
		}
	}
	return all.String()
}

var fields = sync.OnceValue(network.Fields)

// Extra is the position in Schema of the first column that its caller adds.
var Extra = firstField + len(fields())

// Schema returns the columns of a table of demands, and then the extra ones.
func Schema(extra ...table.Column) *table.Schema {
	from, to := Ends()
	columns := []table.Column{
		colID:   {Name: "id", Also: "demand id,order id,request id,service id,circuit id,name", Ranked: true},
		colFrom: from,
		colTo:   to,
	}
	for _, field := range fields() {
		columns = append(columns, table.Column{Name: field.Name, Kind: kindOf(field), Also: otherHeaders(field.Name)})
	}
	bandwidth := &columns[Column("bandwidth")]
	bandwidth.Else, bandwidth.Akin = "volume,traffic volume,demand volume,demand value", "demand,amount,size,value,flow,load,speed,gbps,mbps"
	return &table.Schema{What: "demands", Columns: append(columns, extra...)}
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
		network.DelayField: table.Delay, network.BandwidthField: table.Bandwidth, network.ListField: table.List,
	}[field.Kind]
}

func otherHeaders(field string) string {
	switch field {
	case "paths":
		return "k,number of paths,path count"
	case "disjoint":
		return "disjointness,diversity"
	case "max_delay":
		return "max latency,maximum delay,maximum latency,delay bound,latency bound,delay limit,latency limit,delay max,latency max,delay,latency"
	case "max_backup_delay":
		return "max backup latency"
	case "max_total_delay":
		return "max total latency"
	case "max_hops":
		return "maximum hops,hop limit"
	case "bandwidth":
		return "bw,traffic,capacity"
	case "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags":
		return strings.TrimSuffix(field, "s") + ",exclude" + strings.TrimPrefix(field, "avoid")
	case "minimize":
		return "minimise"
	}
	return ""
}

// kindsOnly reduces "node-disjoint" and "SRLG diverse" to their kinds.
var kindsOnly = strings.NewReplacer("-disjoint", "", " disjoint", "", "-diverse", "", " diverse", "", " and ", ";", "\n", ";")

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
			err = field.Set(d, kindsOnly.Replace(strings.ToLower(row.Text(column))))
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
	d.Fault = row.Err
}

// Output returns the demands as a table, with a column for each field that some demand sets.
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
			if !yield(cells) {
				return
			}
		}
	}
	return out
}
