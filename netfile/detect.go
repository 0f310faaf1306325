package netfile

import (
	"cmp"
	"encoding/json"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/attrgraph"
	"github.com/routeproof/routeproof/netfile/internal/cytoscape"
	"github.com/routeproof/routeproof/netfile/internal/dimacs"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/edgelist"
	"github.com/routeproof/routeproof/netfile/internal/frr"
	"github.com/routeproof/routeproof/netfile/internal/geojson"
	"github.com/routeproof/routeproof/netfile/internal/geopackage"
	"github.com/routeproof/routeproof/netfile/internal/gexf"
	"github.com/routeproof/routeproof/netfile/internal/gml"
	"github.com/routeproof/routeproof/netfile/internal/gnpy"
	"github.com/routeproof/routeproof/netfile/internal/graphml"
	"github.com/routeproof/routeproof/netfile/internal/kml"
	"github.com/routeproof/routeproof/netfile/internal/markup"
	"github.com/routeproof/routeproof/netfile/internal/native"
	"github.com/routeproof/routeproof/netfile/internal/nodelink"
	"github.com/routeproof/routeproof/netfile/internal/pajek"
	"github.com/routeproof/routeproof/netfile/internal/pyntm"
	"github.com/routeproof/routeproof/netfile/internal/repetita"
	"github.com/routeproof/routeproof/netfile/internal/rows"
	"github.com/routeproof/routeproof/netfile/internal/shapefile"
	"github.com/routeproof/routeproof/netfile/internal/sndlib"
	"github.com/routeproof/routeproof/network"
)

const (
	formatCSV    = "csv"
	formatXLSX   = "xlsx"
	formatDIMACS = "dimacs"
)

// readStream tells the format from the content and reads it. If owner is not
// nil, the file was given for its demands, and they are for that network.
func readStream(d *draft.Draft, r io.Reader, owner *network.Network) error {
	data, err := intake.ReadAll(r, d.MaxBytes)
	if err != nil {
		return d.At(0, err)
	}
	if isRead, err := readBinaryMap(d, data, owner); isRead {
		return err
	}
	if table.IsWorkbook(data) {
		sheets, err := table.Open(d.File, data, d.MaxBytes, &d.Log)
		if err != nil {
			return err
		}
		return readWorkbook(d, sheets, owner)
	}
	text, err := intake.Text(d.File, data, &d.Log)
	if err != nil {
		return d.At(0, err)
	}
	if strings.HasPrefix(text, "\x1e{") { // RFC 8142 puts this mark before each feature.
		text = strings.ReplaceAll(text, "\x1e", "")
	}
	switch start := strings.TrimLeft(text, " \t\n"); {
	case start[0] == '<':
		return readXML(d, text)
	case owner != nil && isDemandLines(start):
		return readDemandLines(d, text)
	case owner == nil && isJSONLines(start):
		return readRowLines(d, text)
	case isJSON(start):
		return readJSON(d, text, owner)
	}
	return readText(d, text, owner)
}

// readBinaryMap reports false for any other format.
func readBinaryMap(d *draft.Draft, data []byte, owner *network.Network) (isRead bool, err error) {
	switch {
	case geopackage.Detect(data):
		return true, geopackage.Read(newMap(d), data)
	case shapefile.Detect(data):
		return true, shapefile.Read(newMap(d), shapefile.Parts{SHP: data})
	case owner != nil:
		return false, nil
	}
	return readArchive(d, data)
}

// isJSON tells a list from a header such as [from],[to] by what follows the bracket.
func isJSON(start string) bool {
	inside := strings.TrimLeft(start[1:], " \t\n")
	return start[0] == '{' || strings.HasPrefix(start, "//") || strings.HasPrefix(start, "/*") ||
		(start[0] == '[' && (inside == "" || strings.ContainsAny(inside[:1], `{["]`)))
}

// isDemandLines reports whether the first line is a whole JSON object with two ends, as in JSON Lines.
func isDemandLines(start string) bool {
	first, _, _ := strings.Cut(start, "\n")
	var ends struct{ From, To json.RawMessage }
	return start[0] == '{' && json.Unmarshal([]byte(first), &ends) == nil && ends.From != nil && ends.To != nil
}

