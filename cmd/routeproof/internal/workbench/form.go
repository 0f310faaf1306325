package workbench

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/render"
	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// A Form is all that the page can ask for. It comes from the tables of kinds,
// fields, options and formats, so a new row of any of them appears by itself.
type Form struct {
	Jobs    []*Job   `json:"jobs"` // the first is the default
	Formats []Format `json:"formats"`
	// Readers say how a file is read. The page has its own menus for "column".
	Readers []Setting `json:"readers"`
}

// A Job is a kind of job, with one way to give its demands.
type Job struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	Summary string `json:"summary"`
	// It takes a Pair of ends or a Book of demands, and may start from what is Deployed.
	Pair     bool      `json:"pair,omitempty"`
	Book     bool      `json:"book,omitempty"`
	Deployed bool      `json:"deployed,omitempty"`
	Settings []Setting `json:"settings"`

	spec *job.Spec
}

// A Setting is a demand field or an option.
type Setting struct {
	Name string `json:"name"`
	// Type is "bool", "number", "list" or "text".
	Type string `json:"type"`
	Unit string `json:"unit,omitempty"`
	Help string `json:"help"`
	// Section is the heading that it stands under, and is empty for those that are always in view.
	Section string   `json:"section,omitempty"`
	Default string   `json:"default,omitempty"`
	Choices []string `json:"choices,omitempty"`
	// Names is "node", "link" or "group" if its values name those.
	Names string `json:"names,omitempty"`
	// Field says that it is a demand's, and so has the same meaning in other jobs.
	Field bool `json:"field,omitempty"`
}

// A Format is a way to download an answer.
type Format struct {
	Name     string `json:"name"`
	Customer bool   `json:"customer,omitempty"` // the customer's copy comes in it too
}

// TheForm returns the form. Do not change it.
var TheForm = sync.OnceValue(func() *Form {
	pair, orders := newJob(job.Paths.Spec()), newJob(job.Paths.Spec())
	pair.Name, pair.Title, pair.Summary, pair.Pair, pair.Book = "pair", "One pair", "Find protected paths for one pair", true, false
	orders.Name, orders.Title, orders.Summary = "orders", "Order book", "Find protected paths for each row of an order book"
	for i := range pair.Settings {
		if s := &pair.Settings[i]; s.Name == "paths" {
			s.Default = "2"
		}
		if s := &pair.Settings[i]; slices.Contains(pairPresets, s.Name) {
			s.Default, s.Section = "true", "Method"
		}
	}
	form := &Form{Jobs: []*Job{pair, orders}, Readers: readerForm()}
	for _, spec := range job.Kinds() {
		// The frontier stands beside a pair's bound.
		if !spec.IsAudit() && spec.Takes&(job.TakesNetwork|job.TakesPlan) != 0 && spec.Kind != job.Paths && spec.Kind != job.Frontier {
			form.Jobs = append(form.Jobs, newJob(spec))
		}
	}
	for _, f := range render.FileFormats() {
		form.Formats = append(form.Formats, Format{f.Name, view.CheckCustomerFormat(f.Name) == nil})
	}
	return form
})

// pairPresets are the options that are on for one pair unless they are turned off, since they cost it little.
var pairPresets = []string{"explain", "prove"}

func readerForm() (settings []Setting) {
	help := map[string]string{
		"cost_field": "the column or attribute that holds a link's cost", "delay_field": "the one that holds its delay",
		"capacity_field": "the one that holds its capacity", "delay_unit": "the unit of bare delays, such as us",
		"capacity_unit": "the unit of bare capacities, such as Gbps", "decimal": "the decimal mark: point or comma",
		"status": "all, to keep the links that are out of service", "twins": "merge or keep the links that seem to be listed twice",
		"snap": "how near the things on a map must be to join, such as 200m", "merge": "one of the open maps, to pool with the others",
		"cut_rate": "cuts a year for each 1,000 km, to estimate availability", "repair_time": "time to mend a cut, such as 12h",
	}
	for _, name := range slices.Sorted(maps.Keys(ReaderSettings(new(netfile.Options)))) {
		if name != "column" {
			settings = append(settings, Setting{Name: name, Type: "text", Help: help[name], Section: "Reading"})
		}
	}
	return settings
}

func newJob(spec *job.Spec) *Job {
	j := &Job{
		Name: string(spec.Kind), Title: words.Capital(string(spec.Kind)), Summary: spec.Summary,
		Book: spec.Takes&job.TakesDemands != 0, Deployed: spec.Takes&job.TakesPlan != 0, spec: spec,
	}
	if wire.ReadsDemands(spec) {
		for field := range spec.Honours.All() {
			j.Settings = append(j.Settings, fieldSetting(spec, field))
		}
	}
	for _, option := range wire.Options(spec) {
		if !option.Idle && option.Name != "threads" {
			j.Settings = append(j.Settings, optionSetting(&option))
		}
	}
	return j
}

func fieldSetting(spec *job.Spec, f network.Field) Setting {
	s := Setting{Name: f.Name, Type: "number", Help: cmp.Or(spec.FieldHelp[f.Name], f.Help), Names: namedBy(f.Name), Field: true}
	switch f.Kind {
	case network.BoolField, network.ListField, network.TextField:
		s.Type = string(f.Kind)
	case network.DelayField:
		s.Unit = "ms"
	case network.PercentField:
		s.Unit = "%"
	case network.DistanceField:
		s.Unit = "m"
	}
	switch f.Role {
	case network.Limit, network.DelayBound:
		s.Section = "Limits"
	case network.Exclusion:
		s.Section = "Exclusions"
	case network.Shaping:
		s.Section = "Ends and objective"
	default:
		s.Section = "Other"
	}
	switch f.Name {
	case "paths", "max_delay":
		s.Section = ""
	case "end_radius":
		s.Section = "Limits"
	case "disjoint":
		s.Section, s.Default, s.Choices = "", "link", []string{"link", "node", "srlg", "node,srlg"}
	case "minimize":
		s.Default, s.Choices = string(network.MinCost), []string{string(network.MinCost), string(network.MinDelay), string(network.MinHops)}
	}
	return s
}

// methodOptions are those that choose and tune a method, rather than say what is wanted.
var methodOptions = []string{"method", "tradeoff", "epsilon", "time_limit", "seed", "explain", "timings", "round_trip"}

func optionSetting(o *job.Option) Setting {
	s := Setting{Name: o.Name, Type: "text", Help: strings.ReplaceAll(o.Help, "`", ""), Default: o.Default, Choices: o.Choices, Names: namedBy(o.Name)}
	switch o.Type {
	case job.TypeBool:
		s.Type = "bool"
	case job.TypeInteger, job.TypeNumber:
		s.Type = "number"
	case job.TypeNames, job.TypeNumbers:
		s.Type = "list"
	}
	if slices.Contains(methodOptions, o.Name) {
		s.Section = "Method"
	}
	return s
}

// namedBy tells from a setting's name what its values name.
func namedBy(setting string) string {
	switch setting[strings.LastIndex(setting, "_")+1:] {
	case "nodes", "any", "via", "keep", "source", "targets":
		return "node"
	case "links":
		return "link"
	case "srlgs":
		return "group"
	}
	return ""
}
