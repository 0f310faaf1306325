// Package frr reads FRRouting's traffic-engineering database, as printed by
// "show isis mpls-te database json" and its OSPF and sharpd twins.
package frr

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/network"
)

// Detect reports whether a document is the database.
func Detect(top markup.Object) bool { return top["ted"].IsObject() }

func fields() []draft.Field {
	return []draft.Field{
		{Name: "te-metric", Role: draft.Cost}, {Name: "metric", Role: draft.Cost},
		{Name: "delay", Role: draft.Delay, Unit: "us"}, {Name: "min-delay", Unit: "us"}, {Name: "max-delay", Unit: "us"},
		{Name: "max-resv-link-bandwidth", Role: draft.Capacity, Unit: draft.BytesPerSecond},
		{Name: "max-link-bandwidth", Role: draft.Capacity, Unit: draft.BytesPerSecond},
		{Name: "available-bandwidth", Unit: draft.BytesPerSecond}, {Name: "residual-bandwidth", Unit: draft.BytesPerSecond},
	}
}

// A vertex is a router.
type vertex struct {
	markup.Value
	key  string // its vertex-id
	node network.Node
}

// An edge is one direction of a link in one address family.
type edge struct {
	markup.Object        // its members, and those of its edge-attributes
	from, to      string // node names; "" if unknown
	local, remote string // addresses, or the ids of unnumbered interfaces
	isV6          bool
	line          int
	loss          float64
	isAnomalous   bool
}

// Read adds the database to the draft.
func Read(d *draft.Draft, top markup.Object) error {
	ted := top["ted"].Object()
	vertices, names := readVertices(d, ted["vertices"])
	var edges []edge
	for item := range ted["edges"].Items() {
		if e := readEdge(item, names); e.Object["status"].Text() != "Delete" {
			edges = append(edges, e)
		}
	}
	joined := connected(d, edges)
	isWhole := len(joined) == len(edges)
	edges = oneFamily(d, joined)
	partner := pair(edges)
	warnOfHalves(d, edges, partner)
	giveSIDs(d, vertices, ted["subnets"], edges, partner, isWhole)
	if err := addVertices(d, vertices); err != nil {
		return err
	}
	records, known := make([]draft.Record, len(edges)), fields()
	for i := range edges {
		e := &edges[i]
		back := e
		if partner[i] >= 0 {
			back = &edges[partner[i]]
		}
		records[i] = draft.Record{
			Arc: draft.Arc{From: e.from, To: e.to, Key: keyOf(i, partner)}, ID: e.Object["edge-id"].Text(), Line: e.line,
			More: func(l *draft.Link) { e.describe(l, back) },
		}
		for _, f := range known {
			records[i].Values = append(records[i].Values, e.value(f))
		}
		e.readLoss()
	}
	explain(d, edges)
	return d.AddRecords(known, records, draft.PairNearest)
}

// explain says what the database lacks, and what in it is unusual.
func explain(d *draft.Draft, edges []edge) {
	var anomalous []string
	hasGroups := false
	for _, e := range edges {
		hasGroups = hasGroups || e.Object["srlgs"].Exists()
		if e.isAnomalous {
			anomalous = append(anomalous, e.from+" to "+e.to)
		}
	}
	if hasGroups {
		d.Warnf(intake.IncompleteInput, 0, "FRR leaves the first risk group of each link out of this output, so the groups may be incomplete")
	} else {
		d.Notef(intake.IncompleteInput, "the database has no risk groups, so links that share a duct pass as diverse; convert it to tables, and fill in srlg")
	}
	if len(anomalous) > 0 {
		d.Notef(intake.AssumedMeaning, "the delay or loss from %s is marked as anomalous, and is used as measured", words.First(anomalous, 3))
	}
}

// readVertices also returns the nodes' names by vertex-id.
func readVertices(d *draft.Draft, list markup.Value) (vertices []vertex, names map[string]string) {
	var labels, keys []string
	for item := range list.Items() {
		v := vertex{Value: item, key: item.Get("vertex-id").Text()}
		v.node.Address = cmp.Or(item.Get("router-id").Text(), item.Get("router-id-v6").Text())
		vertices, labels, keys = append(vertices, v), append(labels, cmp.Or(item.Get("name").Text(), v.node.Address)), append(keys, v.key)
	}
	names = map[string]string{}
	for i, name := range d.UniqueNames(labels, keys) {
		vertices[i].node.ID, names[keys[i]] = name, name
	}
	return vertices, names
}

