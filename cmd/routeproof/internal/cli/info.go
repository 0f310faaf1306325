package cli

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/algo/survey"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

func (a *app) infoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:        "info NETWORK",
		SuggestFor: []string{"inspect"},
		GroupID:    groupFiles,
		Short:      "Say what was read from a network, and where it is weak",
		Long: `Say what was read from a network: its size, which field became cost, delay and
capacity, and how many delays are estimates. Then list each link, node and risk
group whose failure alone splits it, and the share of pairs that can be protected.
For a map, say how its lines were joined, and which ends and sites were not.`,
		Example: `  routeproof info europe
  routeproof info Geant2012.graphml --cost-field km --format json`,
		Args: takes(1),
		RunE: func(_ *cobra.Command, args []string) error {
			defer a.abruptly()()
			net, report, err := a.readNetwork(args[0])
			if err != nil {
				return err
			}
			demands := slices.Values(net.Demands())
			if a.demand.file != "" {
				var own *netfile.Report
				if demands, own, err = readDemandsBy(a, netfile.OpenDemands, a.demand.file, net); err != nil {
					return err
				}
				report.Columns, report.Coded = append(report.Columns, own.Columns...), append(report.Coded, own.Coded...)
			}
			return a.publish(newInfo(net, demands, report).document())
		},
	}
	cmd.Flags().StringVar(&a.demand.file, "demands", "", "count and check the demands of this `file`, not the network's")
	a.addOutputFlags(cmd, reportOutput)
	a.addInputFlags(cmd)
	return cmd
}

// networkInfo is the answer of the command info.
type networkInfo struct {
	Name    string  `json:"name"`
	Nodes   int     `json:"nodes"`
	Links   int     `json:"links"`
	Demands int     `json:"demands"`
	Km      float64 `json:"km,omitempty"` // of all links, if some have a geometry
	*netfile.Report
	OneWayLinks    int      `json:"one_way_links"`
	ParallelLinks  int      `json:"parallel_links"` // beyond the first between two nodes
	SelfLoops      int      `json:"self_loops"`
	Candidates     int      `json:"candidates,omitempty"`
	SRLGs          int      `json:"srlgs"`
	InvalidDemands []string `json:"invalid_demands"` // a message for each
	Components     int      `json:"components"`
	IsolatedNodes  []string `json:"isolated_nodes"`
	Bridges        []string `json:"bridges"`
	CutNodes       []string `json:"cut_nodes"`
	CutSRLGs       []string `json:"cut_srlgs"`
	Pairs          int64    `json:"pairs"`
	PairsSampled   bool     `json:"pairs_sampled"`
	// These are shares of Pairs, from 0 to 1.
	Connected     float64 `json:"connected_share"`
	LinkProtected float64 `json:"link_protected_share"`
	NodeProtected float64 `json:"node_protected_share"`

	Rated *ratedCounts `json:"with_availability,omitempty"`

	net *network.Network
}

// ratedCounts counts the elements that have an availability.
type ratedCounts struct {
	Links int `json:"links"`
	Nodes int `json:"nodes"`
	SRLGs int `json:"srlgs"`
}

func countRated(net *network.Network) *ratedCounts {
	if !net.HasAvailability() {
		return nil
	}
	rated := ratedCounts{SRLGs: len(net.RiskGroups())}
	for _, link := range net.Links() {
		if link.Availability.IsSet() {
			rated.Links++
		}
	}
	for _, node := range net.Nodes() {
		if node.Availability.IsSet() {
			rated.Nodes++
		}
	}
	return &rated
}

