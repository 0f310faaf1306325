package keeper

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/routing"
	"github.com/routeproof/routeproof/internal/testkit/pcc"
	"github.com/routeproof/routeproof/network"
)

// A storm cuts links, and loses, delays and repeats messages. It judges each update from the
// definitions, by the network's links and by what the routers really hold.
type storm struct {
	*world
	random  *rand.Rand
	calm    bool
	whole   []network.Link
	routers []*fakeRouter
	mail    map[*fakeRouter]*[2][]letter // to the router and from it, each in order
	lastFor map[uint16]sentOrder         // by group
	told    map[string]pcc.LSP           // by name, as the keeper was last told
	updates int

	measured  *routing.Topology // to which the distances belong
	distances map[byte][]float64
}

type letter struct {
	due    time.Time
	order  order
	report pcc.LSP
}

type sentOrder struct {
	order
	at time.Time
}

const (
	stormNodes = 12
	stormDepth = 5
)

func newStorm(t *testing.T, seed uint64, sids bool) *storm {
	s := &storm{random: rand.New(rand.NewPCG(seed, 0)), mail: map[*fakeRouter]*[2][]letter{}, lastFor: map[uint16]sentOrder{}, told: map[string]pcc.LSP{}}
	var links strings.Builder
	for i := range stormNodes {
		for _, skip := range []int{1, 3} {
			fmt.Fprintf(&links, "%c%c%d ", 'a'+i, 'a'+(i+skip)%stormNodes, 1+s.random.IntN(4))
		}
	}
	s.world = newWorld(t, links.String(), func(w *world, _ *Config) { w.sids = sids })
	s.whole = slices.Clone(s.links)
	for i := range byte(stormNodes) {
		r := s.router('a' + i)
		if r.depth = stormDepth; sids {
			r.depth = 2
		}
		s.routers, s.mail[r] = append(s.routers, r), new([2][]letter)
	}
	for group := range uint16(16) {
		order := s.random.Perm(stormNodes)
		for member := range 2 + s.random.IntN(5)/4 {
			r := s.routers[order[1+member*s.random.IntN(2)]]
			l := pcc.LSP{Name: fmt.Sprint(group, "/", member), From: addressOf(r.node), To: addressOf('a' + byte(order[0])), Delegated: true}
			l.Bandwidth, l.MaxDelay = float64(10*max(0, s.random.IntN(7)-2)), float32(1000*(3+s.random.IntN(5)))
			l.Group, l.Flags, l.Down = group, pcc.Strict|pcc.Link<<(group%2), s.random.IntN(4) == 0 // Group 0 is none.
			r.own(l)
		}
	}
	for _, r := range s.routers {
		r.sync()
	}
	return s
}

func (s *storm) post(box *[]letter, l letter) {
	copies := 1
	switch luck := s.random.IntN(20); {
	case s.calm:
	case luck == 0:
		copies = 0
	case luck == 1:
		copies = 2
	case luck == 2:
		l.due = s.now.Add(time.Duration(s.random.IntN(25)) * second)
	default:
		l.due = s.now.Add(time.Duration(s.random.IntN(10)) * tick)
	}
	*box = append(*box, slices.Repeat([]letter{l}, copies)...)
}

func (s *storm) run(length time.Duration) {
	for end := s.now.Add(length); s.now.Before(end); s.now = s.now.Add(tick) {
		if !s.calm {
			s.disturb()
		}
		s.work()
		for _, o := range s.orders {
			if o.Kind == pcc.KindUpdate {
				s.judge(o)
				s.post(&s.mail[o.to][0], letter{order: o})
			}
		}
		s.orders = nil
		for _, r := range s.routers {
			in, out := &s.mail[r][0], &s.mail[r][1]
			for ; len(*in) > 0 && !(*in)[0].due.After(s.now); *in = (*in)[1:] {
				o := (*in)[0].order
				o.carryOut()
				s.post(out, letter{report: *r.lsps[o.ID]})
			}
			for ; len(*out) > 0 && !(*out)[0].due.After(s.now); *out = (*out)[1:] {
				l := (*out)[0].report
				s.told[l.Name] = l
				r.tell(l.Report())
			}
		}
	}
}

