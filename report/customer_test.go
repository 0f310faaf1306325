package report_test

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/report"
)

// Every name and figure that must stay inside is one that nothing else spells.
const (
	secretNetwork = `{"name": "secretnet",
"nodes": [{"id": "Alder", "lon": 4, "lat": 50}, {"id": "Birch", "lon": 5, "lat": 51, "srlg": ["secretpower"], "cost": 6161},
 {"id": "Cedar", "lon": 5, "lat": 49, "address": "192.0.2.77"}, {"id": "Damson", "lon": 6, "lat": 50}, {"id": "Secretsite", "lon": 7, "lat": 52, "extra": {"Secretnodecolumn": "secretnodecell"}},
 {"id": "Secretramp", "lon": 8.7654, "lat": 53.2109}],
"srlgs": [{"id": "secretduct", "availability": 99.987}],
"links": [
 {"id": "secret1", "from": "Alder", "to": "Birch", "cost": 70001, "delay": 1.25, "km": 130, "capacity": 88888, "srlg": ["secretduct"], "availability": 99.9},
 {"id": "secret2", "from": "Birch", "to": "Damson", "cost": 70002, "delay": 1, "delay_back": 1.5, "km": 131, "tags": ["secrettag"]},
 {"id": "secret3", "from": "Alder", "to": "Cedar", "cost": 70004, "delay": 2, "km": 135, "label": 24242, "extra": {"Secretowner": "secretcarrier", "secretjitter": 0.5}},
 {"id": "secret4", "from": "Cedar", "to": "Damson", "cost": 70008, "delay": 2, "km": 135},
 {"id": "secret5", "from": "Damson", "to": "Secretsite", "cost": 70016, "delay": 2},
 {"id": "secret6", "from": "Alder", "to": "Secretramp", "cost": 700032, "delay": 2, "geometry": [[4, 50], [4.5678, 52.3456], [8.7654, 53.2109]]}]}`
	secretOrders = `id,from,to,max_delay,avoid_links,disjoint,Secretheader,to_any,min_availability
mine,Alder,,5,secret5,srlg,secretcell,Damson;Secretramp,99
blocked,Birch,Cedar,0.1,,,secretcell,,
cutoff,Alder,Birch,,secret1;secret3,,,,
wrong,Alder,Damson,,secret9,,,,
`
)

func secretPlan(t *testing.T) *plan.Plan {
	t.Helper()
	net, _, err := netfile.Decode(strings.NewReader(secretNetwork), netfile.Options{Name: "secretfile.json"})
	if err != nil {
		t.Fatal(err)
	}
	orders, _, err := netfile.DecodeDemands(strings.NewReader(secretOrders), net, netfile.Options{Name: "secretorders.csv"})
	if err != nil {
		t.Fatal(err)
	}
	p, err := job.Run(t.Context(), job.Request{Kind: job.Paths, Network: net, Demands: orders, Options: job.Options{Explain: true, Prove: true, RoundTrip: true, Alternatives: 2}})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// unzipped returns a file's bytes, or those of all the files in it.
func unzipped(t *testing.T, data []byte) string {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return string(data)
	}
	var all strings.Builder
	for _, file := range archive.File {
		all.WriteString(file.Name + file.Comment)
		r, err := file.Open()
		if err != nil {
			t.Fatal(err)
		}
		if _, err := io.Copy(&all, r); err != nil {
			t.Fatal(err)
		}
	}
	return all.String()
}

func wordsIn(text string, words []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !strings.Contains(text, word) })
}

func TestCustomerCopyHoldsNoSecret(t *testing.T) {
	whole := secretPlan(t)
	one := plan.New(whole.Kind, whole.Network, whole.Options, whole.Results[:1])
	secrets := []string{"secret", "70001", "70002", "70004", "70008", "140003", "140,003", "140012", "280015", "280,015", "88888", "6161", "24242", "192.0.2", "cost", "700032", "700,032", "8.7654", "53.2109", "4.5678", "52.3456", "99.987", "alternative"}
	if len(whole.Results[0].Alternatives) == 0 {
		t.Fatal("the order has no alternative to leak")
	}
	formats := []report.Format{report.Text}
	for _, f := range render.FileFormats() {
		formats = append(formats, report.Format(f.Name))
	}
	for _, format := range formats {
		for p, hidden := range map[*plan.Plan][]string{whole: secrets, one: append(secrets[:len(secrets):len(secrets)], "blocked", "cutoff")} {
			var out bytes.Buffer
			err := report.WriteCustomer(&out, p, format)
			if slices.Contains([]report.Format{report.JSON, report.JSONL, report.GeoJSON, report.DOT}, format) {
				if err == nil || out.Len() > 0 {
					t.Errorf("%s is not refused", format)
				}
				continue
			}
			if err != nil {
				t.Fatalf("%s: %v", format, err)
			}
			if zipped := bytes.HasPrefix(out.Bytes(), []byte("PK")); zipped != (format == "xlsx" || format == "kmz") {
				t.Fatalf("%s is zipped: %t", format, zipped)
			}
			text := strings.ToLower(unzipped(t, out.Bytes()))
			if leaked := wordsIn(text, hidden); len(leaked) > 0 {
				t.Errorf("%s of %d orders holds %q", format, len(p.Results), leaked)
			}
			if p == whole && format != report.SVG && !strings.Contains(text, "not offered") {
				t.Errorf("%s does not say which orders are not offered", format)
			}
			wanted := []string{"mine", "birch", "cedar", "2.25"}
			if shown := wordsIn(text, wanted); p == one && !slices.Equal(shown, wanted) {
				t.Errorf("%s has only %q of %q", format, shown, wanted)
			}
		}
	}
}

func TestCustomerText(t *testing.T) {
	var out strings.Builder
	if err := report.WriteCustomer(&out, secretPlan(t), report.Text); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"Primary: 2.250 ms one way, 5.000 ms round trip, 261 km, 2 hops", "Alder > Cedar > Damson", "Status: not offered"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}
