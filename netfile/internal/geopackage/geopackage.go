// Package geopackage reads every layer of features in a GeoPackage (OGC 12-128), which QGIS saves by default.
package geopackage

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/shape"
)

// Detect reports whether data is an SQLite database.
func Detect(data []byte) bool { return bytes.HasPrefix(data, []byte("SQLite format 3\x00")) }

// Read fills a file.
func Read(file *feature.File, data []byte) error {
	file.Format = "geopackage"
	db, err := open(data)
	if err == nil {
		err = readLayers(file, db)
	}
	return intake.At(file.Name, 0, err)
}

func readLayers(file *feature.File, db *database) error {
	if _, ok := db.tables["gpkg_geometry_columns"]; !ok {
		return errors.New("this SQLite database is not a GeoPackage with layers of features; export the map as one")
	}
	systems := map[string]string{}
	err := db.each("gpkg_spatial_ref_sys", func(r row) error {
		system := text(r.get("definition"))
		if !strings.Contains(system, `"`) { // It is "undefined".
			system = text(r.get("organization")) + ":" + text(r.get("organization_coordsys_id"))
		}
		systems[text(r.get("srs_id"))] = system
		return nil
	})
	if err != nil {
		return err
	}
	return db.each("gpkg_geometry_columns", func(layer row) error {
		name, geometry := text(layer.get("table_name")), text(layer.get("column_name"))
		if kind := strings.ToUpper(text(layer.get("geometry_type_name"))); strings.Contains(kind, "POLYGON") || strings.Contains(kind, "SURFACE") {
			return db.each(name, func(row) error { file.Areas++; return nil }) // Their system does not matter.
		}
		if err := file.UseSystem(systems[text(layer.get("srs_id"))]); err != nil {
			return fmt.Errorf("layer %q: %w", words.Clip(name), err)
		}
		return db.each(name, func(r row) error {
			if err := addFeature(file, r, geometry); err != nil {
				return fmt.Errorf("layer %q, feature %d: %w", words.Clip(name), r.id, err)
			}
			return nil
		})
	})
}

func addFeature(file *feature.File, r row, geometry string) (err error) {
	f := feature.Feature{Key: text(r.id)}
	for i, name := range r.columns {
		switch blob, isBlob := r.values[i].([]byte); {
		case strings.EqualFold(name, geometry) && isBlob:
			f.Shape, err = shapeOf(blob)
		case !strings.EqualFold(name, geometry) && name != "fid":
			f.Set(strings.ToValidUTF8(name, "?"), feature.Tidy(text(r.values[i])))
		}
	}
	if err != nil {
		return err
	}
	return file.Add(f)
}

// shapeOf reads the well-known binary that follows GeoPackage's own header.
func shapeOf(blob []byte) (shape.Shape, error) {
	const fixed = 8
	if len(blob) < fixed || string(blob[:2]) != "GP" {
		return shape.Shape{}, errDamaged
	}
	envelope := [...]int{0, 32, 48, 48, 64, 0, 0, 0}[blob[3]>>1&7]
	return shape.FromWKB(blob[min(fixed+envelope, len(blob)):])
}

func text(value any) string {
	switch v := value.(type) {
	case string:
		return strings.ToValidUTF8(v, "?")
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		return decimal.Format(v)
	}
	return ""
}
