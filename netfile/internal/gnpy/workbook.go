package gnpy

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/network"
)

func sheetNamed(sheets []*table.Sheet, title string) *table.Sheet {
	for _, sheet := range sheets {
		if table.Key(sheet.Title) == title {
			return sheet
		}
	}
	return nil
}

func siteSchema() *table.Schema {
	return &table.Schema{What: "sites", Columns: []table.Column{
		{Name: "City", Required: true}, {Name: "Type"}, {Name: "Longitude", Kind: table.Degrees}, {Name: "Latitude", Kind: table.Degrees},
	}}
}

// spanSchema has the distance twice, once for each direction.
func spanSchema() *table.Schema {
	return &table.Schema{What: "links", Columns: []table.Column{
		{Name: "Node A", Required: true}, {Name: "Node Z", Required: true},
		{Name: "Distance", Kind: table.Length, Repeat: 1}, {Name: "Distance", Kind: table.Length, Repeat: 2},
	}}
}

// DetectWorkbook reports whether the sheets have GNPy's names and headers, and none of the native measures.
// Names alone are not enough, since GNPy's rules would drop the sites of an ordinary workbook's rings.
func DetectWorkbook(sheets []*table.Sheet) bool {
	nodes, links := sheetNamed(sheets, "nodes"), sheetNamed(sheets, "links")
	if nodes == nil || links == nil || !nodes.Has(siteSchema()) || !links.Has(spanSchema()) {
		return false
	}
	hasOneOf := func(name, others string) bool {
		return links.Has(&table.Schema{Columns: []table.Column{{Name: name, Also: others, Kind: table.Delay, Required: true}}})
	}
	isOptical := hasOneOf("fiber type", "lineic att,con_in,con_out,pmd") || HasServices(sheets) || slices.ContainsFunc(nodes.Grid(), func(row []string) bool {
		return slices.ContainsFunc(row, func(cell string) bool { return isSiteType(strings.ToLower(cell)) })
	})
	return isOptical && !hasOneOf("cost", "delay,latency,capacity,srlg")
}

func isSiteType(kind string) bool {
	return kind == "roadm" || kind == "ila" || kind == "fused"
}

type site struct {
	node  network.Node
	kind  string
	line  int
	spans []*span
}

// isRoadm follows GNPy: a site is part of a link only if it has two spans and is not called a ROADM.
func (s *site) isRoadm() bool { return s.kind == "roadm" || len(s.spans) != 2 }

type span struct {
	ends [2]*site
	km   [2]float64 // from each end
	line int
	used bool
}

// ReadWorkbook adds a topology, and the requests of any Service sheet, to the draft.
func ReadWorkbook(d *draft.Draft, sheets []*table.Sheet) error {
	nodes, links := sheetNamed(sheets, "nodes"), sheetNamed(sheets, "links")
	sites, byName, err := readSites(d, nodes)
	if err != nil {
		return err
	}
	spans, err := readSpans(d, links, byName)
	if err != nil {
		return err
	}
	d.File = nodes.Name
	inline := 0
	for _, s := range sites {
		if !s.isRoadm() {
			if inline++; s.kind != "" && !isSiteType(s.kind) {
				d.Warnf(intake.AssumedMeaning, s.line, "the Type %q is none of ROADM, ILA and FUSED, so %q is part of a link, as in GNPy", s.kind, s.node.ID)
			}
			continue
		}
		if err := d.Node(s.node); err != nil {
			return d.At(s.line, err)
		}
	}
	if inline > 0 {
		d.Notef(intake.UnusedInput, "the nodes leave out %s within links; set a site's Type to ROADM to keep it", words.Count(inline, "site"))
	}
	d.File = links.Name
	records := joinSpans(spans)
	if i := slices.IndexFunc(spans, func(s *span) bool { return !s.used }); i >= 0 {
		return d.Errorf(spans[i].line, "this link is in a ring with no ROADM; set the Type of its sites to ROADM")
	}
	if err := addRecords(d, records, draft.PairNearest); err != nil {
		return err
	}
	find := func(name string) (string, bool) {
		city := strings.TrimPrefix(strings.TrimPrefix(name, "trx "), "roadm ")
		return city, byName[city] != nil && byName[city].isRoadm()
	}
	return readServiceSheet(d, sheets, newTopology(find, len(records), func(i int) (string, string) { return records[i].From, records[i].To }))
}

func readSites(d *draft.Draft, sheet *table.Sheet) (sites []*site, byName map[string]*site, err error) {
	t, err := sheet.Table(d.Schema(siteSchema()), nil)
	if err != nil {
		return nil, nil, err
	}
	byName = map[string]*site{}
	err = t.Each(func(row *table.Row) error {
		s := &site{node: placed(row.Text(0), row.Value(2), row.Value(3)), kind: table.Key(row.Text(1)), line: row.Line}
		if lon, lat := row.Value(2), row.Value(3); !s.node.Lon.IsSet() && strings.Trim(lon+lat, "0.") != "" {
			d.Warn(intake.UnusedColumn, sheet.Name, row.Line, "%q has no position, since %q and %q are not a longitude and a latitude in degrees", s.node.ID, lon, lat)
		}
		sites, byName[s.node.ID] = append(sites, s), s
		return row.Err
	})
	return sites, byName, err
}

