package workbench

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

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
		if err != nil && len(files) == 1 && len(b.unreadable(keyFile, files[0], nil, err).Columns) > 0 {
			err = nil // The user can name its columns.
		}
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
	unnamed := new(Request) // The columns that the user has named are those of other files.
	demands, asDemands, err := b.readDemands(unnamed, f, open.net)
	switch {
	case nameHolds(f, "order", "demand") && (err != nil || !hasLinks(asDemands)):
		return keyDemands
	case err != nil && wantsBook(r) && len(b.unreadable(keyDemands, f, open.net, err).Columns) > 0:
		return keyDemands
	case err != nil || hasLinks(asDemands) || !mostlyWithin(open.net, demands):
		return keyFile
	}
	if other, err := b.readNetwork(unnamed, files); err == nil && understood(other.report) > understood(asDemands) {
		return keyFile
	}
	return keyDemands
}

func wantsBook(r *Request) bool {
	j, err := jobNamed(r.Question.Get(keyJob))
	return err == nil && j.Book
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