func (s *storm) disturb() {
	switch r := s.routers[s.random.IntN(stormNodes)]; s.random.IntN(200) {
	case 0, 1, 2:
		s.links = slices.DeleteFunc(slices.Clone(s.whole), func(network.Link) bool { return s.random.IntN(10) == 0 })
		s.publish()
	case 3:
		s.reoptimize()
	case 4:
		s.reconnect(r)
	}
}

func (s *storm) reconnect(r *fakeRouter) {
	r.session.Close()
	*s.mail[r] = [2][]letter{}
	for group, last := range s.lastFor {
		if last.to == r {
			delete(s.lastFor, group)
		}
	}
	for _, l := range r.sync().lsps {
		s.told[l.Name] = *l
	}
}

// walk returns the nodes that labels lead through, or "" unless every packet takes the same way, without a loop.
func (s *storm) walk(from byte, labels []uint32) string {
	if len(labels) == 0 {
		return ""
	}
	path := []byte{from}
	for _, label := range labels {
		target := byte(label)
		for first := true; first || path[len(path)-1] != target; first = false {
			at, choices := path[len(path)-1], []byte(nil)
			for _, l := range s.links {
				for _, ends := range []string{l.ID, l.To + l.From} {
					byNode := label == sidOf(target) && ends[0] == at && l.Cost+s.distance(ends[1], target) == s.distance(at, target)
					if byNode || ends[0] == at && label == labelOf(at, ends[1]) {
						choices = append(choices, ends[1])
					}
				}
			}
			if len(choices) != 1 || slices.Contains(path, choices[0]) {
				return ""
			}
			path = append(path, choices[0])
		}
	}
	return string(path)
}

func (s *storm) distance(from, to byte) float64 {
	if s.measured != s.topology {
		s.measured, s.distances = s.topology, map[byte][]float64{}
	}
	if known := s.distances[from]; known != nil {
		return known[to-'a']
	}
	best := slices.Repeat([]float64{1e9}, stormNodes)
	best[from-'a'] = 0
	for range stormNodes {
		for _, l := range s.links {
			a, b := l.ID[0]-'a', l.ID[1]-'a'
			best[a], best[b] = min(best[a], best[b]+l.Cost), min(best[b], best[a]+l.Cost)
		}
	}
	s.distances[from] = best
	return best[to-'a']
}

func (s *storm) judge(o order) {
	s.updates++
	l := o.to.lsps[o.ID]
	if last, found := s.lastFor[l.Group]; found && l.Group != 0 && (last.to != o.to || last.ID != o.ID) {
		if other := last.to.lsps[last.ID]; !slices.Equal(other.Labels, last.Labels) {
			s.t.Errorf("%v is sent while %v, of %v ago, is not carried out", o, last.order, s.now.Sub(last.at))
		}
	}
	s.lastFor[l.Group] = sentOrder{o, s.now}
	if len(o.Labels) == 0 {
		return
	}
	path := s.walk(o.to.node, o.Labels)
	if path == "" || addressOf(path[len(path)-1]) != l.To || len(o.Labels) > int(o.to.depth) || float32(1000*(len(path)-1)) > l.MaxDelay {
		s.t.Errorf("%v leads along %q, and breaks a constraint of %+v", o, path, l)
	}
	if o.MaxDelay != l.MaxDelay || o.Bandwidth != l.Bandwidth || o.Group != l.Group {
		s.t.Errorf("%+v does not repeat the constraints of %+v", o.Order, l)
	}
	s.judgeBeside(o, l, path)
}

