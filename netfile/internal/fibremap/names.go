package fibremap

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/netfile/internal/splice"
)

// A wish is the name that a site or a link would like. It is empty if it has none.
type wish struct {
	name string
	file int
}

// grant returns unique names. Repeats get "#" and a number, so that no demand
// takes one for another, except that a name stays plain if the first file to have it has it once.
func grant(wishes []wish, prefix string) (names []string, example string) {
	taken, inFile, firstFile := map[string]bool{}, map[wish]int{}, map[string]int{}
	for _, w := range wishes {
		taken[w.name], firstFile[w.name] = true, cmp.Or(firstFile[w.name], w.file)
		inFile[w]++
	}
	last := map[string]int{} // by stem
	for _, w := range wishes {
		name, stem := w.name, w.name+"#"
		if w.name == "" {
			stem = prefix
		}
		if w.name != "" && inFile[w] == 1 && firstFile[w.name] == w.file {
			last[stem]++
			names = append(names, name)
			continue
		}
		for taken[name] {
			last[stem]++
			name = stem + strconv.Itoa(last[stem])
		}
		if taken[name], names = true, append(names, name); w.name != "" {
			example = name
		}
	}
	return names, example
}

// nameSites gives each site its id in the network. Demands may also use its id in the file, or its name before a merge.
func (p *pool) nameSites() {
	kept := slices.DeleteFunc(slices.Clone(p.sites), func(s *site) bool { return s.same != s })
	wishes := make([]wish, len(kept))
	for i, s := range kept {
		wishes[i] = wish{s.name, s.file}
	}
	names, example := grant(wishes, "site")
	for i, s := range kept {
		s.ID = names[i]
	}
	if example != "" {
		p.Notef(intake.Repeated, "sites that share a name have a number added, as in %q", words.Clip(example))
	}
	meant := map[string]*site{} // nil if it is several
	for _, s := range p.sites {
		for _, alias := range [...]string{s.name, s.key} {
			if other, seen := meant[alias]; seen && other != s.same {
				meant[alias] = nil
			} else {
				meant[alias] = s.same
			}
		}
	}
	for alias, s := range meant {
		if s != nil && alias != "" && alias != s.ID {
			p.AddAlias(alias, s.ID)
		}
	}
}

// nameJunctions returns the ids of all the nodes that were spliced. A junction is "J" and a number,
// unless the lines that end there agree on a name that no site has, and give it to no other junction.
func (p *pool) nameJunctions(sites []*site, owners []*cable, joined *splice.Result) []string {
	const several = -1
	wishes, nodeOf, disputed := make([]wish, len(joined.Nodes)), map[string]int{}, map[int]bool{}
	for _, s := range p.sites {
		nodeOf[s.same.ID], nodeOf[s.name] = several, several
	}
	for line, c := range owners {
		if c.From == "" || c.To == "" || c.scope != "" || len(c.parts) > 1 {
			continue
		}
		for side, name := range [...]string{c.From, c.To} {
			node := joined.Ends[line][side]
			if other, seen := nodeOf[name]; seen && other != node {
				nodeOf[name] = several
			} else {
				nodeOf[name] = node
			}
			disputed[node] = disputed[node] || cmp.Or(wishes[node].name, name) != name
			wishes[node] = wish{name, 1}
		}
	}
	for node := range wishes {
		if disputed[node] || nodeOf[wishes[node].name] != node {
			wishes[node] = wish{}
		}
		if node < len(sites) {
			wishes[node] = wish{sites[node].ID, 1}
		}
	}
	for _, s := range p.sites {
		if s.same == s && s.number == splice.None { // It only keeps its name from the junctions.
			wishes = append(wishes, wish{s.ID, 1})
		}
	}
	names, _ := grant(wishes, "J")
	return names
}

// inFeature puts a feature's name before an error.
func inFeature(name string, err error) error {
	if name == "" {
		return err
	}
	return fmt.Errorf("%q: %w", words.Clip(name), err)
}
