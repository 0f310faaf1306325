package answer

import (
	"strings"

	"github.com/routeproof/routeproof/network"
)

// Disjoint words a mode for a sentence, as in "node- and SRLG-disjoint".
func Disjoint(mode network.Disjointness) string {
	return strings.ReplaceAll(strings.ReplaceAll(mode.String(), "+", "- and "), "srlg", "SRLG") + "-disjoint"
}
