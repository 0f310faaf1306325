package oracle

import (
	"iter"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/routeproof/routeproof/internal/base/decimal"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// terms yields, for each set of the paths, the sign that inclusion and exclusion give it and the percentages of all that it holds.
func terms(net *network.Network, paths []plan.Path) iter.Seq2[int64, []float64] {
	return func(yield func(int64, []float64) bool) {
		for subset := uint(1); subset < 1<<len(paths); subset++ {
			var held [][2]string
			var percents []float64
			hold := func(sort, id string, own network.Optional[float64]) {
				if percent, given := own.Get(); given && !slices.Contains(held, [2]string{sort, id}) {
					held, percents = append(held, [2]string{sort, id}), append(percents, percent)
				}
			}
			for i, p := range paths {
				for hop := 0; subset>>i&1 == 1 && hop < len(p.Links); hop++ {
					number, _ := net.LinkIndex(p.Links[hop])
					link := net.Link(number)
					hold("link", link.ID, link.Availability)
					groups := link.SRLGs
					if number, _ = net.NodeIndex(p.Nodes[hop]); hop > 0 {
						hold("node", p.Nodes[hop], net.Node(number).Availability)
						groups = slices.Concat(groups, net.Node(number).SRLGs)
					}
					for _, group := range groups {
						hold("group", group, net.GroupAvailability(group))
					}
				}
			}
			if !yield(int64(bits.OnesCount(subset)%2*2-1), percents) {
				return
			}
		}
	}
}

// Availability returns the percentage of the time that some of the paths is up.
func Availability(net *network.Network, paths ...plan.Path) *big.Rat {
	total := new(big.Rat)
	for sign, percents := range terms(net, paths) {
		above, below := big.NewInt(100*sign), big.NewInt(1)
		for _, percent := range percents {
			exact := decimal.Rat(percent)
			above.Mul(above, exact.Num())
			below.Mul(below, exact.Denom()).Mul(below, big.NewInt(100))
		}
		total.Add(total, new(big.Rat).SetFrac(above, below))
	}
	return total
}

func (q *question) available(d *network.Demand, paths ...*path) bool {
	least, bounded := d.MinAvailability.Get()
	if !bounded {
		return true
	}
	var whole []plan.Path
	for _, p := range paths {
		whole = append(whole, p.Path)
	}
	rough := 0.0
	for sign, percents := range terms(q.net, whole) {
		term := float64(100 * sign)
		for _, percent := range percents {
			term *= percent / 100
		}
		rough += term
	}
	if math.Abs(rough-least) > 1e-11 { // Only the close cases are worth exact arithmetic.
		return rough > least
	}
	return Availability(q.net, whole...).Cmp(decimal.Rat(least)) >= 0
}

// completes tests the rules that need all paths of an answer.
func (s *search) completes() bool {
	var links set
	for _, p := range s.chosen {
		links |= p.links
	}
	return !slices.Contains(s.taken, links) && (len(s.rows) > 1 || s.available(&s.rows[0], s.chosen...))
}

// Ranked returns the best answer and up to so many after it, each the best with a set of links that none
// before it has. They all share as little as the first. It returns nothing if there is no answer.
func Ranked(net *network.Network, alternatives int, rows ...network.Demand) (answers []Answer) {
	q, err := newQuestion(net, rows)
	for err == nil && len(answers) <= alternatives {
		a := q.solve()
		if !a.Status.Answered() || (len(answers) > 0 && a.Sharing != answers[0].Sharing) {
			break
		}
		var links set
		for _, r := range a.Results {
			for _, p := range r.Paths {
				for _, id := range p.Links {
					number, _ := net.LinkIndex(id)
					links |= 1 << number
				}
			}
		}
		answers, q.taken = append(answers, a), append(q.taken, links)
	}
	return answers
}

// Fallible returns the network with random availabilities on its links, its nodes and its risk groups, or on some of these.
func (g *Generator) Fallible(net *network.Network) *network.Network {
	values := pick(g, []float64{99.9}, []float64{99.9, 99.95, 99.99, 99.999}, []float64{90, 95, 99, 99.5}, []float64{0, 1e-7, 30, 50, 99.9999999, 100})
	draw := func(often float64) (percent network.Optional[float64]) {
		switch {
		case !g.chance(often):
			return percent
		case g.chance(0.1):
			return network.Some(100 - g.rng.Float64())
		}
		return network.Some(pick(g, values...))
	}
	var b network.Builder
	onNodes, onLinks, onGroups := pick(g, 0, 0.3, 1), pick(g, 0.5, 1, 1), pick(g, 0, 0.5, 1)
	for _, node := range net.Nodes() {
		node.Availability = draw(onNodes)
		must(b.AddNode(node))
	}
	for _, link := range net.Links() {
		link.Availability = draw(onLinks)
		must(b.AddLink(link))
	}
	for _, name := range riskNames(net) {
		if percent, given := draw(onGroups).Get(); given {
			must(b.AddRiskGroups(network.RiskGroup{ID: name, Availability: percent}))
		}
	}
	fallible, err := b.Build()
	must(err)
	return fallible
}

func must(err error) {
	if err != nil {
		panic(err) // Every value is in range.
	}
}

// Promise gives some of the rows a min_availability at that of one of their better answers, or just above it.
func (g *Generator) Promise(net *network.Network, rows []network.Demand) {
	answers := Ranked(net, pick(g, 0, 2, 5), rows...)
	if len(answers) == 0 {
		rows[0].MinAvailability = network.Some(99.0)
		return
	}
	for i, r := range pick(g, answers...).Results {
		percent, _ := Availability(net, r.Paths...).Float64()
		if i == 0 || g.chance(0.5) {
			rows[i].MinAvailability = network.Some(pick(g, percent, percent, math.Nextafter(percent, 100), math.Nextafter(percent, 100), 100-(100-percent)*g.rng.Float64(), 100))
		}
	}
}
