package netfile

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/feature"
	"github.com/routeproof/routeproof/netfile/internal/shapefile"
)

// mostMapFiles limits those of one folder or zip archive.
const mostMapFiles = 1000

// extensionOf returns it in lower case, and looks past that of gzip.
func extensionOf(name string) string {
	return path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
}

func isShapefile(name string) bool { return extensionOf(name) == ".shp" }

// mayBeMap goes by a file's name. JSON is a map only if its content says so.
func mayBeMap(name string) bool {
	isHidden := strings.HasPrefix(path.Base(name), ".") || strings.HasPrefix(name, "__MACOSX/")
	return !isHidden && slices.Contains([]string{".geojson", ".geojsonl", ".json", ".kml", ".kmz", ".gpkg", ".shp"}, extensionOf(name))
}

// readMapFiles adds the maps among the files of a folder or an archive to the draft. Pictures of plans are left out.
func readMapFiles(d *draft.Draft, names []string, open opener) error {
	maps := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !mayBeMap(name) })
	if len(maps) > mostMapFiles {
		return d.Errorf(0, "it has more than %d map files, which is the limit; save them as one", mostMapFiles)
	}
	var layers *feature.File // The Shapefiles of one place are the layers of one map.
	var others []string
	for _, name := range maps {
		if isShapefile(name) {
			if layers == nil {
				layers = newMap(d)
			}
			if err := readShapefile(d, layers, name, names, open); err != nil {
				return err
			}
			continue
		}
		found, err := readMember(d, name, open)
		if err != nil {
			return err
		}
		if found == nil || found[0].IsPlan {
			others = append(others, strconv.Quote(name))
		} else {
			d.Maps = append(d.Maps, found...)
		}
		if err := feature.CheckTogether(d.Maps); err != nil {
			return d.At(0, err)
		}
	}
	if d.Maps != nil && len(others) > 0 {
		d.Notef(intake.UnusedInput, "these files are not part of the map: %s", words.First(others, 10))
	}
	return nil
}

// readMember returns nil for a file that turns out to be no map.
func readMember(d *draft.Draft, name string, open opener) ([]*feature.File, error) {
	r, shown, err := open(name)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	member := &draft.Draft{Options: d.Options, Outages: d.Outages, File: shown, Depth: d.Depth + 1}
	if err := readStream(member, r, nil); err != nil && (member.Maps != nil || extensionOf(name) != ".json" || errors.Is(err, draft.ErrCutShort)) {
		return nil, err
	}
	if member.Maps != nil {
		d.Take(&member.Log)
	}
	return member.Maps, nil
}

// readShapefile adds a layer, whose other files have the same name among names.
func readShapefile(d *draft.Draft, layers *feature.File, name string, names []string, open opener) error {
	var parts shapefile.Parts
	whole := layers.Name
	for _, other := range names {
		part := map[string]*[]byte{".shp": &parts.SHP, ".dbf": &parts.DBF, ".prj": &parts.PRJ, ".cpg": &parts.CPG}[strings.ToLower(path.Ext(other))]
		if part == nil || !strings.EqualFold(strings.TrimSuffix(other, path.Ext(other)), strings.TrimSuffix(name, path.Ext(name))) {
			continue
		}
		r, shown, err := open(other)
		if err != nil {
			return err
		}
		*part, err = intake.ReadAll(r, d.MaxBytes)
		if err = cmp.Or(err, r.Close()); err != nil {
			return intake.At(shown, 0, err)
		}
		if other == name {
			layers.Name = shown
		}
	}
	err := shapefile.Read(layers, parts)
	layers.Name = whole
	return err
}

func readLoneShapefile(d *draft.Draft, file string) error {
	folder, name := filepath.Split(file)
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // Opening the file will say what is wrong.
	names := []string{name}
	for _, entry := range entries {
		if entry.Name() != name {
			names = append(names, entry.Name())
		}
	}
	return readShapefile(d, newMap(d), name, names, func(name string) (io.ReadCloser, string, error) { return intake.Open(folder + name) })
}

// readArchive reads a KMZ file or a zipped folder. It reports false for a workbook, and whatever else is not such a zip archive.
func readArchive(d *draft.Draft, data []byte) (isRead bool, err error) {
	const fileHeader, emptyArchive, deepest = "PK\x03\x04", "PK\x05\x06", 2
	if !bytes.HasPrefix(data, []byte(fileHeader)) && !bytes.HasPrefix(data, []byte(emptyArchive)) {
		return false, nil
	}
	isKMZ := extensionOf(d.File) == ".kmz"
	isCalledArchive := isKMZ || extensionOf(d.File) == ".zip"
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return isCalledArchive || bytes.Contains(data[:min(len(data), 100)], []byte(".kml")), d.Errorf(0, "the zip archive is cut short or damaged (%w); copy it again", err)
	}
	var names []string
	byName, size := map[string]*zip.File{}, int64(0)
	for _, member := range archive.File {
		if member.Name == "[Content_Types].xml" || member.Name == "mimetype" {
			return false, nil
		}
		size += int64(min(member.UncompressedSize64, 1<<40)) // Package zip holds each member to its stated size.
		names, byName[member.Name] = append(names, member.Name), member
	}
	document := slices.IndexFunc(names, func(name string) bool { return mayBeMap(name) && extensionOf(name) == ".kml" })
	switch {
	case !slices.ContainsFunc(names, mayBeMap) && !isCalledArchive:
		return false, nil
	case isKMZ && document < 0:
		return true, d.Errorf(0, "the KMZ file has no .kml document; save it again from Google Earth")
	case d.Depth >= deepest:
		return true, d.Errorf(0, "archives lie within archives; unpack it")
	}
	if err := intake.CheckSize(size, int64(len(data)), d.MaxBytes); err != nil {
		return true, d.At(0, err)
	}
	whole := d.File
	open := func(name string) (io.ReadCloser, string, error) {
		shown := fmt.Sprintf("%s[%s]", whole, path.Base(words.Printable(name)))
		r, err := byName[name].Open()
		return r, shown, intake.At(shown, 0, err)
	}
	if isKMZ || (byName["doc.kml"] != nil && !isCalledArchive) {
		return true, readKMZ(d, names, document, open)
	}
	return true, readZippedFolder(d, names, open)
}

func readKMZ(d *draft.Draft, names []string, document int, open opener) (err error) {
	if d.Maps, err = readMember(d, names[document], open); err == nil && d.Maps == nil {
		return d.Errorf(0, "its document %q is not KML", words.Clip(names[document]))
	}
	if err == nil && slices.ContainsFunc(names[document+1:], func(name string) bool { return mayBeMap(name) && extensionOf(name) == ".kml" }) {
		d.Warnf(intake.UnusedInput, 0, "only its first document, %q, is read; to read all, rename it to .zip", words.Clip(names[document]))
	}
	d.Format = "kmz"
	return err
}

// readZippedFolder looks for tables in the one folder that holds everything, if there is one.
func readZippedFolder(d *draft.Draft, names []string, open opener) error {
	names = slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX/") })
	folder := ""
	if len(names) > 0 {
		folder, _ = path.Split(names[0])
	}
	if slices.ContainsFunc(names, func(name string) bool { return !strings.HasPrefix(name, folder) }) {
		folder = ""
	}
	for i := range names {
		names[i] = names[i][len(folder):]
	}
	return readTables(d, names, func(name string) (io.ReadCloser, string, error) { return open(folder + name) })
}
