package netfile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// fate returns what became of a header: its meaning, unit and whether it is halved, or the level of the message that names it.
func fate(report *netfile.Report, header string) string {
	at := slices.IndexFunc(report.Columns, func(c netfile.Column) bool { return c.Header == header })
	if at < 0 {
		return "unaccounted"
	}
	if c := report.Columns[at]; c.Meaning != "" {
		return strings.TrimSpace(c.Meaning + " " + c.Unit + map[bool]string{true: " halved"}[c.Halved])
	}
	for _, w := range report.Coded {
		if strings.Contains(w.Message, fmt.Sprintf("%q", header)) {
			return string(w.Level)
		}
	}
	return "unnamed"
}

func TestEveryColumnOfLinksIsReadOrNamed(t *testing.T) {
	for _, c := range [][3]string{ // header, cell, fate
		{"MRC (USD)", "3", "cost USD"}, {"mrc_eur", "3", "cost eur"}, {"Monthly Recurring Charge", "3", "cost"}, {"$/mo", "3", "cost $"},
		{"GBP per year", "3", "cost GBP"}, {"Preis", "3", "cost"}, {"Coût mensuel", "3", "cost"}, {"OSPF cost", "3", "cost"}, {"MRC (excl. VAT)", "3", "cost excl. VAT"},
		{"MRC", "on request", "warning"}, {"Price per km", "3", "warning"}, {"NRC", "3", "notice"},
		{"RTD", "3", "delay  halved"}, {"rtt_us", "3", "delay us halved"}, {"Round-trip time (ms)", "3", "delay ms halved"}, {"Two-way latency", "3", "delay  halved"},
		{"Latenz [µs]", "3", "delay µs"}, {"latencyus", "3", "delay us"}, {"Delays", "3", "delay"}, {"Latency (B->A)", "3", "delay_back"}, {"Amplifier delay", "3", "warning"},
		{"Port speed (Kbps)", "3", "capacity kbps"}, {"Gbit/s", "3", "capacity gbit/s"}, {"Bandbreite", "3G", "capacity"}, {"Speed", "fast", "warning"},
		{"Route miles", "3", "km miles"}, {"Cable length (ft)", "3", "km ft"}, {"lengthm", "3", "km m"}, {"Länge", "3", "km"},
		{"srlg_2", "x", "srlg"}, {"Conduit ID", "x", "srlg"}, {"Flood risk", "x", "warning"},
		{"Oper Status", "up", "status"}, {"In service?", "yes", "status"}, {"Status", "amber", "warning"}, {"State", "Texas", "notice"},
		{"Type", "fibre", "notice"}, {"Direction", "east", "warning"}, {"Supplier", "x", "notice"}, {"Currency", "EUR", "notice"}, {"Install date", "2026-01-01", "notice"},
	} {
		header, cell, want := c[0], c[1], c[2]
		_, report := decode(t, fmt.Sprintf("from,to,%q\na,b,%s\n", header, cell))
		if got := fate(report, header); got != want {
			t.Errorf("the column %q is %q, want %q", header, got, want)
		}
		_, report = decode(t, fmt.Sprintf(`{"links": [{"source": "a", "target": "b", %q: %q}]}`, header, cell))
		if got := fate(report, header); got != want && (want != "warning" || got != "notice") {
			t.Errorf("the attribute %q is %q, want %q", header, got, want)
		}
	}
}

