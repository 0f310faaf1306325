package httpapi

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"time"
)

const (
	// bodiesHeld is how many of the largest bodies may be in memory at once.
	bodiesHeld = 8
	// smallBody is the size up to which a request is read however many others there are.
	smallBody = 16 << 10
	// objectSize is the least that a JSON object counts for. A demand may be 2 bytes to send, but is many more to hold.
	objectSize = 64
	// discardTime is how long the rest of a refused body is read.
	discardTime = 2 * time.Second
)

// bodies limits the memory that requests and replies take.
type bodies struct {
	most int64 // in one request
	held atomic.Int64
}

// charge counts more bytes to a call, and reports whether there is room for them.
func (b *bodies) charge(c *call, size int64) bool {
	c.held += size
	return b.held.Add(size) <= bodiesHeld*b.most || c.held <= smallBody
}

func (b *bodies) release(c *call) { b.held.Add(-c.held) }

// read fills c.body. Memory is taken as bytes arrive, and not for what a header promises.
func (b *bodies) read(c *call) error {
	if encoding := c.Header.Get("Content-Encoding"); encoding != "" && !strings.EqualFold(encoding, "identity") {
		return problemf(http.StatusUnsupportedMediaType, "the body is encoded as %q; send it as it is", encoding)
	}
	if c.ContentLength > b.most {
		return b.tooLarge()
	}
	first := int64(smallBody)
	if c.ContentLength >= 0 {
		first = min(first, c.ContentLength+1)
	}
	body := make([]byte, 0, first)
	for err := error(nil); !errors.Is(err, io.EOF); {
		if len(body) == cap(body) {
			body = slices.Grow(body, len(body))
		}
		var n int
		n, err = c.Body.Read(body[len(body):cap(body)])
		switch body = body[:len(body)+n]; {
		case int64(len(body)) > b.most:
			return b.tooLarge()
		case !b.charge(c, int64(n)):
			return noRoom()
		case errors.Is(err, os.ErrDeadlineExceeded):
			return problemf(http.StatusRequestTimeout, "the body did not arrive within %v", transferTime)
		case err != nil && !errors.Is(err, io.EOF):
			return problemf(http.StatusBadRequest, "the body cannot be read: %v", err)
		}
	}
	c.body = body
	objects := int64(bytes.Count(body, []byte("{")))
	if most := max(b.most, smallBody) / objectSize; objects > most {
		return problemf(http.StatusRequestEntityTooLarge, "the body has %d JSON objects, and this server takes %d; send fewer at once, or raise its --max-body", objects, most)
	}
	if !b.charge(c, max(0, objects*objectSize-int64(len(body)))) {
		return noRoom()
	}
	return nil
}

func (b *bodies) tooLarge() error {
	return problemf(http.StatusRequestEntityTooLarge, "the body is larger than the %d bytes that this server takes; send less at once, or raise its --max-body", b.most)
}

func noRoom() error {
	return problemf(http.StatusTooManyRequests, "the server is busy with other large requests; try again shortly")
}

// prepareToDiscard lets the reply leave before the body has been read.
func prepareToDiscard(control *http.ResponseController, c *call) {
	_ = control.EnableFullDuplex() // HTTP/2 always is.
	if c.ProtoMajor == 1 {
		c.header.Set("Connection", "close")
	}
}

// discard reads the rest of a refused body for a moment. Many clients look for
// the reply only once they have sent everything, and would see a broken pipe instead.
func discard(control *http.ResponseController, c *call) {
	if c.ProtoMajor == 1 && control.Flush() == nil && control.SetReadDeadline(time.Now().Add(discardTime)) == nil {
		_, _ = io.Copy(io.Discard, c.Body)
	}
}
