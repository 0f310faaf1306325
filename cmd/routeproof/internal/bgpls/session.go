package bgpls

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"net/netip"
	"os"
	"sync"
	"time"

	"github.com/osrg/gobgp/v4/pkg/packet/bgp"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/bgpls/database"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/bgpls/linkstate"
)

const (
	holdTime   = 90 * time.Second
	dialWait   = 10 * time.Second
	writeWait  = 5 * time.Second
	firstRetry = 250 * time.Millisecond // doubling
	lastRetry  = 8 * time.Second
)

func (f *follower) keepDialling(ctx context.Context, peer int) {
	log, told := f.Log.With("peer", f.Peers[peer].String()), ""
	for wait := firstRetry; ; wait = min(2*wait, lastRetry) {
		start := time.Now()
		established, err := f.dial(ctx, peer)
		if ctx.Err() != nil {
			return
		}
		if established && time.Since(start) > lastRetry { // One that fails at once is not hurried.
			wait = firstRetry
		}
		if established || err.Error() != told {
			told = err.Error()
			log.Warn("bgp-ls has no session, and keeps trying", "cause", told)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}

// A session is one connection (RFC 4271, 8). It only receives routes.
type session struct {
	conn net.Conn
	in   *bufio.Reader
	hold time.Duration // 0 for no limit
}

// A fault is an error of which the peer is told.
type fault struct {
	code, subcode uint8
	cause         string
}

func (f *fault) Error() string { return f.cause }

// dial runs one session to its end, which always has a cause.
func (f *follower) dial(ctx context.Context, peer int) (established bool, err error) {
	conn, err := (&net.Dialer{Timeout: dialWait}).DialContext(ctx, "tcp", f.Peers[peer].String())
	if err != nil {
		return false, err
	}
	s := &session{conn: conn, in: bufio.NewReader(conn), hold: holdTime}
	var speaker sync.WaitGroup
	defer speaker.Wait()
	defer conn.Close()
	defer context.AfterFunc(ctx, func() {
		_ = s.send(bgp.NewBGPNotificationMessage(bgp.BGP_ERROR_CEASE, bgp.BGP_ERROR_SUB_ADMINISTRATIVE_SHUTDOWN, nil)) // The peer may be gone.
		conn.Close()
	})()
	if err = s.open(f.AS, f.ID); err == nil {
		established = true
		f.Log.Info("bgp-ls session established", "peer", f.Peers[peer].String())
		alive, stop := context.WithCancel(ctx)
		defer stop()
		speaker.Go(func() { s.keepAlive(alive) })
		err = f.receive(s, peer)
	}
	if told, ok := errors.AsType[*fault](err); ok {
		_ = s.send(bgp.NewBGPNotificationMessage(told.code, told.subcode, nil))
	}
	return established, err
}

func (s *session) open(as uint32, id netip.Addr) error {
	if local, _ := netip.ParseAddrPort(s.conn.LocalAddr().String()); !id.IsValid() {
		id = local.Addr().Unmap()
	}
	if !id.Is4() {
		return errors.New("a session over IPv6 needs --bgp-id")
	}
	if as != 0 {
		if err := s.sendOpen(as, id); err != nil {
			return err
		}
	}
	data, err := s.read(bgp.BGP_MSG_OPEN)
	if err != nil && as == 0 {
		return fmt.Errorf("%w (if it waits for our Open, give --bgp-as)", err)
	} else if err != nil {
		return err
	}
	peerAS, err := s.accept(data)
	if err != nil {
		return err
	}
	if as == 0 { // RFC 4271, 8.1.1 lets one side delay its Open.
		if err := s.sendOpen(peerAS, id); err != nil {
			return err
		}
	}
	if err := s.send(bgp.NewBGPKeepAliveMessage()); err != nil {
		return err
	}
	_, err = s.read(bgp.BGP_MSG_KEEPALIVE)
	return err
}

func (s *session) sendOpen(as uint32, id netip.Addr) error {
	short := uint16(as)
	if as > math.MaxUint16 {
		short = bgp.AS_TRANS
	}
	// Peers send End-of-RIB to those who offer graceful restart.
	capabilities := bgp.NewOptionParameterCapability([]bgp.ParameterCapabilityInterface{
		bgp.NewCapMultiProtocol(bgp.RF_LS), bgp.NewCapFourOctetASNumber(as),
		bgp.NewCapGracefulRestart(false, false, 0, []*bgp.CapGracefulRestartTuple{bgp.NewCapGracefulRestartTuple(bgp.RF_LS, false)}),
	})
	open, err := bgp.NewBGPOpenMessage(short, uint16(holdTime/time.Second), id, []bgp.OptionParameterInterface{capabilities})
	if err != nil {
		return err
	}
	return s.send(open)
}

// accept takes the peer's Open, and returns its AS.
func (s *session) accept(data []byte) (as uint32, _ error) {
	m, err := bgp.ParseBGPMessage(data)
	if err != nil {
		return 0, &fault{bgp.BGP_ERROR_OPEN_MESSAGE_ERROR, 0, err.Error()}
	}
	open, _ := m.Body.(*bgp.BGPOpen)
	as, linkState := readCapabilities(open)
	switch {
	case open.Version != 4:
		return 0, &fault{bgp.BGP_ERROR_OPEN_MESSAGE_ERROR, bgp.BGP_ERROR_SUB_UNSUPPORTED_VERSION_NUMBER, "the peer does not speak BGP 4"}
	case open.HoldTime == 1 || open.HoldTime == 2:
		return 0, &fault{bgp.BGP_ERROR_OPEN_MESSAGE_ERROR, bgp.BGP_ERROR_SUB_UNACCEPTABLE_HOLD_TIME, "the peer's hold time is below 3 s"}
	case !linkState:
		return 0, &fault{bgp.BGP_ERROR_OPEN_MESSAGE_ERROR, bgp.BGP_ERROR_SUB_UNSUPPORTED_CAPABILITY, "the peer does not offer the link-state family; turn it on for this neighbour"}
	}
	s.hold = min(holdTime, time.Duration(open.HoldTime)*time.Second)
	return as, nil
}

// readCapabilities returns the sender's AS, and whether it offers the link-state family.
func readCapabilities(open *bgp.BGPOpen) (as uint32, linkState bool) {
	as = uint32(open.MyAS)
	for _, parameter := range open.OptParams {
		list, ok := parameter.(*bgp.OptionParameterCapability)
		if !ok {
			continue
		}
		for _, capability := range list.Capability {
			switch c := capability.(type) {
			case *bgp.CapMultiProtocol:
				linkState = linkState || c.CapValue == bgp.RF_LS
			case *bgp.CapFourOctetASNumber:
				as = c.CapValue
			}
		}
	}
	return as, linkState
}

func (s *session) keepAlive(ctx context.Context) {
	for s.hold > 0 {
		select {
		case <-ctx.Done():
			return
		case <-time.After(s.hold / 3):
		}
		if s.send(bgp.NewBGPKeepAliveMessage()) != nil {
			s.conn.Close()
			return
		}
	}
}

func (f *follower) receive(s *session, peer int) error {
	f.change(func(now time.Time) { f.db.Up(peer, now) })
	defer f.change(func(now time.Time) { f.db.Down(peer, now) })
	for {
		data, err := s.read(bgp.BGP_MSG_UPDATE, bgp.BGP_MSG_KEEPALIVE, bgp.BGP_MSG_ROUTE_REFRESH)
		if err != nil {
			return err
		}
		if data[typeAt] != bgp.BGP_MSG_UPDATE {
			continue
		}
		u, err := linkstate.Decode(data)
		if err != nil {
			return &fault{bgp.BGP_ERROR_UPDATE_MESSAGE_ERROR, bgp.BGP_ERROR_SUB_MALFORMED_ATTRIBUTE_LIST, err.Error()}
		}
		if u.Fault != nil {
			f.Log.Warn("bgp-ls takes a malformed update as a withdrawal", "peer", f.Peers[peer].String(), "cause", u.Fault)
		}
		var fits bool
		f.change(func(now time.Time) { fits = f.db.Apply(peer, u, now) })
		if !fits {
			cause := fmt.Sprintf("the peer announces more than %d nodes, links and segments", database.MaxRecords)
			return &fault{bgp.BGP_ERROR_CEASE, bgp.BGP_ERROR_SUB_MAXIMUM_NUMBER_OF_PREFIXES_REACHED, cause}
		}
	}
}

// A header is a marker of ones, the length and the type.
const lengthAt, typeAt = 16, 18

// read returns the next message, which must be of one of the types.
func (s *session) read(types ...byte) ([]byte, error) {
	var deadline time.Time
	if s.hold > 0 {
		deadline = time.Now().Add(s.hold)
	}
	_ = s.conn.SetReadDeadline(deadline) // The read reports a closed connection.
	data := make([]byte, bgp.BGP_HEADER_LENGTH)
	if _, err := io.ReadFull(s.in, data); err != nil {
		return nil, silence(err)
	}
	size := int(binary.BigEndian.Uint16(data[lengthAt:]))
	if bytes.Count(data[:lengthAt], []byte{0xff}) != lengthAt || size < len(data) || size > bgp.BGP_MAX_MESSAGE_LENGTH {
		return nil, &fault{bgp.BGP_ERROR_MESSAGE_HEADER_ERROR, bgp.BGP_ERROR_SUB_CONNECTION_NOT_SYNCHRONIZED, "the peer sent something that is not BGP"}
	}
	data = append(data, make([]byte, size-len(data))...)
	body := data[bgp.BGP_HEADER_LENGTH:]
	if _, err := io.ReadFull(s.in, body); err != nil {
		return nil, silence(err)
	}
	switch kind := data[typeAt]; {
	case kind == bgp.BGP_MSG_NOTIFICATION && len(body) >= 2:
		return nil, fmt.Errorf("the peer ended the session: %s", bgp.NewNotificationErrorCode(body[0], body[1]))
	case !bytes.Contains(types, []byte{kind}):
		return nil, &fault{bgp.BGP_ERROR_FSM_ERROR, 0, fmt.Sprintf("the peer sent a message of type %d out of turn", kind)}
	}
	return data, nil
}

func silence(err error) error {
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return &fault{bgp.BGP_ERROR_HOLD_TIMER_EXPIRED, 0, "the peer was silent for its hold time"}
	case errors.Is(err, io.EOF):
		return errors.New("the peer hung up; is this address one of its neighbours?")
	}
	return err
}

func (s *session) send(m *bgp.BGPMessage) error {
	data, err := m.Serialize()
	if err != nil {
		return err
	}
	_ = s.conn.SetWriteDeadline(time.Now().Add(writeWait))
	_, err = s.conn.Write(data)
	return err
}
