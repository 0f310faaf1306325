package fibremap

import (
	"cmp"
	"errors"
	"net/netip"
	"slices"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/shape"
	"github.com/routeproof/routeproof/network"
)

// A schema is that of links or nodes, and a last column for the name, which on a map beats the id.
type schema struct {
	*table.Schema
	name int
}

func withName(s *table.Schema, also string) schema {
	isID := func(n table.Naming) bool { return table.Key(n.Meaning) == "id" }
	s.Columns = append(s.Columns, table.Column{Name: "name", Also: also, Ranked: true, Unlisted: true, Off: slices.ContainsFunc(s.Named, isID)})
	s.Spare = func(header string) bool {
		return slices.Contains([]string{feature.KindKey, feature.StraightKey, "featureType", "name"}, header)
	}
	return schema{s, len(s.Columns) - 1}
}

func (p *pool) cableSchema() schema {
	s := p.LinkSchema()
	s.Columns[nettable.LinkCost].Wordings = nettable.MapCostWordings()
	for _, end := range [...]int{nettable.LinkFrom, nettable.LinkTo} {
		s.Columns[end].Required, s.Columns[end].Ranked, s.Columns[end].Unlisted = false, true, true
	}
	return withName(s, "route name,cable name,line name,span name,title")
}

func (p *pool) siteSchema() schema {
	s := p.NodeSchema()
	s.Columns[nettable.NodeID] = table.Column{Name: "id", Also: "node id,site id", Ranked: true}
	s.Columns[nettable.NodeAddress].Shows = func(cell string) bool { // On a map it is mostly a street's.
		_, err := netip.ParseAddr(cell)
		return err == nil || p.Exact
	}
	return withName(s, "node name,site name,node,site,label,title,city")
}

func (p *pool) readFile(file *feature.File) error {
	p.files++
	p.tellOfSkipped(file)
	sites, err := p.readSites(file)
	if err == nil && file.LinkTable != nil {
		sites, err = p.readLinkTable(file.LinkTable, sites)
	} else if err == nil {
		err = p.readLines(file)
	}
	if err != nil {
		return err
	}
	return p.addSites(sites)
}

func (p *pool) tellOfSkipped(file *feature.File) {
	if p.Polygons += file.Areas; file.Areas > 0 {
		p.Note(intake.UnusedInput, file.Name, 0, "skipped %s; only points and lines are read", words.Count(file.Areas, "polygon"))
	}
	if file.Outside > 0 {
		p.Warn(intake.UnusedInput, file.Name, 0, "did not follow %s; save what it shows as KML, and add that with --merge", words.Count(file.Outside, "NetworkLink"))
	}
	if file.IsPlan && file.Format == "kml" {
		p.Warn(intake.Implausible, file.Name, 0, "it shows a plan, so its lines are paths, and those over one cable pass as separate cables; open the network's own map")
	}
	if file.Datum != "" {
		p.Warn(intake.AssumedMeaning, file.Name, 0, "it is in %s, which is read as WGS 84, so places may be off by some hundred metres; %s", file.Datum, shape.Remedy)
	}
}

func errEmpty(files []*feature.File) error {
	switch {
	case slices.ContainsFunc(files, func(f *feature.File) bool { return f.Outside > 0 }):
		return errors.New("the map is empty but for a NetworkLink, which is never followed; save what it shows as KML, or if the KMZ holds those files, rename it to .zip")
	case slices.ContainsFunc(files, func(f *feature.File) bool { return f.Areas > 0 }):
		return errors.New("the map has only polygons, and no points or lines; export the layers of sites and cables")
	}
	return errors.New("the map is empty: it has no points and no lines; check the export that made it")
}

func (p *pool) readSites(file *feature.File) (sites []*site, err error) {
	if file.NodeTable != nil {
		t, err := file.NodeTable.Table(p.NodeSchema(), &p.Log)
		if err != nil {
			return nil, err
		}
		err = t.Each(func(row *table.Row) error {
			node := p.RowNode(row)
			sites = append(sites, &site{Node: node, name: node.ID, key: node.ID, at: row.Origin()})
			return cmp.Or(row.Err, draft.TooMany(len(sites), "nodes"))
		})
		return sites, err
	}
	s := p.siteSchema()
	for _, fromGeometry := range [...]int{nettable.NodeLon, nettable.NodeLat, nettable.NodeGeometry} {
		s.Columns[fromGeometry].Off = true
	}
	s.Columns[nettable.NodeX].Off, s.Columns[nettable.NodeY].Off = !file.Own, !file.Own
	_, err = p.eachFeature(file, func(f *feature.File) *feature.Layer { return &f.Sites }, s, func(f *feature.Feature, row *table.Row) {
		point := site{Node: p.RowNode(row), scope: f.Scope, at: row.Origin()}
		point.name, point.key = cmp.Or(row.Text(s.name), point.ID, f.Key), cmp.Or(point.ID, f.Key)
		sites = appendSites(sites, point, f.Points)
	})
	return sites, err
}

// appendSites appends a copy of a site at each point, or the site alone if there is none.
func appendSites(sites []*site, s site, points []globe.Point) []*site {
	if len(points) == 0 {
		return append(sites, &s)
	}
	for _, at := range points {
		s.Lon, s.Lat = network.Some(at[0]), network.Some(at[1])
		sites = append(sites, new(s))
	}
	return sites
}

