package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/network"
)

// The groups of commands in the help.
const (
	groupSolve  = "solve"
	groupPlans  = "plans"
	groupFiles  = "files"
	groupServe  = "serve"
	groupThesis = "thesis"
)

// groupCommands puts the planner's commands first in the help, and the thesis's after them.
func groupCommands(root *cobra.Command) {
	root.AddGroup(
		&cobra.Group{ID: groupSolve, Title: "Solve:"},
		&cobra.Group{ID: groupPlans, Title: "Work with a plan:"},
		&cobra.Group{ID: groupFiles, Title: "Work with a network:"},
		&cobra.Group{ID: groupServe, Title: "Answer browsers, programs and routers:"},
		&cobra.Group{ID: groupThesis, Title: "The thesis's other problems, methods and experiments:"},
	)
	for _, cmd := range root.Commands() {
		switch job.Kind(cmd.Name()) {
		case job.Backbone, job.Video, job.Broadcast, job.Simulate, "methods":
			cmd.GroupID = groupThesis
		case "serve":
			cmd.GroupID = groupServe
		}
	}
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(),
		"Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}", "{{groupedFlags . | trimTrailingWhitespaces}}", 1))
}

// A FlagGroup is some of a command's flags, under a heading of its help.
type FlagGroup struct {
	Title string
	Flags []*pflag.Flag
	// Fields says that they are demand fields. Shared says that other commands have the group too.
	Fields, Shared bool
}

// The groups of flags, in the order of the help.
const (
	ownFlags = iota
	shapeFlags
	boundFlags
	exclusionFlags
	searchFlags
	outputFlagGroup
	routerFlags
	readingFlags
)

// FlagGroups sorts the flags that a command's help shows. A group may be empty.
func FlagGroups(cmd *cobra.Command) []FlagGroup {
	groups := []FlagGroup{
		ownFlags:        {Title: "Flags"},
		shapeFlags:      {Title: "What each demand asks for", Fields: true},
		boundFlags:      {Title: "Bounds and other rules", Fields: true},
		exclusionFlags:  {Title: "What the paths may use", Fields: true},
		searchFlags:     {Title: "Search", Shared: true},
		outputFlagGroup: {Title: "Output", Shared: true},
		routerFlags:     {Title: "Routers"},
		readingFlags:    {Title: "Reading files", Shared: true},
	}
	readers := new(cobra.Command)
	new(app).addInputFlags(readers)
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if !f.Hidden && cmd.InheritedFlags().Lookup(f.Name) == nil {
			group := &groups[groupOfFlag(cmd, f.Name, readers.Flags())]
			group.Flags = append(group.Flags, f)
		}
	})
	return groups
}

func groupOfFlag(cmd *cobra.Command, name string, readers *pflag.FlagSet) int {
	among := func(names string) bool { return slices.Contains(strings.Fields(names), name) }
	switch {
	case among("format output customer round-trip timings strict fail-on-warning"):
		return outputFlagGroup
	case among("method tradeoff epsilon time-limit threads seed") && cmd.Name() != "serve":
		return searchFlags
	case strings.HasPrefix(name, "pcep") || strings.HasPrefix(name, "bgp"):
		return routerFlags
	case readers.Lookup(name) != nil:
		return readingFlags
	case cmd.Flags().Lookup("avoid-nodes") == nil: // Without demands, a flag such as --alpha is the command's own.
		return ownFlags
	}
	for _, field := range network.Fields() {
		if strings.ReplaceAll(field.Name, "_", "-") != name {
			continue
		}
		switch field.Role {
		case network.Limit, network.DelayBound:
			return boundFlags
		case network.Exclusion:
			return exclusionFlags
		default:
			return shapeFlags
		}
	}
	return ownFlags
}

// groupedFlags lays out a command's flags for its help. A short list stays whole.
func groupedFlags(cmd *cobra.Command) string {
	const mostUngrouped = 10
	if whole := cmd.LocalFlags().FlagUsages(); strings.Count(whole, "\n") <= mostUngrouped {
		return "Flags:\n" + whole
	}
	var parts []string
	for _, group := range FlagGroups(cmd) {
		set := pflag.NewFlagSet(group.Title, pflag.ContinueOnError)
		set.SortFlags = false
		for _, f := range group.Flags {
			set.AddFlag(f)
		}
		if len(group.Flags) > 0 {
			parts = append(parts, group.Title+":\n"+set.FlagUsages())
		}
	}
	return strings.Join(parts, "\n")
}
