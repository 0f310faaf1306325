// Package dimacs reads the shortest-path, minimum-cost-flow, maximum-flow and
// plain graph files of the DIMACS challenges.
package dimacs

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
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

func isComment(line string) bool {
	return line[0]|0x20 == 'c' || line[0] == '#' || strings.HasPrefix(line, "t ") // a title
}

// Detect reports whether the first line after the comments states a problem.
func Detect(text string) bool {
	tokens := draft.FirstWords(text, isComment)
	return len(tokens) >= 4 && strings.EqualFold(tokens[0], "p") &&
		slices.Contains([]string{"sp", "min", "max", "edge", "col", "aux", "asn"}, strings.ToLower(tokens[1]))
}

type problem struct {
	kind     string
	fields   []draft.Field
	pairing  draft.Pairing
	names    []string // by node number, from 1
	promised int      // arcs
	arcs     []draft.Record
	ends     []terminal
}

// A terminal is a node with a supply, which is negative for a sink.
type terminal struct {
	node   string
	supply float64
	line   int
}

// Read adds a problem to the draft. delays is a second file with the same arcs, or "".
func Read(d *draft.Draft, text, delays string) error {
	p, err := parse(d.File, text)
	if err != nil {
		return err
	}
	if len(p.arcs) != p.promised {
		d.Warnf(intake.IncompleteInput, 0, "the problem line promises %d arcs, but there are %d", p.promised, len(p.arcs))
	}
	if delays != "" {
		if err := p.addDelays(d.DelayFile, delays); err != nil {
			return err
		}
	}
	for _, name := range p.names[1:] {
		if err := d.Node(network.Node{ID: name}); err != nil {
			return d.At(0, err)
		}
	}
	if err := d.AddRecords(p.fields, p.arcs, p.pairing); err != nil {
		return err
	}
	p.warnOfLowerBounds(d)
	return p.addDemands(d)
}

func parse(file, text string) (*problem, error) {
	var p problem
	for number, line := range draft.Lines(text) {
		if isComment(line) {
			continue
		}
		tokens := strings.Fields(line)
		var err error
		switch letter := strings.ToLower(tokens[0]); {
		case letter == "p" && p.kind == "":
			err = p.state(tokens, len(text))
		case (letter == "a" || letter == "e") && p.kind != "":
			err = p.addArc(tokens[1:], number)
		case letter == "n" && p.kind == "sp": // The source of a search.
		case letter == "n" && p.kind != "":
			err = p.addTerminal(tokens[1:], number)
		default:
			err = fmt.Errorf("%q does not belong here; after one p line, each starts with a, e, n or c", words.Clip(line))
		}
		if err != nil {
			return nil, intake.At(file, number, err)
		}
	}
	if p.kind == "" {
		return nil, intake.At(file, 0, errors.New("it has no problem line; start with p sp NODES ARCS"))
	}
	return &p, nil
}

func (p *problem) state(tokens []string, fileSize int) error {
	const spareNodes = 100_000 // that no line of the file could name
	const bytesPerNode = 6     // the least that the number of a further one takes
	tokens = append(tokens, "", "", "")
	switch p.kind = strings.ToLower(tokens[1]); p.kind {
	case "sp":
		p.fields, p.pairing = []draft.Field{{Name: "weight", Role: draft.Cost}}, draft.PairNearest
	case "min":
		p.fields, p.pairing = []draft.Field{{Name: "lower"}, {Name: "capacity", Role: draft.Capacity}, {Name: "cost", Role: draft.Cost}}, draft.OneWay
	case "max":
		p.fields, p.pairing = []draft.Field{{Name: "capacity", Role: draft.Capacity}}, draft.OneWay
	case "edge", "col":
		p.pairing = draft.PairEqual // Some files list each edge from both ends.
	default:
		return fmt.Errorf("a DIMACS problem of kind %q holds no network; give one of kind sp, min, max or edge", words.Clip(p.kind))
	}
	nodes, errNodes := strconv.Atoi(tokens[2])
	arcs, errArcs := strconv.Atoi(tokens[3])
	if errNodes != nil || errArcs != nil || nodes < 0 {
		return fmt.Errorf("the problem line needs two counts; write p %s NODES ARCS", p.kind)
	}
	if err := draft.TooMany(nodes, "nodes"); err != nil {
		return err
	}
	if nodes > fileSize/bytesPerNode+spareNodes {
		return fmt.Errorf("the problem line promises %d nodes, far more than the file can name; it may be cut short", nodes)
	}
	p.promised, p.names = arcs, make([]string, nodes+1)
	for i := range p.names {
		p.names[i] = strconv.Itoa(i)
	}
	return nil
}

