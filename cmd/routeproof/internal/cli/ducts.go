package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/internal/render/view"
	"github.com/routeproof/routeproof/job"
)

// addDuctsOutput gives ducts its --format and -o. Unlike other jobs, it writes a network.
func (a *app) addDuctsOutput(cmd *cobra.Command) {
	cmd.Flags().Lookup("output").Usage = "draw the ducts in this `file` (.svg .html), or write the network with them as risk groups, as convert does; may repeat"
	cmd.Annotations[outputAnnotation] = string(networkOutput)
}

func (a *app) ducts(ctx context.Context, r job.Request, path string) (err error) {
	if r.Network, err = a.loadNetwork(path); err != nil {
		return err
	}
	found, err := job.Audit(ctx, r)
	a.stopProgress()
	if err != nil {
		return err
	}
	c := found.Corridors
	doc := view.Ducts(r.Network, c.Ducts, c.Within, c.EndRadius, c.MinLength)
	doc.Value, doc.Warnings = found, found.Warnings
	isPicture := func(file string) bool { return formatName(file) == "svg" || formatName(file) == "html" }
	if files := slices.DeleteFunc(slices.Clone(a.output.files), isPicture); len(files) > 0 {
		grouped, err := c.AddGroups(r.Network)
		if err != nil {
			return err
		}
		if err := a.writeNetwork(grouped, files, path); err != nil {
			return err
		}
	}
	a.output.files = slices.DeleteFunc(a.output.files, func(file string) bool { return !isPicture(file) })
	return a.publish(doc)
}