func readDemandLines(d *draft.Draft, text string) error {
	d.Format = "jsonl"
	number := 0
	for line := range strings.Lines(text) {
		if number++; strings.TrimSpace(line) == "" {
			continue
		}
		item, err := markup.ParseJSON(d, strings.TrimSpace(line), number)
		if err == nil {
			err = attrgraph.ReadDemand(d, item)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func readText(d *draft.Draft, text string, owner *network.Network) error {
	switch {
	case sndlib.Detect(text):
		d.Format = "sndlib"
		return sndlib.ReadText(d, text)
	case repetita.Detect(text):
		if d.Format = "repetita"; owner != nil {
			return repetita.ReadDemands(d, text, owner)
		}
		return repetita.Read(d, text)
	case pyntm.Detect(text):
		d.Format = "pyntm"
		return pyntm.Read(d, text)
	case dimacs.Detect(text):
		d.Format = formatDIMACS
		delays, err := readDelayFile(d)
		if err != nil {
			return err
		}
		return dimacs.Read(d, text, delays)
	case gml.Detect(text):
		d.Format = "gml"
		return gml.Read(d, text)
	case pajek.Detect(text):
		d.Format = "pajek"
		return pajek.Read(d, text)
	}
	return readPlain(d, text, owner)
}

// readPlain reads a table, however its columns are set apart, or else a list of edges with no header.
func readPlain(d *draft.Draft, text string, owner *network.Network) error {
	hasHeader := func(sheet *table.Sheet) bool {
		if owner != nil {
			return sheet.Has(demandtable.Schema())
		}
		return sheet.Has(d.LinkSchema()) || sheet.Has(d.NodeSchema()) || native.IsMap(d, sheet)
	}
	d.Format = formatCSV
	delimited := table.FromText(d.File, text)
	if hasHeader(delimited) {
		return readSheets(d, []*table.Sheet{delimited}, owner)
	}
	for restated := range rows.FromSpaces(text) {
		if sheet := table.FromText(d.File, restated); hasHeader(sheet) {
			return readSheets(d, []*table.Sheet{sheet}, owner)
		}
	}
	if owner == nil && edgelist.Detect(text) {
		d.Format = "edgelist"
		return edgelist.Read(d, text)
	}
	return readSheets(d, []*table.Sheet{delimited}, owner) // It says what the header lacks.
}

// isJSONLines reports whether a whole object on the first line is followed by another.
func isJSONLines(start string) bool {
	first, rest, _ := strings.Cut(start, "\n")
	return start[0] == '{' && strings.HasPrefix(strings.TrimLeft(rest, " \t\n"), "{") && json.Valid([]byte(first))
}

func readRowLines(d *draft.Draft, text string) error {
	var objects []markup.Value
	number := 0
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		object, err := markup.ParseJSON(d, line, number)
		if err != nil {
			return err
		}
		objects = append(objects, object)
	}
	if geojson.IsFeature(objects[0]) {
		return geojson.ReadFeatures(newMap(d), slices.Values(objects))
	}
	return readRows(d, slices.Values(objects))
}

// readRows reads JSON objects as the rows of a table.
func readRows(d *draft.Draft, objects iter.Seq[markup.Value]) error {
	text, err := rows.FromJSON(d, objects)
	if err != nil {
		return err
	}
	d.Format, d.Decimal = formatCSV, cmp.Or(d.Decimal, "point")
	return readSheets(d, []*table.Sheet{table.FromText(d.File, text)}, nil)
}

func readDelayFile(d *draft.Draft) (string, error) {
	if d.DelayFile == "" {
		return "", nil
	}
	r, name, err := intake.Open(d.DelayFile)
	if err != nil {
		return "", err
	}
	defer r.Close()
	data, err := intake.ReadAll(r, d.MaxBytes)
	if err != nil {
		return "", intake.At(name, 0, err)
	}
	text, err := intake.Text(name, data, &d.Log)
	return text, intake.At(name, 0, err)
}

func readWorkbook(d *draft.Draft, sheets []*table.Sheet, owner *network.Network) error {
	switch d.Format = "gnpy-xlsx"; {
	case owner != nil && gnpy.HasServices(sheets):
		return gnpy.ReadWorkbookServices(d, sheets, owner)
	case gnpy.DetectWorkbook(sheets):
		return gnpy.ReadWorkbook(d, sheets)
	}
	d.Format = formatXLSX
	return readSheets(d, sheets, owner)
}

func readSheets(d *draft.Draft, all []*table.Sheet, owner *network.Network) error {
	if owner != nil {
		sheet, err := native.DemandSheet(d, all)
		if err != nil {
			return err
		}
		return native.ReadDemands(d, sheet)
	}
	sheets, err := native.Sort(d, all)
	if err != nil {
		return err
	}
	return native.Read(d, sheets)
}

func readXML(d *draft.Draft, text string) error {
	x := markup.NewXML(text)
	root, err := x.Root()
	if err != nil {
		return d.At(x.Line(), err)
	}
	switch name := root.Name.Local; strings.ToLower(name) {
	case "graphml":
		d.Format = "graphml"
		return graphml.Read(d, x)
	case "gexf":
		d.Format = "gexf"
		return gexf.Read(d, x)
	case "network":
		d.Format = "sndlib-xml"
		return sndlib.ReadXML(d, x)
	case "kml", "document", "folder":
		return kml.Read(newMap(d), x)
	case "html":
		return d.Errorf(0, "this is a web page, not a network; download the raw file")
	default:
		return d.Errorf(x.Line(), "this XML starts with <%s>, so it is none of GraphML, GEXF, KML and an SNDlib network; export it as GraphML", words.Clip(name))
	}
}

func readJSON(d *draft.Draft, text string, owner *network.Network) error {
	document, err := markup.ParseJSON(d, text, 1)
	if err != nil {
		return err
	}
	top := document.Object()
	switch {
	case top["format"].Text() == "routeproof-plan" || top["network"].IsObject():
		d.Format = "plan"
		return nodelink.ReadPlan(d, top)
	case geojson.Detect(document, top):
		return geojson.Read(newMap(d), document, top)
	case frr.Detect(top):
		d.Format = "frr"
		return frr.Read(d, top)
	case gnpy.DetectServices(top) && owner != nil:
		d.Format = "gnpy"
		return gnpy.ReadServices(d, top, owner)
	case cytoscape.Detect(document, top):
		d.Format = "cytoscape"
		return cytoscape.Read(d, document, top)
	case gnpy.Detect(top):
		d.Format = "gnpy"
		return gnpy.Read(d, top)
	case nodelink.Detect(top):
		d.Format = "nodelink"
		return nodelink.Read(d, top)
	case gnpy.DetectServices(top):
		return d.Errorf(0, "this file holds only requests; give the topology as the network, and this one to --demands")
	case owner != nil && (document.IsList() || top["demands"].IsList()):
		d.Format = "json"
		return attrgraph.ReadDemands(d, cmp.Or(top["demands"], document))
	}
	if list, found := rows.List(document, top); found && owner == nil {
		return readRows(d, list.Items())
	}
	return d.Errorf(0, `this JSON is none of a list of rows, GeoJSON, OFDS, Cytoscape, node-link ("nodes" and "edges"), GNPy ("elements" and "connections"), FRR ("ted") and a saved plan`)
}
