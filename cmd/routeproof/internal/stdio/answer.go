package stdio

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/nettable"
	"github.com/routeproof/routeproof/internal/files/pathtable"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// local is what this door takes beyond the HTTP request. Its client runs as the same user, and so may name files.
type local struct {
	DemandsFile  string `json:"demands_file"`
	ServicesFile string `json:"services_file"`
	AllPairs     bool   `json:"all_pairs"`
	// Flags holds options as the command line gives them, by name.
	Flags map[string]string `json:"flags"`
}

func (s *server) answer(ctx context.Context, m *message, out *bytes.Buffer) error {
	if name, ok := strings.CutPrefix(m.Route, "/v1/networks/"); ok {
		entry, err := s.Networks.Find(name)
		if err != nil {
			return err
		}
		return json.NewEncoder(out).Encode(entry.Current().Network())
	}
	kind := job.Kind(strings.TrimPrefix(m.Route, "/v1/")).Spec()
	if kind == nil {
		return fmt.Errorf("there is no route %q; give that of a job, such as /v1/paths", m.Route)
	}
	request, err := wire.Read(kind, m.Body, s.Networks)
	if err != nil {
		return err
	}
	request.AllPairs = m.AllPairs
	if err := setFlags(kind, &request.Options, m.Flags); err != nil {
		return err
	}
	if err := s.readFiles(&request.Request, &m.local); err != nil {
		return err
	}
	if s.TimeLimit > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, s.TimeLimit)
		defer stop()
	}
	request.LimitThreads(s.Threads)
	reply, err := request.Run(ctx)
	if reply == nil { // A run that was cut short has a reply, which says so.
		return err
	}
	return reply.Write(out)
}

func setFlags(kind *job.Spec, options *job.Options, flags map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(flags)) {
		at := slices.IndexFunc(kind.Options, func(o job.Option) bool { return o.Name == name })
		if at < 0 {
			return fmt.Errorf("%s has no option %s", kind.Kind, name)
		}
		if err := kind.Options[at].Set(options, flags[name]); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (s *server) readFiles(r *job.Request, files *local) (err error) {
	if files.DemandsFile == "" && files.ServicesFile == "" {
		return nil
	}
	net := r.Network
	if r.Compiled != nil {
		net = r.Compiled.Network()
	}
	switch {
	case net == nil:
		return errors.New("a file of demands or of services needs a network")
	case files.DemandsFile == "-" || files.ServicesFile == "-":
		return errors.New("standard input carries the requests; name a file")
	case files.DemandsFile != "" && len(r.Demands) > 0, files.ServicesFile != "" && len(r.Services) > 0:
		return errors.New("give a list or a file, not both")
	}
	if files.ServicesFile != "" {
		if err := s.readServices(r, files.ServicesFile, net); err != nil {
			return err
		}
	}
	if files.DemandsFile != "" {
		r.Demands, _, err = netfile.ReadDemands(files.DemandsFile, net, s.Reading)
	}
	return err
}

func (s *server) readServices(r *job.Request, path string, net *network.Network) error {
	file, name, err := intake.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	data, err := intake.ReadAll(file, s.Reading.MaxBytes)
	if err != nil {
		return intake.At(name, 0, err)
	}
	var log intake.Log
	r.Services, err = pathtable.Read(name, data, net, nettable.NamingsFor(s.Reading.Columns, "paths"), &log)
	r.Warnings = append(r.Warnings, log.Coded...)
	if len(r.Demands) == 0 {
		r.Demands = nil // A table's ids are the user's own, so they match the network's demands.
	}
	return err
}
