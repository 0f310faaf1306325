// Package intake turns the bytes of a user's file into text, within limits. It
// undoes gzip, character encodings and foreign line ends.
package intake

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// MaxBytes is the default limit on a file's size, once it is unpacked.
const MaxBytes = 512 << 20

// Real networks pack to between a third and a fiftieth of their size.
const (
	maxRatio  = 250
	ratioFrom = 16 << 20 // Below this size any ratio is harmless.
)

// CheckSize refuses content that is larger than limit, or that has grown from
// its packed size by more than any real network does. A limit of 0 is MaxBytes.
func CheckSize(size, packed, limit int64) error {
	if limit <= 0 {
		limit = MaxBytes
	}
	switch {
	case size > limit:
		return fmt.Errorf("it holds more than %.4g MiB, which is the size limit; split it, or raise --max-input", float64(limit)/(1<<20))
	case size > ratioFrom && size/maxRatio > packed:
		return fmt.Errorf("it unpacks to over %d times its size, which is the limit on decompression; if it is sound, unpack it first", maxRatio)
	}
	return nil
}

// Open opens a file, or standard input for "-", and returns the name that messages use.
func Open(path string) (r io.ReadCloser, name string, err error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), "stdin", nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, path, &openError{path, err}
	}
	return file, path, nil
}

type openError struct {
	path string
	err  error
}

func (e *openError) Unwrap() error { return e.err }

func (e *openError) Error() string {
	if errors.Is(e.err, fs.ErrNotExist) {
		return e.path + ": no such file or folder; check the path"
	}
	return fmt.Sprintf("%s: cannot open it: %v", e.path, errors.Unwrap(e.err))
}

// ReadAll reads r to its end, and unpacks it if it is gzip.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	size := sizeOf(r)
	if err := CheckSize(size, size, limit); err != nil {
		return nil, err
	}
	packed := &counter{r: r}
	buffered := bufio.NewReader(packed)
	if magic, _ := buffered.Peek(2); string(magic) != "\x1f\x8b" {
		return drain(buffered, size, packed, limit)
	}
	unpacked, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, fmt.Errorf("its gzip header is damaged (%w); copy the file again", err)
	}
	data, err := drain(unpacked, size, packed, limit)
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, gzip.ErrChecksum) {
		err = fmt.Errorf("the gzip data is cut short or damaged (%w); copy the file again", err)
	}
	return data, err
}

func sizeOf(r io.Reader) int64 {
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// drain reads in pieces and joins them at the end, so that what is too large is refused at no more than the limit.
func drain(r io.Reader, expected int64, packed *counter, limit int64) ([]byte, error) {
	const step = 1 << 20
	var pieces [][]byte
	piece, size := make([]byte, 0, expected+bytes.MinRead), int64(0)
	for {
		if len(piece) == cap(piece) {
			pieces = append(pieces, piece)
			piece = make([]byte, 0, min(size, 8*step))
		}
		n, err := r.Read(piece[len(piece):min(cap(piece), len(piece)+step)])
		piece, size = piece[:len(piece)+n], size+int64(n)
		if tooLarge := CheckSize(size, packed.n, limit); tooLarge != nil {
			return nil, tooLarge
		}
		switch {
		case errors.Is(err, io.EOF) && pieces == nil:
			return piece, nil
		case errors.Is(err, io.EOF):
			return bytes.Join(append(pieces, piece), nil), nil
		case err != nil:
			return nil, err
		}
	}
}

type counter struct {
	r io.Reader
	n int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, err
}
