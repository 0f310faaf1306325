package picture

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/routeproof/routeproof/internal/base/dottext"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/layout"
)

// DOT writes the plan as a Graphviz graph. Nodes are numbered and carry their
// names as labels, since DOT cannot quote every name. Where the network has
// coordinates, the graph asks for neato and gives the positions.
func DOT(w io.Writer, p *Picture) error {
	d, err := newDrawing(p)
	if err != nil {
		return err
	}
	sc := d.scene()
	nodeStyles, linkStyles := make([]string, p.Network.NumNodes()), make([]string, p.Network.NumLinks())
	for _, l := range sc.Layers {
		node, line := dotStyle(l.Class)
		for _, v := range l.Nodes {
			nodeStyles[v] += node
		}
		for _, link := range l.Links {
			if !strings.Contains(linkStyles[link], sharedStyle) { // The paths over it would hide that it is shared.
				linkStyles[link] = line + ", tooltip=" + dottext.Quote(l.Label)
			}
		}
	}
	out := bufio.NewWriter(w)
	heading := dottext.Quote(p.Title)
	for _, line := range p.subtitle() {
		heading += ` + "\n" + ` + dottext.Quote(line)
	}
	fmt.Fprintf(out, "graph plan {\n  graph [label=%s, labelloc=t, fontname=Helvetica, outputorder=edgesfirst];\n", heading)
	fmt.Fprintln(out, `  node [shape=box, style="rounded,filled", fillcolor=white, color="#66707d", fontname=Helvetica, fontsize=10, width=0, height=0, margin="0.06,0.04"];`)
	fmt.Fprintln(out, `  edge [color="#b3bac4", fontname=Helvetica, fontsize=9];`)
	d.writeDOTNodes(out, d.groundFor(sc), nodeStyles)
	for _, t := range sc.Tags {
		linkStyles[t.Link] += ", label=" + dottext.Quote(t.Text)
	}
	for i, link := range p.Network.Links() {
		if link.Directed {
			linkStyles[i] += ", dir=forward"
		}
		a, b := p.Network.Ends(i)
		fmt.Fprintf(out, "  n%d -- n%d [id=%s%s];\n", a, b, dottext.Quote(link.ID), linkStyles[i])
	}
	for _, l := range sc.Layers {
		_, line := dotStyle(l.Class)
		for _, pair := range l.Lines {
			fmt.Fprintf(out, "  n%d -- n%d [tooltip=%s, dir=forward, arrowsize=0.6%s];\n", pair[0], pair[1], dottext.Quote(l.Label), line)
		}
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}

func (d *Drawing) writeDOTNodes(out io.Writer, g *ground, styles []string) {
	radii := map[int]string{} // a second line for the label
	for i := range d.Results {
		for _, t := range d.Results[i].Transmissions {
			for _, v := range d.Nodes(t.Node) {
				radii[v] = ` + "\n" + ` + dottext.Quote(words.Grouped(t.Radius)+" m")
			}
		}
	}
	if g.Basis != layout.Schematic {
		fmt.Fprintln(out, "  graph [layout=neato];")
		if len(styles) <= mostLabelled { // To part more boxes would bend the map out of shape.
			fmt.Fprintln(out, "  graph [overlap=false, overlap_scaling=-7];")
		}
		box := g.whole()
		inches := max(6, 1.8*math.Sqrt(float64(len(styles)))) / layout.Span(box)
		for v, at := range g.Points {
			styles[v] += fmt.Sprintf(`, pos="%.3f,%.3f!"`, (at[0]-box.Min[0])*inches, (box.Max[1]-at[1])*inches)
		}
	}
	for v, style := range styles {
		fmt.Fprintf(out, "  n%d [label=%s%s%s];\n", v, dottext.Quote(d.Network.NodeID(v)), radii[v], style)
	}
}

const sharedStyle = `, color="#0b62b8:#f5d03b:#d95f02", penwidth=2.5`

// dotStyle returns the attributes that stand for a class of marks.css, on a node and on a line.
func dotStyle(class string) (node, line string) {
	stroke := func(colour string, width float64, style string) string {
		return fmt.Sprintf(", color=%q, penwidth=%g, style=%s", colour, width, style)
	}
	switch class {
	case "end":
		return `, color="#1b2430", penwidth=2.5`, ""
	case "hub", "sender":
		return `, fillcolor="#083d77", fontcolor=white`, ""
	case "bottleneck":
		return "", stroke("#c74a00", 5.4, "solid") + `, label="×", fontsize=24`
	case "lost":
		return `, fillcolor="#fde7ea", color="#c8102e", fontcolor="#c8102e", style="filled,dashed"`, ""
	case "target":
		return `, color="#00875f", peripheries=2`, ""
	case "shared":
		return `, fillcolor="#f5d03b"`, sharedStyle
	case "cut", "cuts":
		return `, shape=octagon, style=filled, fillcolor="#c8102e", fontcolor=white`, stroke("#c8102e", 3, "solid") + `, label="×", fontsize=24, fontcolor="#c8102e"`
	}
	return "", map[string]string{
		"path1": stroke("#0b62b8", 4, "solid"), "path2": stroke("#d95f02", 3, "dashed"),
		"path3": stroke("#00875f", 3.5, "dotted"), "path4": stroke("#9341b0", 1.8, "dashed"),
		"wanted": stroke("#59636f", 1, "dotted"), "standby": stroke("#d95f02", 1.2, "dashed"),
		"broken": stroke("#ec9aa6", 3.5, "solid"), "takeover": stroke("#0b62b8", 2, "dashed"),
		"use0": stroke("#6ba3d6", 0.8, "solid"),
		"use1": stroke("#6ba3d6", 1.4, "solid"), "use2": stroke("#3580c6", 2.6, "solid"),
		"use3": stroke("#0b62b8", 4, "solid"), "use4": stroke("#083d77", 5.6, "solid"),
		"load1": stroke("#6ba3d6", 1.8, "solid"), "load2": stroke("#0b62b8", 3, "solid"),
		"load3": stroke("#eda120", 4.2, "solid"), "load4": stroke("#c74a00", 5.4, "solid"),
		"overload": stroke("#8f0a22", 7, "dashed"),
		"core":     stroke("#0b62b8", 4, "solid"), "access": stroke("#3580c6", 1.4, "solid"),
	}[strings.TrimSuffix(class, thin)]
}