func readSpans(d *draft.Draft, sheet *table.Sheet, sites map[string]*site) (spans []*span, err error) {
	const defaultKm = 80
	t, err := sheet.Table(d.Schema(spanSchema()), nil)
	if err != nil {
		return nil, err
	}
	err = t.Each(func(row *table.Row) error {
		if !row.Number(2).IsSet() {
			d.Warn(intake.DefaultValue, sheet.Name, 0, "a link with no distance is %d km long, as in GNPy", defaultKm)
		}
		east := row.Number(2).Or(defaultKm)
		s := &span{km: [2]float64{east, row.Number(3).Or(east)}, line: row.Line}
		for i := range s.ends {
			if s.ends[i] = sites[row.Text(i)]; s.ends[i] == nil {
				row.Fail(i, &network.UnknownNodeError{Name: row.Text(i), Nearest: spell.Nearest(row.Text(i), slices.Values(slices.Sorted(maps.Keys(sites))))})
				break
			}
			s.ends[i].spans = append(s.ends[i].spans, s)
		}
		spans = append(spans, s)
		return row.Err
	})
	return spans, err
}

// joinSpans returns both directions of each chain of spans between two ROADMs.
func joinSpans(spans []*span) []draft.Record {
	var records []draft.Record
	for _, first := range spans {
		side := slices.IndexFunc(first.ends[:], (*site).isRoadm)
		if first.used || side < 0 {
			continue
		}
		start := first.ends[side]
		at, there, back := start, 0.0, 0.0
		for s := first; !s.used; s = at.spans[max(0, slices.IndexFunc(at.spans, func(other *span) bool { return !other.used }))] {
			from := slices.Index(s.ends[:], at)
			s.used, at, there, back = true, s.ends[1-from], there+s.km[from], back+s.km[1-from]
			if at.isRoadm() {
				break
			}
		}
		pair := [...]draft.Record{record(start.node.ID, at.node.ID, there, first.line), record(at.node.ID, start.node.ID, back, first.line)}
		pair[0].Key = strconv.Itoa(first.line)
		pair[1].Key = pair[0].Key
		records = append(records, pair[:]...)
	}
	return records
}

func serviceSchema() *table.Schema {
	return &table.Schema{What: "services", Columns: []table.Column{
		{Name: "route id", Required: true}, {Name: "Source", Required: true}, {Name: "Destination", Required: true},
		{Name: "path bandwidth", Kind: table.Bandwidth}, {Name: "routing: disjoint from"}, {Name: "routing: path"}, {Name: "routing: is loose?"},
	}}
}

// HasServices reports whether the workbook has GNPy's sheet of requests.
func HasServices(sheets []*table.Sheet) bool {
	sheet := sheetNamed(sheets, "service")
	return sheet != nil && sheet.Has(serviceSchema())
}

// ReadWorkbookServices adds the requests of the Service sheet, for net, to the draft.
func ReadWorkbookServices(d *draft.Draft, sheets []*table.Sheet, net *network.Network) error {
	return readServiceSheet(d, sheets, topologyOf(net))
}

func readServiceSheet(d *draft.Draft, sheets []*table.Sheet, graph topology) error {
	if !HasServices(sheets) {
		return nil
	}
	sheet := sheetNamed(sheets, "service")
	t, err := sheet.Table(d.Schema(serviceSchema()), nil)
	if err != nil {
		return err
	}
	d.File = sheet.Name
	items := func(cell string) []string { return table.SplitList(strings.ReplaceAll(cell, "|", ";")) }
	var sets []disjointSet
	err = t.Each(func(row *table.Row) error {
		from, _ := graph.find(row.Text(1))
		to, _ := graph.find(row.Text(2))
		demand := d.PlainDemand(row.Text(0), from, to, cmp.Or(row.Value(3), "0"), "Gbit/s", row.Line)
		var hops []hop
		for _, name := range items(row.Text(5)) {
			hops = append(hops, hop{name: name, loose: !strings.EqualFold(row.Text(6), "no")})
		}
		graph.route(d, &demand, hops)
		if others := items(row.Text(4)); len(others) > 0 {
			sets = append(sets, disjointSet{kinds: network.NodeDisjoint, requests: append(others, demand.ID), line: row.Line})
		}
		demand.Fault = cmp.Or(row.Err, demand.Fault)
		return d.Demand(demand)
	})
	if err != nil {
		return err
	}
	return group(d, sets)
}
