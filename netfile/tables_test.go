package netfile_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// cleanLinks is what every table of TestTablesAsPeopleSaveThem means.
const cleanLinks = "id,from,to,cost,delay,capacity\ne1,Zürich,007,1250.5,0.8,10000\ne2,007,São Paulo,40,47.125,400\n"

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const header, rows = "from,to,cost,delay,capacity\n", "Zürich,007,1250.5,0.8,10000\n007,São Paulo,40,47.125,400\n"
	const plain = header + rows
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plain) }
	for name, text := range map[string]string{
		"semicolons":         swap(",", ";"),
		"tabs":               swap(",", "\t"),
		"decimal commas":     swap(",", ";", ".", ","),
		"quoted commas":      swap("1250.5", `"1250,5"`, "0.8", `"0,8"`, "47.125", `"47,125"`),
		"English thousands":  swap("1250.5", `"1,250.5"`, "10000", `"10,000"`),
		"German thousands":   swap(",", ";", "1250.5", "1.250,5", "10000", "10.000", ".", ","),
		"French thousands":   swap(",", ";", "1250.5", "1\u202f250,5", "10000", "10\u00a0000", ".", ","),
		"Swiss thousands":    swap("1250.5", "1’250.5", "10000", "10'000"),
		"exponents":          swap("10000", "1.00E+04", "0.8", "8e-1"),
		"currency":           swap("1250.5", "€1250.50", ",40,", ",40 €,"),
		"Windows-1252":       swap("ü", "\xfc", "ã", "\xe3"),
		"sep line":           "sep=;\n" + swap(",", ";"),
		"title rows":         "Backbone, from north to south\nExported,2024\n\n" + plain,
		"empty rows":         swap("\n", "\n,,,,\n\n"),
		"empty columns":      "," + swap("\n", ",,\n,"),
		"stray spaces":       swap(",", " ,\u00a0", "\n", " \n"),
		"all quoted":         `"` + strings.TrimSuffix(swap(",", `", "`, "\n", "\"\n\""), `"`),
		"capitals":           strings.ToUpper(header) + rows,
		"synonyms":           "A End,Z End,Metric,Latency,Bandwidth\n" + rows,
		"graph terms":        "source,target,weight,delay_ms,capacity_mbps\n" + rows,
		"qualified ends":     "Router A,Router B,Price (EUR/month),Delay in ms,Capacity\n" + rows,
		"units in headers":   "from,to,cost,Delay [µs],Capacity (Gbps)\nZürich,007,1250.5,800,10\n007,São Paulo,40,47125,0.4\n",
		"units in cells":     swap("0.8", "800 us", "47.125", "47.125ms", "10000", "10G", "400", "400 Mbit/s"),
		"units spelt out":    "from,to,cost,Delay (microseconds),Capacity (Gigabit)\nZürich,007,1250.5,800,10\n007,São Paulo,40,47125,0.4\n",
		"units per second":   "from,to,cost,delay,Capacity (Gbit/sec)\nZürich,007,1250.5,0.8,10\n007,São Paulo,40,47.125,400 Mb/sec\n",
		"row of units":       header + ",,EUR,us,Gbit/s\nZürich,007,1250.5,800,10\n007,São Paulo,40,47125,0.4\n",
		"index column":       "," + header + "0,Zürich,007,1250.5,0.8,10000\n1,007,São Paulo,40,47.125,400\n",
		"kept zeros":         swap("007", `="007"`),
		"comments":           "# links\n" + header + "# the lake\n" + rows,
		"repeated header":    swap("10000\n", "10000\n"+header),
		"total":              plain + "Total,,1290.5,,\n",
		"footnote":           plain + "\nPrices as of March\n",
		"Markdown":           "|from|to|cost|delay|capacity|\n|---|---|--:|--:|--:|\n|Zürich|007|1250.5|0.8|10000|\n|007|São Paulo|40|47.125|400|\n",
		"pasted with fences": "```csv\n" + plain + "```\n",
	} {
		net, _, err := netfile.Decode(strings.NewReader(text), netfile.Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := tables(net); got != cleanLinks {
			t.Errorf("%s gives\n%s", name, got)
		}
	}
}

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %v, want one with %q", err, words)
	}
}

func TestFolder(t *testing.T) {
	files := map[string]string{
		"Edges.TSV":      "from\tto\nZu\u0308rich\tBern\n",
		"nodes.csv.gz":   string(packed([]byte("Site,Latitude,Longitude\nZürich,1° S,0\nBern,0,0\n"))),
		"demands.csv":    "from,to\nbern,ZÜRICH\n",
		"links.csv.bak":  "not a table",
		"~$demands.xlsx": "a spreadsheet's lock",
	}
	const want = "id,from,to,cost,delay\ne1,Zürich,Bern,1,0.556\n" + `node {"id":"Zürich","lon":0,"lat":-1}
node {"id":"Bern","lon":0,"lat":0}
demand {"id":"d1","from":"Bern","to":"Zürich"}
`
	check := func(net *network.Network, _ *netfile.Report, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		if got := tables(net) + demandLines(net, net.Demands()); got != want {
			t.Errorf("got\n%s", got)
		}
	}
	check(netfile.ReadWith(folderOf(t, files), netfile.Options{}))
	streams := map[string]io.Reader{}
	for name, text := range files {
		streams[name] = strings.NewReader(text)
	}
	check(netfile.DecodeFolder(streams, netfile.Options{}))

	_, err := netfile.Read(folderOf(t, map[string]string{"links.tsv": "", "edges.csv": ""}))
	wantError(t, err, "both edges.csv and links.tsv could be the table of links")
	_, err = netfile.Read(folderOf(t, nil))
	wantError(t, err, "has no links.csv")
}

func TestDelayFile(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"cost.gr": "p sp 2 2\na 1 2 7\na 2 1 7\n", "time.gr": "p sp 2 2\na 1 2 300\na 2 1 400\n", "other.gr": "p sp 2 2\na 2 1 3\na 1 2 4\n",
	})
	read := func(delays string) (*network.Network, *netfile.Report, error) {
		return netfile.ReadWith(filepath.Join(folder, "cost.gr"), netfile.Options{DelayFile: filepath.Join(folder, delays), DelayUnit: "us"})
	}
	net, _, err := read("time.gr")
	if err != nil {
		t.Fatal(err)
	}
	if got := tables(net); got != "id,from,to,cost,delay,delay_back\ne1,1,2,7,0.3,0.4\n" {
		t.Errorf("got\n%s", got)
	}
	_, _, err = read("other.gr")
	wantError(t, err, "other.gr:2: the network's arc here goes from 1 to 2")
}
