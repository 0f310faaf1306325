// Package atomicfile writes a file so that readers see the old content or all
// of the new, and a failure leaves the old content in place.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// A File is new content for a path. It lives under a temporary name in the
// same folder until Commit.
type File struct {
	path   string // as the caller gave it
	target string // with symbolic links followed
	temp   *os.File
}

// unfinished holds the files that are neither committed nor aborted.
var unfinished struct {
	sync.Mutex
	files map[*File]struct{}
}

// AbortAll drops every unfinished file, for a process that is about to exit.
// Whoever then starts or ends a file waits for ever.
func AbortAll() {
	unfinished.Lock()
	for f := range unfinished.files {
		f.remove()
	}
}

// Create starts new content for path. A file that is replaced keeps its
// permissions, and a symbolic link keeps pointing at it.
func Create(path string) (*File, error) {
	f := &File{path: path, target: path}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		f.target = target
	}
	old, statErr := os.Stat(f.target)
	if statErr == nil && !old.Mode().IsRegular() {
		return nil, f.failure(errors.New("it is a folder or a device; name a file"))
	}
	dir := filepath.Dir(f.target)
	unfinished.Lock()
	defer unfinished.Unlock()
	temp, err := os.OpenFile(filepath.Join(dir, fmt.Sprintf(".routeproof-%016x.tmp", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("the folder %s does not exist; create it first", dir)
	}
	if err != nil {
		return nil, f.failure(err)
	}
	if statErr == nil {
		_ = temp.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	f.temp = temp
	if unfinished.files == nil {
		unfinished.files = map[*File]struct{}{}
	}
	unfinished.files[f] = struct{}{}
	return f, nil
}

// Write adds to the new content.
func (f *File) Write(data []byte) (int, error) {
	n, err := f.temp.Write(data)
	return n, f.failure(err)
}

// Commit puts the new content in place.
func (f *File) Commit() error { return f.CommitAs(f.target) }

// CommitAs puts the new content under another name on the same file system.
func (f *File) CommitAs(path string) error {
	defer f.Abort()
	err := f.temp.Sync()
	if err == nil {
		err = f.temp.Close()
	}
	if err == nil {
		err = os.Rename(f.temp.Name(), path)
	}
	return f.failure(err)
}

// Abort drops the new content. After Commit it does nothing.
func (f *File) Abort() {
	unfinished.Lock()
	defer unfinished.Unlock()
	delete(unfinished.files, f)
	f.remove()
}

func (f *File) remove() {
	_ = f.temp.Close()
	_ = os.Remove(f.temp.Name())
}

// failure words err in terms of the caller's path, not the temporary one.
func (f *File) failure(err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", f.path, err)
}

// Write replaces path with what write writes, unless write fails.
func Write(path string, write func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Abort()
	buffered := bufio.NewWriter(f)
	if err := write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return f.Commit()
}
