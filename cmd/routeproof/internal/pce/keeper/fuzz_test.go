package keeper

import (
	"bytes"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/internal/testkit/pcc"
)

// FuzzReports has a router send any messages, before and after a cut. Whatever they are, no order may
// use the cut link, and all is forgotten and unbooked when the routers have gone.
func FuzzReports(f *testing.F) {
	numbered := func(id uint32, l pcc.LSP) []byte {
		l.ID = id
		return l.Report()
	}
	bounded, removed := carrying(60, on("x", "sat")), on("x", "sat")
	bounded.MaxDelay, removed.Removed = 2000, true
	f.Add(slices.Concat(numbered(1, bounded), pcc.EndOfSync()), pcc.Refusal(1, 19, 1))
	f.Add(slices.Concat(numbered(1, strict(on("x", "sAT"))), numbered(2, strict(on("y", "sbt"))), pcc.EndOfSync()), numbered(1, strict(on("x", "sct"))))
	f.Add(slices.Concat(pcc.EndOfSync(), numbered(1, grouped(on("x", "s-t"), pcc.Node|pcc.ShortestFirst))), numbered(1, removed))
	f.Fuzz(func(t *testing.T, before, after []byte) {
		w := newWorld(t, fan, withSIDs)
		other, r := w.router('d', carrying(100, on("bystander", "dt"))).sync(), w.router('s').open()
		pass := func(wait time.Duration) {
			for end := w.now.Add(wait); w.now.Before(end); w.now = w.now.Add(time.Second) {
				w.work()
			}
		}
		say := func(data []byte) {
			for in := bytes.NewReader(data); r.fatal == ""; {
				m, err := pcep.Read(in)
				if err != nil {
					break
				}
				r.tell(m.Append(nil))
			}
			pass(3 * time.Second)
		}
		say(before)
		w.orders = nil
		w.cut("at")
		pass(3 * time.Second)
		say(after)
		for _, o := range w.orders {
			if slices.Contains(o.Labels, labelOf('a', 't')) {
				t.Errorf("the order is %v", o)
			}
		}
		w.List()
		r.session.Close()
		other.session.Close()
		pass(staleTime + holdTime)
		if empty := w.topology.NewLoad(); len(w.lsps)+len(w.groups)+len(w.routers) > 0 || !reflect.DeepEqual(w.held, empty) || !reflect.DeepEqual(w.meant, empty) {
			t.Errorf("%d LSPs, %d groups, %d routers or bookings are left", len(w.lsps), len(w.groups), len(w.routers))
		}
	})
}
