package httpapi

import (
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/workbench"
	"github.com/routeproof/routeproof/diff"
	"github.com/routeproof/routeproof/failures"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// newRegistry returns a registry in which each type that writes its own JSON
// has a stand-in of that shape. The tests hold real replies against them.
func newRegistry() huma.Registry {
	registry := huma.NewMapRegistry("#/components/schemas/", func(t reflect.Type, hint string) string {
		if t == reflect.TypeFor[plan.Options]() {
			return "PlanOptions"
		}
		return strings.TrimSuffix(huma.DefaultSchemaNamer(t, hint), "Shape")
	})
	standIn[network.Optional[uint32], uint32](registry)
	standIn[network.Optional[float64], float64](registry)
	standIn[network.Optional[int], int](registry)
	standIn[network.Optional[time.Duration], delayShape](registry)
	standIn[network.Demand, demandShape](registry)
	standIn[network.Network, networkShape](registry)
	standIn[plan.Plan, planShape](registry)
	standIn[wire.PlanField, planShape](registry)
	standIn[wire.NetworkField, networkFieldShape](registry)
	standIn[plan.Result, resultShape](registry)
	standIn[plan.Path, pathShape](registry)
	standIn[plan.Status, statusShape](registry)
	return registry
}

func standIn[T, Shape any](registry huma.Registry) {
	registry.RegisterTypeAlias(reflect.TypeFor[T](), reflect.TypeFor[Shape]())
}

// replyShape returns a value with the shape of a kind's reply.
func replyShape(kind *job.Spec) any {
	switch kind.Kind {
	case job.Verify:
		return verdictShape{}
	case job.Ducts:
		return corridorsShape{}
	case job.Diff:
		return differencesShape{}
	case job.Failures:
		return failuresReportShape{}
	}
	return plan.Plan{}
}

type verdictShape struct {
	job.Verdict
	Warnings []plan.Warning `json:"warnings,omitempty"`
}

type corridorsShape struct {
	job.Corridors
	Warnings []plan.Warning `json:"warnings,omitempty"`
}

type failuresReportShape struct {
	failures.Report
	Warnings []plan.Warning `json:"warnings,omitempty"`
}

type differencesShape struct {
	diff.Report
	Warnings []plan.Warning `json:"warnings,omitempty"`
}

type planShape struct {
	Format   string            `json:"format" enum:"routeproof-plan"`
	Version  int               `json:"version"`
	Kind     kindShape         `json:"kind"`
	Network  wire.NetworkField `json:"network,omitzero" doc:"The request's network, or the name and hash of one that the server holds."`
	Options  plan.Options      `json:"options"`
	Results  []plan.Result     `json:"results" nullable:"false"`
	Warnings []plan.Warning    `json:"warnings,omitempty"`
	Summary  plan.Summary      `json:"summary"`
}

type resultShape struct {
	ID         string         `json:"id,omitempty"`
	From       string         `json:"from,omitempty"`
	To         string         `json:"to,omitempty"`
	Demand     network.Demand `json:"demand,omitzero"`
	Status     plan.Status    `json:"status,omitempty"`
	Cost       float64        `json:"cost,omitempty" doc:"In the measure that the demand minimises."`
	LowerBound float64        `json:"lower_bound,omitempty" doc:"Proven: no answer that meets every constraint costs less."`
	Paths      []plan.Path    `json:"paths,omitempty" doc:"The primary comes first."`
	Reason     *plan.Reason   `json:"reason,omitempty"`

	Availability    float64 `json:"availability,omitempty" doc:"The share of the time that some path is up, in percent."`
	DowntimeMinutes float64 `json:"downtime_minutes,omitempty" doc:"In a year of 365.25 days."`

	Extra map[string]string `json:"extra,omitempty" doc:"The demand's own cells."`
	plan.Details
}

type pathShape struct {
	Nodes        []string       `json:"nodes"`
	Links        []string       `json:"links"`
	Cost         float64        `json:"cost"`
	Delay        float64        `json:"delay,omitempty" doc:"Milliseconds. Absent if that of a link is not known."`
	RoundTrip    float64        `json:"round_trip,omitempty" doc:"Milliseconds there and back, with the option round_trip."`
	Km           float64        `json:"km,omitempty"`
	Amount       float64        `json:"amount,omitempty" doc:"The bandwidth that a placement puts on the path."`
	Availability float64        `json:"availability,omitempty" doc:"Percent."`
	Segments     []plan.Segment `json:"segments,omitempty" doc:"Given if the demand has max_labels."`
}

type networkShape struct {
	Name  string              `json:"name,omitempty"`
	Nodes []network.Node      `json:"nodes,omitempty" doc:"A node that only a link names needs no entry."`
	Links []linkShape         `json:"links,omitempty"`
	SRLGs []network.RiskGroup `json:"srlgs,omitempty" doc:"A risk group that never fails needs no entry."`
}

type linkShape struct {
	ID           string       `json:"id,omitempty" doc:"The default is e1, e2 and so on by position."`
	From         string       `json:"from"`
	To           string       `json:"to"`
	Cost         float64      `json:"cost,omitempty" doc:"The default is 1."`
	Delay        delayShape   `json:"delay,omitzero"`
	Km           float64      `json:"km,omitempty" doc:"Without a delay, fibre takes 0.005 ms for each."`
	Geometry     [][2]float64 `json:"geometry,omitempty" doc:"The course of the cable, as points of longitude and latitude."`
	Capacity     float64      `json:"capacity,omitempty" doc:"The default is unlimited."`
	Loss         float64      `json:"loss,omitempty" doc:"Percent."`
	SRLGs        []string     `json:"srlg,omitempty"`
	Tags         []string     `json:"tags,omitempty"`
	Directed     bool         `json:"directed,omitempty"`
	CostBack     float64      `json:"cost_back,omitempty"`
	DelayBack    delayShape   `json:"delay_back,omitzero"`
	CapacityBack float64      `json:"capacity_back,omitempty"`
	BuildCost    float64      `json:"build_cost,omitempty" doc:"It makes the link a candidate, which expand may build at this price."`
	Label        uint32       `json:"label,omitempty"`
	LabelBack    uint32       `json:"label_back,omitempty"`
	Availability float64      `json:"availability,omitempty" doc:"Percent. The default is 100."`
	IGP          float64      `json:"igp,omitempty" doc:"The metric by which routers forward. The default is the cost."`
	IGPBack      float64      `json:"igp_back,omitempty"`

	Extra map[string]float64 `json:"extra,omitempty" doc:"The link's own columns of numbers, which max_sums can name."`
}

// orText returns a schema for a value that a request may also give as text.
func orText(value *huma.Schema, description string) *huma.Schema {
	return &huma.Schema{Description: description, AnyOf: []*huma.Schema{value, {Type: huma.TypeString}}}
}

type delayShape struct{}

// Schema implements huma.SchemaProvider.
func (delayShape) Schema(huma.Registry) *huma.Schema {
	return orText(&huma.Schema{Type: huma.TypeNumber}, "Milliseconds. A request may also give text with a unit, such as 800us.")
}

type kindShape struct{}

// Schema implements huma.SchemaProvider.
func (kindShape) Schema(huma.Registry) *huma.Schema {
	s := &huma.Schema{Type: huma.TypeString}
	for _, kind := range slices.DeleteFunc(job.Kinds(), (*job.Spec).IsAudit) {
		s.Enum = append(s.Enum, string(kind.Kind))
	}
	return s
}

type statusShape struct{}

// Schema implements huma.SchemaProvider.
func (statusShape) Schema(huma.Registry) *huma.Schema {
	s := &huma.Schema{Type: huma.TypeString}
	for _, status := range []plan.Status{plan.Optimal, plan.Feasible, plan.Relaxed, plan.Infeasible, plan.Unknown, plan.Rejected, plan.Invalid} {
		s.Enum = append(s.Enum, string(status))
	}
	return s
}

type demandShape struct {
	ID    string         `json:"id,omitempty" doc:"The default is d1, d2 and so on by position."`
	From  string         `json:"from,omitempty"`
	To    string         `json:"to,omitempty"`
	Extra map[string]any `json:"extra,omitempty" doc:"Cells of your own, such as the customer. They come back with the result, as text."`
}

// TransformSchema adds the demand fields from their one table.
func (demandShape) TransformSchema(_ huma.Registry, s *huma.Schema) *huma.Schema {
	for _, field := range network.Fields() {
		value := &huma.Schema{Type: huma.TypeNumber}
		switch field.Kind {
		case network.CountField:
			value.Type = huma.TypeInteger
		case network.BoolField:
			value.Type = huma.TypeBoolean
		case network.TextField:
			value.Type = huma.TypeString
		case network.ListField:
			value = orText(&huma.Schema{Type: huma.TypeArray, Items: &huma.Schema{Type: huma.TypeString}}, "")
		case network.DelayField, network.BandwidthField, network.DistanceField:
			value = orText(value, "")
		}
		value.Description = field.Help
		s.Properties[field.Name] = value
	}
	return s
}

type networkFieldShape struct{}

// Schema implements huma.SchemaProvider.
func (networkFieldShape) Schema(registry huma.Registry) *huma.Schema {
	return &huma.Schema{
		Description: "The name of a network that the server holds, that name with its hash, or a whole network. It is never the name of a file.",
		AnyOf: []*huma.Schema{
			{Type: huma.TypeString},
			registry.Schema(reflect.TypeFor[wire.NetworkName](), true, ""),
			registry.Schema(reflect.TypeFor[network.Network](), true, ""),
		},
	}
}

// Schema implements huma.SchemaProvider.
func (upload) Schema(huma.Registry) *huma.Schema {
	s := &huma.Schema{Type: huma.TypeObject, Required: []string{"file"}, Properties: map[string]*huma.Schema{"file": {
		Description: "One file in any supported format, or those of one network, such as nodes.csv, links.csv and demands.csv, or a map's layers.",
		Type:        huma.TypeArray, Items: &huma.Schema{Type: huma.TypeString, Format: "binary"},
	}}}
	for name := range workbench.ReaderSettings(&netfile.Options{}) {
		s.Properties[name] = &huma.Schema{Type: huma.TypeString, Description: "As the flag --" + strings.ReplaceAll(name, "_", "-") + "."}
	}
	s.Properties["merge"] = &huma.Schema{Description: "More maps, as for the flag --merge.", Type: huma.TypeArray, Items: s.Properties["file"].Items}
	return s
}
