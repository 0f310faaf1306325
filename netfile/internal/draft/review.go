package draft

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/paulmach/orb"

	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
)

// typed is the most links that people keep by hand. The checks of spelling would add a fifth to the loading of more.
const typed = 250_000

// review warns of what is valid but hardly what was meant, in whatever format it came.
func (d *Draft) review(net *network.Network) {
	if d.Exact {
		return
	}
	d.reviewDistances(net)
	d.reviewOrigin(net)
	d.reviewPlaceholders(net)
	if d.counts.oneWay == net.NumLinks() && net.NumLinks() > 1 && d.ByColumns && !d.IsTable {
		d.Note(intake.AssumedMeaning, d.File, 0, "every link is one-way, as the graph is directed; if its arrows are only a drawing, save it as undirected")
	}
	if net.NumLinks() > typed {
		return
	}
	if d.IsTable {
		d.warnOfLookalikes("nodes", net.NumNodes(), net.NodeID)
	}
	for kind, what := range [...]string{riskGroups: "risk groups", tags: "tags"} {
		names := namesIn(net, listKind(kind)).sorted()
		d.warnOfLookalikes(what, len(names), func(i int) string { return names[i] })
	}
}

// A finding counts the links that fail a check, and describes the first few.
type finding struct {
	count int
	first []string
}

func (f *finding) add(l *network.Link, format string, args ...any) {
	const shown = 3
	if f.count++; f.count <= shown {
		f.first = append(f.first, words.Clip(l.ID)+" "+span(l.From, l.To)+fmt.Sprintf(format, args...))
	}
}

func (f *finding) String() string {
	if more := f.count - len(f.first); more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(f.first, ", "), more)
	}
	return strings.Join(f.first, ", ")
}

// reviewDistances holds delays, lengths and coordinates against each other.
func (d *Draft) reviewDistances(net *network.Network) {
	const (
		lightKmPerMs = 299.792458
		// Coordinates are often a city's, and delays are rounded.
		slackKm, slackShare = 30, 0.9
		// A slip of unit is a factor of 1000. Equipment or a satellite may add this much to a short link.
		slipFactor, longMs = 200, 20
	)
	if len(d.places) == 0 && d.Length.Field == "" {
		return
	}
	var fast, slow, short, long finding
	for i, l := range net.Links() {
		from, to := net.Ends(i)
		direct := greatCircleOf(net.Node(from), net.Node(to))
		if l.Km > 0 && l.Km < direct*slackShare*slackShare-slackKm {
			short.add(&l, " has %s km for %.0f", words.Number(l.Km), direct)
		} else if direct > 1 && l.Km > direct*slipFactor {
			long.add(&l, " has %s km for %.0f", words.Number(l.Km), direct)
		}
		km := max(l.Km, direct)
		if l.DelayUnknown || km == 0 || l.Delay == network.FibreDelay(l.Km) && l.Km > 0 {
			continue
		}
		least, most := min(l.Delay, l.DelayBack.Or(l.Delay)), max(l.Delay, l.DelayBack.Or(0))
		if millis(least)*lightKmPerMs < km*slackShare-slackKm {
			fast.add(&l, " has %s for %.0f km", words.Millis(least), km)
		} else if most > longMs*time.Millisecond && most/slipFactor > network.FibreDelay(km) {
			slow.add(&l, " has %s for %.0f km", words.Millis(most), km)
		}
	}
	say := d.Warn
	if !d.ByColumns { // The published sets of the fixed formats have schematic places, and their units are no slips.
		say = d.Note
	}
	tell := func(f *finding, format string) {
		if f.count > 0 {
			say(intake.Implausible, d.File, 0, format, f)
		}
	}
	tell(&fast, "a delay is faster than light: %s; check its unit (--delay-unit) and the distance, or empty the cell to have it estimated")
	tell(&slow, "a delay is hundreds of times that of its fibre: %s; if the delays are in another unit, give --delay-unit us")
	tell(&short, "a length is less than the distance between its ends: %s; check its unit and the coordinates")
	tell(&long, "a length is hundreds of times the distance between its ends: %s; if it is in metres, add (m) to its header")
}

