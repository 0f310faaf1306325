package video

import (
	"context"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A method takes all sessions through its stages in turn.
type method struct {
	plan.Method
	stages []stage
}

// A stage offers a session paths, a lower bound or a proof that it has no answer.
type stage struct {
	run func(*session, context.Context)
	// search says that the stage may take long, and skips sessions whose answer is proven.
	search bool
}

// honours holds the fields that the methods act on. Any other makes a session invalid.
var honours = network.FieldsNamed("rate", "deadline", "alpha", "beta", "paths", "disjoint", "max_delay",
	"bandwidth", "both_ways", "avoid_nodes", "avoid_links", "avoid_srlgs", "avoid_tags", "need_tags")

// A session always minimises distortion, and its file may serve other jobs too.
var overruled = network.FieldsNamed("minimize")

var methods = []method{
	{
		plan.Method{
			Name: "auto", Problem: "two video streams with the least distortion",
			Guarantee: "never worse than naive or ncc; optimal, or a lower bound", Honours: honours,
		},
		[]stage{{run: (*session).naive}, {run: (*session).cancelCycles}, {(*session).leastLoss, true}, {(*session).leastDistortion, true}},
	},
	{
		plan.Method{Name: "naive", Problem: "two video streams, each in turn on the path of least loss", Guarantee: "none", Section: "5.6", Honours: honours},
		[]stage{{run: (*session).naive}},
	},
	{
		plan.Method{Name: "ncc", Problem: "two video streams of low loss, by cancelling negative cycles", Guarantee: "none", Section: "5.6", Honours: honours},
		[]stage{{run: (*session).ncc}},
	},
}

// Methods lists the values of Options.Method.
func Methods() []plan.Method { return settings.Methods(methods) }

func findMethod(name string) (*method, error) { return settings.Find(methods, name) }

func (m method) About() plan.Method {
	m.Command = "video"
	return m.Method
}
