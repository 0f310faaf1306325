// Package shapefile reads Esri's Shapefile: its shapes, the dBASE table of their
// attributes, and the files that name its coordinate system and its encoding.
package shapefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/shape"
)

// Parts are the files of one layer, by extension. CPG and PRJ may be nil.
type Parts struct{ SHP, DBF, PRJ, CPG []byte }

// Detect reports whether data is the .shp file.
func Detect(data []byte) bool { return bytes.HasPrefix(data, []byte("\x00\x00\x27\x0a")) }

// The types of shape.
const point, polyline, polygon, multiPoint, multiPatch = 1, 3, 5, 8, 31

var errDamaged = errors.New("the Shapefile is cut short or damaged; copy it again, or save the map as a GeoPackage")

// Read fills a file.
func Read(file *feature.File, parts Parts) error {
	file.Format = "shapefile"
	return intake.At(file.Name, 0, read(file, parts))
}

func read(file *feature.File, parts Parts) error {
	const fileHeader, recordHeader = 100, 8
	if parts.DBF == nil {
		return errors.New("a Shapefile needs its .dbf file beside it; give its folder or zip, or save the map as a GeoPackage")
	}
	if !Detect(parts.SHP) || len(parts.SHP) < fileHeader {
		return errDamaged
	}
	size := 2 * int64(binary.BigEndian.Uint32(parts.SHP[24:])) // Sizes are in words of 16 bits.
	if size < fileHeader || size > int64(len(parts.SHP)) {
		return errDamaged
	}
	if err := file.UseSystem(string(parts.PRJ)); err != nil && parts.SHP[32]%10 != polygon { // Polygons are skipped.
		return err
	}
	attributes, err := openTable(parts.DBF, string(parts.CPG))
	if err != nil {
		return err
	}
	for rest, number := parts.SHP[fileHeader:size], 1; len(rest) > 0; number++ {
		if len(rest) < recordHeader {
			return errDamaged
		}
		end := recordHeader + 2*int64(binary.BigEndian.Uint32(rest[4:]))
		if end > int64(len(rest)) {
			return errDamaged
		}
		var f feature.Feature
		deleted, err := attributes.next(&f)
		if err == nil {
			f.Shape, err = shapeOf(rest[recordHeader:end])
		}
		if err == nil && !deleted {
			err = file.Add(f)
		}
		if err != nil {
			return fmt.Errorf("feature %d: %w", number, err)
		}
		rest = rest[end:]
	}
	return nil
}

// shapeOf reads a record. Heights and measures follow all its points, so their types read as the plain ones.
func shapeOf(record []byte) (s shape.Shape, err error) {
	const afterBox = 36
	number := func(at int64) int64 {
		if at+4 > int64(len(record)) {
			err = errDamaged
			return 0
		}
		return int64(binary.LittleEndian.Uint32(record[at:]))
	}
	points := func(at, count int64) (all []globe.Point) {
		if at+16*count > int64(len(record)) {
			err = errDamaged
			return nil
		}
		for ; count > 0; at, count = at+16, count-1 {
			all = append(all, globe.Point{math.Float64frombits(binary.LittleEndian.Uint64(record[at:])), math.Float64frombits(binary.LittleEndian.Uint64(record[at+8:]))})
		}
		return all
	}
	switch kind := number(0); {
	case kind == multiPatch || kind%10 == polygon:
		s.Areas++
	case kind%10 == point:
		s.Points = points(4, 1)
	case kind%10 == multiPoint:
		s.Points = points(afterBox+4, number(afterBox))
	case kind%10 == polyline:
		parts := number(afterBox)
		rest := points(afterBox+8+4*parts, number(afterBox+4))
		s.Lines = make([][]globe.Point, min(parts, int64(len(record))))
		for part := parts - 1; part >= 0 && err == nil; part-- {
			start := number(afterBox + 8 + 4*part)
			if start > int64(len(rest)) {
				return s, errDamaged
			}
			rest, s.Lines[part] = rest[:start:start], rest[start:]
		}
	case kind != 0:
		return s, errDamaged
	}
	return s, err
}
