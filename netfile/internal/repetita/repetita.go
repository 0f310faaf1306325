// Package repetita reads the .graph and .demands files of REPETITA and DEFO.
package repetita

import (
	"cmp"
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

const bandwidthUnit = "kbit/s"

// heading returns the section that words open, and the count that they promise.
func heading(tokens []string) (name string, count int, ok bool) {
	if len(tokens) != 2 {
		return "", 0, false
	}
	name = strings.ToUpper(tokens[0])
	count, err := strconv.Atoi(tokens[1])
	return name, count, err == nil && (name == "NODES" || name == "EDGES" || name == "DEMANDS")
}

// Detect reports whether text is a graph or a file of demands.
func Detect(text string) bool {
	_, _, ok := heading(draft.FirstWords(text, draft.HashComment))
	return ok
}

type row struct {
	tokens []string
	line   int
}

// sections splits the text into rows of the right width, by section.
func sections(d *draft.Draft, text string) (map[string][]row, error) {
	layouts := map[string]string{"NODES": "label x y", "EDGES": "label src dest weight bw delay", "DEMANDS": "label src dest bw"}
	rows, promised, section := map[string][]row{}, map[string]int{}, ""
	for number, line := range draft.Lines(text) {
		tokens, width := strings.Fields(line), strings.Count(layouts[section], " ")+1
		name, count, isHeading := heading(tokens)
		switch {
		case isHeading:
			section, promised[name] = name, count
		case len(rows[section]) == 0 && strings.EqualFold(strings.Join(tokens, " "), layouts[section]):
		case draft.HashComment(line):
		case section == "NODES" && len(tokens) > width: // The label has spaces.
			cut := len(tokens) - 2
			rows[section] = append(rows[section], row{[]string{strings.Join(tokens[:cut], " "), tokens[cut], tokens[cut+1]}, number})
		case len(tokens) != width:
			return nil, d.Errorf(number, "%q does not fit the section %s; write %s", words.Clip(line), section, layouts[section])
		default:
			rows[section] = append(rows[section], row{tokens, number})
		}
		if err := draft.TooMany(len(rows[section]), "rows in a section"); err != nil {
			return nil, d.At(number, err)
		}
	}
	for _, name := range []string{"NODES", "EDGES", "DEMANDS"} {
		if len(rows[name]) != promised[name] {
			d.Warnf(intake.IncompleteInput, 0, "%s promises %d rows but has %d; the file may be cut short", name, promised[name], len(rows[name]))
		}
	}
	return rows, nil
}

// Read adds a graph to the draft.
func Read(d *draft.Draft, text string) error {
	rows, err := sections(d, text)
	if err != nil {
		return err
	}
	if len(rows["NODES"]) == 0 && len(rows["DEMANDS"]) > 0 {
		return d.Errorf(0, "this file holds only demands; give the .graph file as the network, and this one to --demands")
	}
	names, located, err := addNodes(d, rows["NODES"])
	if err != nil {
		return err
	}
	records, slow := make([]draft.Record, len(rows["EDGES"])), false
	for i, r := range rows["EDGES"] {
		from, errFrom := nodeAt(names, r.tokens[1])
		to, errTo := nodeAt(names, r.tokens[2])
		if err := cmp.Or(errFrom, errTo); err != nil {
			return d.At(r.line, err)
		}
		records[i] = draft.Record{Arc: draft.Arc{From: from, To: to}, ID: r.tokens[0], Line: r.line, Values: r.tokens[3:]}
		delay, _ := decimal.Parse(r.tokens[5], 0)
		slow = slow || delay >= 1000
	}
	unit, reason := "us", "as in the files made from the Topology Zoo"
	if !slow && !located {
		unit, reason = "ms", "since all are below 1000 and no node has a place on Earth"
	}
	if d.DelayUnit == "" && d.DelayField == "" {
		d.Warnf(intake.AssumedUnit, 0, "the file does not give the unit of its delays; they are read as %s, %s; --delay-unit overrides this", unit, reason)
	}
	fields := []draft.Field{{Name: "weight", Role: draft.Cost}, {Name: "bw", Role: draft.Capacity, Unit: bandwidthUnit}, {Name: "delay", Role: draft.Delay, Unit: unit}}
	if err := d.AddRecords(fields, records, draft.PairNearest); err != nil {
		return err
	}
	return addDemands(d, rows["DEMANDS"], names)
}

func addNodes(d *draft.Draft, rows []row) (names []string, located bool, err error) {
	labels, keys, points := make([]string, len(rows)), make([]string, len(rows)), make([][2]float64, len(rows))
	for i, r := range rows {
		x, okX := decimal.Parse(r.tokens[1], 0)
		y, okY := decimal.Parse(r.tokens[2], 0)
		if !okX || !okY {
			return nil, false, d.Errorf(r.line, "%q and %q are not coordinates; write two numbers, or 0 0 for none", r.tokens[1], r.tokens[2])
		}
		labels[i], keys[i], points[i] = r.tokens[0], strconv.Itoa(i), [2]float64{x, y}
	}
	names = d.UniqueNames(labels, keys)
	plane := slices.ContainsFunc(points, func(p [2]float64) bool { return !draft.OnEarth(p[0], p[1]) })
	for i, p := range points {
		node := network.Node{ID: names[i]}
		if plane {
			node.X, node.Y = network.Some(p[0]), network.Some(p[1])
		} else if p != [2]float64{} {
			node.Lon, node.Lat = network.Some(p[0]), network.Some(p[1])
		}
		located = located || node.Lon.IsSet()
		if err := d.Node(node); err != nil {
			return nil, false, d.At(rows[i].line, err)
		}
	}
	return names, located, nil
}

func nodeAt(names []string, position string) (string, error) {
	i, err := strconv.Atoi(position)
	if err != nil || i < 0 || i >= len(names) {
		return position, fmt.Errorf("there is no node number %s; the nodes count from 0 to %d", words.Clip(position), len(names)-1)
	}
	return names[i], nil
}

// ReadDemands adds demands, which name the nodes of net by position.
func ReadDemands(d *draft.Draft, text string, net *network.Network) error {
	rows, err := sections(d, text)
	if err != nil {
		return err
	}
	names := make([]string, net.NumNodes())
	for i := range names {
		names[i] = net.NodeID(i)
	}
	return addDemands(d, rows["DEMANDS"], names)
}

func addDemands(d *draft.Draft, rows []row, names []string) error {
	for _, r := range rows {
		from, errFrom := nodeAt(names, r.tokens[1])
		to, errTo := nodeAt(names, r.tokens[2])
		demand := d.PlainDemand(r.tokens[0], from, to, r.tokens[3], bandwidthUnit, r.line)
		demand.Fault = cmp.Or(errFrom, errTo, demand.Fault)
		if err := d.Demand(demand); err != nil {
			return d.At(r.line, err)
		}
	}
	return nil
}
