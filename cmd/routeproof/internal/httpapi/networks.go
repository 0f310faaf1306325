package httpapi

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"sync"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/workbench"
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

// An upload is a form with files and workbench.ReaderSettings.
type upload struct{}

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

// enterUploads waits for a place among those who read files.
func (s *Server) enterUploads(ctx context.Context) (leave func(), err error) {
	select {
	case s.uploads <- struct{}{}:
		return func() { <-s.uploads }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (s *Server) parse(ctx context.Context, c *call) error {
	leave, err := s.enterUploads(ctx)
	if err != nil {
		return err
	}
	defer leave()
	options := netfile.Options{MaxBytes: s.config.MaxBody}
	files, err := readForm(c, workbench.ReaderSettings(&options))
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

const mostFiles = 16

var errTooManyFiles = fmt.Errorf("the form has more than %d files; send one network, or its nodes.csv, links.csv and demands.csv", mostFiles)

// readForm returns the form's files by name, and stores its other parts in fields.
func readForm(c *call, fields map[string]*string) (map[string]io.Reader, error) {
	files := map[string]io.Reader{}
	err := eachPart(c, func(key, name string, content []byte) error {
		if key == "merge" && name != "" {
			*fields[key], key = *fields[key]+name+"\n", "file"
		}
		switch {
		case key == "column" || key == "merge": // They may be repeated.
			*fields[key] += string(content) + "\n"
		case fields[key] != nil:
			*fields[key] = string(content)
		case name == "" && key == "file":
			return errors.New("the part called file has no file name; with curl, write file=@NAME")
		case name == "":
			return fmt.Errorf("the form has no field %q%s", key, spell.Hint(key, slices.Values(slices.Sorted(maps.Keys(fields)))))
		case files[name] != nil:
			return fmt.Errorf("two files are called %q; send one", name)
		case len(files) == mostFiles:
			return errTooManyFiles
		default:
			files[name] = bytes.NewReader(content)
		}
		return nil
	})
	if err == nil && len(files) == 0 {
		err = errors.New("the form has no file; send one, as curl does with -F file=@links.csv")
	}
	return files, err
}
