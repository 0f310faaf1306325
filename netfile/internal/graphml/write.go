package graphml

import (
	"bufio"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/native"
	"github.com/routeproof/routeproof/network"
)

// A graph with this datum has every delay that can be known.
const writerKey, writerName = "creator", "routeproof"

type writer struct {
	*bufio.Writer
	err error
}

// Write writes the network with the native column names as attributes. NetworkX
// refuses a mix of directed and undirected edges, so in such a network only the
// attribute "directed" marks the one-way links.
func Write(w io.Writer, net *network.Network) error {
	out := writer{Writer: bufio.NewWriter(w)}
	nodes, links := native.Nodes(net), native.Links(net)
	out.printf(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	about := []string{"name", writerKey, "demands"}
	if len(net.RiskGroups()) > 0 {
		about = append(about, "srlgs")
	}
	for _, name := range about {
		out.printf(`  <key id="graph_%s" for="graph" attr.name="%s" attr.type="string"/>`+"\n", name, name)
	}
	out.keys("node", nodes, 1)
	out.keys("edge", links, 3)
	direction := "undirected"
	if native.AllOneWay(net) {
		direction = "directed"
	}
	out.printf(`  <graph edgedefault="%s">`+"\n", direction)
	out.about(net)
	for cells := range nodes.Rows {
		out.printf(`    <node id="%s">`, cells[0])
		out.data("node", nodes, cells, 1)
	}
	for cells := range links.Rows {
		out.printf(`    <edge id="%s" source="%s" target="%s">`, cells[0], cells[1], cells[2])
		out.data("edge", links, cells, 3)
	}
	out.printf("  </graph>\n</graphml>\n")
	if out.err != nil {
		return out.err
	}
	return out.Flush()
}

// printf writes format with each %s replaced by escaped text.
func (w *writer) printf(format string, texts ...string) {
	for _, text := range texts {
		var before string
		before, format, _ = strings.Cut(format, "%s")
		_, _ = w.WriteString(before) // Flush reports it.
		if strings.ContainsFunc(text, table.NotInXML) && w.err == nil {
			w.err = fmt.Errorf("%q has a control character, which XML cannot hold; rename it, or write JSON", words.Clip(text))
		}
		_ = xml.EscapeText(w, []byte(text))
	}
	_, _ = w.WriteString(format)
}

func (w *writer) about(net *network.Network) {
	const datum = `    <data key="graph_%s">%s</data>` + "\n"
	w.printf(datum, "name", net.Name())
	w.printf(datum, writerKey, writerName)
	if groups := net.RiskGroups(); len(groups) > 0 {
		list, _ := json.Marshal(groups) // Their numbers are finite.
		w.printf(datum, "srlgs", string(list))
	}
	if demands := native.Demands(net); len(demands) > 0 {
		var list []byte
		if list, w.err = json.Marshal(demands); w.err == nil {
			w.printf(datum, "demands", string(list))
		}
	}
}

// keys declares the columns from the one at first.
func (w *writer) keys(domain string, t *table.Output, first int) {
	for i := first; i < len(t.Header); i++ {
		kind := "string"
		if t.Numeric[i] {
			kind = "double"
		} else if native.IsYesOrNo(t.Header[i]) {
			kind = "boolean"
		}
		w.printf(`  <key id="%s_%s" for="%s" attr.name="%s" attr.type="%s"/>`+"\n", domain, t.Header[i], domain, t.Header[i], kind)
	}
}

// data writes the cells from the one at first, and closes the element.
func (w *writer) data(domain string, t *table.Output, cells []string, first int) {
	for i := first; i < len(cells); i++ {
		if cells[i] != "" {
			w.printf(`<data key="%s_%s">%s</data>`, domain, t.Header[i], cells[i])
		}
	}
	w.printf("</%s>\n", domain)
}