func newInfo(net *network.Network, demands iter.Seq[network.Demand], report *netfile.Report) *networkInfo {
	s := survey.Of(net)
	share := func(pairs int64) float64 { return float64(pairs) / float64(max(s.Pairs, 1)) }
	list := func(names []string) []string { return append([]string{}, names...) } // [] in JSON, not null
	info := &networkInfo{
		Name: net.Name(), Nodes: net.NumNodes(), Links: net.NumLinks(), Report: report, SRLGs: s.Groups,
		OneWayLinks: s.OneWay, ParallelLinks: s.Parallel, SelfLoops: s.SelfLoops, Candidates: net.NumCandidates(),
		InvalidDemands: list(nil), Components: s.Components, IsolatedNodes: list(s.Isolated),
		Bridges: list(s.Bridges), CutNodes: list(s.CutNodes), CutSRLGs: list(s.CutGroups),
		Pairs: s.Pairs, PairsSampled: s.Sampled,
		Connected: share(s.Connected), LinkProtected: share(s.LinkProtected), NodeProtected: share(s.NodeProtected), net: net,
	}
	info.Km, info.Rated = totalKm(net), countRated(net)
	// This answer may be saved, so it has the messages that name no folder.
	report.Notes, report.Warnings = nil, nil
	for _, w := range report.Coded {
		if w.Level == network.LevelNotice {
			report.Notes = append(report.Notes, w.Message)
		} else {
			report.Warnings = append(report.Warnings, w.Message)
		}
	}
	for demand := range demands {
		info.Demands++
		if _, err := net.Resolve(demand); err != nil {
			info.InvalidDemands = append(info.InvalidDemands, err.Error())
		}
	}
	return info
}

func (n *networkInfo) document() *render.Document {
	rows := [][]any{
		{"name", n.Name}, {"format", n.Format}, {"nodes", n.Nodes}, {"links", n.Links}, {"demands", n.Demands},
		{"cost", costSource(n.Report)}, {"delay", sourceText(n.Delay, "unknown")}, {"capacity", capacitySource(n.Report)},
		{"estimated_delays", n.EstimatedDelays}, {"unknown_delays", n.UnknownDelays},
		{"one_way_links", n.OneWayLinks}, {"parallel_links", n.ParallelLinks}, {"self_loops", n.SelfLoops}, {"srlgs", n.SRLGs},
		{"components", n.Components}, {"pairs", float64(n.Pairs)},
		{"connected_share", n.Connected}, {"link_protected_share", n.LinkProtected}, {"node_protected_share", n.NodeProtected},
	}
	if n.Candidates > 0 {
		rows = append(rows, []any{"candidates", n.Candidates})
	}
	return &render.Document{Value: n, Text: n.text, Tables: func() []render.Table {
		for i, items := range [][]string{n.IsolatedNodes, n.Bridges, n.CutNodes, n.CutSRLGs, n.InvalidDemands, n.Notes, n.Warnings} {
			for _, item := range items {
				rows = append(rows, []any{[...]string{"isolated_node", "bridge", "cut_node", "cut_srlg", "invalid_demand", "note", "warning"}[i], item})
			}
		}
		rows = append(rows, mapRows(n.Km, n.Map)...)
		if r := n.Rated; r != nil {
			rows = append(rows, []any{"links_with_availability", r.Links}, []any{"nodes_with_availability", r.Nodes}, []any{"srlgs_with_availability", r.SRLGs})
		}
		for _, c := range n.Columns {
			rows = append(rows, []any{"column", c.Table + ": " + columnText(c)})
		}
		return []render.Table{render.NewTable("info", []string{"item", "value"}, slices.Values(rows))}
	}}
}

// listed is how many names of a list the text shows.
const listed = 12

func (n *networkInfo) text(pg *render.Page) {
	fact := func(label, text string) { pg.Wrap(fmt.Sprintf("%-12s", label), text) }
	fact("Network", strings.TrimSpace(n.Name+" ("+n.Format+")"))
	fact("Nodes", fmt.Sprint(n.Nodes))
	fact("Links", withParts(n.Links, []int{n.OneWayLinks, n.ParallelLinks, n.SelfLoops, n.Candidates},
		"one-way", "parallel to another", "from a node to itself", "yet to be built"))
	if n.Km > 0 {
		fact("Length", words.Grouped(n.Km)+" km")
	}
	fact("Risk groups", fmt.Sprint(n.SRLGs))
	fact("Demands", withParts(n.Demands, []int{len(n.InvalidDemands)}, "invalid"))
	for _, message := range n.InvalidDemands[:min(len(n.InvalidDemands), listed)] {
		fact("", message)
	}
	if n.Links > 0 {
		pg.Blank()
		fact("Cost", costSource(n.Report))
		fact("Delay", delaySource(n.Report, n.Links))
		fact("Capacity", capacitySource(n.Report))
		if n.Rated != nil {
			fact("Uptime", fmt.Sprintf("known for %s, %s and %s; the rest never fail",
				words.Count(n.Rated.Links, "link"), words.Count(n.Rated.Nodes, "node"), words.Count(n.Rated.SRLGs, "risk group")))
		}
		n.columnsText(fact)
		mapText(pg, fact, n.Map)
		pg.Blank()
		n.weaknessText(pg, fact)
	}
	for i, note := range n.Notes {
		if i == 0 {
			pg.Blank()
		}
		pg.Wrap("Note: ", note)
	}
}

