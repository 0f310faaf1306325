package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/backbone"
	"github.com/routeproof/routeproof/broadcast"
	"github.com/routeproof/routeproof/paths"
	"github.com/routeproof/routeproof/place"
	"github.com/routeproof/routeproof/plan"
	"github.com/routeproof/routeproof/video"
)

// commands lists the commands in the order of the help.
func (a *app) commands() []*cobra.Command {
	return []*cobra.Command{
		a.pathsCommand(), a.frontierCommand(),
		a.placeCommand(),
		a.backboneCommand(),
		a.videoCommand(),
		a.broadcastCommand(), a.simulateCommand(),
		a.verifyCommand(), a.failuresCommand(),
		a.showCommand(), a.mergeCommand(),
		a.infoCommand(), a.convertCommand(),
		a.exampleCommand(), a.methodsCommand(),
		a.serveCommand(),
	}
}

// allMethods lists the methods of every solver.
func allMethods() []plan.Method {
	return slices.Concat(
		paths.Methods(),
		place.Methods(),
		backbone.Methods(),
		video.Methods(),
		broadcast.Methods(),
	)
}