func addVertices(d *draft.Draft, vertices []vertex) error {
	for _, v := range vertices {
		if err := d.Node(v.node); err != nil {
			return d.At(v.Line, err)
		}
		if v.node.Address != "" {
			d.AddAlias(v.node.Address, v.node.ID)
		}
	}
	return nil
}

func readEdge(item markup.Value, names map[string]string) edge {
	e := edge{Object: item.Object(), line: item.Line}
	for name, value := range item.Get("edge-attributes").Members() {
		e.Object[name] = value
	}
	text := func(name string) string { return e.Object[name].Text() }
	e.from, e.to = names[text("local-vertex-id")], names[text("remote-vertex-id")]
	e.local, e.remote = cmp.Or(text("local-address"), text("local-identifier")), cmp.Or(text("remote-address"), text("remote-identifier"))
	if e.isV6 = text("local-address") == "" && text("local-address-v6") != ""; e.isV6 {
		e.local, e.remote = text("local-address-v6"), text("remote-address-v6")
	}
	if e.remote == e.local && strings.ContainsAny(e.local, ".:") || e.remote == "0.0.0.0" { // OSPF may give its own address for the far one.
		e.remote = ""
	}
	return e
}

// connected keeps the edges with two known ends. It finds a missing far end by its address, or by the edge that names this one's.
func connected(d *draft.Draft, edges []edge) []edge {
	owner, facing := map[string]string{}, map[string]string{}
	for _, e := range edges {
		if !e.Object["local-identifier"].Exists() && e.local != "" {
			owner[e.local], facing[e.remote] = e.from, e.from
		}
	}
	delete(facing, "")
	var kept []edge
	for _, e := range edges {
		if e.to = cmp.Or(e.to, owner[e.remote], facing[e.local]); e.from != "" && e.to != "" {
			kept = append(kept, e)
		}
	}
	if lost := len(edges) - len(kept); lost > 0 {
		d.Warnf(intake.UnusedInput, 0, "the database has no far end for %s, as on a broadcast segment; they are left out", words.Count(lost, "edge"))
	}
	return kept
}

// oneFamily drops the second listing of each dual-stack link, which would pass as a disjoint one.
func oneFamily(d *draft.Draft, edges []edge) []edge {
	wantV6 := d.IPv6 || !slices.ContainsFunc(edges, func(e edge) bool { return !e.isV6 })
	kept := slices.DeleteFunc(slices.Clone(edges), func(e edge) bool {
		return e.isV6 != wantV6 && (!wantV6 || !e.Object["local-address-v6"].Exists())
	})
	switch left := words.Count(len(edges)-len(kept), "edge"); {
	case len(kept) == len(edges):
	case wantV6:
		d.Notef(intake.UnusedInput, "only IPv6 is read, which leaves out %s", left)
	default:
		d.Notef(intake.UnusedInput, "only IPv4 is read, which leaves out %s; --ipv6 reads those instead", left)
	}
	return kept
}

// describe sets all but the numbers. An admin group that the way back lacks is a tag of this direction alone.
func (e *edge) describe(l *draft.Link, back *edge) {
	l.Loss = e.loss
	if metric := whole(e.Object["metric"]); metric > 0 { // OSPF gives 0 where it knows none.
		l.IGP = network.Some(float64(metric))
	}
	for group := range e.Object["srlgs"].Items() {
		l.SRLGs = append(l.SRLGs, cmp.Or(group.Get("srlg"), group).Text())
	}
	mask, maskBack := whole(e.Object["admin-group"]), whole(back.Object["admin-group"])
	for bit := range 32 {
		if mask>>bit&1 == 0 {
			continue
		}
		tag := "admin-group-" + strconv.Itoa(bit)
		if maskBack>>bit&1 == 0 {
			tag = network.TagFrom(tag, e.from)
		}
		l.Tags = append(l.Tags, tag)
	}
	for segment := range e.Object["segment-routing"].Items() { // The primary comes before the backup.
		if label := whole(segment.Get("adj-sid")); label < mplsLabels && l.Label == 0 && isLabel(segment, e.Object["origin"].Text()) {
			l.Label = label
		}
	}
}

// whole reads 32, 32.0 or "0x20", and gives 0 for anything else.
func whole(v markup.Value) uint32 {
	n, err := strconv.ParseUint(strings.TrimSuffix(v.Text(), ".0"), 0, 32)
	if err != nil {
		return 0
	}
	return uint32(n)
}