func TestEveryColumnOfDemandsIsReadOrNamed(t *testing.T) {
	net, _ := decode(t, "from,to\na,b\n")
	for _, c := range [][3]string{ // header, cell, the field that it gives or the level of its message
		{"SLA latency", "7", `"max_delay":7`}, {"Delay budget (us)", "<=7000", `"max_delay":7`}, {"Max RTT", "up to 15 ms", `"max_delay":7.5`},
		{"max_delay", "14 ms RTT", `"max_delay":7`}, {"Backup latency", "9", `"max_backup_delay":9`}, {"Service speed", "≥ 1G", `"bandwidth":1000`},
		{"Protection", "1+1", `"paths":2`}, {"Protected?", "no", `"paths":1`}, {"Diversity type", "Node", `"disjoint":["node"]`}, {"Duplex", "Y", `"both_ways":true`},
		{"Diverse", "yes", "warning"}, {"Protection", "gold", "warning"}, {"Uptime", "99.9", `"min_availability":99.9`}, {"PDV", "1", "warning"}, {"Qty", "2", "warning"},
		{"Disjoint with", "d2", "warning"}, {"Must pass through", "x", "warning"}, {"Status", "Cancelled", "warning"},
		{"Qty", "1", "notice"}, {"Deadline", "1 March 2027", "notice"}, {"Deadline", "01/03/2027", "notice"}, {"Customer", "x", "notice"}, {"Status", "open", "notice"},
	} {
		header, cell, want := c[0], c[1], c[2]
		demands, report, err := netfile.DecodeDemands(strings.NewReader(fmt.Sprintf("from,to,%q\na,b,%s\n", header, cell)), net, netfile.Options{})
		if err != nil || demands[0].Fault != nil {
			t.Fatalf("%s: %v, %+v", header, err, demands)
		}
		if got := fate(report, header); got != want && !strings.Contains(asJSON(demands[0]), want) {
			t.Errorf("the column %q is %q and gives %s, want %s", header, got, asJSON(demands[0]), want)
		}
	}
}

func TestOptionsSettleWhatAFileLeavesOpen(t *testing.T) {
	for _, c := range []struct {
		text    string
		options netfile.Options
		want    string // the links, or the words of an error
	}{
		{"x,y,Fare,Lag (us),cost\na,b,3,800,9\n", netfile.Options{Columns: "links:x=from\ny=to\nFare=cost\nlinks:lag (us)=delay (round trip)"}, "id,from,to,cost,delay,extra_cost\ne1,a,b,3,0.4,9\n"},
		{"from,to,RTT,\na,b,3,g\n", netfile.Options{Columns: "RTT=delay (one way)\nlinks:#4=srlg"}, "id,from,to,cost,delay,srlg\ne1,a,b,1,3,g\n"},
		{"from,to,MRC,Max speed\na,b,3,x\n", netfile.Options{Columns: "MRC=ignore\nMax speed=ignore"}, "id,from,to,cost,extra_MRC,extra_Max speed\ne1,a,b,1,3,x\n"},
		{"from,to,cost\na,b,3\n", netfile.Options{Columns: "Fare=cost"}, `the links have no field "Fare"`},
		{"from,to,Fare\na,b,3\n", netfile.Options{Columns: "links:Fare=cots"}, `did you mean "cost"`},
		{"from,to\na,b\n", netfile.Options{Columns: "nodes:Fare=cost"}, "no table of nodes"},
		{"from,to\na,b\n", netfile.Options{Columns: "Fare"}, "TABLE:HEADER=MEANING"},
		{"from,to,Enabled\na,b,no\nb,c,yes\n", netfile.Options{}, "id,from,to,cost\ne2,b,c,1\nnode {\"id\":\"a\"}\n"},
		{"from,to,State\na,b,Planned\nb,c,Live\n", netfile.Options{Status: "all"}, "id,from,to,cost,tags\ne1,a,b,1,planned\ne2,b,c,1,\n"},
		{"from,to,delay,srlg\na,b,1,g\nb,a,2,h\nb,c,1,\n", netfile.Options{Twins: "merge"}, "id,from,to,cost,delay,srlg,delay_back\ne1,a,b,1,1,g;h,2\ne3,b,c,1,1,,\n"},
		{"from,to\na,b\na,b\n", netfile.Options{Twins: "keep"}, "id,from,to,cost\ne1,a,b,1\ne2,a,b,1\n"},
		{"from,to,delay,Direction\na,b,2,Z-A\na,b,1,A-Z\n", netfile.Options{}, "id,from,to,cost,delay,delay_back\ne1,a,b,1,1,2\n"},
		{"from,to,Notes\nSite A,Site B,Active\n", netfile.Options{}, "id,from,to,cost,Notes\ne1,Site A,Site B,1,Active\n"},
	} {
		net, report, err := netfile.Decode(strings.NewReader(c.text), c.options)
		if !strings.HasPrefix(c.want, "id,") {
			wantError(t, err, c.want)
		} else if err != nil || tables(net) != c.want || len(report.Warnings) > 0 {
			t.Errorf("%q with %+v gives %v\n%s%+v", c.text, c.options, err, tablesOf(net), report)
		}
	}
}

func tablesOf(net *network.Network) string {
	if net == nil {
		return ""
	}
	return tables(net)
}
