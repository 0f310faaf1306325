package netfile_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
)

func TestFRRNodeSegments(t *testing.T) {
	const ted = `{"ted": {"vertices": [
{"vertex-id": 1, "name": "a", "router-id": "192.0.2.1", "segment-routing": {"srgb-size": 8000, "srgb-lower": 16000}},
{"vertex-id": 2, "name": "b", "router-id": "192.0.2.2", "segment-routing": {"srgb-lower": 16000, "srgb-size": 100}}], "edges": [
{"edge-id": 1, "origin": "ISIS_L2", "local-vertex-id": 1, "remote-vertex-id": 2, "metric": 10, "edge-attributes": {"te-metric": 5}},
{"edge-id": 2, "origin": "ISIS_L2", "local-vertex-id": 2, "remote-vertex-id": 1, "metric": 30, "edge-attributes": {"te-metric": 5}}], "subnets": [
{"subnet-id": "192.0.2.1/32", "origin": "ISIS_L2", "vertex-id": 1, "segment-routing": {"pref-sid": 1, "algo": 0, "flags": "0x40"}},
{"subnet-id": "192.0.2.2/32", "vertex-id": 2, "segment-routing": {"pref-sid": 2, "algo": 0, "flags": "0x0"}}]}}`
	both, second, none := []uint32{16001, 16002}, []uint32{0, 16002}, []uint32{0, 0}
	for name, test := range map[string]struct {
		old, new string
		sids     []uint32
		warning  string
	}{
		"as it is":            {"", "", both, ""},
		"another loopback":    {"192.0.2.1/32", "192.0.2.9/32", both, ""},
		"perhaps anycast":     {"192.0.2.2/32", "192.0.2.9/32", []uint32{16001, 0}, ""},
		"a subnet":            {"192.0.2.1/32", "192.0.2.1/24", second, ""},
		"another algorithm":   {`"algo": 0`, `"algo": 128`, second, ""},
		"a label":             {"0x40", "0x4c", second, ""},
		"from another level":  {"0x40", "0xc0", second, ""},
		"beyond a block":      {`"pref-sid": 1`, `"pref-sid": 100`, second, ""},
		"one index for two":   {`"pref-sid": 1`, `"pref-sid": 2`, none, ""},
		"different blocks":    {"16000", "20000", none, "SRGBs differ"},
		"two levels":          {"ISIS_L2", "ISIS_L1", none, "several IGP areas"},
		"a border router":     {`"name": "a"`, `"name": "a", "vertex-type": "ABR"`, none, "several IGP areas"},
		"the largest metric":  {`"metric": 30`, `"metric": 16777215`, none, "or the largest"},
		"a broadcast segment": {`"edges": [`, `"edges": [{"edge-id": 3, "local-vertex-id": 1},`, none, "since there is a broadcast segment"},
		"half a link":         {`"edge-id": 2,`, `"edge-id": 2, "status": "Delete",`, none, "since only one end"},
	} {
		path := filepath.Join(t.TempDir(), "ted.json")
		if err := os.WriteFile(path, []byte(strings.Replace(ted, test.old, test.new, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		net, report, err := netfile.ReadWith(path, netfile.Options{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := []uint32{net.Node(0).SID.Or(1), net.Node(1).SID.Or(1)}; !slices.Equal(got, test.sids) {
			t.Errorf("%s: the sids are %v, want %v", name, got, test.sids)
		}
		if got := strings.Join(report.Warnings, "\n"); !strings.Contains(got, test.warning) || (got == "") != (test.warning == "") {
			t.Errorf("%s: the warnings are %q, want %q", name, got, test.warning)
		}
		if there, back := net.Link(0).Metrics(); test.old == "" && (there != 10 || back != 30 || net.Link(0).Cost != 5) {
			t.Errorf("the link is %+v", net.Link(0))
		}
	}
}
