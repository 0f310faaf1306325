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
	running sync.WaitGroup
	cancels sync.Map // the context.CancelFunc of each request under way, by id

	writing sync.Mutex
	out     io.Writer
}

// Serve writes one line to say that it is ready, and then answers requests side by side.
// At the end of in it finishes those under way, unless no one reads out any more.
func Serve(ctx context.Context, in io.Reader, out io.Writer, config Config) error {
	s := &server{Config: config, out: out}
	ctx, stop := context.WithCancel(ctx)
	defer s.running.Wait()
	defer stop()

	ready, err := json.Marshal(map[string]any{"networks": config.Networks.List()})
	if err != nil {
		return err
	}
	s.send(0, http.StatusOK, ready)

	// A read cannot be interrupted, so it must not hold up a signal.
	lines, ended := make(chan []byte), make(chan error, 1)
	go func() { ended <- readLines(ctx, in, lines) }()
	for {
		select {
		case line := <-lines:
			s.accept(ctx, line)
		case err := <-ended:
			s.finish(ctx)
			return err
		case <-ctx.Done():
			return nil
		}
	}
}

// finish waits for the requests under way. Only a write shows that the client has
// gone, so meanwhile it writes spaces, which JSON allows before a reply.
func (s *server) finish(ctx context.Context) {
	done := make(chan struct{})
	go func() {
		s.running.Wait()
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

func readLines(ctx context.Context, in io.Reader, lines chan<- []byte) error {
	scanner := bufio.NewScanner(in)
	scanner.Buffer(make([]byte, 64<<10), longestLine)
	for scanner.Scan() {
		select {
		case lines <- bytes.Clone(scanner.Bytes()):
		case <-ctx.Done():
			return nil
		}
	}
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return errors.New("a request is longer than 1 GiB; put its demands in a file")
	}
	return scanner.Err()
}

func (s *server) accept(ctx context.Context, line []byte) {
	if len(bytes.TrimSpace(line)) == 0 {
		return
	}
	var m message
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&m); err != nil {
		s.refuse(m.ID, http.StatusBadRequest, fmt.Errorf("the line is not a request: %w", err))
		return
	}
	earlier, underWay := s.cancels.Load(m.ID)
	switch {
	case m.Cancel && underWay:
		earlier.(context.CancelFunc)()
	case m.Cancel: // Its reply has crossed this line.
	case underWay:
		s.refuse(0, http.StatusBadRequest, fmt.Errorf("request %d is still under way; give each its own id", m.ID))
	default:
		s.start(ctx, &m)
	}
}

func (s *server) start(ctx context.Context, m *message) {
	ctx, cancel := context.WithCancel(ctx)
	s.cancels.Store(m.ID, cancel)
	s.running.Go(func() {
		defer cancel()
		var body bytes.Buffer
		err := s.answer(ctx, m, &body)
		s.cancels.Delete(m.ID)
		if err != nil {
			s.refuse(m.ID, wire.Status(err), err)
			return
		}
		s.send(m.ID, http.StatusOK, body.Bytes())
	})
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
