package oracle

import (
	"math/bits"
	"slices"
	"time"

	"github.com/routeproof/routeproof/network"
)

// A slot is one wanted path with its candidates, best first.
type slot struct {
	row     int
	choices []*path
	// twin says that the slot before is a backup like this one, so that their order does not matter.
	twin bool
}

type sharing struct{ risks, nodes, links set }

// A score orders answers: by sharing, then by value.
type score struct {
	sharing [3]int
	value   int64
}

func (s sharing) score(value int64) score {
	return score{[3]int{bits.OnesCount64(uint64(s.risks)), bits.OnesCount64(uint64(s.nodes)), bits.OnesCount64(uint64(s.links))}, value}
}

func (s score) less(t score) bool {
	if order := slices.Compare(s.sharing[:], t.sharing[:]); order != 0 {
		return order < 0
	}
	return s.value < t.value
}

// A search tries every way to fill the slots.
type search struct {
	*question
	slots     []slot
	chosen    []*path
	conflicts []set // by link

	best        []*path
	bestScore   score
	bestSharing sharing

	visit func(shared sharing) // if set, it sees every answer, and none is kept as the best
}

func (s *search) addSlots(row int) {
	d := &s.rows[row]
	filter := func(paths []*path, keep func(*path) bool) []*path {
		return slices.DeleteFunc(slices.Clone(paths), func(p *path) bool { return p.links != 0 && !keep(p) })
	}
	primaries := filter(s.paths[row], func(p *path) bool {
		return within(p.bounded, d.MaxDelay) && (d.Paths > 1 || within(p.Delay, d.MaxTotalDelay) && s.available(d, p)) &&
			visits(p.Nodes, d.Via) && (len(d.Keep) == 0 || slices.Equal(d.Keep, p.Links))
	})
	if d.ShortestFirst {
		primaries = filter(primaries, func(p *path) bool { return p.value == primaries[0].value })
	}
	s.slots = append(s.slots, slot{row: row, choices: primaries})
	backups := filter(s.paths[row], func(p *path) bool {
		if d.MaxBackupDelay.IsSet() {
			return within(p.bounded, d.MaxBackupDelay)
		}
		return within(p.bounded, d.MaxDelay)
	})
	for i := 1; i < d.Paths; i++ {
		s.slots = append(s.slots, slot{row, backups, i > 1})
	}
}

func within(delay time.Duration, bound network.Optional[time.Duration]) bool {
	return delay <= bound.Or(delay)
}

// fill extends the chosen paths. A score only grows as paths are added, so a
// part that does not beat the best answer is dropped.
func (s *search) fill(shared sharing, value int64) {
	at := len(s.chosen)
	if (!s.fallback && shared != sharing{}) || (s.best != nil && !shared.score(value).less(s.bestScore)) || !s.delaysFit() {
		return
	}
	if at == len(s.slots) {
		if complete := s.completes(); complete && s.visit != nil {
			s.visit(shared)
		} else if complete {
			s.best, s.bestScore, s.bestSharing = slices.Clone(s.chosen), shared.score(value), shared
		}
		return
	}
	choices := s.slots[at].choices
	if s.slots[at].twin {
		choices = choices[slices.Index(choices, s.chosen[at-1]):]
	}
	for _, p := range choices {
		if more, differs := s.share(shared, p); differs {
			s.chosen = append(s.chosen, p)
			s.fill(more, value+p.value)
			s.chosen = s.chosen[:at]
		}
	}
}

// share adds what p has in common with the chosen paths, and reports whether it differs from them all and keeps its distance.
func (s *search) share(shared sharing, p *path) (more sharing, differs bool) {
	for _, other := range s.chosen {
		if p.links != 0 && p.links == other.links && slices.Equal(p.Links, other.Links) || s.tooClose(p, other) {
			return shared, false
		}
		shared.links |= p.links & other.links
		if s.mode&network.NodeDisjoint != 0 {
			shared.nodes |= p.nodes & other.nodes &^ (p.ends & other.ends)
		}
		if s.mode&network.SRLGDisjoint != 0 {
			shared.risks |= p.risks & other.risks
		}
	}
	return shared, true
}

// delaysFit checks the bounds that join the paths of one demand.
func (s *search) delaysFit() bool {
	if len(s.rows) > 1 || len(s.chosen) == 0 {
		return true
	}
	total, fastest, slowest := time.Duration(0), s.chosen[0].Delay, s.chosen[0].Delay
	for _, p := range s.chosen {
		total, fastest, slowest = total+p.Delay, min(fastest, p.Delay), max(slowest, p.Delay)
	}
	return within(total, s.rows[0].MaxTotalDelay) && within(slowest-fastest, s.rows[0].MaxSkew)
}
