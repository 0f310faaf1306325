package netfile

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/routeproof/routeproof/internal/base/atomicfile"
	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/kmlout"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/netfile/internal/dot"
	"github.com/routeproof/routeproof/netfile/internal/geojson"
	"github.com/routeproof/routeproof/netfile/internal/graphml"
	"github.com/routeproof/routeproof/netfile/internal/kml"
	"github.com/routeproof/routeproof/netfile/internal/native"
	"github.com/routeproof/routeproof/netfile/internal/nodelink"
	"github.com/routeproof/routeproof/network"
)

// Write saves a network in the format that the path's extension names, as for
// Encode, and packs it if ".gz" follows. A path with no extension, or that of an
// existing folder, gets links.csv, nodes.csv, demands.csv and srlgs.csv. A failure leaves
// what was there before.
func Write(path string, net *network.Network) error {
	plain, packed := strings.CutSuffix(strings.ToLower(path), ".gz")
	format := strings.TrimPrefix(filepath.Ext(plain), ".")
	if isFolder(path) || (format == "" && !packed) {
		return writeFolder(path, net)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		if !packed {
			return intake.At(path, 0, Encode(w, net, format))
		}
		packer := gzip.NewWriter(w)
		return errors.Join(intake.At(path, 0, Encode(packer, net, format)), packer.Close())
	})
}

// Encode writes a network in a format. "xlsx", "graphml" and "json" (node-link)
// hold its demands too, and read back unchanged. "csv" holds only the links.
// "geojson", "kml" and "kmz" are maps, with the nodes and links, and "dot" (or "gv") is a drawing.
func Encode(w io.Writer, net *network.Network, format string) error {
	switch format {
	case formatCSV:
		return native.Links(net).WriteCSV(w)
	case "geojson":
		return geojson.Write(w, net)
	case "kml":
		return kml.Write(w, net)
	case "kmz":
		return kmlout.Zipped(w, func(doc io.Writer) error { return kml.Write(doc, net) })
	case "dot", "gv":
		return dot.Write(w, net)
	case formatXLSX, "graphml", "json":
	default:
		return fmt.Errorf("%q is not a format that can be written; use csv, xlsx, graphml, json, geojson, kml, kmz or dot, or name a folder", format)
	}
	if err := checkDemands(net); err != nil {
		return err
	}
	switch format {
	case "graphml":
		return graphml.Write(w, net)
	case "json":
		return nodelink.Write(w, net)
	}
	return table.WriteWorkbook(w, tablesOf(net)...)
}

// checkDemands refuses a demand that was read in part, since it would be saved without the constraint that was wrong.
func checkDemands(net *network.Network) error {
	for _, d := range net.Demands() {
		if d.Fault != nil {
			return fmt.Errorf("demand %q cannot be saved until it is mended: %w", d.ID, intake.At(d.Origin.File, d.Origin.Line, d.Fault))
		}
	}
	return nil
}

func tablesOf(net *network.Network) []*table.Output {
	tables := []*table.Output{native.Links(net), native.Nodes(net)}
	if demands := native.Demands(net); len(demands) > 0 {
		tables = append(tables, demandtable.Output(demands))
	}
	if len(net.RiskGroups()) > 0 {
		tables = append(tables, native.Groups(net))
	}
	return tables
}

// writeFolder writes every table before it puts any in place.
func writeFolder(path string, net *network.Network) (err error) {
	if err := checkDemands(net); err != nil {
		return err
	}
	stale := filepath.Join(path, "demands.csv")
	if _, err := os.Stat(stale); err == nil && len(net.Demands()) == 0 {
		return fmt.Errorf("%s would be read as this network's demands; remove it, or choose another folder", stale)
	}
	if err = os.Mkdir(path, 0o777); err == nil {
		defer func() {
			if err != nil {
				_ = os.Remove(path) // It goes only if it is empty.
			}
		}()
	} else if !errors.Is(err, fs.ErrExist) || !isFolder(path) {
		return fmt.Errorf("cannot make the folder %s: %w", path, errors.Unwrap(err))
	}
	var staged []*atomicfile.File
	for _, t := range tablesOf(net) {
		file, err := atomicfile.Create(filepath.Join(path, t.Title+".csv"))
		if err != nil {
			return err
		}
		defer file.Abort()
		if err := t.WriteCSV(file); err != nil {
			return err
		}
		staged = append(staged, file)
	}
	for _, file := range staged {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}