func (p *pool) readLines(file *feature.File) error {
	s := p.cableSchema()
	s.Columns[nettable.LinkGeometry].Off = true
	if capacity := &s.Columns[nettable.LinkCapacity]; file.IsOFDS && capacity.Chosen == "" {
		capacity.Unit = cmp.Or(capacity.Unit, "Gbit/s")
	}
	t, err := p.eachFeature(file, func(f *feature.File) *feature.Layer { return &f.Lines }, s, func(f *feature.Feature, row *table.Row) {
		lines := f.Shape
		if f.Get(feature.StraightKey) == "true" && file.Own {
			lines = shape.Shape{}
		}
		c := p.addCable(row, s, lines)
		c.name, c.scope, c.settled, c.Tags = cmp.Or(c.name, f.Key), f.Scope, file.Own, append(c.Tags, f.Folders...)
	})
	if err == nil && t != nil {
		p.takeSources(t)
	}
	return err
}

// readLinkTable reads a table whose rows have WKT in place of ends. A row with a point is a site.
func (p *pool) readLinkTable(sheet *table.Sheet, sites []*site) ([]*site, error) {
	s := p.cableSchema()
	s.Columns[nettable.LinkGeometry].Required = true
	t, err := sheet.Table(s.Schema, &p.Log)
	if err != nil {
		return nil, err
	}
	skipped, points := feature.File{Name: sheet.Name}, 0
	err = t.Each(func(row *table.Row) error {
		var drawn shape.Shape
		if text := row.Text(nettable.LinkGeometry); text != "" {
			drawn, err = draft.ParseShape(text)
			row.Fail(nettable.LinkGeometry, err)
		}
		if points, skipped.Areas = points+drawn.Size(), skipped.Areas+drawn.Areas; points > shape.MaxPoints {
			return shape.ErrTooManyPoints
		}
		if id := row.Text(nettable.LinkID); len(drawn.Points) > 0 {
			point := site{Node: network.Node{SRLGs: row.List(nettable.LinkSRLG)}, name: cmp.Or(row.Text(s.name), id), key: id, at: row.Origin()}
			sites = appendSites(sites, point, drawn.Points)
		}
		if row.Err == nil && (len(drawn.Lines) > 0 || drawn.Size()+drawn.Areas == 0) {
			p.addCable(row, s, drawn)
		}
		return cmp.Or(row.Err, draft.TooMany(len(p.cables), "links"))
	})
	p.tellOfSkipped(&skipped)
	p.takeSources(t)
	return sites, err
}

func (p *pool) addCable(row *table.Row, s schema, drawn shape.Shape) *cable {
	c := &cable{Link: p.RowValues(row), parts: drawn.Joined(), file: p.files, at: row.Origin(), hasCost: row.Has(nettable.LinkCost)}
	c.name = cmp.Or(row.Text(s.name), c.ID)
	p.JoinedParts += len(drawn.Lines) - len(c.parts)
	p.cables = append(p.cables, c)
	return c
}

// takeSources keeps the fields of the first file that has each.
func (p *pool) takeSources(t *table.Table) {
	cost, delay, capacity, length := p.Cost, p.Delay, p.Capacity, p.Length
	p.TakeSources(t)
	p.Cost, p.Delay, p.Capacity, p.Length = cmp.Or(cost, p.Cost), cmp.Or(delay, p.Delay), cmp.Or(capacity, p.Capacity), cmp.Or(length, p.Length)
}

// eachFeature binds a layer's attributes to a schema and visits its features. It returns no table for an empty layer.
func (p *pool) eachFeature(file *feature.File, layerOf func(*feature.File) *feature.Layer, s schema, visit func(*feature.Feature, *table.Row)) (*table.Table, error) {
	layer := layerOf(file)
	if len(layer.Features) == 0 {
		return nil, nil
	}
	p.dropChoicesForOthers(s, layer, layerOf)
	t, err := table.Bind(file.Name, layer.Header, layer.Rows, s.Schema, &p.Log)
	if err != nil {
		return nil, err
	}
	i := 0
	for cells := range layer.Rows {
		f := &layer.Features[i]
		row := t.Row(cells, f.Line)
		if visit(f, row); row.Err != nil {
			return nil, intake.At(file.Name, f.Line, inFeature(cmp.Or(row.Text(s.name), f.Get("id"), f.Key), row.Err))
		}
		i++
	}
	return t, nil
}

// dropChoicesForOthers lets the user choose a field that only some of the files have.
func (p *pool) dropChoicesForOthers(s schema, own *feature.Layer, layerOf func(*feature.File) *feature.Layer) {
	isForOthers := func(chosen string) bool {
		has := func(l *feature.Layer) bool {
			return slices.ContainsFunc(l.Header, func(header string) bool { return table.Key(header) == table.Key(chosen) })
		}
		return chosen != "" && !has(own) && slices.ContainsFunc(p.inputs, func(in Input) bool {
			return slices.ContainsFunc(in.Files, func(f *feature.File) bool { return has(layerOf(f)) })
		})
	}
	s.Named = slices.DeleteFunc(s.Named, func(n table.Naming) bool { return isForOthers(n.Header) })
	for i := range s.Columns {
		if isForOthers(s.Columns[i].Chosen) {
			s.Columns[i].Chosen = ""
		}
	}
}
