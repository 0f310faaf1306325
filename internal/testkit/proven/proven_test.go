package proven

import (
	"slices"
	"testing"

	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
)

func TestEveryFieldOfPathsHasAnAnsweredCase(t *testing.T) {
	var rows []network.Demand
	for _, family := range Families {
		cases, err := family.Cases()
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range cases {
			if c.Want.Status.Answered() {
				rows = append(rows, c.Rows...)
			}
		}
	}
	for field := range paths.Methods()[0].Honours.All() {
		bindsNoRoute := field.Role == network.Advisory || field.Role == network.Session
		if !bindsNoRoute && !slices.ContainsFunc(rows, func(d network.Demand) bool { return field.IsSet(&d) }) {
			t.Errorf("no case has %s; add a row to Families, as the package's comment says", field.Name)
		}
	}
}