// greatCircleOf returns the distance between two nodes in km, or 0 if either has no true place.
func greatCircleOf(a, b network.Node) float64 {
	if !a.Lon.IsSet() || !b.Lon.IsSet() || isAtOrigin(a) || isAtOrigin(b) {
		return 0
	}
	return greatCircle(orb.Point{a.Lon.Or(0), a.Lat.Or(0)}, orb.Point{b.Lon.Or(0), b.Lat.Or(0)})
}

func isAtOrigin(n network.Node) bool { return n.Lon.Or(1) == 0 && n.Lat.Or(1) == 0 }

// reviewOrigin finds the nodes at 0, 0, which is at sea, and is what forms save for "unknown".
func (d *Draft) reviewOrigin(net *network.Network) {
	const nearDegrees = 3
	if len(d.places) == 0 {
		return
	}
	var names []string
	for _, node := range net.Nodes() {
		if isAtOrigin(node) {
			names = append(names, fmt.Sprintf("%q", words.Clip(node.ID)))
		} else if node.Lon.IsSet() && math.Hypot(node.Lon.Or(0), node.Lat.Or(0)) < nearDegrees {
			return // It is a drawing around the origin.
		}
	}
	if len(names) == 0 {
		return
	}
	say := d.Note
	if d.counts.fromCoordinates+d.counts.fromGuess > 0 || d.derivedCost() == costByKm {
		say = d.Warn
	}
	say(intake.Implausible, "", 0, "longitude 0, latitude 0 is at sea, but is the place of %s; if that means unknown, leave both cells empty", words.First(names, 5))
}

// reviewPlaceholders finds a node whose name may mean "unknown", and which so joins links that do not meet.
func (d *Draft) reviewPlaceholders(net *network.Network) {
	vague := []string{"?", "-", "--", "–", "—", "na", "nan", "none", "null", "nil", "unknown", "unassigned", "pending", "todo", "xxx", "(blank)"}
	for i := range net.NumNodes() {
		name := net.NodeID(i)
		isVague := d.IsTable && d.nodes == 0 && name[len(name)-1]-'0' > 9 && slices.ContainsFunc(vague, func(word string) bool { return strings.EqualFold(word, name) })
		if isVague || (!d.IsTable && IsPlaceholder(name)) {
			d.Warnf(intake.Implausible, 0, "%q is read as a node, which joins all the links that end there; if it means unknown, delete them, and if not, list it among the nodes", name)
			return
		}
	}
}

// warnOfLookalikes tells of the first two names that differ only in letter case, Unicode form, a stray space or mark, or the way a number is written.
func (d *Draft) warnOfLookalikes(what string, count int, name func(int) string) {
	// Only a name that folding changes can meet another, and many networks have none.
	changed := map[string]string{}
	for _, second := range [...]bool{false, true} {
		for i := range count {
			text := name(i)
			key := plainNumber(strings.ReplaceAll(strings.TrimSuffix(strings.TrimSpace(spell.Fold(text)), "."), "  ", " "))
			if (key == text) != second {
				continue
			}
			if other, ok := changed[key]; ok && other != text {
				d.Warnf(intake.SimilarNames, 0, "the %s %+q and %+q look alike, but are kept apart; if they are one, spell them alike", what, other, text)
				return
			}
			if !second {
				changed[key] = text
			}
		}
		if len(changed) == 0 {
			return
		}
	}
}

// plainNumber writes 007 and 7.0 as 7. Other names come back as they are.
func plainNumber(name string) string {
	whole := withoutZeroFraction(name)
	if !isDigits(whole) {
		return name
	}
	return strings.TrimLeft(whole[:len(whole)-1], "0") + whole[len(whole)-1:]
}

func withoutZeroFraction(name string) string {
	if whole, fraction, _ := strings.Cut(name, "."); isDigits(whole) && strings.Trim(fraction, "0") == "" {
		return whole
	}
	return name
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}