// judgeBeside checks a new path against those that have been reported. It must have room, and a sound
// member must not give up its protection.
func (s *storm) judgeBeside(o order, l *pcc.LSP, path string) {
	old := s.walk(o.to.node, s.told[l.Name].Labels)
	load, met, metBefore := map[string]float64{}, "", false
	for _, other := range s.told {
		if other.Name == l.Name {
			continue
		}
		theirs := s.walk(other.From.As4()[3], other.Labels)
		for i := 1; i < len(theirs); i++ {
			load[theirs[i-1:i+1]] += other.Bandwidth
		}
		if l.Group != 0 && other.Group == l.Group {
			if metBefore = metBefore || shares(l.Flags, old, theirs); shares(l.Flags, path, theirs) {
				met = other.Name
			}
		}
	}
	for i := 1; i < len(path) && l.Bandwidth > 0; i++ {
		if load[path[i-1:i+1]]+l.Bandwidth > 100 {
			s.t.Errorf("%v lacks room on %s", o, path[i-1:i+1])
		}
	}
	// One with a bandwidth may be crowded by moves that are decided, and that no router has seen.
	wasSound := l.Bandwidth == 0 && old != "" && float32(1000*(len(old)-1)) <= l.MaxDelay && !metBefore
	if wasSound && met != "" {
		s.t.Errorf("%v leaves the sound path %s for one that meets %s", o, old, met)
	}
}

// shares reports whether two paths have a link in common, or an inner node if the flags forbid that.
func shares(flags uint32, a, b string) bool {
	for i := 1; i < len(a) && b != ""; i++ {
		link := strings.Contains(b, a[i-1:i+1]) || strings.Contains(b, string([]byte{a[i], a[i-1]}))
		if link || flags&pcc.Node != 0 && i > 1 && strings.Contains(b[1:len(b)-1], a[i-1:i]) {
			return true
		}
	}
	return false
}

// judgeRest checks all paths together, once the keeper knows them.
func (s *storm) judgeRest() (sound int) {
	load, users := map[string]float64{}, map[string]string{}
	for _, listed := range s.List() {
		r := s.routers[listed.From[0]-'a']
		for _, l := range r.lsps {
			if l.Name != listed.Name || listed.State != OK {
				continue
			}
			sound++
			path := s.walk(r.node, l.Labels)
			for i := 1; i < len(path); i++ {
				if load[path[i-1:i+1]] += l.Bandwidth; load[path[i-1:i+1]] > 100 {
					s.t.Errorf("%s overloads %s", l.Name, path[i-1:i+1])
				}
				parts := []string{string(min(path[i-1], path[i])) + string(max(path[i-1], path[i]))}
				if l.Flags&pcc.Node != 0 && i > 1 {
					parts = append(parts, path[i-1:i])
				}
				for _, part := range parts {
					key := fmt.Sprint(l.Group, part)
					if users[key] != "" && l.Group != 0 {
						s.t.Errorf("%s and %s share %s", users[key], l.Name, part)
					}
					users[key] = l.Name
				}
			}
			if path == "" {
				s.t.Errorf("%s is listed as sound, and has no path", l.Name)
			}
		}
	}
	return sound
}

func TestStorm(t *testing.T) {
	for seed := range uint64(*storms) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			s := newStorm(t, seed, seed%2 == 1)
			s.run(3 * time.Minute)
			s.calm = true
			s.run(30 * second)
			s.links = slices.Clone(s.whole)
			s.publish()
			for _, r := range s.routers { // Only a sync makes up for a lost report.
				s.reconnect(r)
			}
			s.run(5 * time.Minute)
			before := s.updates
			if s.run(2 * time.Minute); s.updates != before {
				t.Errorf("%d updates go on in the calm", s.updates-before)
			}
			if sound, all := s.judgeRest(), len(s.List()); sound < all*2/3 || before < 2*all {
				t.Errorf("after %d updates, %d of %d paths are sound: %+v", before, sound, all, s.List())
			}
			if len(s.timers) > 0 {
				t.Errorf("%d timers are left", len(s.timers))
			}
		})
	}
}

var storms = flag.Int("storms", 4, "how many seeds TestStorm tries")
