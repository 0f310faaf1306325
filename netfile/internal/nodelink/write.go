package nodelink

import (
	"bufio"
	"fmt"
	"io"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/netfile/internal/native"
	"github.com/routeproof/routeproof/network"
)

// Write writes the network as a multigraph with the native column names as
// attributes. Where only some links are one-way, their attribute "directed" says so.
func Write(w io.Writer, net *network.Network) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `{"directed":%t,"multigraph":true,"graph":{"name":%s,"creator":"routeproof","demands":[`,
		native.AllOneWay(net), jsonout.String(nil, net.Name()))
	separator := "\n"
	item := func(object []byte) {
		fmt.Fprintf(out, "%s%s", separator, object)
		separator = ",\n"
	}
	startList := func(before string) {
		fmt.Fprint(out, before)
		separator = "\n"
	}
	for _, demand := range native.Demands(net) {
		object, err := demand.MarshalJSON()
		if err != nil {
			return err
		}
		item(object)
	}
	var object []byte
	startList("]},\n\"nodes\":[")
	nodes, links := native.Nodes(net), native.Links(net)
	for cells := range nodes.Rows {
		object = append(native.AppendMembers(append(object[:0], '{'), nodes, cells, 0), '}')
		item(object)
	}
	startList("],\n\"edges\":[")
	links.Header[1], links.Header[2] = "source", "target"
	for cells := range links.Rows {
		object = append(native.AppendMembers(append(object[:0], '{'), links, cells, 0), '}')
		item(object)
	}
	if groups := net.RiskGroups(); len(groups) > 0 {
		startList("],\n\"srlgs\":[")
		for _, group := range groups {
			object = jsonout.String(jsonout.Key(append(object[:0], '{'), "id"), group.ID)
			item(append(jsonout.Number(jsonout.Key(object, "availability"), group.Availability), '}'))
		}
	}
	fmt.Fprint(out, "]}\n")
	return out.Flush()
}
