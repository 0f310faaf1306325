package pce

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/network"
)

// FuzzSession sends any bytes on an open session. Whatever they are, the server
// must send whole messages, find no bug in itself, leave no request unanswered, and end.
func FuzzSession(f *testing.F) {
	for i, e := range exchanges() {
		if len(e.ask) < 1000 {
			f.Add(e.ask, i%8 == 0)
		}
	}
	f.Add(slices.Concat(message(3, svec(byNode, 1, 2), explicit(1), ends("s", "t")), cancellation(1), keepalive, message(7)), false)
	f.Fuzz(func(t *testing.T, data []byte, disjoint bool) {
		timed(t, func(t *testing.T, c *client) {
			if disjoint {
				c.config.Disjoint = network.NodeDisjoint
			}
			c.shake(opening(4))
			go func() { _, _ = c.conn.Write(data) }() // The server may hang up first.
			_ = c.conn.SetReadDeadline(time.Now().Add(time.Hour))
			sent, err := io.ReadAll(c.conn)
			if err != nil {
				t.Fatalf("the session outlives its dead timer: %v", err)
			}
			answers := 0
			for rest := sent; len(rest) > 0; rest = rest[binary.BigEndian.Uint16(rest[2:]):] {
				if r := parse(rest[:binary.BigEndian.Uint16(rest[2:])]); strings.Contains(r.String(), ":") {
					answers++
				}
			}
			if strings.Contains(c.logs(), "level=ERROR") {
				t.Error(c.logs())
			}
			// One request message that ends in silence, not in a fault, was taken whole.
			alone := len(data) >= 4 && data[1] == 3 && int(binary.BigEndian.Uint16(data[2:])) == len(data)
			if alone && bytes.HasSuffix(sent, words(2)) {
				if asked := len(requestIDs(data)); answers != asked {
					t.Errorf("%d requests got %d answers:\n%s", asked, answers, c.logs())
				}
			}
		})
	})
}

// requestIDs returns the set of ids in the whole RP objects of a well-framed message.
func requestIDs(data []byte) map[uint32]bool {
	ids := map[uint32]bool{}
	for rest := data[4:]; len(rest) > 0; rest = rest[binary.BigEndian.Uint16(rest[2:]):] {
		if rest[0] == 2 && rest[1]>>4 == 1 && binary.BigEndian.Uint16(rest[2:]) >= 12 {
			ids[binary.BigEndian.Uint32(rest[8:])] = true
		}
	}
	return ids
}
