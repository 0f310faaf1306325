// Package workbench answers the live page. Each request brings the page's address and
// the files that it names, so nothing is kept between two of them. Its replies
// are the page's own, and no promise to other programs.
package workbench

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/url"
	"strconv"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// A Bench holds what a server lends to the page.
type Bench struct {
	Networks *catalog.Catalog
	// MaxBytes limits a file once it is unpacked.
	MaxBytes int64
	// Limit keeps a job within what the server gives one request.
	Limit func(*wire.Request) error
	// MapOf returns a served network's picture.Map as JSON.
	MapOf func(name string, net *network.Network) ([]byte, error)
}

// A Request is what the page sends.
type Request struct {
	// Question is the page's address, less what only chooses a view.
	Question url.Values
	// Files are by the key that names them in the address.
	Files map[string][]File
}

// A File is one that the user has opened.
type File struct {
	Name string
	Data []byte
}

func (f File) reader() io.Reader { return bytes.NewReader(f.Data) }

// These keys of a question say what it is about. The others are demand fields, options and ReaderSettings.
const (
	keyJob      = "job"
	keyNetwork  = "network" // one that the server holds
	keyVersion  = "version" // of that network
	keyFile     = "file"    // the files of the user's own network
	keyDemands  = "demands"
	keyDeployed = "deployed"
	keyPlan     = "plan" // a saved plan, to show as it is
)

func (r *Request) file(key string) (File, bool) {
	if len(r.Files[key]) == 0 {
		return File{}, false
	}
	return r.Files[key][0], true
}

// ReaderSettings are the settings of the readers that a client may give. None names a file of the server.
func ReaderSettings(o *netfile.Options) map[string]*string {
	return map[string]*string{
		"cost_field": &o.CostField, "delay_field": &o.DelayField, "delay_unit": &o.DelayUnit,
		"capacity_field": &o.CapacityField, "capacity_unit": &o.CapacityUnit, "decimal": &o.Decimal,
		"column": &o.Columns, "status": &o.Status, "twins": &o.Twins, "snap": &o.Snap, "merge": &o.Merge,
		"cut_rate": &o.CutRate, "repair_time": &o.RepairTime,
	}
}

// readerOptions returns the options for reading a file of that name.
func (b *Bench) readerOptions(r *Request, name string) netfile.Options {
	options := netfile.Options{Name: name, MaxBytes: b.MaxBytes}
	for key, setting := range ReaderSettings(&options) {
		*setting = r.Question.Get(key)
	}
	return options
}

// A Served is a network that the server holds.
type Served struct {
	Name  string `json:"name"`
	Nodes int    `json:"nodes"`
	// Version changes whenever its files are read again. Its hash would miss a change of its demands.
	Version string `json:"version"`
	Stale   bool   `json:"stale,omitempty"`
}

// List returns the networks that the server holds. The page polls it.
func (b *Bench) List() []Served {
	list := []Served{}
	for _, entry := range b.Networks.Entries() {
		edition := entry.Edition()
		list = append(list, Served{entry.Name, edition.Network().NumNodes(), versionOf(edition), entry.Stale()})
	}
	return list
}

func versionOf(e *catalog.Edition) string { return strconv.FormatInt(e.Loaded.UnixNano(), 36) }

// A source is the network that a question is about.
type source struct {
	name     string
	net      *network.Network
	report   *netfile.Report
	compiled *job.Compiled // nil unless the server holds it
}

const longestName = 500

var errNoSource = errors.New("choose a network, or open a file")

func (b *Bench) source(r *Request) (*source, error) {
	if files := r.Files[keyFile]; len(files) > 0 {
		return b.readNetwork(r, files)
	}
	if !r.Question.Has(keyNetwork) {
		return nil, errNoSource
	}
	entry, err := b.Networks.Find(words.ClipTo(r.Question.Get(keyNetwork), longestName))
	if err != nil {
		return nil, err
	}
	edition := entry.Edition()
	if version := r.Question.Get(keyVersion); version != "" && version != versionOf(edition) {
		return nil, wire.ErrChanged
	}
	return &source{entry.Name, edition.Network(), edition.Report, edition.Compiled}, nil
}

func (b *Bench) readNetwork(r *Request, files []File) (*source, error) {
	readers, names := map[string]io.Reader{}, []string{}
	for _, f := range files {
		if readers[f.Name] != nil {
			return nil, fmt.Errorf("two files are called %q; open one", f.Name)
		}
		readers[f.Name], names = f.reader(), append(names, f.Name)
	}
	options := b.readerOptions(r, "")
	if _, given := r.file(keyDemands); given {
		options.Columns = nettable.OnlyFor(options.Columns, "links", "nodes")
	}
	net, report, err := netfile.DecodeFolder(readers, options)
	return &source{name: words.List(names, "and"), net: net, report: report}, err
}
