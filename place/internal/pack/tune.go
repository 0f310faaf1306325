package pack

import (
	"os"
	"strconv"
)

func Env(n string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(n), 64); err == nil {
		return v
	}
	return d
}

var (
	periodMin    = int(Env("PERIOD", 200))
	shrink       = Env("SHRINK", 0.995)
	growth       = Env("GROWTH", 1.05)
	floorShare   = Env("FLOOR", 0.01)
	longestChain = int(Env("CHAIN", 3))
	focus        = int(Env("FOCUS", 25))
	mostTried    = int(Env("TRIED", 8))
)
