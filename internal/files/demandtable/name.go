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
			demands[i].ID = FreeID(i, func(id string) bool { return taken[id] })
		}
	}
}

// FreeID returns the id that Name gives a row, counted from 0.
func FreeID(row int, taken func(id string) bool) string {
	id := "d" + strconv.Itoa(row+1)
	for taken(id) {
		id += "_"
	}
	return id
}
