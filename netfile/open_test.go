package netfile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

func TestOpenDemandsGivesWhatReadDemandsDoes(t *testing.T) {
	net, err := network.New(nil, []network.Link{{From: "a", To: "b"}})
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"unnamed and repeated": "id,from,to\n,a,b\nx,a,b\nd1,b,a\ny,a,b\ny,a,b\nx,a,b\n,a,b\n",
		"units and a total":    "id,from,to,max_delay,bandwidth\n,,,us,G\nx,a,b,500,1\ny,a,b,soon,2\nz,a,b,700,2\nTotal,,,,5\n",
		"decimal commas":       "from;to;max_delay\na;b;1,234\na;b;0,5\n",
		"an ambiguous number":  "from;to;max_delay\na;b;1,234\n",
		"no rows":              "from,to\n",
		"no column":            "id,from\nx,a\n",
		"a list":               `[{"from":"a","to":"b"}]`,
	} {
		path := filepath.Join(t.TempDir(), "orders.csv")
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		want, wantReport, wantErr := netfile.ReadDemands(path, net, netfile.Options{})
		demands, report, err := netfile.OpenDemands(path, net, netfile.Options{})
		if fmt.Sprint(err) != fmt.Sprint(wantErr) || !reflect.DeepEqual(report, wantReport) {
			t.Fatalf("%s: got %+v and %v, want %+v and %v", name, report, err, wantReport, wantErr)
		}
		for range 2 {
			if got := slices.Collect(demands); len(got)+len(want) > 0 && !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
		}
	}
}
