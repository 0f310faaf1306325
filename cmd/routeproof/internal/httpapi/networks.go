package httpapi

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"mime"
	"mime/multipart"
	"net/http"
	"slices"
	"sync"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

type networkList struct {
	Networks []catalog.NetworkInfo `json:"networks"`
}

func (s *Server) listNetworks(_ context.Context, c *call) error {
	return c.reply(networkList{s.config.Networks.List()})
}

// named returns the network that the path names.
func (s *Server) named(c *call) (*network.Network, error) {
	entry, err := s.config.Networks.Find(shortened(c.PathValue("name")))
	if err != nil {
		return nil, problemf(http.StatusNotFound, "%v", err)
	}
	c.network = entry.Name
	return entry.Current().Network(), nil
}

func (s *Server) showNetwork(_ context.Context, c *call) error {
	net, err := s.named(c)
	if err != nil {
		return err
	}
	return c.reply(net)
}

// A mapCache holds the latest map of each named network, since a layout may take seconds.
type mapCache struct {
	mu     sync.Mutex
	byName map[string]cachedMap
}

type cachedMap struct {
	hash string
	json func() ([]byte, error)
}

func (m *mapCache) of(name string, net *network.Network) ([]byte, error) {
	m.mu.Lock()
	cached := m.byName[name]
	if hash := net.Hash(); cached.hash != hash {
		cached = cachedMap{hash, sync.OnceValues(func() ([]byte, error) {
			drawn, err := picture.NewMap(net)
			if err != nil {
				return nil, err
			}
			return json.Marshal(drawn)
		})}
		m.byName[name] = cached
	}
	m.mu.Unlock()
	return cached.json()
}

func (s *Server) showMap(_ context.Context, c *call) error {
	net, err := s.named(c)
	if err != nil {
		return err
	}
	drawn, err := s.maps.of(c.network, net)
	c.out.Write(drawn)
	return err
}

// An upload is a form with files and readerFields.
type upload struct{}

// readerFields are the settings of the readers that a form may hold. None names a file of the server.
func readerFields(o *netfile.Options) map[string]*string {
	return map[string]*string{
		"cost_field": &o.CostField, "delay_field": &o.DelayField, "delay_unit": &o.DelayUnit,
		"capacity_field": &o.CapacityField, "capacity_unit": &o.CapacityUnit, "decimal": &o.Decimal,
		"column": &o.Columns, "status": &o.Status, "twins": &o.Twins, "snap": &o.Snap, "merge": &o.Merge,
	}
}

type parsedNetwork struct {
	Network  *network.Network    `json:"network"`
	Demands  []network.Demand    `json:"demands,omitempty"`
	Map      *picture.Map        `json:"map"`
	Notes    []string            `json:"notes,omitempty" doc:"The reader's warnings, and then the choices that it made."`
	Warnings []network.Warning   `json:"warnings,omitempty" doc:"The same, with their codes and levels."`
	Columns  []netfile.Column    `json:"columns,omitempty" doc:"What became of each column. The form's field column, as in links:Tariff=cost, changes that."`
	Joining  *netfile.MapReport  `json:"joining,omitempty" doc:"For a map, how its points and lines were joined."`
	Meanings map[string][]string `json:"meanings" doc:"For each table, what a column can be made to mean."`
}

// uploadGrowth is about how many times its size a file takes while it is read and drawn.
const uploadGrowth = 32

func (s *Server) parse(ctx context.Context, c *call) error {
	select {
	case s.uploads <- struct{}{}:
		defer func() { <-s.uploads }()
	case <-ctx.Done():
		return ctx.Err()
	}
	options := netfile.Options{MaxBytes: s.config.MaxBody}
	files, err := readForm(c, readerFields(&options))
	if err != nil {
		return err
	}
	net, report, err := netfile.DecodeFolder(files, options)
	if err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	drawn, err := picture.NewMap(net)
	if err != nil {
		return err
	}
	meanings := map[string][]string{}
	for _, what := range [...]string{"links", "nodes", "demands"} {
		meanings[what] = netfile.Meanings(what)
	}
	return c.reply(parsedNetwork{net, net.Demands(), drawn, slices.Concat(report.Warnings, report.Notes), report.Coded, report.Columns, report.Map, meanings})
}

// readForm returns the form's files by name, and stores its other parts in fields.
func readForm(c *call, fields map[string]*string) (map[string]io.Reader, error) {
	const mostFiles = 16
	mediaType, parameters, _ := mime.ParseMediaType(c.Header.Get("Content-Type"))
	if mediaType != "multipart/form-data" {
		return nil, problemf(http.StatusUnsupportedMediaType, "send the files as multipart/form-data, as curl does with -F file=@links.csv")
	}
	form, files := multipart.NewReader(bytes.NewReader(c.body), parameters["boundary"]), map[string]io.Reader{}
	for {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) && len(files) > 0 {
			return files, nil
		} else if errors.Is(err, io.EOF) {
			return nil, errors.New("the form has no file; send one, as curl does with -F file=@links.csv")
		}
		var content []byte
		if err == nil {
			content, err = io.ReadAll(part)
		}
		if err != nil {
			return nil, problemf(http.StatusBadRequest, "the form cannot be read: %v", err)
		}
		key, name := shortened(part.FormName()), part.FileName()
		if key == "merge" && name != "" {
			*fields[key], key = *fields[key]+name+"\n", "file"
		}
		switch {
		case key == "column" || key == "merge": // They may be repeated.
			*fields[key] += string(content) + "\n"
		case fields[key] != nil:
			*fields[key] = string(content)
		case name == "" && key == "file":
			return nil, errors.New("the part called file has no file name; with curl, write file=@NAME")
		case name == "":
			return nil, fmt.Errorf("the form has no field %q%s", key, spell.Hint(key, slices.Values(slices.Sorted(maps.Keys(fields)))))
		case files[name] != nil:
			return nil, fmt.Errorf("two files are called %q; send one", name)
		case len(files) == mostFiles:
			return nil, fmt.Errorf("the form has more than %d files; send one network, or its nodes.csv, links.csv and demands.csv", mostFiles)
		default:
			files[name] = bytes.NewReader(content)
		}
	}
}
