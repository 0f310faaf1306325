package pce

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/keeper"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
)

// A session is one router's connection. One goroutine reads it, one sorts the
// messages, one sends Keepalives and the keeper's orders, and a few workers solve.
type session struct {
	*Server
	conn net.Conn
	log  *slog.Logger
	peer pcep.Open

	// work ends when answers are no longer wanted, or can wait no longer.
	work     context.Context
	stopWork context.CancelFunc

	inbox    chan pcep.Message // closed after readErr is set
	readErr  error
	strange  []time.Time // when the last messages of an unknown type came
	jobs     chan *batch
	waiting  waitingRoom
	pending  pending
	partners partners
	kept     *keeper.Session // nil if the server is stateless
	orders   outbox

	writing sync.Mutex
}

func (s *Server) newSession(conn net.Conn) *session {
	c := &session{
		Server: s, conn: conn, log: s.config.Log.With("peer", conn.RemoteAddr().String()),
		inbox: make(chan pcep.Message), jobs: make(chan *batch, queueLength), partners: partners{},
		orders: outbox{filled: make(chan struct{}, 1)},
	}
	c.work, c.stopWork = context.WithCancel(context.Background())
	return c
}

// An ending is why a session ends, and the last message that the peer gets, if any.
type ending struct {
	cause    string
	farewell *pcep.Message
	orderly  bool
}

func closing(reason pcep.CloseReason, cause string) ending {
	return ending{cause: cause, farewell: new(reason.Message())}
}

func failing(err *pcep.Error) ending {
	return ending{cause: err.Error(), farewell: new(err.Message(nil))}
}

func stopping() ending {
	end := closing(pcep.CloseUnexplained, "the server is stopping")
	end.orderly = true
	return end
}

func (c *session) run(ctx context.Context) {
	defer c.stopWork()
	// When the server stops, first the solvers give up, and then the writes.
	defer context.AfterFunc(ctx, func() {
		time.AfterFunc(drainWait, c.stopWork)
		time.AfterFunc(drainWait+2*linger, func() { c.conn.Close() })
	})()
	go c.read()
	end, opened := c.open(ctx)
	if opened {
		c.log.Info("pcep session opened", "max_labels", c.peer.MaxDepth)
		end = c.serve(ctx)
	}
	if c.kept != nil {
		c.kept.Close()
	}
	c.hangUp(end.farewell)
	level := slog.LevelWarn
	if end.orderly {
		level = slog.LevelInfo
	}
	c.log.Log(ctx, level, "pcep session closed", "cause", end.cause)
}

func (c *session) read() {
	defer close(c.inbox)
	in := bufio.NewReader(c.conn)
	for {
		m, err := pcep.Read(in)
		if err != nil {
			c.readErr = err
			return
		}
		c.inbox <- m
	}
}

// lost explains the end of the inbox.
func (c *session) lost() ending {
	if errors.Is(c.readErr, pcep.ErrMalformed) {
		return closing(pcep.CloseMalformed, c.readErr.Error())
	}
	if errors.Is(c.readErr, io.EOF) {
		return ending{cause: "the peer hung up", orderly: true}
	}
	return ending{cause: c.readErr.Error()}
}

// open exchanges Opens and Keepalives (RFC 5440, 6.2).
func (c *session) open(ctx context.Context) (end ending, opened bool) {
	offer := c.offer()
	c.send(offer.Message())
	late := pcep.NoOpen.Because("the peer sent no Open")
	for heard := false; ; heard = true {
		var m pcep.Message
		var ok bool
		select {
		case <-ctx.Done():
			return stopping(), false
		case <-time.After(openWait):
			return failing(late), false
		case m, ok = <-c.inbox:
		}
		switch {
		case !ok && errors.Is(c.readErr, pcep.ErrMalformed):
			return failing(pcep.InvalidOpen.Because("%v", c.readErr)), false
		case !ok:
			return c.lost(), false
		case m.Type == pcep.MsgError:
			return failing(pcep.UnacceptableProposal.Because("the peer refused our Open with %v", m.Codes())), false
		case heard && m.Type == pcep.MsgKeepalive:
			return ending{}, true
		case heard:
			return failing(pcep.InvalidOpen.Because("the peer sent message type %d before accepting our Open", m.Type)), false
		}
		if err := c.accept(m, offer); err != nil {
			return failing(err), false
		}
		c.send(pcep.Message{Type: pcep.MsgKeepalive})
		late = pcep.NoKeepalive.Because("the peer did not accept our Open in time")
	}
}

func (s *Server) offer() pcep.Open {
	const seconds = uint8(keepaliveEvery / time.Second)
	active := s.config.Mode == Active
	return pcep.Open{
		Keepalive: seconds, DeadTimer: 4 * seconds, Session: uint8(s.serial.Add(1)), Setups: s.topologies.current().Setups(),
		Stateful: s.keeper != nil, Updates: active, Groups: active, Initiate: s.config.Initiate,
	}
}

// accept takes the peer's Open.
func (c *session) accept(m pcep.Message, offer pcep.Open) (err *pcep.Error) {
	if c.peer, err = m.Open(); err != nil {
		return err
	}
	isOffered := func(setup pcep.Setup) bool { return slices.Contains(offer.Setups, setup) }
	if c.peer.Setups != nil && !slices.ContainsFunc(c.peer.Setups, isOffered) {
		return pcep.MismatchedSetup.Because("the peer's path setup types are %v, and the network has the data for %v", c.peer.Setups, offer.Setups)
	}
	if c.keeper != nil {
		c.kept, err = c.keeper.Open(peerOf(c.conn), c.peer, c.orders.add)
	}
	return err
}

