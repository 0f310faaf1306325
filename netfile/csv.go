package netfile

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/units"
	"github.com/routeproof/routeproof/network"
)

type row struct {
	cells map[string]string
	at    network.Origin
	err   error
}

func eachRow(data []byte, name string, visit func(*row) error) error {
	r := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
	header, err := r.Read()
	for err == nil {
		var cells []string
		if cells, err = r.Read(); err != nil {
			break
		}
		line, _ := r.FieldPos(0)
		current := row{cells: map[string]string{}, at: network.Origin{File: name, Line: line}}
		for i, cell := range cells {
			current.cells[header[i]] = strings.TrimSpace(cell)
		}
		if err := visit(&current); err != nil {
			return fmt.Errorf("%s: %w", current.at, err)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("%s: %w", name, err)
}

func cell[T any](r *row, column string, parse func(string) (T, error)) network.Optional[T] {
	if r.cells[column] == "" {
		return network.Optional[T]{}
	}
	v, err := parse(r.cells[column])
	if err != nil && r.err == nil {
		r.err = fmt.Errorf("%s: %w", column, err)
	}
	return network.Some(v)
}

func signed(text string) (float64, error) { return strconv.ParseFloat(text, 64) }

func (r *row) addNode(b *network.Builder) error {
	node := network.Node{
		ID: r.cells["id"], Lon: cell(r, "lon", signed), Lat: cell(r, "lat", signed), X: cell(r, "x", signed), Y: cell(r, "y", signed),
		Cost: cell(r, "cost", units.ParseNumber).Or(0), SRLGs: strings.Split(r.cells["srlg"], ";"), Address: r.cells["address"],
		Battery: cell(r, "battery", units.ParseNumber),
	}
	if r.err != nil {
		return r.err
	}
	return b.AddNode(node)
}

func (r *row) addLink(b *network.Builder) error {
	km, delay := cell(r, "km", units.ParseNumber), cell(r, "delay", units.ParseDelay)
	link := network.Link{
		ID: r.cells["id"], From: r.cells["from"], To: r.cells["to"], Cost: cell(r, "cost", units.ParseNumber).Or(1),
		Delay: delay.Or(network.FibreDelay(km.Or(0))), DelayUnknown: !delay.IsSet() && !km.IsSet(), Km: km.Or(0),
		Capacity: cell(r, "capacity", units.ParseBandwidth), Loss: cell(r, "loss", units.ParsePercent).Or(0),
		SRLGs: strings.Split(r.cells["srlg"], ";"), Tags: strings.Split(r.cells["tags"], ";"),
		Directed: cell(r, "directed", units.ParseBool).Or(false), CostBack: cell(r, "cost_back", units.ParseNumber),
		DelayBack: cell(r, "delay_back", units.ParseDelay), CapacityBack: cell(r, "capacity_back", units.ParseBandwidth),
		Label: uint32(cell(r, "label", units.ParseCount).Or(0)), LabelBack: uint32(cell(r, "label_back", units.ParseCount).Or(0)),
	}
	if r.err != nil {
		return r.err
	}
	return b.AddLink(link)
}

func (r *row) demand() network.Demand {
	d := network.Demand{ID: r.cells["id"], From: r.cells["from"], To: r.cells["to"], Origin: r.at}
	for _, field := range network.Fields() {
		items := []string{r.cells[field.Name]}
		if field.Kind == network.ListField {
			items = strings.Split(items[0], ";")
		}
		if err := field.Set(&d, items...); d.Fault == nil {
			d.Fault = err
		}
	}
	return d
}

func readPath(path string) (*network.Network, *Report, error) {
	if path == "-" {
		return decode(os.Stdin, "stdin")
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, nil, err
	}
	if !info.IsDir() {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, nil, err
		}
		return decode(bytes.NewReader(data), path)
	}
	b := &network.Builder{Name: filepath.Base(path)}
	for i, add := range []func(*row) error{
		func(r *row) error { return r.addNode(b) },
		func(r *row) error { return r.addLink(b) },
		func(r *row) error { b.AddDemand(r.demand()); return nil },
	} {
		name := filepath.Join(path, []string{"nodes.csv", "links.csv", "demands.csv"}[i])
		data, err := os.ReadFile(name)
		if err == nil {
			err = eachRow(data, name, add)
		}
		if err != nil && !errors.Is(err, os.ErrNotExist) {
			return nil, nil, err
		}
	}
	net, err := b.Build()
	return net, &Report{Format: "csv"}, err
}

func decode(r io.Reader, name string) (*network.Network, *Report, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, nil, err
	}
	if bytes.HasPrefix(data, []byte("{")) {
		var saved struct{ Network *network.Network }
		if err = json.Unmarshal(data, &saved); err == nil && saved.Network == nil {
			err = json.Unmarshal(data, &saved.Network)
		}
		return saved.Network, &Report{Format: "plan"}, err
	}
	var b network.Builder
	if err := eachRow(data, name, func(r *row) error { return r.addLink(&b) }); err != nil {
		return nil, nil, err
	}
	net, err := b.Build()
	return net, &Report{Format: "csv"}, err
}

func readDemands(path string) ([]network.Demand, *Report, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	return decodeDemands(bytes.NewReader(data), path)
}

func decodeDemands(r io.Reader, name string) (demands []network.Demand, report *Report, err error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, nil, err
	}
	err = eachRow(data, name, func(r *row) error {
		d := r.demand()
		if d.ID == "" {
			d.ID = "d" + strconv.Itoa(len(demands)+1)
		}
		demands = append(demands, d)
		return nil
	})
	return demands, &Report{Format: "csv"}, err
}
