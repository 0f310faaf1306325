// Package dot writes a network for Graphviz.
package dot

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/dottext"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/native"
	"github.com/routeproof/routeproof/network"
)

// Write writes a graph whose nodes are n0, n1 and so on, each with its name as
// its label. The other native columns become attributes.
func Write(w io.Writer, net *network.Network) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "graph %s {\n", dottext.Quote(net.Name()))
	nodes, i := native.Nodes(net), 0
	nodes.Header[0] = "label"
	for cells := range nodes.Rows {
		fmt.Fprintf(out, "  n%d [%s];\n", i, attributes(nodes, cells))
		i++
	}
	links, i := native.Links(net), 0
	for column, name := range links.Header {
		if name == "label" { // Graphviz would draw it.
			links.Header[column] = "mpls_label"
		}
	}
	for cells := range links.Rows {
		from, to := net.Ends(i)
		arrow := ""
		if net.Link(i).Directed {
			arrow = ", dir=forward"
		}
		cells[1], cells[2] = "", ""
		fmt.Fprintf(out, "  n%d -- n%d [%s%s];\n", from, to, attributes(links, cells), arrow)
		i++
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

func attributes(t *table.Output, cells []string) string {
	var pairs []string
	for i, cell := range cells {
		if cell != "" {
			pairs = append(pairs, attributeName(t.Header[i])+"="+dottext.Quote(cell))
		}
	}
	return strings.Join(pairs, ", ")
}

// attributeName quotes the user's own headers, which may hold anything.
func attributeName(header string) string {
	isPlain := strings.Trim(header, "abcdefghijklmnopqrstuvwxyz_") == ""
	if isPlain && !slices.Contains([]string{"node", "edge", "graph", "digraph", "subgraph", "strict"}, header) {
		return header
	}
	return dottext.Quote(header)
}
