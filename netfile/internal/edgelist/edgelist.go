// Package edgelist reads a list of edges with no header: on each line two names,
// and perhaps a weight or the dictionary that NetworkX's write_edgelist puts there.
package edgelist

import (
	"cmp"
	"errors"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/attrgraph"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
)

type edge struct{ from, to, weight, dictionary string }

func isComment(line string) bool { return line == "" || line[0] == '#' || line[0] == '%' }

// firstLine returns the first line that is no comment.
func firstLine(text string) string {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); !isComment(line) {
			return line
		}
	}
	return ""
}

// separatorOf returns what stands between the names of a line, or "" for spaces.
func separatorOf(line string) string {
	for _, separator := range [...]string{"\t", " ", ";", ","} {
		if _, ok := split(line, strings.Trim(separator, " ")); ok && strings.Contains(line, separator) {
			return strings.Trim(separator, " ")
		}
	}
	return ""
}

func split(line, separator string) (e edge, ok bool) {
	if at := strings.IndexByte(line, '{'); at > 0 {
		line, e.dictionary = line[:at], line[at:]
	} else if at := strings.Index(line, " #"); at > 0 {
		line = line[:at]
	}
	fields := markup.Words(line)
	if separator != "" {
		fields = strings.Split(strings.TrimRight(line, separator+" "), separator)
	}
	for i, field := range fields {
		fields[i] = strings.Trim(field, `" `)
		if separator == "" && strings.ContainsAny(field, ",;") && !strings.Contains(line, `"`) {
			return e, false
		}
	}
	if len(fields) == 3 && e.dictionary == "" {
		e.weight, fields = fields[2], fields[:2]
		if _, isNumber := decimal.Parse(e.weight, 0); !isNumber {
			return e, false
		}
	}
	if len(fields) != 2 {
		return e, false
	}
	e.from, e.to = fields[0], fields[1]
	return e, e.from != "" && e.to != ""
}

// Detect reports whether a text starts with an edge. Two bare words might be a
// header that nobody foresaw, so one of them must be on another line too.
func Detect(text string) bool {
	line := firstLine(text)
	separator := separatorOf(line)
	first, ok := split(line, separator)
	if _, isNumber := decimal.Parse(first.to, 0); isNumber && strings.Contains(first.to, ".") {
		return false // These are a node's coordinates.
	}
	if !ok || first.weight != "" || first.dictionary != "" {
		return ok
	}
	mentions := 0
	for line := range strings.Lines(text) {
		e, ok := split(strings.TrimSpace(line), separator)
		if ok && (e.from == first.from || e.from == first.to || e.to == first.from || e.to == first.to) {
			mentions++
		}
		if mentions > 1 {
			return true
		}
	}
	return false
}

// Read adds the edges to the draft, as two-way links.
func Read(d *draft.Draft, text string) error {
	var g attrgraph.Graph
	separator, number, weighted := separatorOf(firstLine(text)), 0, false
	known := map[string]bool{}
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); isComment(line) {
			continue
		}
		e, ok := split(line, separator)
		if !ok {
			return d.At(number, errors.New("an edge is two names and perhaps a weight; put a name with spaces in quotes, or give the file a header row"))
		}
		element := attrgraph.Element{Source: e.from, Target: e.to, Line: number}
		take := func(name, cell string) {
			element.Attributes = append(element.Attributes, g.Edges.Attribute(name, cell))
		}
		if e.weight != "" {
			weighted = true
			take("weight", e.weight)
		} else if e.dictionary != "" {
			values, err := markup.ParseJSON(d, asJSON(e.dictionary), number)
			if err != nil {
				return err
			}
			values.Cells(take)
		}
		err := g.Edges.Add(element)
		for _, name := range [...]string{e.from, e.to} {
			if !known[name] {
				known[name] = true
				err = cmp.Or(err, g.Nodes.Add(attrgraph.Element{Key: name, Line: number}))
			}
		}
		if err != nil {
			return d.At(number, err)
		}
	}
	if weighted && d.CostField == "" && d.DelayField == "" {
		d.Notef(intake.AssumedMeaning, "there is no header row, so each line is two ends and a cost; if the number is a delay, give --delay-field weight --cost-field hops")
	}
	joinOpposites(g.Edges.List)
	return g.Read(d)
}

// joinOpposites makes arcs of the edges that are listed from each end, so that each pair becomes one link.
func joinOpposites(edges []attrgraph.Element) {
	partner := draft.Unpaired(len(edges))
	draft.Pair(partner, func(i int) draft.Arc { return draft.Arc{From: edges[i].Source, To: edges[i].Target} })
	for i, other := range partner {
		edges[i].Directed = other >= 0
	}
}
