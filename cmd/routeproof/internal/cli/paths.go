package cli

import (
	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
)

func (a *app) pathsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "paths NETWORK [FROM TO]",
		GroupID: groupSolve,
		Short:   "Find protected paths for one pair or for many demands",
		Args:    takes(1, 3),
		RunE: func(cmd *cobra.Command, args []string) error {
			net, err := a.loadNetwork(args[0])
			if err != nil {
				return err
			}
			var demands []network.Demand
			if len(args) == 3 {
				demands = make([]network.Demand, 1)
				demands[0], err = a.pairDemand(net, args[1], args[2])
			} else {
				demands, err = a.loadDemands(net)
			}
			if err != nil {
				return err
			}
			s := &a.solver
			options := paths.Options{Method: s.method, Tradeoff: s.tradeoff, Epsilon: s.epsilon, TimeLimit: s.timeLimit, Threads: s.threads, Explain: s.explain, Timings: s.timings}
			bar := a.startProgress("Routing", 0)
			p, err := paths.NewRouter(net, options).Solve(cmd.Context(), demands)
			bar.stop()
			return a.deliver(p, err)
		},
	}
	a.addDemandFlags(cmd, videoFields()...)
	a.addSolverFlags(cmd, paths.Methods, "seed")
	a.addOutputFlags(cmd, planOutput)
	a.addInputFlags(cmd)
	return cmd
}
