package answer

import (
	"errors"

	"github.com/routeproof/routeproof/internal/algo/segment"
	"github.com/routeproof/routeproof/network"
)

// CheckMetrics returns an error for a demand with max_labels if ties between the routers' paths cannot be told.
func CheckMetrics(table *segment.Table, d *network.Demand) error {
	if table.Exact() {
		return nil
	}
	return At(d, errors.New("max_labels needs exact sums of the links' igp, which has too many digits; round it to what the routers use"))
}
