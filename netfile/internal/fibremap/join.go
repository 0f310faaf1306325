package fibremap

import (
	"cmp"
	"encoding/binary"
	"hash/fnv"
	"math"
	"slices"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/draft"
	"github.com/routeproof/routeproof/netfile/internal/splice"
	"github.com/routeproof/routeproof/network"
)

// A piece is a link of a cable. Its points are nil if its course is unknown.
type piece struct {
	from, to string
	points   []globe.Point
}

func (p *pool) join() error {
	p.nameSites()
	if err := p.leaveOut(); err != nil {
		return err
	}
	p.dropRepeats()
	sites, places := placed(p.sites)
	for _, s := range p.sites {
		s.number = splice.None
	}
	for i, s := range sites {
		s.number = i
	}
	lines, owners := p.linesToSplice()
	joined, err := splice.Join(places, lines, p.SnapMetres)
	if err != nil {
		return p.At(0, err)
	}
	names := p.nameJunctions(sites, owners, joined)
	if err := p.addNodes(names[len(sites):], joined.Nodes[len(sites):]); err != nil {
		return err
	}
	pieces := map[*cable][]piece{}
	for _, part := range joined.Pieces {
		c := owners[part.Line]
		pieces[c] = append(pieces[c], piece{names[part.From], names[part.To], part.Points})
	}
	for _, c := range p.cables {
		if c.isNamed() && pieces[c] == nil {
			pieces[c] = []piece{{c.ends[0].ID, c.ends[1].ID, slices.Concat(c.parts...)}}
		}
	}
	if err := p.addLinks(pieces); err != nil {
		return err
	}
	p.report(joined, names, len(sites))
	return nil
}

// leaveOut takes away the cables that are not in service, which must not make junctions, and those that run nowhere.
func (p *pool) leaveOut() error {
	p.cables = slices.DeleteFunc(p.cables, func(c *cable) bool {
		if len(c.parts) == 0 && !c.isNamed() {
			p.endless.add(c)
		}
		return len(c.parts) == 0 && !c.isNamed()
	})
	p.Lines = len(p.cables)
	links := make([]*draft.Link, len(p.cables))
	for i, c := range p.cables {
		links[i] = &c.Link
	}
	p.KeepAllIfNoneServes(links)
	var kept []*cable
	for _, c := range p.cables {
		if p.Keeps(&c.Link) {
			kept = append(kept, c)
			continue
		}
		p.LinesLeftOut++
		c.ID, c.From, c.To = cmp.Or(c.name, "a line with no name"), "", ""
		if err := p.Link(&c.Link); err != nil {
			return intake.At(c.at.File, c.at.Line, err)
		}
	}
	p.cables = kept
	return nil
}

// dropRepeats drops each line without named ends that repeats one of its file, since
// it would pass as that one's backup. Any other repeat may be a second cable, and gets a warning.
func (p *pool) dropRepeats() {
	if p.Twins == draft.TwinsKeep {
		return
	}
	type drawing struct {
		file int // 0 for any
		hash uint64
	}
	// The copy to keep is in service, and names its ends.
	rank := func(c *cable) (rank int) {
		if c.Absence != nil {
			rank += 2
		}
		if !c.isNamed() {
			rank++
		}
		return rank
	}
	first := map[drawing]*cable{}
	for _, c := range slices.SortedStableFunc(slices.Values(p.cables), func(a, b *cable) int { return rank(a) - rank(b) }) {
		var kept [][]globe.Point
		for _, line := range c.parts {
			hash := min(hashOf(line), hashOf(globe.Reversed(line)))
			own, pooled := drawing{c.file, hash}, drawing{0, hash}
			if original := first[own]; original != nil && !c.isNamed() || first[pooled] != nil && p.Twins == draft.TwinsMerge {
				original = cmp.Or(original, first[pooled])
				original.SRLGs = slices.Concat(original.SRLGs, c.SRLGs)
				p.dropped.add(c)
				continue
			}
			if original := first[pooled]; original != nil && (!c.settled || original.file != c.file) {
				p.repeats.add(c)
			}
			first[own], first[pooled], kept = cmp.Or(first[own], c), cmp.Or(first[pooled], c), append(kept, line)
		}
		if len(kept) < len(c.parts) {
			c.parts, c.ends = kept, [2]*site{}
		}
	}
	p.Twins = draft.TwinsKeep // The draft has nothing to add.
}

// hashOf tells lines apart to a decimetre.
func hashOf(line []globe.Point) uint64 {
	data := make([]byte, 0, 8*len(line))
	for _, at := range line {
		for _, degrees := range at {
			data = binary.LittleEndian.AppendUint32(data, uint32(int32(math.Round(degrees*1e6))))
		}
	}
	hash := fnv.New64a()
	hash.Write(data)
	return hash.Sum64()
}

// linesToSplice leaves out those that name a site without coordinates, which is placed at their end instead.
func (p *pool) linesToSplice() (lines []splice.Line, owners []*cable) {
	for _, c := range p.cables {
		ends := [2]int{splice.None, splice.None}
		for side, s := range c.ends {
			if s != nil {
				ends[side] = s.number
			}
		}
		if c.isNamed() {
			if p.NamedLines++; slices.Contains(ends[:], splice.None) {
				continue
			}
		}
		for _, part := range c.parts {
			if len(part) == 2 && part[0] == part[1] && !c.isNamed() {
				p.DroppedLoops++
				continue
			}
			lines, owners = append(lines, splice.Line{Points: part, Ends: ends}), append(owners, c)
		}
	}
	return lines, owners
}

func (p *pool) addNodes(names []string, junctions []globe.Point) error {
	for _, s := range p.sites {
		if s.same != s {
			continue
		}
		if err := p.Node(s.Node); err != nil {
			return intake.At(s.at.File, s.at.Line, err)
		}
		p.Sites++
	}
	for i, at := range junctions {
		if err := p.Node(network.Node{ID: names[i], Lon: network.Some(at[0]), Lat: network.Some(at[1])}); err != nil {
			return p.At(0, err)
		}
	}
	return nil
}

func (p *pool) addLinks(pieces map[*cable][]piece) error {
	var wishes []wish
	for _, c := range p.cables {
		wishes = append(wishes, slices.Repeat([]wish{{c.name, c.file}}, len(pieces[c]))...)
	}
	names, _ := grant(wishes, "e")
	byLength := 0
	for _, c := range p.cables {
		for _, l := range p.share(c, pieces[c]) {
			if l.ID, names = names[0], names[1:]; !c.hasCost && p.CostByLength(&l) {
				byLength++
			}
			if err := p.Link(&l); err != nil {
				return intake.At(c.at.File, c.at.Line, err)
			}
		}
	}
	if byLength > 0 && p.Cost.Field != "" {
		p.Warnf(intake.DefaultValue, 0, "cost is km for %s whose file lacks %q, so costs may be in two units; give --cost-field km, or add the field", words.Count(byLength, "link"), p.Cost.Field)
	} else if byLength > 0 {
		p.Cost = draft.Source{Field: "km", Unit: "km"}
		p.Notef(intake.DefaultCost, "no attribute gives the cost, so each link costs its km; --cost-field chooses one")
	}
	return nil
}
