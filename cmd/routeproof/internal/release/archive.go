package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"path"
	"strings"
	"time"
)

// fileTime dates every file, so that archives repeat. It is the earliest that ZIP can hold.
var fileTime = time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)

// eachFile visits the files in order of name. Their modes do not depend on the machine.
func eachFile(files fs.FS, visit func(name string, mode fs.FileMode, data []byte) error) error {
	return fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		if strings.TrimSuffix(path.Base(name), ".exe") == "routeproof" || path.Ext(name) == ".sh" {
			return visit(name, 0o755, data)
		}
		return visit(name, 0o644, data)
	})
}

func tarOf(files fs.FS) ([]byte, error) {
	var out bytes.Buffer
	compressed := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressed)
	err := eachFile(files, func(name string, mode fs.FileMode, data []byte) error {
		if err := archive.WriteHeader(&tar.Header{Name: name, Mode: int64(mode), Size: int64(len(data)), ModTime: fileTime}); err != nil {
			return err
		}
		_, err := archive.Write(data)
		return err
	})
	err = errors.Join(err, archive.Close(), compressed.Close())
	return out.Bytes(), err
}

func zipOf(files fs.FS) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	err := eachFile(files, func(name string, mode fs.FileMode, data []byte) error {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: fileTime}
		header.SetMode(mode)
		w, err := archive.CreateHeader(header)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	})
	err = errors.Join(err, archive.Close())
	return out.Bytes(), err
}
