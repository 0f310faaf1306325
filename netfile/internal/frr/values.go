package frr

import (
	"math"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/markup"
)

// FRR prints a delay and a loss with the bit that marks them as anomalous (RFC 8570), though only the low 24 bits are the value.
const (
	anomalous = 1 << 31
	valueBits = 1<<24 - 1
	lossUnit  = 0.000003 // per cent
)

// plain returns a measurement without that bit, and whether it was set. It may have been printed as a sign.
func plain(units float64) (value float64, wasSet bool) {
	bits := int64(math.Round(units))
	if units < -anomalous || units >= 2*anomalous || bits&^valueBits&(2*anomalous-1) != anomalous {
		return units, false
	}
	return float64(bits & valueBits), true
}

// value returns a field of the edge as it was meant.
func (e *edge) value(f draft.Field) string {
	text := e.Object[f.Name].Text()
	v, isNumber := decimal.Parse(text, 0)
	switch {
	case !isNumber:
	case f.Unit == draft.BytesPerSecond && float64(float32(v)) == math.Round(v):
		// The protocols carry a 32-bit float, in which 100G falls just short. Its shortest decimal is what was configured.
		return strconv.FormatFloat(v, 'f', -1, 32)
	case f.Unit == "us":
		if micros, wasSet := plain(v); wasSet {
			e.isAnomalous = true
			return decimal.Format(micros)
		}
	}
	return text
}

func (e *edge) readLoss() {
	e.loss, _ = decimal.Parse(e.Object["loss"].Text(), 0)
	if units, wasSet := plain(e.loss / lossUnit); wasSet {
		e.loss, e.isAnomalous = units*3/1e6, true
	}
}

// isLabel reports whether an adjacency SID is a label of one link: it has the flags V and L, and
// not S, which OSPF calls G (RFC 8402, 3.4.1). Where the dump names no protocol, either reading will do.
func isLabel(segment markup.Value, origin string) bool {
	const isisVLS, isisVL, ospfVLG, ospfVL = 0x38, 0x30, 0x70, 0x60
	if !segment.Get("flags").Exists() {
		return true
	}
	flags, origin := whole(segment.Get("flags")), strings.ToUpper(origin)
	return flags&isisVLS == isisVL && !strings.HasPrefix(origin, "OSPF") || flags&ospfVLG == ospfVL && !strings.HasPrefix(origin, "ISIS")
}
