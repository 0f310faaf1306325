package shape

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
)

// CheckSystem refuses a coordinate system that is not in degrees. It takes a name
// such as EPSG:3857, in any of its spellings, or a definition in well-known text.
func CheckSystem(system string) error {
	if name, inDegrees, _ := describe(system); !inDegrees {
		return fmt.Errorf("the map is projected, in %s; %s", name, Remedy)
	}
	return nil
}

// OtherDatum returns the name of a system in degrees whose places may lie well off those of WGS 84, or "".
func OtherDatum(system string) string {
	if name, _, likeWGS84 := describe(system); !likeWGS84 {
		return name
	}
	return ""
}

func describe(system string) (name string, inDegrees, likeWGS84 bool) {
	system = strings.TrimSpace(system)
	upper := strings.ToUpper(system)
	if _, rest, isDefinition := strings.Cut(system, `"`); isDefinition {
		name, _, _ = strings.Cut(rest, `"`)
		has := func(word string) bool { return strings.Contains(upper, word) }
		if at := strings.LastIndex(upper, `"EPSG",`); at >= 0 {
			if code := strings.Trim(upper[at+len(`"EPSG",`):], `"]`); strings.Count(upper[at:], "]") == 2 && len(code) <= 6 {
				name += " (EPSG:" + code + ")"
			}
		}
		inDegrees = (has("GEOGCS") || has("GEOGCRS") || has("GEODCRS")) && !has("PROJCS") && !has("PROJCRS")
		return words.ClipTo(name, 100), inDegrees, has("6378137") // The modern datums share this radius.
	}
	code, err := strconv.Atoi(upper[strings.LastIndexAny(upper, ":/#")+1:])
	if err != nil || code <= 0 || !strings.Contains(upper, "EPSG") {
		return "", true, true // The coordinates will tell.
	}
	// WGS 84, and the modern datums of Europe, the Americas, Australia, New Zealand and East Asia.
	likeWGS84 = slices.Contains([]int{4326, 4979, 4258, 4937, 4171, 4269, 6318, 4617, 4674, 4283, 7844, 4167, 4490, 4612, 6668}, code)
	return "EPSG:" + strconv.Itoa(code), likeWGS84 || (code >= 4001 && code <= 4765 && code != 4647), likeWGS84
}
