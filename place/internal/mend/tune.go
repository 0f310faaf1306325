package mend

import (
	"os"
	"strconv"
)

func env(n string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(n), 64); err == nil {
		return v
	}
	return d
}

var (
	exploreEvery = int(env("EXPL", 2))
	raiseBy      = env("RAISE", 0.5)
	forgetEvery  = int(env("FORGET", 200))
)
