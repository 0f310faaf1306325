package netfile_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// published holds other people's files, which are not part of the repository.
const published = "../../shared/formats"

// TestPublishedFiles checks counts and totals that were worked out with other tools.
func TestPublishedFiles(t *testing.T) {
	list, err := os.Open(filepath.Join(published, "expected.csv"))
	if err != nil {
		t.Skipf("the published files are not in %s", published)
	}
	defer list.Close()
	rows, err := csv.NewReader(list).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	demandFiles := map[string]string{
		"repetita/Abilene.graph": "repetita/Abilene.0000.demands", "repetita/Airtel.graph": "repetita/Airtel.0000.demands",
		"gnpy/meshTopologyExampleV2.json": "gnpy/meshTopologyExampleV2_services.json",
	}
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			net, report, err := netfile.ReadWith(filepath.Join(published, row[0]), netfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			demands := net.Demands()
			if name, ok := demandFiles[row[0]]; ok {
				if demands, _, err = netfile.ReadDemands(filepath.Join(published, name), net, netfile.Options{}); err != nil {
					t.Fatal(err)
				}
			}
			got := [...]string{report.Format, strconv.Itoa(net.NumNodes()), strconv.Itoa(net.NumLinks()), strconv.Itoa(len(demands))}
			if want := [4]string(row[1:5]); got != want {
				t.Errorf("format, nodes, links and demands are %v, want %v", got, want)
			}
			checkTotals(t, row[0], net, demands)
		})
	}
}

func checkTotals(t *testing.T, file string, net *network.Network, demands []network.Demand) {
	var bandwidth, km, arcCost float64
	for _, d := range demands {
		if _, err := net.Resolve(d); err != nil {
			t.Error(err)
		}
		bandwidth += d.Bandwidth
	}
	for _, link := range net.Links() {
		if km, arcCost = km+link.Km, arcCost+link.Cost; !link.Directed {
			arcCost += link.Reversed().Cost
		}
	}
	total, ok := map[string][2]float64{
		"sndlib/abilene.txt": {bandwidth, 3000002}, "sndlib/abilene.xml": {bandwidth, 3000002}, "sndlib/dfn-gwin.txt": {bandwidth, 3771},
		"sndlib/sun.txt": {bandwidth, 476}, "sndlib/di-yuan.xml": {bandwidth, 53}, "nodelink/polska.json": {bandwidth, 9943},
		"repetita/Abilene.graph": {bandwidth, 59063.946}, "pyntm/parallel_link_model_test_topology.csv": {bandwidth, 406},
		"dimacs/sample.min": {bandwidth, 20}, "dimacs/rome99.gr": {arcCost, 4721692}, "dimacs/sample.gr": {arcCost, 600},
		"nodelink/Abilene.json": {km, 14086.34}, "nodelink/africa_nosc.json": {km, 54909.90},
		"gnpy/meshTopologyExampleV2.json": {2 * km, 1180}, "gnpy/CORONET_CONUS_Topology.json": {2 * km, 78371.280},
		"gnpy/CORONET_Global_Topology.xlsx": {km, 170168.148},
	}[file]
	if ok && math.Abs(total[0]-total[1]) > 0.002 {
		t.Errorf("the total is %v, want %v", total[0], total[1])
	}
}
