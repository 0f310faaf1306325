package mip

import (
	"fmt"
	"slices"
	"strings"
)

// Names hands out file names that are safe and distinct on every system, even
// one that ignores letter case.
type Names map[string]int

// Next returns the stem of a file name for an id. Bytes other than letters,
// digits, "_" and an inner "-" or "." become "%XX", and a repeat gets "~2".
func (taken Names) Next(id string) string {
	const longest = 120
	var name strings.Builder
	for i := 0; i < len(id) && name.Len() < longest; i++ {
		c := id[i]
		plain := c == '_' || (c >= '0' && c <= '9') || (c|0x20 >= 'a' && c|0x20 <= 'z') || (i > 0 && (c == '-' || c == '.'))
		if plain && (i > 0 || !isDevice(id)) {
			name.WriteByte(c)
		} else {
			fmt.Fprintf(&name, "%%%02X", c)
		}
	}
	key := strings.ToLower(name.String())
	taken[key]++
	if taken[key] > 1 || key == "" || strings.HasSuffix(key, FirstSuffix) {
		fmt.Fprintf(&name, "~%d", taken[key])
	}
	return name.String()
}

// FirstSuffix follows a stem to name the program of the demand's Primary. No stem ends in it.
const FirstSuffix = ".first"

// isDevice reports whether Windows keeps the name for a device.
func isDevice(id string) bool {
	stem, _, _ := strings.Cut(strings.ToLower(id), ".")
	if len(stem) == len("com1") && stem[3] >= '0' && stem[3] <= '9' {
		return stem[:3] == "com" || stem[:3] == "lpt"
	}
	return slices.Contains([]string{"con", "prn", "aux", "nul"}, stem)
}
