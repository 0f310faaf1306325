package keeper

import (
	"cmp"
	"fmt"
	"maps"
	"net/netip"
	"slices"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
)

// A router is known by its address, and its LSPs by their names, since ids last one session.
type router struct {
	address netip.Addr
	session *Session // nil if it has none
	lsps    map[string]*lsp
	syncs   int // how many it has finished
}

func (k *Keeper) routerAt(address netip.Addr) *router {
	if k.routers[address] == nil {
		k.routers[address] = &router{address: address, lsps: map[string]*lsp{}}
	}
	return k.routers[address]
}

func (k *Keeper) dropIfIdle(r *router) {
	if r.session == nil && len(r.lsps) == 0 && k.routers[r.address] == r {
		delete(k.routers, r.address)
	}
}

func (r *router) inOrder() []*lsp {
	return slices.SortedFunc(maps.Values(r.lsps), func(a, b *lsp) int { return cmp.Compare(a.serial, b.serial) })
}

// A Session is the keeper's side of one router's connection.
type Session struct {
	*Keeper
	router *router
	peer   pcep.Open
	send   func(pcep.Message)

	synced bool
	early  map[uint32]pcep.Report // by id, until the sync ends
	byID   map[uint32]*lsp
	srp    uint32 // of the last order

	promises map[netip.Addr][]*lsp // by endpoint
	promised int
	denied   map[question]string // why it got no path, until it is asked again
}

// Open starts a router's session. send takes each message that the keeper starts, and must not wait.
func (k *Keeper) Open(address netip.Addr, peer pcep.Open, send func(pcep.Message)) (*Session, *pcep.Error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	r := k.routerAt(address)
	if r.session != nil {
		return nil, pcep.SecondSession.Because("%s has a session already", address)
	}
	r.session = &Session{
		Keeper: k, router: r, peer: peer, send: send,
		early: map[uint32]pcep.Report{}, byID: map[uint32]*lsp{}, promises: map[netip.Addr][]*lsp{}, denied: map[question]string{},
	}
	return r.session, nil
}

// Close ends the session. Its LSPs stay booked for a while, since they still carry traffic.
func (s *Session) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	k, r := s.Keeper, s.router
	r.session = nil
	for _, l := range r.inOrder() {
		k.reconsider(l.group)
	}
	k.after(holdTime, s.releaseAll)
	if syncs := r.syncs; s.synced {
		k.after(staleTime, func() {
			if r.syncs != syncs {
				return
			}
			for _, l := range r.inOrder() {
				k.vanish(l)
			}
		})
	}
	k.dropIfIdle(r)
}

// A Response is what a report is answered with.
type Response struct {
	Messages []pcep.Message
	// Fatal, if it is not empty, says why the session is to end.
	Fatal string
}

// Report takes a PCRpt message.
func (s *Session) Report(m pcep.Message) (out Response) {
	reports := m.Reports()
	s.mu.Lock()
	defer s.mu.Unlock()
	for i := 0; i < len(reports) && out.Fatal == ""; i++ {
		r := &reports[i]
		switch err := s.vet(r); {
		case err != nil:
			s.refuse(&out, r.ID, err)
		case r.EndsSync():
			s.endSync(&out)
		case s.exceedsLimit(r):
			out.Messages = append(out.Messages, pcep.ResourceLimit())
			out.Fatal = fmt.Sprintf("the router has more than %d LSPs; raise --pcep-max-lsps", s.config.MaxLSPs)
		case s.synced:
			s.apply(r, &out)
		case r.Removed:
			delete(s.early, r.ID)
		default:
			r.Name = cmp.Or(r.Name, s.early[r.ID].Name)
			s.early[r.ID] = *r
		}
	}
	return out
}

// vet returns the error for a report that cannot be used.
func (s *Session) vet(r *pcep.Report) *pcep.Error {
	const longestName, mostBytes = 255, 8192
	size := 8 * len(r.Route)
	for _, o := range slices.Concat(r.Constraints, r.Associations) {
		size += 4 + len(o.Body)
	}
	err := r.Fault
	switch {
	case err != nil && err.Code.Type == pcep.MissingLSP.Type:
		return err
	case err != nil || r.EndsSync() || r.Removed:
	case r.ID == 0:
		err = pcep.MalformedObject.Because("0 is not the id of an LSP")
	case r.Setup > pcep.SegmentRouting:
		err = pcep.UnsupportedSetup.Because("path setup type %d is not supported", r.Setup)
	case len(r.Name) > longestName || size > mostBytes:
		err = pcep.UnprocessableReport.Because("a name may have %d bytes, and a route with its constraints %d", longestName, mostBytes)
	case r.Name == "" && !s.knows(r.ID):
		return pcep.MissingName.Because("the first report of LSP %d has no name", r.ID)
	}
	if err != nil && !s.synced {
		return pcep.UnprocessableReport.Because("%s", err.Cause)
	}
	return err
}

func (s *Session) knows(id uint32) bool { return s.byID[id] != nil || s.early[id].ID != 0 }

func (s *Session) exceedsLimit(r *pcep.Report) bool {
	return !r.Removed && !s.knows(r.ID) && len(s.early)+len(s.byID) >= s.config.MaxLSPs
}

func (s *Session) refuse(out *Response, id uint32, err *pcep.Error) {
	s.config.Log.Warn("pcep report refused", "router", s.router.address, "lsp", id, "cause", err.Error())
	if id == 0 {
		out.Messages = append(out.Messages, err.Message(nil))
	} else {
		out.Messages = append(out.Messages, err.About(id))
	}
	if err.Code == pcep.MissingIdentifiers || err.Code == pcep.UnprocessableReport && !s.synced {
		out.Fatal = err.Error()
	}
}

// endSync puts the session's reports in the place of all that was known of its router.
func (s *Session) endSync(out *Response) {
	if s.synced {
		return
	}
	ids, named := slices.Sorted(maps.Keys(s.early)), map[string]bool{}
	for _, id := range ids {
		name := s.early[id].Name
		if named[name] {
			s.refuse(out, id, pcep.UnprocessableReport.Because("two LSPs are named %q", name))
			return
		}
		named[name] = true
	}
	s.synced = true
	s.router.syncs++
	for _, l := range s.router.inOrder() {
		l.sent, l.delegated, l.association, l.unjoined, l.terms.MaxDepth = nil, false, nil, "", s.peer.MaxDepth
		if s.restart(l.group); !named[l.name] {
			s.vanish(l)
		}
	}
	for _, id := range ids {
		s.apply(new(s.early[id]), out)
	}
	s.early, s.sweepDue = nil, s.plan != nil
	s.config.Log.Info("pcep router synced", "router", s.router.address, "lsps", len(ids))
}

// Error takes a PCErr message, which may refuse orders.
func (s *Session) Error(m pcep.Message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	ids := m.Refused()
	for _, l := range s.router.lsps {
		if u := l.sent; u != nil && u.session == s && slices.Contains(ids, u.srp) {
			s.refused(l, m.Codes())
		}
	}
}
