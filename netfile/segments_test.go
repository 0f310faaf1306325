package netfile_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
)

func TestIGPMetricAndSID(t *testing.T) {
	for _, test := range []struct{ links, nodes, want, warning string }{
		{links: "from,to,IGP metric\na,b,7", want: `"to":"b","cost":7}`},
		{links: "from,to,IGP metric,reverse cost\na,b,7,8", want: `"cost":7,"cost_back":8}`},
		{links: "from,to,IGP metric,IGP metric back\na,b,7,8", want: `"cost":7,"cost_back":8}`},
		{links: "from,to,TE metric,IGP metric\na,b,3,7", want: `"cost":3,"igp":7}`},
		{links: "from;to;igp;igp_back\na;b;0,5;2", want: `"cost":1,"igp":0.5,"igp_back":2}`},
		{links: "from,to,cost,IGP\na,b,3,OSPF", want: `"cost":3}`, warning: "IGP metrics"},
		{links: "from,to\na,b", nodes: "id,sid\na,16001\nb,0", want: `{"id":"a","sid":16001},{"id":"b","sid":0}`},
		{links: "from,to\na,b", nodes: "id,SID\na,S-1\nb,2", want: `{"id":"a"},{"id":"b"}`, warning: "no MPLS label"},
	} {
		dir := t.TempDir()
		for name, text := range map[string]string{"links.csv": test.links, "nodes.csv": test.nodes} {
			if text == "" {
				continue
			}
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text+"\n"), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		net, report, err := netfile.ReadWith(dir, netfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, _ := json.Marshal(net)
		if warnings := strings.Join(report.Warnings, "\n"); !strings.Contains(string(got), test.want) || !strings.Contains(warnings, test.warning) {
			t.Errorf("%q %q: got %s with %q, want %s with %q", test.links, test.nodes, got, warnings, test.want, test.warning)
		}
	}
}
