// Package pajek reads Pajek's .net files.
package pajek

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/attrgraph"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
)

// Detect reports whether the first line that is no comment opens a network or its vertices.
func Detect(text string) bool {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '%' {
			start := strings.ToLower(line[:min(len(line), len("*vertices"))])
			return start == "*vertices" || strings.HasPrefix(start, "*network")
		}
	}
	return false
}

type reader struct {
	*draft.Draft
	graph      attrgraph.Graph
	section    string
	line, size int
	vertices   int
	placed     bool // some vertex is not at 0, 0
	position   map[int][2]string
	entries    int // of the matrix so far
}

// Read adds the file's first network to the draft. A line's value is its weight.
func Read(d *draft.Draft, text string) error {
	r := reader{Draft: d, size: len(text), position: map[int][2]string{}}
	for line := range strings.Lines(text) {
		r.line++
		fields := markup.Words(line)
		if len(fields) == 0 || strings.HasPrefix(fields[0], "%") {
			continue
		}
		var err error
		if strings.HasPrefix(fields[0], "*") {
			err = r.open(strings.ToLower(fields[0]), fields[1:])
		} else {
			err = r.read(fields)
		}
		if errors.Is(err, errRest) {
			d.Warnf(intake.UnusedInput, r.line, "%s and all that follows it are not read", words.Clip(fields[0]))
			break
		}
		if err != nil {
			return d.At(r.line, err)
		}
	}
	if r.entries > 0 && r.entries != r.vertices*r.vertices {
		return d.Errorf(r.line, "the matrix has %d numbers, and %d vertices need %d; export it again", r.entries, r.vertices, r.vertices*r.vertices)
	}
	r.place()
	return r.graph.Read(d)
}

var errRest = errors.New("the network has ended")

func (r *reader) open(section string, fields []string) error {
	switch r.section = section; {
	case section == "*network" && r.vertices == 0:
		r.Builder.Name = cmp.Or(strings.Join(fields, " "), r.Builder.Name)
	case section == "*vertices" && r.vertices == 0:
		return r.declare(fields)
	case !slices.Contains([]string{"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"}, section):
		return errRest
	}
	return nil
}

func (r *reader) declare(fields []string) (err error) {
	if len(fields) > 0 {
		r.vertices, err = strconv.Atoi(fields[0])
	}
	if err != nil || r.vertices <= 0 {
		return errors.New("*Vertices needs their number, as in *Vertices 5")
	}
	const spare, bytesPerVertex = 100_000, 6 // The spare ones need be on no line.
	if r.vertices > min(draft.MaxElements, spare+r.size/bytesPerVertex) {
		return fmt.Errorf("%d vertices are more than the limit, or than a file of this size can name; mend *Vertices", r.vertices)
	}
	for i := range r.vertices {
		r.graph.Nodes.List = append(r.graph.Nodes.List, attrgraph.Element{Key: strconv.Itoa(i + 1), Line: r.line})
	}
	return nil
}

// vertex returns the position in the list of the vertex with a number.
func (r *reader) vertex(number string) (int, error) {
	i, err := strconv.Atoi(number)
	if err != nil || i < 1 || i > r.vertices {
		return 0, fmt.Errorf("%q is not the number of a vertex; use 1 to %d, or mend *Vertices", words.Clip(number), r.vertices)
	}
	return i - 1, nil
}

func (r *reader) read(fields []string) error {
	if r.section == "*matrix" {
		return r.readMatrix(fields)
	}
	from, err := r.vertex(fields[0])
	switch {
	case err != nil:
		return err
	case r.section == "*vertices":
		r.readVertex(from, fields[1:])
		return nil
	case strings.HasSuffix(r.section, "list"):
		for _, to := range fields[1:] {
			err = cmp.Or(err, r.link(from, to, nil))
		}
		return err
	case len(fields) < 2:
		return errors.New("a line needs both ends; give the numbers of two vertices")
	}
	return r.link(from, fields[1], fields[2:])
}

func isNumber(field string) bool {
	_, ok := decimal.Parse(field, 0)
	return ok
}

// readVertex takes a label, and then perhaps a position, a shape and attributes.
func (r *reader) readVertex(i int, fields []string) {
	if len(fields) == 0 {
		return
	}
	nodes, rest := &r.graph.Nodes, fields[1:]
	if len(rest) >= 2 && isNumber(rest[0]) && isNumber(rest[1]) {
		r.position[i] = [2]string{rest[0], rest[1]}
		r.placed = r.placed || strings.Trim(rest[0]+rest[1], "0.") != ""
	}
	for len(rest) > 0 && isNumber(rest[0]) {
		rest = rest[1:]
	}
	rest = rest[len(rest)%2:] // the shape
	nodes.List[i].Line = r.line
	nodes.List[i].Attributes = append(attributes(nodes, rest), nodes.Attribute("label", fields[0]))
}

func (r *reader) place() {
	nodes := &r.graph.Nodes
	for i := 0; r.placed && i < len(nodes.List); i++ {
		if at, known := r.position[i]; known {
			nodes.List[i].Attributes = nodes.Default(nodes.Default(nodes.List[i].Attributes, "x", at[0]), "y", at[1])
		}
	}
}

// attributes reads names and values in turn. Pajek's own names, such as w for a line's width, are for drawing.
func attributes(of *attrgraph.Elements, fields []string) (list []attrgraph.Attribute) {
	const drawing = " w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 k1 a2 k2 ic bc bw x_fact y_fact s_size phi r q "
	for ; len(fields) >= 2; fields = fields[2:] {
		if !strings.Contains(drawing, " "+fields[0]+" ") {
			list = append(list, of.Attribute(fields[0], fields[1]))
		}
	}
	return list
}

func (r *reader) link(from int, target string, fields []string) error {
	to, err := r.vertex(target)
	if err != nil {
		return err
	}
	edges := &r.graph.Edges
	e := attrgraph.Element{Source: strconv.Itoa(from + 1), Target: strconv.Itoa(to + 1), Directed: !strings.HasPrefix(r.section, "*edges"), Line: r.line}
	if len(fields) > 0 && (len(fields)%2 == 1 || isNumber(fields[0])) {
		e.Attributes, fields = append(e.Attributes, edges.Attribute("weight", fields[0])), fields[1:]
	}
	e.Attributes = append(e.Attributes, attributes(edges, fields)...)
	return edges.Add(e)
}

func (r *reader) readMatrix(fields []string) error {
	for _, field := range fields {
		if r.entries >= r.vertices*r.vertices {
			return errors.New("the matrix has more numbers than its vertices need; mend *Vertices")
		}
		from, to := r.entries/r.vertices, r.entries%r.vertices
		r.entries++
		if strings.Trim(field, "0.") == "" {
			continue
		}
		if err := r.link(from, strconv.Itoa(to+1), []string{field}); err != nil {
			return err
		}
	}
	return nil
}