// serve runs an open session, and returns when its workers have finished.
func (c *session) serve(ctx context.Context) ending {
	var workers, beat sync.WaitGroup
	count := sessionWorkers
	if c.config.Disjoint != 0 {
		count = 1 // Each answer depends on those before it.
	}
	for range count {
		workers.Go(func() {
			for b := range c.jobs {
				c.answerBatch(b)
			}
		})
	}
	beat.Go(c.speak)

	end := c.listen(ctx)
	close(c.jobs)
	if ctx.Err() == nil {
		c.pending.withdrawAll()
		c.stopWork()
	}
	for _, b := range c.waiting.expire(time.Now().Add(gatherWait)) {
		c.answerAll(b.arrivals(), noPath(pcep.Unavailable, end.cause))
	}
	workers.Wait()
	c.stopWork()
	beat.Wait()
	return end
}

// speak sends the messages that answer none of the peer's.
func (c *session) speak() {
	ticker := time.NewTicker(keepaliveEvery)
	defer ticker.Stop()
	for {
		select {
		case <-c.work.Done():
			return
		case <-ticker.C:
			c.send(pcep.Message{Type: pcep.MsgKeepalive})
		case <-c.orders.filled:
			for _, m := range c.orders.take() {
				c.send(m)
			}
		}
	}
}

// listen takes messages until the session is to end. It never solves.
func (c *session) listen(ctx context.Context) ending {
	silence := func() <-chan time.Time {
		if c.peer.Keepalive == 0 || c.peer.DeadTimer == 0 { // RFC 5440, 7.3
			return nil
		}
		return time.After(time.Duration(c.peer.DeadTimer) * time.Second)
	}
	for dead := silence(); ; {
		select {
		case <-ctx.Done():
			return stopping()
		case <-dead:
			return closing(pcep.CloseDeadTimer, fmt.Sprintf("the peer was silent for %d s", c.peer.DeadTimer))
		case now := <-c.waiting.alarm():
			for _, b := range c.waiting.expire(now) {
				c.refuseAll(b.arrivals(), lacking(b.missing(), "did not come in time"))
			}
		case m, ok := <-c.inbox:
			if !ok {
				return c.lost()
			}
			if end, ends := c.take(m); ends {
				return end
			}
			dead = silence()
		}
	}
}

func (c *session) take(m pcep.Message) (end ending, ends bool) {
	switch m.Type {
	case pcep.MsgKeepalive:
	case pcep.MsgRequest:
		return c.takeRequests(m)
	case pcep.MsgNotification:
		for _, id := range m.Cancelled() {
			if c.pending.withdraw(id) {
				c.waiting.leave(id)
				c.log.Info("pcep request withdrawn", "request", id)
			}
		}
	case pcep.MsgError:
		c.log.Warn("pcep peer reports an error", "codes", fmt.Sprint(m.Codes()))
		if c.kept != nil {
			c.kept.Error(m)
		}
	case pcep.MsgClose:
		return ending{cause: "the peer closed it", orderly: true}, true
	case pcep.MsgReport:
		return c.takeReports(m)
	default:
		const mostPerMinute = 5 // RFC 5440, 6.9
		c.refuseAll(nil, pcep.UnsupportedCapability.Because("message type %d is not supported here", m.Type))
		if c.strange = append(c.strange, time.Now()); len(c.strange) == mostPerMinute {
			if time.Since(c.strange[0]) < time.Minute {
				return closing(pcep.CloseUnknownMessages, "the peer sent too many unsupported messages"), true
			}
			c.strange = c.strange[1:]
		}
	}
	return ending{}, false
}

func (c *session) takeRequests(m pcep.Message) (end ending, ends bool) {
	sets, asked, fault := m.Requests()
	var requests []*request
	for _, r := range asked {
		// A request that is sent again before its answer gets that one answer.
		if fresh := c.pending.add(c.work, r); fresh != nil {
			requests = append(requests, fresh)
		}
	}
	t := c.topologies.current()
	for _, r := range requests {
		if err := t.Offers(r.Setup); err != nil { // RFC 8408, 5
			c.answer(r, refusal(err))
			return closing(pcep.CloseUnexplained, err.Error()), true
		}
	}
	if fault == nil {
		fault = c.waiting.expect(sets, time.Now().Add(gatherWait))
	}
	if fault != nil {
		c.refuseAll(requests, fault)
		return ending{}, false
	}
	for _, r := range requests {
		if b := c.waiting.enter(r); b != nil {
			c.jobs <- b
		}
	}
	return ending{}, false
}

// send writes a message. A peer that does not take it loses its session.
func (c *session) send(m pcep.Message) {
	c.writing.Lock()
	defer c.writing.Unlock()
	_ = c.conn.SetWriteDeadline(time.Now().Add(writeWait)) // The write reports a closed connection.
	if _, err := c.conn.Write(m.Append(nil)); err != nil {
		if errors.Is(err, os.ErrDeadlineExceeded) {
			c.log.Warn("pcep peer has stopped reading")
		}
		c.stopWork()
		c.conn.Close()
	}
}

// hangUp ends the connection and its reader. To close with bytes unread would
// reset it, and the peer could lose the last messages.
func (c *session) hangUp(farewell *pcep.Message) {
	if farewell != nil {
		c.send(*farewell)
	}
	if half, ok := c.conn.(interface{ CloseWrite() error }); ok {
		_ = half.CloseWrite() // The peer may be gone.
	}
	_ = c.conn.SetReadDeadline(time.Now().Add(linger))
	for range c.inbox { //nolint:revive // The reader ends only when its messages are taken.
	}
	_, _ = io.Copy(io.Discard, c.conn)
	c.conn.Close()
}
