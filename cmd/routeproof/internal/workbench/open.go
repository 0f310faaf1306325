package workbench

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// An Opened is the network of a question, with what was read for it.
type Opened struct {
	Map json.RawMessage `json:"map"`
	// Demands counts the network's own.
	Demands int `json:"demands"`
	// Cautions say what the network lacks that would make a figure mislead.
	Cautions []string  `json:"cautions,omitempty"`
	Readings []Reading `json:"readings"`
}

// A Reading says what became of a file, or of the files of a network.
type Reading struct {
	// Key is that which names the file in the address.
	Key  string `json:"key"`
	Name string `json:"name"`
	// Holds is such as "42 nodes and 80 links". If the file could not be read, Error stands in its place.
	Holds    string            `json:"holds,omitempty"`
	Error    string            `json:"error,omitempty"`
	Columns  []netfile.Column  `json:"columns,omitempty"`
	Warnings []network.Warning `json:"warnings,omitempty"`
	// Meanings has, by table, what a column can be made to mean. A served network has none.
	Meanings map[string][]string `json:"meanings,omitempty"`
}

// Open reads the network and the order book of a question.
func (b *Bench) Open(r *Request) (*Opened, error) {
	s, err := b.source(r)
	if err != nil {
		return nil, err
	}
	o := &Opened{Demands: len(s.net.Demands()), Cautions: cautionsOf(s)}
	holds := words.GroupedCount(s.net.NumNodes(), "node") + " and " + words.GroupedCount(s.net.NumLinks(), "link")
	if s.compiled != nil {
		o.Readings = []Reading{readingOf(keyNetwork, s.name, holds, s.report)}
		o.Map, err = b.MapOf(s.name, s.net)
	} else {
		o.Readings = []Reading{readingOf(keyFile, s.name, holds, s.report)}
		o.Map, err = mapOf(s.net)
	}
	if book, given := r.file(keyDemands); given {
		reading := Reading{Key: keyDemands, Name: book.Name}
		if demands, report, err := b.readDemands(r, book, s.net); err != nil {
			reading.Error = err.Error()
		} else {
			reading = readingOf(keyDemands, book.Name, words.GroupedCount(len(demands), "demand"), report)
		}
		o.Readings = append(o.Readings, reading)
	}
	return o, err
}

func mapOf(net *network.Network) ([]byte, error) {
	drawn, err := picture.NewMap(net)
	if err != nil {
		return nil, err
	}
	return json.Marshal(drawn)
}

func (b *Bench) readDemands(r *Request, f File, net *network.Network) ([]network.Demand, *netfile.Report, error) {
	options := b.readerOptions(r, f.Name)
	options.Merge = "" // Only for a folder does it name the request's own files.
	return netfile.DecodeDemands(f.reader(), net, options)
}

func readingOf(key, name, holds string, report *netfile.Report) Reading {
	reading := Reading{Key: key, Name: name, Holds: holds, Meanings: map[string][]string{}}
	if report == nil {
		return reading
	}
	reading.Columns = report.Columns
	for _, w := range report.Coded {
		reading.Warnings = append(reading.Warnings, network.Warning{Code: w.Code, Level: w.Level, Message: w.String()})
	}
	for _, c := range report.Columns {
		if key != keyNetwork && reading.Meanings[c.Table] == nil {
			reading.Meanings[c.Table] = netfile.Meanings(c.Table)
		}
	}
	return reading
}

func cautionsOf(s *source) (cautions []string) {
	var undelayed []string
	unpriced := true
	for _, link := range s.net.Links() {
		unpriced = unpriced && link.Cost == 1
		if link.DelayUnknown {
			undelayed = append(undelayed, fmt.Sprintf("%s (%s – %s)", link.ID, link.From, link.To))
		}
	}
	if unpriced && s.net.NumLinks() > 0 {
		cautions = append(cautions, "No link has a cost of its own, so each costs 1 and cost counts hops.")
	}
	switch n := len(undelayed); {
	case n == 0:
	case n == s.net.NumLinks():
		cautions = append(cautions, "No link has a delay, so delay cannot be bounded.")
	default:
		cautions = append(cautions, fmt.Sprintf("The delay is missing for %s %s. It cannot be bounded until every link has one.",
			words.Plural(n, "link"), words.First(undelayed, 5)))
	}
	return cautions
}

// A Sorted says what some files are.
type Sorted struct {
	// Key is that which should name them in the address.
	Key string `json:"key"`
}

// Sort tells what the files under "dropped" are, and refuses those that cannot be read.
// The question's key "as" may say what they are meant to be.
func (b *Bench) Sort(r *Request) (*Sorted, error) {
	files := r.Files["dropped"]
	if len(files) == 0 {
		return nil, errNoSource
	}
	key := r.Question.Get("as")
	if key == "" {
		key = b.guessKey(r, files)
	}
	var err error
	switch key {
	case keyFile:
		_, err = b.readNetwork(new(Request), files) // The question's settings are those of the last network.
	case keyPlan:
		_, err = b.readPlan(files[0])
	}
	return &Sorted{key}, err
}

// guessKey must tell orders from links, though both are rows with two ends. Orders are for
// the network that is open, and more of their columns make sense as a demand's than as a link's.
func (b *Bench) guessKey(r *Request, files []File) string {
	f := files[0]
	switch {
	case len(files) > 1:
		return keyFile
	case b.isPlan(f):
		return keyPlan
	case nameHolds(f, "link", "node", "span", "edge", "network", "topology"):
		return keyFile
	}
	open, err := b.source(r)
	if err != nil {
		return keyFile
	}
	if services, _, err := b.readServices(r, f, open.net); err == nil && len(services) > 0 && len(services[0].Paths) > 0 {
		return keyDeployed
	}
	unnamed := &Request{} // The columns that the user has named are those of other files.
	demands, asDemands, err := b.readDemands(unnamed, f, open.net)
	switch {
	case nameHolds(f, "order", "demand") && (err != nil || !hasLinks(asDemands)):
		return keyDemands
	case err != nil || hasLinks(asDemands) || !mostlyWithin(open.net, demands):
		return keyFile
	}
	if other, err := b.readNetwork(unnamed, files); err == nil && understood(other.report) > understood(asDemands) {
		return keyFile
	}
	return keyDemands
}

func nameHolds(f File, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(strings.ToLower(f.Name), part) })
}

// hasLinks reports whether demands came from a file that holds a whole network.
func hasLinks(report *netfile.Report) bool {
	return slices.ContainsFunc(report.Columns, func(c netfile.Column) bool { return c.Table == "links" })
}

func mostlyWithin(net *network.Network, demands []network.Demand) bool {
	sample, known := demands[:min(len(demands), 100)], 0
	for i := range sample {
		if _, err := net.FindNode(sample[i].From); err == nil {
			known++
		}
	}
	return 2*known > len(sample)
}

func understood(report *netfile.Report) (columns int) {
	for _, c := range report.Columns {
		if c.Meaning != "" {
			columns++
		}
	}
	return columns
}
