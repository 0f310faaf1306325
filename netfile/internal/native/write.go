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

// Links returns the links as a table, without the optional columns that are empty.
func Links(net *network.Network) *table.Output {
	return output("links", linkColumns(), linkAlways, net.NumLinks(), func(i int, cells []string) []string {
		return append(linkCells(net, i, cells), shape.WKT(net.Geometry(i)))
	})
}

const linkAlways = nettable.LinkCost + 1

func linkColumns() []table.Column {
	return new(draft.Draft).LinkSchema().Columns[:nettable.LinkGeometry+1]
}

// linkCells appends those before the geometry.
func linkCells(net *network.Network, i int, cells []string) []string {
	l := net.Link(i)
	delay, directed := units.Millis(l.Delay), ""
	if l.DelayUnknown {
		delay = ""
	}
	if l.Directed {
		directed = strconv.FormatBool(l.Directed)
	}
	return append(cells, l.ID, l.From, l.To, decimal.Format(l.Cost), delay, unlessZero(l.Km), optional(l.Capacity), unlessZero(l.Loss),
		table.JoinList(l.SRLGs), table.JoinList(l.Tags), directed, optional(l.CostBack), optionalDelay(l.DelayBack), optional(l.CapacityBack), optional(l.BuildCost),
		unlessZero(float64(l.Label)), unlessZero(float64(l.LabelBack)), optional(l.IGP), optional(l.IGPBack))
}

// Nodes is Links for the nodes.
func Nodes(net *network.Network) *table.Output {
	return output("nodes", new(draft.Draft).NodeSchema().Columns, nettable.NodeID+1, net.NumNodes(), func(i int, cells []string) []string {
		n, sid := net.Node(i), ""
		if label, given := n.SID.Get(); given {
			sid = strconv.Itoa(int(label))
		}
		return append(cells, n.ID, optional(n.Lon), optional(n.Lat), optional(n.X), optional(n.Y), unlessZero(n.Cost),
			table.JoinList(n.SRLGs), n.Address, optional(n.Battery), sid)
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

// AppendMembers appends to an open JSON object the cells that are not empty, from the one at first.
func AppendMembers(out []byte, t *table.Output, cells []string, first int) []byte {
	for i := first; i < len(cells); i++ {
		if cells[i] == "" {
			continue
		}
		switch out = jsonout.Key(out, t.Header[i]); {
		case t.Numeric[i] || t.Header[i] == "directed":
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
