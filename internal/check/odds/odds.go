// Package odds is the checkers' own arithmetic of availability. A service is up when any of
// its paths is, and a path when its links, its inner nodes and their risk groups all are.
// Those fail independently.
package odds

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
)

// MinutesInYear is the length of a year of 365.25 days.
const MinutesInYear = 365.25 * 24 * 60

const (
	mostPaths = 64      // each has a bit
	mostCases = 1 << 20 // that one calculation remembers
	doubt     = 1e-15   // the most that rounding changes a probability by, for each element
)

// A Service holds some paths on a network. It can be used again after Reset.
type Service struct {
	net      *network.Network
	paths    int
	elements []element
	numbers  map[name]int
}

// A name is that of a link or a node, by twice its number plus 1 or 2, or else of a risk group.
type name struct {
	number int
	group  string
}

type element struct {
	percent float64
	holders uint64 // a bit for each path
}

// NewService returns a service with no paths.
func NewService(net *network.Network) *Service { return &Service{net: net, numbers: map[name]int{}} }

// Reset takes all paths away.
func (s *Service) Reset() {
	s.paths, s.elements = 0, s.elements[:0]
	clear(s.numbers)
}

// StartPath adds a path with nothing on it yet.
func (s *Service) StartPath() { s.paths++ }

// AddLink puts a link on the last path.
func (s *Service) AddLink(i int) {
	link := s.net.Link(i)
	s.add(name{number: 2*i + 1}, link.Availability, link.SRLGs)
}

// AddNode puts an inner node on the last path.
func (s *Service) AddNode(i int) {
	node := s.net.Node(i)
	s.add(name{number: 2*i + 2}, node.Availability, node.SRLGs)
}

func (s *Service) add(own name, availability network.Optional[float64], groups []string) {
	if percent := availability.Or(100); percent < 100 {
		number, known := s.numbers[own]
		if !known {
			number = len(s.elements)
			s.numbers[own], s.elements = number, append(s.elements, element{percent: percent})
		}
		s.elements[number].holders |= 1 << ((s.paths - 1) % mostPaths)
	}
	for _, group := range groups {
		s.add(name{group: group}, s.net.GroupAvailability(group), nil)
	}
}

// Rough returns the share of the time that the service is up, to about 12 places.
// Like the other figures, it is not known for very many paths that share much.
func (s *Service) Rough() (up float64, known bool) {
	return chance(s, arithmetic[float64]{
		of:    func(percent float64) float64 { return percent / 100 },
		not:   func(a float64) float64 { return 1 - a },
		times: func(a, b float64) float64 { return a * b },
		plus:  func(a, b float64) float64 { return a + b },
	})
}

func (s *Service) exact() (up *big.Rat, known bool) {
	return chance(s, arithmetic[*big.Rat]{
		of:    shareOf,
		not:   func(a *big.Rat) *big.Rat { return new(big.Rat).Sub(big.NewRat(1, 1), a) },
		times: func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) },
		plus:  func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) },
	})
}

func shareOf(percent float64) *big.Rat {
	share := decimal.Rat(percent)
	return share.Quo(share, big.NewRat(100, 1))
}

// Reaches reports, exactly, whether the service is up for at least a percentage of the time.
// It also returns about how many steps that took.
func (s *Service) Reaches(percent float64) (reaches bool, steps int) {
	up, known := s.Rough()
	steps = 16 * len(s.elements) << min(s.paths, 16)
	if !known || !(math.Abs(up-percent/100) <= doubt*float64(len(s.elements)+s.paths)) {
		return known && up > percent/100, steps
	}
	exact, _ := s.exact()
	return exact.Cmp(shareOf(percent)) >= 0, steps * (8 + len(s.elements))
}

// Figures returns the availability in percent, which errs low in its last digit, and the minutes of downtime in a year.
func (s *Service) Figures() (percent, minutes network.Optional[float64]) {
	if _, known := s.Rough(); !known {
		return percent, minutes
	}
	up, _ := s.exact()
	high, _ := new(big.Rat).Mul(up, big.NewRat(100, 1)).Float64()
	if shareOf(high).Cmp(up) > 0 {
		high = math.Nextafter(high, 0)
	}
	down := new(big.Rat).Sub(big.NewRat(1, 1), up)
	lost, _ := down.Mul(down, big.NewRat(MinutesInYear, 1)).Float64()
	return network.Some(high), network.Some(lost)
}

type arithmetic[N any] struct {
	of          func(percent float64) N
	not         func(N) N
	times, plus func(a, b N) N
}

// A factoring works out the chance that some path is up by cases: each shared element is either up or down.
type factoring[N any] struct {
	arithmetic[N]
	own     []N // by path: the chance that all is up which it alone holds
	shared  []N // the same for each set of holders
	holders []uint64
	known   map[[2]uint64]N
}

func chance[N any](s *Service, a arithmetic[N]) (up N, known bool) {
	if s.paths > mostPaths {
		return up, false
	}
	f := factoring[N]{arithmetic: a, own: make([]N, s.paths)}
	for i := range f.own {
		f.own[i] = a.of(100)
	}
	for _, e := range s.elements {
		product := f.productFor(e.holders)
		*product = a.times(*product, a.of(e.percent))
	}
	if len(f.shared) > 1 {
		f.known = map[[2]uint64]N{}
	}
	up = f.given(0, 1<<s.paths-1)
	return up, len(f.known) <= mostCases
}

func (f *factoring[N]) productFor(holders uint64) *N {
	if bits.OnesCount64(holders) == 1 {
		return &f.own[bits.TrailingZeros64(holders)]
	}
	for i := range f.holders {
		if f.holders[i] == holders {
			return &f.shared[i]
		}
	}
	f.holders, f.shared = append(f.holders, holders), append(f.shared, f.of(100))
	return &f.shared[len(f.shared)-1]
}

// given returns the chance that one of the paths is up, given that the shared elements before next leave just them.
func (f *factoring[N]) given(next int, paths uint64) N {
	for next < len(f.shared) && f.holders[next]&paths == 0 {
		next++
	}
	if next == len(f.shared) || len(f.known) > mostCases {
		none := f.of(100)
		for ; paths != 0; paths &= paths - 1 {
			none = f.times(none, f.not(f.own[bits.TrailingZeros64(paths)]))
		}
		return f.not(none)
	}
	key := [2]uint64{uint64(next), paths}
	up, known := f.known[key]
	if !known {
		ifUp, ifDown := f.given(next+1, paths), f.given(next+1, paths&^f.holders[next])
		up = f.plus(f.times(f.shared[next], ifUp), f.times(f.not(f.shared[next]), ifDown))
	}
	if f.known != nil {
		f.known[key] = up
	}
	return up
}
