package netfile_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
)

func TestWhatAReaderSaysGoesWithWhatItReadAndNamesNoFolder(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "secret-bid")
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"links.csv": "from,to,delay,capacity (Gbit/s),owner\nLyon,Paris,1,1,x\nLYON,Milan,1,1,y\n",
		"mine.csv":  "from,to,bandwidth,Avoid Country\nParis,Nowhere,1,CH\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	net, err := netfile.Read(folder)
	if err != nil {
		t.Fatal(err)
	}
	demands, report, err := netfile.ReadDemands(filepath.Join(folder, "mine.csv"), net, netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, w := range slices.Concat(net.Reading().Warnings, demands[0].Reading.Warnings) {
		got = append(got, string(w.Level)+" "+w.Code)
		if strings.Contains(w.Message, "secret-bid") {
			t.Errorf("%q names the folder", w.Message)
		}
	}
	if want := []string{
		"notice unused_input", "notice unused_column", "notice default_cost", "warning similar_names", "warning unused_column", "warning assumed_unit",
	}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if !strings.HasPrefix(report.Warnings[0], filepath.Join(folder, "mine.csv")+":1: ") {
		t.Errorf("the report, which is not saved, should say where the file is: %q", report.Warnings[0])
	}
	if _, err := net.Resolve(demands[0]); err == nil || !strings.HasPrefix(err.Error(), "mine.csv:2: ") {
		t.Errorf("the reason of an invalid row is %v", err)
	}
}
