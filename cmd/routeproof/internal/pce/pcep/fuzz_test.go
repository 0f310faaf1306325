package pcep

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
)

var samples = []string{
	// an Open with a stateful and a segment-routing capability
	"20010028 01100024 201e7800 00100004 00000001 00220010 00000001 01000000 001a0004 00000004",
	"20020004",
	// a request for a path of at most 12 ms
	"20030030 02120014 00000080 00000001 001c0004 00000001 0412000c c000021d c0000228 0612000c 0000010c 463b8000",
	// a set, with a request for bandwidth, affinities, a stop and two exclusions
	"20030074 0b120010 00000003 00000001 00000002 15120008 00060000 0212000c 00000000 00000001 05120008 49742400" +
		"09120014 00000001 00000000 00000000 07070000 0a12000c 0108c000 02052000 11120018 00000000 8108c000 02002001 22080000 00070002 0412000c c000021d c0000228",
	"20050018 0210000c 00000000 00000001 0c100008 00000101",
	"2006000c 0d100008 00000800",
	// a report of a delegated path of one label, in a strict link-disjoint group, and the end of a sync
	"200a0060 21100014 00000000 00000001 001c0004 00000001 20100024 00001013 00110001 61000000 00120010 c0000201 00000000 00000000 c0000204" +
		"28100018 00000000 00020007 c0000201 002e0004 00000011 0710000c 24080009 03e84000",
	"200a0010 20100008 00000000 07100004",
}

// FuzzRead gives any bytes to every reader, and checks that what is written reads back.
func FuzzRead(f *testing.F) {
	for _, sample := range samples {
		data, err := hex.DecodeString(strings.ReplaceAll(sample, " ", ""))
		if err != nil {
			f.Fatal(err)
		}
		if _, err := Read(bytes.NewReader(data)); err != nil {
			f.Fatalf("%s: %v", sample, err)
		}
		f.Add(data)
		f.Add(data[:len(data)-1])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		in := bytes.NewReader(data)
		m, err := Read(in)
		if err != nil {
			if !errors.Is(err, ErrMalformed) && !errors.Is(err, io.ErrUnexpectedEOF) && len(data) > 0 {
				t.Fatalf("the error is %v", err)
			}
			return
		}
		if taken := len(data) - in.Len(); taken != m.size() {
			t.Fatalf("%d bytes were taken for a message of %d", taken, m.size())
		}
		readsBack(t, m)
		_, _ = m.Open()
		m.Cancelled()
		m.Codes()
		m.Refused()
		for _, r := range m.Reports() {
			updateReadsBack(t, r)
		}
		for _, o := range m.Objects {
			readObject(t, o)
		}
		sets, requests, fault := m.Requests()
		if fault == nil && len(sets)+len(requests) == 0 {
			t.Fatal("a request message is neither understood nor refused")
		}
		route := Route{{Label: 16}, {Node: netip.IPv6Loopback()}}
		for _, r := range requests {
			readsBack(t, r.Path(route, &Set{IDs: []uint32{r.ID}}, []Object{Metric{Type: MetricDelay, Value: 1}.Object()}))
			readsBack(t, r.NoPath(Unavailable))
			readsBack(t, MissingRequest.Because("").Message(&r.RP))
		}
	})
}

// updateReadsBack sends a report's route and association back, which has the form of a report.
func updateReadsBack(t *testing.T, r Report) {
	t.Helper()
	if r.Fault != nil || slices.Contains(r.Route, Hop{}) {
		return
	}
	o := Order{SRP: r.SRP, Setup: SegmentRouting, LSP: r.ID, Route: r.Route}
	for _, given := range r.Associations {
		a, err := given.Association()
		if err != nil || a.Remove {
			continue
		}
		if again, err := a.Object(0).Association(); err != nil || again != a {
			t.Fatalf("%v reads back as %v, %v", a, again, err)
		}
	}
	if again := o.Update().Reports(); len(again) != 1 || again[0].ID != r.ID || again[0].SRP != r.SRP || !slices.Equal(again[0].Route, r.Route) {
		t.Fatalf("%v reads back as %v", o, again)
	}
}

func readsBack(t *testing.T, m Message) {
	t.Helper()
	if again, err := Read(bytes.NewReader(m.Append(nil))); err != nil || !reflect.DeepEqual(m, again) {
		t.Fatalf("%v reads back as %v, %v", m, again, err)
	}
}

// readObject reads an object as if it were of every class.
func readObject(t *testing.T, o Object) {
	t.Helper()
	_, _ = o.Objective()
	_, _ = o.Attributes()
	if from, to, err := o.Endpoints(); err == nil && (!from.IsValid() || from.BitLen() != to.BitLen()) {
		t.Fatalf("the ends are %v and %v", from, to)
	}
	bandwidth, _ := o.Bandwidth()
	metric, _ := o.Metric()
	for _, amount := range []float32{bandwidth, metric.Value} {
		if amount < 0 || amount*0 != 0 {
			t.Fatalf("an amount is %v", amount)
		}
	}
	elements, _ := o.Elements()
	for _, e := range elements {
		if e.Kind == Nodes && !e.Prefix.IsValid() {
			t.Fatalf("an element names the nodes %v", e.Prefix)
		}
	}
}
