// Routeproof finds the cheapest disjoint paths that each meet a delay bound, or
// shows why there are none. It also places traffic, designs backbones, routes
// video and plans broadcast. Run "routeproof help" for the commands.
package main

import (
	"os"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/cli"
)

func main() { os.Exit(cli.Main()) }
