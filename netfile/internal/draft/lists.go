package draft

import (
	"maps"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/files/table"
	"github.com/routeproof/routeproof/network"
)

// A listKind is one of the lists of names that links, and perhaps nodes, have.
type listKind int

const (
	riskGroups listKind = iota
	tags
)

func (k listKind) String() string { return [...]string{"srlg", "tags"}[k] }

func (k listKind) of(l *network.Link) *[]string { return [...]*[]string{&l.SRLGs, &l.Tags}[k] }

type nameSet map[string]bool

func (s nameSet) sorted() []string { return slices.Sorted(maps.Keys(s)) }

func namesIn(net *network.Network, kind listKind) nameSet {
	names := nameSet{}
	for _, link := range net.Links() {
		for _, name := range *kind.of(&link) {
			names[name] = true
		}
	}
	for i := 0; i < net.NumNodes() && kind == riskGroups; i++ {
		for _, name := range net.Node(i).SRLGs {
			names[name] = true
		}
	}
	return names
}

// listMarks may stand between the names of a list, the surest first.
var listMarks = [...]string{",|", ",|/+&", ",|/+& "}

// noteOddNames remembers that some name may be a list, or a number that was retyped.
func (d *Draft) noteOddNames(names []string) {
	for i := 0; i < len(names) && !d.oddNames; i++ {
		d.oddNames = strings.ContainsAny(names[i], ",|/+& .")
	}
}

func partsOf(name, marks string) []string {
	parts := strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(marks, r) })
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
}

// splitLists returns the names that are really others, by the evidence of the whole
// network: "a,b" is two if "a" is a name elsewhere, and "7.0" is "7". It warns of those in doubt.
func (d *Draft) splitLists(kind listKind, names nameSet) map[string][]string {
	all := names.sorted()
	var uses [len(listMarks)]map[string]int // how many names have each part
	for level, marks := range listMarks {
		uses[level] = map[string]int{}
		for _, name := range all {
			for _, part := range slices.Compact(slices.Sorted(slices.Values(partsOf(name, marks)))) {
				uses[level][part]++
			}
		}
	}
	meant := map[string][]string{}
	var example, doubtful string
	for _, name := range all {
		parts, inDoubt := judgeList(name, names, uses[:])
		if whole := withoutZeroFraction(name); whole != name && uses[len(uses)-1][whole] > 0 {
			parts = []string{whole}
		}
		if parts != nil {
			if meant[name] = parts; example == "" {
				example = name
			}
		} else if inDoubt && doubtful == "" {
			doubtful = name
		}
	}
	if example != "" {
		d.Note(intake.AssumedMeaning, d.File, 0, "%s: %q is read as %q, and likewise all such cells", kind, words.Clip(example), words.Clip(strings.Join(meant[example], ";")))
	}
	if doubtful != "" {
		d.Warnf(intake.AssumedMeaning, 0, "%s: %q is read as one name; if it is several, separate them with semicolons", kind, words.Clip(doubtful))
	}
	return meant
}

// judgeList returns the parts of a name that is plainly a list, or else whether it may be one.
func judgeList(name string, names nameSet, uses []map[string]int) (list []string, inDoubt bool) {
	inDoubt = table.LooksLikeList(name)
	for level, marks := range listMarks {
		parts := partsOf(name, marks)
		if len(parts) < 2 {
			continue
		}
		alone, shared, coded := 0, 0, 0
		for _, part := range parts {
			alone += count(names[part])
			shared += count(uses[level][part] > 1)
			coded += count(strings.ContainsAny(part, "0123456789"))
		}
		isSure := level == 0 || (table.LooksLikeList(name) && coded == len(parts))
		if alone == len(parts) || (isSure && (alone > 0 || shared == len(parts) || (shared > 0 && coded == len(parts)))) {
			return parts, false
		}
		inDoubt = inDoubt || alone > 0 || (shared > 0 && coded == len(parts) && !isDigits(strings.Join(parts, "")))
	}
	return nil, inDoubt
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// replaced returns names with those that are really others replaced.
func replaced(names []string, meant map[string][]string) (all []string) {
	for _, name := range names {
		if parts, ok := meant[name]; ok {
			all = append(all, parts...)
		} else {
			all = append(all, name)
		}
	}
	return all
}
