package cli

import (
	"bufio"
	"cmp"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

func (a *app) convertCommand() *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use:     "convert NETWORK -o OUT",
		GroupID: groupFiles,
		Short:   "Write a network in another format",
		Long: `Write a network in the format that OUT's extension names. A folder of CSV files
(no extension), .xlsx, .graphml and .json (node-link) hold everything, demands
included, and read back unchanged. A single .csv holds only the links. .geojson,
.kml and .kmz hold the nodes and links, and .dot draws them. Add .gz to pack a file.`,
		Example: `  routeproof convert Geant2012.graphml -o geant
  routeproof convert Abilene.graph --demands Abilene.demands -o abilene.xlsx
  routeproof convert europe --format dot | neato -Tsvg > europe.svg`,
		Args: takes(1),
		RunE: func(_ *cobra.Command, args []string) error { return a.convert(args[0], format) },
	}
	cmd.Flags().StringArrayVarP(&a.output.files, "output", "o", nil, "write this folder or `file`: .csv .xlsx .graphml .json .geojson .kml .kmz .dot; may repeat")
	cmd.Flags().StringVar(&format, "format", "", "print the network in this `form`: csv, graphml, json, geojson, kml, dot")
	cmd.Flags().StringVar(&a.demand.file, "demands", "", "save the demands of this `file`, not the network's")
	complete(cmd, "format", "csv", "graphml", "json", "geojson", "kml", "dot")
	a.addInputFlags(cmd)
	return cmd
}

func (a *app) convert(path, format string) error {
	if len(a.output.files) == 0 && format == "" {
		return usagef("say where the network goes, with -o FILE, -o FOLDER or --format")
	}
	defer a.abruptly()()
	net, err := a.loadNetwork(path)
	if err == nil && a.demand.file != "" {
		net, err = a.withDemands(net)
	}
	if err != nil {
		return err
	}
	if err := a.writeNetwork(net, a.output.files, path); err != nil || format == "" {
		return err
	}
	out := bufio.NewWriter(a.stdout)
	if err := netfile.Encode(out, net, format); err != nil {
		return err
	}
	if format == "csv" {
		a.warnOfLinksOnly(net)
	}
	return out.Flush()
}

// writeNetwork writes files and folders, none of them over the input.
func (a *app) writeNetwork(net *network.Network, files []string, input string) error {
	for _, file := range files {
		if err := a.protectTables(file, input); err != nil {
			return err
		}
		if err := netfile.Write(file, net); err != nil {
			return err
		}
		a.notef("Wrote %s", file)
		switch formatName(strings.TrimSuffix(file, ".gz")) {
		case "csv":
			a.warnOfLinksOnly(net)
		case "geojson", "kml", "kmz":
			if len(net.Demands())+len(net.RiskGroups()) > 0 {
				a.notef("Notice: a map holds only the nodes and links; to keep the demands and the table of risk groups, write a folder or .xlsx")
			}
		}
	}
	return nil
}

// protectTables refuses to write a folder's tables over the files that were read.
func (a *app) protectTables(folder, input string) error {
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return nil
	}
	var tables outputFlags
	for _, name := range [...]string{"links.csv", "nodes.csv", "demands.csv", "srlgs.csv"} {
		tables.files = append(tables.files, filepath.Join(folder, name))
	}
	if a.demand.file != "" {
		return cmp.Or(tables.protect(input), tables.protect(a.demand.file))
	}
	return tables.protect(input)
}

// withDemands returns the network with the demands of --demands in place of its own.
func (a *app) withDemands(net *network.Network) (*network.Network, error) {
	demands, err := a.readDemands(a.demand.file, net)
	if err != nil {
		return nil, err
	}
	b := network.Builder{Name: net.Name()}
	err = b.AddRiskGroups(net.RiskGroups()...)
	for _, node := range net.Nodes() {
		err = cmp.Or(err, b.AddNode(node))
	}
	for _, link := range net.Links() {
		err = cmp.Or(err, b.AddLink(link))
	}
	for i := range demands {
		demands[i], _ = net.Resolve(demands[i]) // Aliases are not saved. A bad demand comes back as it was.
	}
	b.SetDemands(demands)
	if err != nil {
		return nil, err
	}
	return b.Build()
}

func (a *app) warnOfLinksOnly(net *network.Network) {
	linked := make([]bool, net.NumNodes())
	for i := range net.NumLinks() {
		from, to := net.Ends(i)
		linked[from], linked[to] = true, true
	}
	lost := len(net.Demands()) > 0
	for i, node := range net.Nodes() {
		lost = lost || !linked[i] || !reflect.DeepEqual(node, network.Node{ID: node.ID})
	}
	if lost {
		a.notef("Warning: one CSV file holds only the links; to keep the nodes' details and the demands, write a folder or .xlsx")
	}
}
