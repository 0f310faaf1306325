// Package database keeps what BGP-LS peers have announced, and decides when that
// is a network to publish. It has no socket and no clock of its own.
package database

import (
	"maps"
	"slices"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/bgpls/linkstate"
)

const (
	quietWait   = time.Second     // after the last change
	longestWait = 5 * time.Second // after the first, so that one flapping link hides no other
	// markerWait is the silence that stands for End-of-RIB, which a peer need not send.
	markerWait = 5 * time.Second

	// MaxRecords is the most that one peer may announce.
	MaxRecords = 1 << 20
)

// A Database has a table for each peer, by number.
type Database struct {
	peers []table
	// Changes that are not yet published began at first, and are due at due.
	first, due time.Time
}

type table struct {
	records map[string]linkstate.Record // nil without a session
	whole   bool
	heard   time.Time
}

// New returns a database for so many peers, none of which has a session.
func New(peers int) *Database { return &Database{peers: make([]table, peers)} }

// Up starts a peer's table. It counts when it is whole.
func (d *Database) Up(peer int, now time.Time) {
	d.peers[peer] = table{records: map[string]linkstate.Record{}, heard: now}
}

// Down drops a peer's table.
func (d *Database) Down(peer int, now time.Time) {
	if d.peers[peer].whole {
		d.changed(now)
	}
	d.peers[peer] = table{}
}

// Apply takes an update from a peer that is up. It reports whether the table is still within MaxRecords.
func (d *Database) Apply(peer int, u linkstate.Update, now time.Time) (fits bool) {
	t := &d.peers[peer]
	for _, key := range u.Withdrawn {
		delete(t.records, key)
	}
	maps.Copy(t.records, u.Announced)
	switch t.heard = now; {
	case t.whole && !u.EndOfRIB:
		d.changed(now)
	case u.EndOfRIB:
		t.whole, d.first, d.due = true, now, now
	}
	return len(t.records) <= MaxRecords
}

func (d *Database) changed(now time.Time) {
	if d.first.IsZero() {
		d.first = now
	}
	d.due = now.Add(min(quietWait, longestWait-now.Sub(d.first)))
}

// Live reports whether some peer's table is whole.
func (d *Database) Live() bool {
	return slices.ContainsFunc(d.peers, func(t table) bool { return t.whole })
}

// Due returns the records of all whole tables, in a fixed order, if it is time for a new version.
func (d *Database) Due(now time.Time) (records []linkstate.Record, due bool) {
	for i := range d.peers {
		if t := &d.peers[i]; !t.whole && len(t.records) > 0 && now.Sub(t.heard) >= markerWait {
			t.whole, d.first, d.due = true, now, now
		}
	}
	if d.first.IsZero() || now.Before(d.due) || !d.Live() {
		return nil, false
	}
	d.first = time.Time{}
	all := map[string]linkstate.Record{}
	for _, t := range slices.Backward(d.peers) { // Where they differ, the first peer is believed.
		if t.whole {
			maps.Copy(all, t.records)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(all)) {
		records = append(records, all[key])
	}
	return records, true
}
