package demandtable

import (
	"strconv"

	"github.com/routeproof/routeproof/network"
)

// Name gives each demand without an id one by its row, d1, d2 and so on, that no other has.
func Name(demands []network.Demand) {
	taken := map[string]bool{}
	for i := range demands {
		if id := demands[i].ID; id != "" {
			taken[id] = true
		}
	}
	for i := range demands {
		if demands[i].ID == "" {
			id := "d" + strconv.Itoa(i+1)
			for taken[id] {
				id += "_"
			}
			demands[i].ID = id
		}
	}
}
