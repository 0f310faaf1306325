package httpapi

import (
	"net/http"
	"strings"
	"testing"
)

func TestTheNewerRequestMakesRoom(t *testing.T) {
	s := start(t, Config{}, europe)
	s.memory.used = func(bool) int64 { return s.memory.most + 1 }
	oldest := make(chan reply, 1)
	go func() { oldest <- s.send(t.Context(), http.MethodPost, "/v1/simulate", strings.NewReader(endless)) }()
	eventually(t, "the first request runs", func() bool { return len(s.lanes.long.places) == 1 })
	got := s.send(t.Context(), http.MethodPost, "/v1/simulate", strings.NewReader(endless))
	if got.status != http.StatusTooManyRequests || !strings.Contains(got.body, "no memory") {
		t.Errorf("the newer request got %d %s", got.status, got.body)
	}
	select {
	case got := <-oldest:
		t.Errorf("the oldest request was stopped with %d %s", got.status, got.body)
	default:
	}
}
