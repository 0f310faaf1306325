// Package stdio answers the HTTP API's requests as lines of JSON, for the process
// that started this one. docs/api.md describes the lines.
package stdio

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/netfile"
)

// longestLine leaves room for a plan of the largest network that a file may hold.
const longestLine = 1 << 30

// A Config is what all requests share.
type Config struct {
	Networks *catalog.Catalog
	// Reading says how to read the files that a request names.
	Reading netfile.Options
	// TimeLimit and Threads, unless 0, are the most that one request gets.
	TimeLimit time.Duration
	Threads   int
}

// A message is one line of input: a request, or the cancelling of one.
type message struct {
	ID     int64  `json:"id"`
	Cancel bool   `json:"cancel"`
	Route  string `json:"route"`
	// Body is that of the HTTP request.
	Body json.RawMessage `json:"body"`
	local
}

type server struct {
	Config
	lines *bufio.Scanner // It belongs to the one listener.
	ended chan struct{}  // closed at the end of the input
	watch watch

	running sync.RWMutex // Each request under way holds it for reading.
	cancels sync.Map     // the context.CancelFunc of each request under way, by id

	writing sync.Mutex
	out     io.Writer
}

// Serve writes one line to say that it is ready, and then answers requests side by side.
// At the end of in it finishes those under way, unless no one reads out any more.
func Serve(ctx context.Context, in io.Reader, out io.Writer, config Config) error {
	s := &server{Config: config, lines: bufio.NewScanner(in), ended: make(chan struct{}), out: out}
	ctx, stop := context.WithCancel(ctx)
	defer s.wait()
	defer stop()

	ready, err := json.Marshal(map[string]any{"networks": config.Networks.List()})
	if err != nil {
		return err
	}
	s.send(0, http.StatusOK, ready)

	s.lines.Buffer(make([]byte, 64<<10), longestLine)
	go s.listen(ctx) // A read cannot be interrupted, so it must not hold up a signal.
	select {
	case <-s.ended:
		s.finish(ctx)
	case <-ctx.Done():
		return nil
	}
	if errors.Is(s.lines.Err(), bufio.ErrTooLong) {
		return errors.New("a request is longer than 1 GiB; put its demands in a file")
	}
	return s.lines.Err()
}

// listen reads requests and answers each itself, since waking another thread takes longer than
// most answers do. If one proves slow, a new listener takes over the input, and this one ends with it.
func (s *server) listen(ctx context.Context) {
	for s.lines.Scan() {
		m := s.accept(s.lines.Bytes())
		if m != nil && !s.run(ctx, m) {
			return
		}
	}
	close(s.ended)
}

// run answers a request, and reports whether its goroutine still has the input.
func (s *server) run(serving context.Context, m *message) (listening bool) {
	s.running.RLock()
	defer s.running.RUnlock()
	if serving.Err() != nil {
		return false
	}
	ctx, cancel := context.WithCancel(serving)
	defer cancel()
	s.cancels.Store(m.ID, cancel)
	number := s.watch.begin(func() { s.listen(serving) })
	var body bytes.Buffer
	err := s.answer(ctx, m, &body)
	s.cancels.Delete(m.ID)
	if err != nil {
		s.refuse(m.ID, wire.Status(err), err)
	} else {
		s.send(m.ID, http.StatusOK, body.Bytes())
	}
	return s.watch.end(number)
}

// wait returns once no request is under way.
func (s *server) wait() {
	s.running.Lock()
	defer s.running.Unlock()
}

// finish waits for the requests under way. Only a write shows that the client has
// gone, so meanwhile it writes spaces, which JSON allows before a reply.
func (s *server) finish(ctx context.Context) {
	done := make(chan struct{})
	go func() {
		s.wait()
		close(done)
	}()
	for {
		select {
		case <-done:
			return
		case <-ctx.Done():
			return
		case <-time.After(200 * time.Millisecond):
			if err := s.write([]byte(" ")); err != nil {
				return
			}
		}
	}
}

// accept returns the request of a line, or nil if it has dealt with the line.
func (s *server) accept(line []byte) *message {
	if len(bytes.TrimSpace(line)) == 0 {
		return nil
	}
	var m message
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&m); err != nil {
		s.refuse(m.ID, http.StatusBadRequest, fmt.Errorf("the line is not a request: %w", err))
		return nil
	}
	earlier, underWay := s.cancels.Load(m.ID)
	switch {
	case m.Cancel && underWay:
		earlier.(context.CancelFunc)()
	case m.Cancel: // Its reply has crossed this line.
	case underWay:
		s.refuse(0, http.StatusBadRequest, fmt.Errorf("request %d is still under way; give each its own id", m.ID))
	default:
		return &m
	}
	return nil
}

func (s *server) refuse(id int64, status int, err error) {
	body, _ := json.Marshal(map[string]string{"detail": err.Error()}) // It holds only text.
	s.send(id, status, body)
}

func (s *server) send(id int64, status int, body []byte) {
	line := fmt.Appendf(make([]byte, 0, len(body)+64), `{"id":%d,"status":%d,"body":`, id, status)
	for part := range bytes.SplitSeq(body, []byte("\n")) { // JSON has line breaks only between its tokens.
		line = append(line, part...)
	}
	_ = s.write(append(line, "}\n"...)) // A client that has gone also ends the input.
}

func (s *server) write(data []byte) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	_, err := s.out.Write(data)
	return err
}