func (p *problem) node(word string) (string, error) {
	i, err := strconv.Atoi(word)
	if err != nil || i < 1 || i >= len(p.names) {
		return "", fmt.Errorf("there is no node %s; the nodes count from 1 to %d", words.Clip(word), len(p.names)-1)
	}
	return p.names[i], nil
}

func (p *problem) addArc(tokens []string, line int) error {
	if len(tokens) != 2+len(p.fields) {
		layout := "from to"
		for _, f := range p.fields {
			layout += " " + f.Name
		}
		return fmt.Errorf("the arc has %s; write %s", words.Count(len(tokens), "number"), layout)
	}
	from, errFrom := p.node(tokens[0])
	to, errTo := p.node(tokens[1])
	arc := draft.Record{Arc: draft.Arc{From: from, To: to}, Line: line, Values: tokens[2:]}
	if p.kind == "sp" {
		arc.Key = tokens[2] // Arcs pair by their weight alone, so a file of delays changes no link.
	} else if p.pairing == draft.PairEqual {
		arc.More = func(l *draft.Link) { l.Directed = false }
	}
	p.arcs = append(p.arcs, arc)
	return cmp.Or(errFrom, errTo, draft.TooMany(len(p.arcs)/2, "links"))
}

func (p *problem) addTerminal(tokens []string, line int) error {
	if len(tokens) != 2 {
		return errors.New("a node line has a node and its supply; write n 1 20")
	}
	node, err := p.node(tokens[0])
	supply, ok := decimal.Parse(tokens[1], 0)
	if p.kind == "max" {
		supply, ok = map[string]float64{"s": 1, "t": -1}[strings.ToLower(tokens[1])]
	}
	if !ok {
		return fmt.Errorf("%q is not a supply; write a number, or s or t in a max problem", words.Clip(tokens[1]))
	}
	if supply != 0 && (p.kind == "min" || p.kind == "max") {
		p.ends = append(p.ends, terminal{node, supply, line})
	}
	return err
}

func (p *problem) addDelays(file, text string) error {
	second, err := parse(file, text)
	if err != nil {
		return err
	}
	if second.kind != "sp" || len(second.arcs) != len(p.arcs) {
		return intake.At(file, 0, fmt.Errorf("it must be an sp problem with the network's %d arcs, in the same order", len(p.arcs)))
	}
	for i, arc := range second.arcs {
		own := &p.arcs[i]
		if arc.From != own.From || arc.To != own.To {
			return intake.At(file, arc.Line, fmt.Errorf("the network's arc here goes from %s to %s; list the same arcs in the same order", own.From, own.To))
		}
		if v, ok := decimal.Parse(arc.Values[0], 0); !ok || v < 0 {
			return intake.At(file, arc.Line, fmt.Errorf("%q is not a delay; write a number, 0 or more", words.Clip(arc.Values[0])))
		}
		own.Values = append(own.Values, arc.Values[0])
	}
	p.fields = append(p.fields, draft.Field{Name: "delay file", Role: draft.Delay, Unit: "ms"})
	return nil
}

func (p *problem) warnOfLowerBounds(d *draft.Draft) {
	if p.kind != "min" {
		return
	}
	bounded := 0
	for _, arc := range p.arcs {
		if lower, ok := decimal.Parse(arc.Values[0], 0); lower != 0 || !ok {
			bounded++
		}
	}
	if bounded > 0 {
		d.Warnf(intake.UnusedColumn, 0, "the lower bound on flow is ignored for %s, since routing cannot honour it", words.Count(bounded, "arc"))
	}
}

// addDemands turns supplies into demands, which is possible with one source or one sink.
func (p *problem) addDemands(d *draft.Draft) error {
	sources := slices.DeleteFunc(slices.Clone(p.ends), func(t terminal) bool { return t.supply < 0 })
	sinks := slices.DeleteFunc(p.ends, func(t terminal) bool { return t.supply > 0 })
	if len(sources) > 1 && len(sinks) > 1 {
		d.Warnf(intake.UnusedInput, 0, "with %d sources and %d sinks, the supplies do not say who sends to whom, so they give no demands", len(sources), len(sinks))
		return nil
	}
	for _, source := range sources {
		for _, sink := range sinks {
			amount := min(source.supply, -sink.supply)
			if p.kind == "max" {
				amount = 0
			}
			if err := d.Demand(d.PlainDemand("", source.node, sink.node, decimal.Format(amount), "", max(source.line, sink.line))); err != nil {
				return d.At(0, err)
			}
		}
	}
	return nil
}
