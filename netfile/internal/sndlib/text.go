package sndlib

import (
	"errors"
	"fmt"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/netfile/internal/draft"
)

// Detect reports whether text is in SNDlib's text form, with or without its first line.
func Detect(text string) bool {
	start := strings.ToUpper(strings.Join(draft.FirstWords(text, draft.HashComment), ""))
	return strings.HasPrefix(start, "?SNDLIB") || start == "NODES(" || start == "META("
}

// ReadText adds a network in the text form to the draft.
func ReadText(d *draft.Draft, text string) error {
	var m model
	section, depth := "", 0
	spaced := strings.NewReplacer("(", " ( ", ")", " ) ")
	for number, line := range draft.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		tokens := strings.Fields(spaced.Replace(line))
		var err error
		switch {
		case len(tokens) == 0:
		case line[0] == '?':
			if lower := strings.ToLower(line); strings.Contains(lower, "type:") && !strings.Contains(lower, "network") {
				err = errors.New("this SNDlib file is a model or a solution; give the one of type network")
			}
		case depth == 0 && len(tokens) >= 2 && tokens[1] == "(":
			section, depth = strings.ToUpper(tokens[0]), strings.Count(line, "(")-strings.Count(line, ")")
			if depth < 0 || (len(tokens) > 2 && tokens[2] != ")" && section != "META") {
				err = fmt.Errorf("put each entry of %s on a line of its own", section)
			}
		case depth == 0:
			err = fmt.Errorf("%q is outside every section; a section opens as in LINKS (", words.Clip(line))
		case depth == 1 && len(tokens) == 1 && tokens[0] == ")":
			depth = 0
		case section == "NODES" || section == "LINKS" || section == "DEMANDS" || section == "META":
			err = m.readEntry(section, tokens, number)
		default:
			depth = max(0, depth+strings.Count(line, "(")-strings.Count(line, ")"))
		}
		if err != nil {
			return d.At(number, err)
		}
	}
	if depth > 0 {
		return d.Errorf(0, "the file ends inside %s; it may be cut short", section)
	}
	return m.addTo(d)
}

func (m *model) readEntry(section string, w []string, line int) error {
	bracketed := len(w) >= 5 && w[1] == "(" && w[4] == ")"
	switch section {
	case "META":
		if unit, ok := strings.CutPrefix(strings.Join(w, ""), "unit="); ok {
			m.unit = unit
		}
	case "NODES":
		switch {
		case bracketed && len(w) == 5:
			m.nodes = append(m.nodes, node{w[0], w[2], w[3], line})
		case len(w) == 1 || strings.Join(w[1:], "") == "()":
			m.nodes = append(m.nodes, node{id: w[0], line: line})
		default:
			return errors.New("this is not a node; write id ( longitude latitude )")
		}
	case "LINKS":
		const plain = 9 // tokens before the modules
		if !bracketed || len(w) < plain || (len(w) > plain && (w[plain] != "(" || w[len(w)-1] != ")" || len(w)%2 == 0)) {
			return errors.New("this is not a link; write id ( from to ) capacity capacity_cost routing_cost setup_cost ( modules )")
		}
		values := make([]string, linkValues)
		if copy(values, w[5:plain]); len(w) > plain+2 {
			copy(values[moduleCapacity:], w[plain+1:])
		}
		m.links = append(m.links, draft.Record{Arc: draft.Arc{From: w[2], To: w[3]}, ID: w[0], Line: line, Values: values})
	case "DEMANDS":
		if !bracketed || len(w) != 8 {
			return errors.New("this is not a demand; write id ( from to ) routing_unit value max_path_length")
		}
		m.demands = append(m.demands, demand{w[0], w[2], w[3], w[5], w[6], w[7], line})
	}
	return draft.TooMany(max(len(m.nodes), len(m.links), len(m.demands)), "entries in a section")
}
