package shape

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/routeproof/routeproof/internal/base/globe"
)

var (
	errCutShort = errors.New("the geometry is cut short or damaged; export the map again")
	errCurved   = errors.New("the geometry has circular arcs; save it with straight pieces, as with ogr2ogr -nlt CONVERT_TO_LINEAR")
)

// FromWKB reads well-known binary, in ISO's form or PostGIS's.
func FromWKB(data []byte) (Shape, error) {
	w := wkb{rest: data}
	w.geometry(0)
	return w.Shape, w.err
}

func fromHex(text string) (s Shape, isHex bool) {
	if !strings.HasPrefix(text, "01") && !strings.HasPrefix(text, "00") {
		return s, false
	}
	data, err := hex.DecodeString(text)
	if err == nil {
		s, err = FromWKB(data)
	}
	return s, err == nil
}

// A wkb keeps its first error, after which it reads zeros.
type wkb struct {
	Shape
	rest  []byte
	order binary.ByteOrder
	err   error
}

func (w *wkb) fail(err error) {
	if w.rest = nil; w.err == nil {
		w.err = err
	}
}

func (w *wkb) take(size int) []byte {
	if size > len(w.rest) {
		w.fail(errCutShort)
		return make([]byte, size)
	}
	taken := w.rest[:size]
	w.rest = w.rest[size:]
	return taken
}

// count reads the length of a list, which the rest must have room for.
func (w *wkb) count(leastSize int) int {
	n := w.order.Uint32(w.take(4))
	if int64(n) > int64(len(w.rest)/leastSize) {
		w.fail(errCutShort)
		return 0
	}
	return int(n)
}

func (w *wkb) point(size int) globe.Point {
	numbers := w.take(size)
	return globe.Point{math.Float64frombits(w.order.Uint64(numbers)), math.Float64frombits(w.order.Uint64(numbers[8:]))}
}

// header returns the kind of geometry, and the size of its points in bytes.
func (w *wkb) header() (kind uint32, size int) {
	const hasZ, hasM, hasSRID = 1 << 31, 1 << 30, 1 << 29
	if w.order = binary.ByteOrder(binary.BigEndian); w.take(1)[0] == 1 {
		w.order = binary.LittleEndian
	}
	code := w.order.Uint32(w.take(4))
	if code&hasSRID != 0 {
		w.take(4)
	}
	iso := code &^ (hasZ | hasM | hasSRID) // Its thousands are 1 for Z, 2 for M and 3 for both.
	size = 16
	if code&hasZ != 0 || iso/1000&1 != 0 {
		size += 8
	}
	if code&hasM != 0 || iso/1000&2 != 0 {
		size += 8
	}
	return iso % 1000, size
}

func (w *wkb) geometry(depth int) {
	const (
		point = iota + 1
		lineString
		polygon
		multiPoint
		multiLineString
		multiPolygon
		collection
		circularString
		compoundCurve
		curvePolygon
		multiCurve
		multiSurface
	)
	if depth > maxDepth {
		w.fail(errTooDeep)
	}
	switch kind, size := w.header(); kind {
	case point:
		if p := w.point(size); !math.IsNaN(p[0]) { // An empty point has no number.
			w.Points = append(w.Points, p)
		}
	case lineString:
		line := make([]globe.Point, w.count(size))
		for i := range line {
			line[i] = w.point(size)
		}
		w.Lines = append(w.Lines, line)
	case polygon:
		w.Areas++
		for range w.count(4) {
			w.take(w.count(size) * size)
		}
	case multiPoint, multiLineString, multiPolygon, collection, compoundCurve, multiCurve:
		for range w.count(9) {
			w.geometry(depth + 1)
		}
	case curvePolygon, multiSurface:
		if w.Areas++; depth > 0 {
			w.fail(errCurved)
		}
	case circularString:
		w.fail(errCurved)
	default:
		w.fail(fmt.Errorf("the geometry is of the unknown type %d; save the map with plain points and lines", kind))
	}
}
