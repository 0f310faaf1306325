package netfile_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding/unicode"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// A sample is an input in testdata/FORMAT.txtar. Its heading is a file's name and
// any Options as JSON, and the section "want" after it is what reading it gives.
// A name that starts with "demands" holds demands for the network before it.
type sample struct {
	name    string
	options netfile.Options
	data    []byte
	want    *txtar.File
}

func (s sample) isDemands() bool { return strings.HasPrefix(s.name, "demands") }

func samples(t testing.TB, path string) (*txtar.Archive, []sample) {
	t.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil || len(archive.Files)%2 != 0 {
		t.Fatalf("%s is not pairs of sections: %v", path, err)
	}
	var all []sample
	for i := 0; i < len(archive.Files); i += 2 {
		name, options, given := strings.Cut(archive.Files[i].Name, " ")
		s := sample{name: name, options: netfile.Options{Name: name}, data: archive.Files[i].Data, want: &archive.Files[i+1]}
		if given {
			if err := json.Unmarshal([]byte(options), &s.options); err != nil {
				t.Fatal(err)
			}
		}
		all = append(all, s)
	}
	return archive, all
}

// read returns a text that shows all that was read, and the network if there is one.
func (s sample) read(owner *network.Network) (string, *network.Network) {
	var out strings.Builder
	var demands []network.Demand
	var report *netfile.Report
	var err error
	net := owner
	if s.isDemands() {
		demands, report, err = netfile.DecodeDemands(bytes.NewReader(s.data), owner, s.options)
	} else if net, report, err = netfile.Decode(bytes.NewReader(s.data), s.options); err == nil {
		demands = net.Demands()
		fmt.Fprintf(&out, "%s: cost %v, delay %v, capacity %v, %d estimated, %d unknown\n%s",
			report.Format, report.Cost, report.Delay, report.Capacity, report.EstimatedDelays, report.UnknownDelays, tables(net))
	}
	if err != nil {
		return fmt.Sprintln("error:", err), owner
	}
	out.WriteString(demandLines(net, demands))
	for _, note := range report.Notes {
		fmt.Fprintln(&out, "note:", note)
	}
	for _, warning := range report.Warnings {
		fmt.Fprintln(&out, "warning:", warning)
	}
	return out.String(), net
}

// tables returns the links as CSV, and each node that is more than the end of a link.
func tables(net *network.Network) string {
	var out strings.Builder
	if err := netfile.Encode(&out, net, "csv"); err != nil {
		return err.Error()
	}
	linked := map[string]bool{}
	for _, link := range net.Links() {
		linked[link.From], linked[link.To] = true, true
	}
	for _, node := range net.Nodes() {
		if text := asJSON(node); !linked[node.ID] || text != asJSON(network.Node{ID: node.ID}) {
			fmt.Fprintln(&out, "node", text)
		}
	}
	return out.String()
}

func demandLines(net *network.Network, demands []network.Demand) string {
	var out strings.Builder
	for _, demand := range demands {
		if resolved, err := net.Resolve(demand); err != nil {
			fmt.Fprintln(&out, "invalid:", err)
		} else {
			fmt.Fprintln(&out, "demand", asJSON(resolved))
		}
	}
	return out.String()
}

func asJSON(value any) string {
	text, err := json.Marshal(value)
	if err != nil {
		return err.Error()
	}
	return string(text)
}

func packed(data []byte) []byte {
	var out bytes.Buffer
	packer := gzip.NewWriter(&out)
	_, _ = packer.Write(data) // A buffer takes everything.
	_ = packer.Close()
	return out.Bytes()
}

// savings are the ways of saving a text file that must not change what it means.
func savings(data []byte) map[string][]byte {
	wide := func(order unicode.Endianness, mark unicode.BOMPolicy) []byte {
		out, _ := unicode.UTF16(order, mark).NewEncoder().Bytes(data) // Samples are valid UTF-8.
		return out
	}
	return map[string][]byte{
		"CRLF":             bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n")),
		"CR":               bytes.ReplaceAll(data, []byte("\n"), []byte("\r")),
		"BOM":              append([]byte("\ufeff"), data...),
		"UTF-16LE":         wide(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":         wide(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 unmarked":  wide(unicode.LittleEndian, unicode.IgnoreBOM),
		"no final newline": bytes.TrimSuffix(data, []byte("\n")),
		"gzip":             packed(data),
	}
}

// TestSamples reads each sample however it is saved. Set UPDATE=1 to rewrite what it wants.
func TestSamples(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("found no samples")
	}
	for _, path := range paths {
		archive, all := samples(t, path)
		var net *network.Network
		for _, s := range all {
			t.Run(filepath.Base(path)+"/"+s.name, func(t *testing.T) {
				var got string
				if got, net = s.read(net); os.Getenv("UPDATE") != "" {
					s.want.Data = []byte(got)
				}
				if got != string(s.want.Data) {
					t.Fatalf("got\n%swant\n%s", got, s.want.Data)
				}
				for way, data := range savings(s.data) {
					s.data = data
					// The line of a fault at the very end depends on the final newline.
					if again, _ := s.read(net); again != got && (way != "no final newline" || !strings.HasPrefix(got, "error:")) {
						t.Errorf("saved with %s, it gives\n%s", way, again)
					}
				}
			})
		}
		if os.Getenv("UPDATE") != "" {
			if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}
