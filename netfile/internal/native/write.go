package native

import (
	"slices"
	"strconv"
	"time"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/shape"
	"github.com/routeproof/routeproof/network"
)

// Links returns the links as a table, without the optional columns that are empty, and then their own.
func Links(net *network.Network) *table.Output {
	return linksWith(net, table.Column{Name: "geometry"}, func(i int) string { return shape.WKT(net.Geometry(i)) })
}

// linksWith is Links with another column in place of the geometry.
func linksWith(net *network.Network, course table.Column, cell func(i int) string, reserved ...string) *table.Output {
	schema := new(draft.Draft).LinkSchema()
	own := gatherOwn(schema, net.NumLinks(), func(i int) network.Columns { return net.Link(i).Columns }, reserved)
	columns := slices.Concat(schema.Columns[:nettable.LinkAvailability+1], own.columns)
	columns[nettable.LinkGeometry] = course
	return output("links", columns, nettable.LinkCost+1, net.NumLinks(), func(i int, cells []string) []string {
		l := net.Link(i)
		return own.appendCells(append(linkCells(&l, cells), cell(i), optional(l.Availability)), l.Columns)
	})
}

// linkCells appends those before the geometry.
func linkCells(l *network.Link, cells []string) []string {
	delay, directed := units.Millis(l.Delay), ""
	if l.DelayUnknown {
		delay = ""
	}
	if l.Directed {
		directed = strconv.FormatBool(l.Directed)
	}
	km := unlessZero(l.Km)
	if l.ZeroKm {
		km = "0"
	}
	return append(cells, l.ID, l.From, l.To, decimal.Format(l.Cost), delay, km, optional(l.Capacity), unlessZero(l.Loss),
		table.JoinList(l.SRLGs), table.JoinList(l.Tags), directed, optional(l.CostBack), optionalDelay(l.DelayBack), optional(l.CapacityBack), optional(l.BuildCost),
		unlessZero(float64(l.Label)), unlessZero(float64(l.LabelBack)), optional(l.IGP), optional(l.IGPBack))
}

// Nodes is Links for the nodes.
func Nodes(net *network.Network, reserved ...string) *table.Output {
	schema := new(draft.Draft).NodeSchema()
	own := gatherOwn(schema, net.NumNodes(), func(i int) network.Columns { return net.Node(i).Columns }, reserved)
	return output("nodes", slices.Concat(schema.Columns[:nettable.NodeAvailability+1], own.columns), nettable.NodeID+1, net.NumNodes(), func(i int, cells []string) []string {
		n, sid, transit := net.Node(i), "", ""
		if label, given := n.SID.Get(); given {
			sid = strconv.Itoa(int(label))
		}
		if yes, given := n.Transit.Get(); given {
			transit = strconv.FormatBool(yes)
		}
		cells = append(cells, n.ID, optional(n.Lon), optional(n.Lat), optional(n.X), optional(n.Y), unlessZero(n.Cost),
			table.JoinList(n.SRLGs), n.Address, optional(n.Battery), sid, transit, optionalDelay(n.Delay), optional(n.Availability))
		return own.appendCells(cells, n.Columns)
	})
}

// output keeps the first columns always, and the others if some row fills them.
func output(title string, columns []table.Column, always, rows int, row func(i int, cells []string) []string) *table.Output {
	used := make([]bool, len(columns))
	var cells []string
	for i := range rows {
		cells = row(i, cells[:0])
		for at, cell := range cells {
			used[at] = used[at] || cell != ""
		}
	}
	out := &table.Output{Title: title, Exact: true}
	var kept []int
	for at, column := range columns {
		if at < always || used[at] {
			kept, out.Header, out.Numeric = append(kept, at), append(out.Header, column.Name), append(out.Numeric, column.Kind >= table.Count)
		}
	}
	out.Rows = func(yield func([]string) bool) {
		var cells []string
		for i := range rows {
			cells = row(i, cells[:0])
			for to, from := range kept {
				cells[to] = cells[from]
			}
			if !yield(cells[:len(kept)]) {
				return
			}
		}
	}
	return out
}

func unlessZero(v float64) string {
	if v == 0 {
		return ""
	}
	return decimal.Format(v)
}

func optional(o network.Optional[float64]) string {
	if v, ok := o.Get(); ok {
		return decimal.Format(v)
	}
	return ""
}

func optionalDelay(o network.Optional[time.Duration]) string {
	if v, ok := o.Get(); ok {
		return units.Millis(v)
	}
	return ""
}

// AllOneWay reports whether the network has links, and only one-way ones.
func AllOneWay(net *network.Network) bool {
	for _, link := range net.Links() {
		if !link.Directed {
			return false
		}
	}
	return net.NumLinks() > 0
}

// IsYesOrNo reports whether a native column holds true or false.
func IsYesOrNo(header string) bool { return header == "directed" || header == "transit" }

// AppendMembers appends to an open JSON object the cells that are not empty, from the one at first.
func AppendMembers(out []byte, t *table.Output, cells []string, first int) []byte {
	for i := first; i < len(cells); i++ {
		if cells[i] == "" {
			continue
		}
		switch out = jsonout.TextKey(out, t.Header[i]); {
		case t.Numeric[i] || IsYesOrNo(t.Header[i]):
			out = append(out, cells[i]...)
		case t.Header[i] == "srlg" || t.Header[i] == "tags":
			out = jsonout.Strings(out, table.SplitList(cells[i]))
		default:
			out = jsonout.String(out, cells[i])
		}
	}
	return out
}

// Demands returns the network's demands, with ids in place of aliases, which no file keeps.
func Demands(net *network.Network) []network.Demand {
	demands := slices.Clone(net.Demands())
	inexact := func(name string) bool {
		_, ok := net.NodeIndex(name)
		return !ok
	}
	for i, d := range demands {
		if inexact(d.From) || inexact(d.To) || slices.ContainsFunc(d.Via, inexact) || slices.ContainsFunc(d.AvoidNodes, inexact) {
			demands[i], _ = net.Resolve(d) // A bad demand comes back as it was.
		}
	}
	return demands
}