// columnsText lists, for each table, the columns that were read under another name.
func (n *networkInfo) columnsText(fact func(label, text string)) {
	label := "Columns"
	for _, what := range [...]string{"links", "nodes", "demands"} {
		var renamed []string
		for _, c := range n.Columns {
			if c.Table == what && c.Meaning != "" && !strings.EqualFold(c.Meaning, c.Header) {
				renamed = append(renamed, columnText(c))
			}
		}
		if len(renamed) > 0 {
			fact(label, what+": "+strings.Join(renamed, ", "))
			label = ""
		}
	}
}

func columnText(c netfile.Column) string {
	switch {
	case c.Meaning == "":
		return c.Header + " is not used"
	case c.Halved:
		return c.Header + " is twice " + c.Meaning
	}
	return c.Header + " is " + c.Meaning
}

func (n *networkInfo) weaknessText(pg *render.Page, fact func(label, text string)) {
	fact("Components", fmt.Sprint(n.Components))
	if len(n.IsolatedNodes) > 0 {
		fact("Isolated", someOf(n.IsolatedNodes, nil))
	}
	fact("Bridges", someOf(n.Bridges, func(id string) string {
		i, _ := n.net.LinkIndex(id)
		return fmt.Sprintf("%s (%s - %s)", id, n.net.Link(i).From, n.net.Link(i).To)
	}))
	fact("Cut nodes", someOf(n.CutNodes, nil))
	if n.SRLGs > 0 {
		fact("Cut groups", someOf(n.CutSRLGs, nil))
	}
	pg.Blank()
	switch {
	case n.PairsSampled:
		pg.Linef("Of a sample of %d ordered pairs of nodes:", n.Pairs)
	case n.OneWayLinks > 0:
		pg.Linef("Of %d ordered pairs of nodes:", n.Pairs)
	default:
		pg.Linef("Of %s of nodes:", words.Count(int(n.Pairs), "pair"))
	}
	down := func(share float64) words.Figure { return words.Percent(math.Floor(share*1000+1e-9) / 1000) } // 100% only if it is all
	pg.Table(nil, [][]any{
		{" ", down(n.Connected), "are connected"},
		{" ", down(n.LinkProtected), "have two link-disjoint paths"},
		{" ", down(n.NodeProtected), "have two node-disjoint paths"},
	})
	if n.OneWayLinks > 0 {
		pg.Wrap("", "The shares heed one-way links. Components, bridges and cuts do not.")
	}
}

// withParts writes "18 (2 one-way, 1 invalid)", without the parts that are 0.
func withParts(total int, counts []int, names ...string) string {
	var parts []string
	for i, n := range counts {
		if n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", names[i]))
		}
	}
	if parts == nil {
		return fmt.Sprint(total)
	}
	return fmt.Sprintf("%d (%s)", total, strings.Join(parts, ", "))
}

// someOf writes a list's length and its first names, through describe if that is not nil.
func someOf(names []string, describe func(string) string) string {
	if len(names) == 0 {
		return "none"
	}
	shown := slices.Clone(names[:min(len(names), listed)])
	for i := 0; describe != nil && i < len(shown); i++ {
		shown[i] = describe(shown[i])
	}
	if len(shown) < len(names) {
		shown = append(shown, "… (--format json lists all)")
	}
	return fmt.Sprintf("%d: %s", len(names), strings.Join(shown, ", "))
}
