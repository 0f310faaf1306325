package words

import (
	"fmt"
	"math"
	"strconv"
)

// Distance writes metres for people. It rounds down, so that it never overstates a gap.
func Distance(metres float64) string {
	const noise = 1e-6
	switch {
	case metres >= 10_000:
		return strconv.FormatFloat(math.Floor(metres/100+noise)/10, 'f', -1, 64) + " km"
	case metres >= 100:
		return strconv.FormatFloat(math.Floor(metres+noise), 'f', -1, 64) + " m"
	}
	return strconv.FormatFloat(math.Floor(metres*100+noise)/100, 'f', -1, 64) + " m"
}

// Place writes a position to about a metre, in the form that map programs search for.
func Place(lon, lat float64) string {
	north, east := "N", "E"
	if lat < 0 {
		north = "S"
	}
	if lon < 0 {
		east = "W"
	}
	return fmt.Sprintf("%.5f %s, %.5f %s", math.Abs(lat), north, math.Abs(lon), east)
}
