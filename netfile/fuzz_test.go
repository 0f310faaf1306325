package netfile_test

import (
	"bytes"
	"encoding/csv"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// fuzzFormat starts from a format's samples. Each input, read as a network and
// as demands, must give an error that names the file or something that can be used.
func fuzzFormat(f *testing.F, format string) {
	_, all := samples(f, "testdata/"+format+".txtar")
	for _, s := range all {
		f.Add(s.data)
	}
	owner, err := network.New(nil, []network.Link{{From: "A", To: "B"}})
	if err != nil {
		f.Fatal(err)
	}
	options := netfile.Options{Name: "input", MaxBytes: 1 << 20}
	f.Fuzz(func(t *testing.T, data []byte) {
		demands, _, demandsErr := netfile.DecodeDemands(bytes.NewReader(data), owner, options)
		demandLines(owner, demands)
		net, _, err := netfile.Decode(bytes.NewReader(data), options)
		for _, err := range []error{demandsErr, err} {
			if err != nil && !strings.HasPrefix(err.Error(), options.Name) {
				t.Fatalf("the error does not start with the file: %v", err)
			}
		}
		if err == nil && net.NumNodes() < 1000 {
			checkSaved(t, net)
		}
	})
}

// checkSaved saves a network as node-link JSON, which can hold any text, and reads it back.
func checkSaved(t *testing.T, net *network.Network) {
	var saved bytes.Buffer
	if err := netfile.Encode(&saved, net, "json"); err != nil {
		wantError(t, err, "cannot be saved until it is mended")
		return
	}
	back, _, err := netfile.Decode(&saved, netfile.Options{})
	if err != nil {
		t.Fatalf("what was read cannot be read again: %v", err)
	}
	if !reflect.DeepEqual(byHeader(back), byHeader(net)) || len(back.Demands()) != len(net.Demands()) {
		t.Fatalf("read\n%s\nbut once saved\n%s", tables(net), tables(back))
	}
}

// byHeader is tables with the links' columns in no order, since JSON leaves out the empty cells that keep the user's own in place.
func byHeader(net *network.Network) any {
	text := tables(net)
	links, nodes, _ := strings.Cut(text, "\nnode {")
	rows, err := csv.NewReader(strings.NewReader(links)).ReadAll()
	if err != nil {
		return text
	}
	parts := []any{nodes}
	for _, row := range rows {
		cells := map[string]string{}
		for i, cell := range row {
			cells[rows[0][i]] = cell
		}
		parts = append(parts, cells)
	}
	return parts
}

func FuzzCSV(f *testing.F)       { fuzzFormat(f, "csv") }
func FuzzGML(f *testing.F)       { fuzzFormat(f, "gml") }
func FuzzGraphML(f *testing.F)   { fuzzFormat(f, "graphml") }
func FuzzNodeLink(f *testing.F)  { fuzzFormat(f, "nodelink") }
func FuzzSNDlib(f *testing.F)    { fuzzFormat(f, "sndlib") }
func FuzzSNDlibXML(f *testing.F) { fuzzFormat(f, "sndlib-xml") }
func FuzzREPETITA(f *testing.F)  { fuzzFormat(f, "repetita") }
func FuzzDIMACS(f *testing.F)    { fuzzFormat(f, "dimacs") }
func FuzzPyNTM(f *testing.F)     { fuzzFormat(f, "pyntm") }
func FuzzGNPy(f *testing.F)      { fuzzFormat(f, "gnpy") }
func FuzzGEXF(f *testing.F)      { fuzzFormat(f, "gexf") }
func FuzzPajek(f *testing.F)     { fuzzFormat(f, "pajek") }
func FuzzCytoscape(f *testing.F) { fuzzFormat(f, "cytoscape") }
func FuzzEdgeList(f *testing.F)  { fuzzFormat(f, "edgelist") }
func FuzzRows(f *testing.F)      { fuzzFormat(f, "rows") }
func FuzzFRR(f *testing.F)       { fuzzFormat(f, "frr") }

// FuzzWorkbook varies the cells of a sound workbook.
// A form feed starts a sheet, whose first line is its title.
func FuzzWorkbook(f *testing.F) {
	f.Add("Links\nfrom,to,delay\nA,B,1.234\fNodes\nid,lon,lat\nA,1,2\fDemands\nfrom,to,max_delay\nA,B,3")
	f.Add("Nodes\nCity,Type\nA,ROADM\nH,ILA\nB\fLinks\nNode A,Node Z,Distance,Distance\nA,H,1,2\nH,B\nB,A\nB,A" +
		"\fService\nroute id,Source,Destination,routing: disjoint from,routing: path\n1,A,B\n2,B,A,1,H|A")
	f.Fuzz(func(t *testing.T, text string) {
		var tabs []tab
		for sheet := range strings.SplitSeq(text[:min(len(text), 1000)], "\f") {
			lines := strings.Split(sheet, "\n")
			next := tab{title: lines[0]}
			if !slices.Contains([]string{"Links", "Nodes", "Demands", "Service"}, next.title) {
				next.title = "Other"
			}
			for _, line := range lines[1:] {
				var row []any
				for cell := range strings.SplitSeq(line, ",") {
					row = append(row, cell)
				}
				next.rows = append(next.rows, row)
			}
			tabs = append(tabs, next)
		}
		if net, _, err := netfile.Decode(bytes.NewReader(workbook(t, nil, tabs...)), netfile.Options{}); err == nil {
			checkSaved(t, net)
		}
	})
}
