package proven

import (
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/routeproof/routeproof/network"
)

// A Family draws demands of one sort.
type Family struct {
	// Name is also that of its file.
	Name     string
	networks []source
	// rows lists the sizes of a group to draw from. Without it, the demand stands alone.
	rows []int
	// steps set the fields of each row in turn, which begins as a pair of paths between far ends.
	steps []step
}

// The integer programs of via, max_skew and fallback are slow on all but small networks.
var (
	small  = []source{sparse30, odd35}
	medium = []source{odd35, mesh48, ties64, odd80}
	sites  = []source{sites35, sites64}
	large  = []source{grid120, mesh300}
)

// Families lists every family.
var Families = []Family{
	{"single", large, nil, []step{count(1), maxDelay}},
	{"single-limits", large, nil, []step{count(1), maxDelay, maxHops, often(maxLoss)}},
	{"link", medium, nil, []step{maxDelay}},
	{"link-large", large, nil, []step{maxDelay}},
	{"node", medium, nil, []step{disjoint(byNode), maxDelay}},
	{"node-large", large, nil, []step{disjoint(byNode), maxDelay}},
	{"srlg", medium, nil, []step{disjoint(bySRLG, bySRLG|byNode), often(maxDelay)}},
	{"srlg-large", large, nil, []step{disjoint(bySRLG, bySRLG|byNode), often(maxDelay)}},
	{"paths", medium, nil, []step{count(3, 3, 4), anyDisjoint, maxDelay}},
	{"minimize", medium, nil, []step{anyDisjoint, minimize, maxDelay, often(maxLoss)}},
	{"max_backup_delay", medium, nil, []step{count(2, 2, 3), anyDisjoint, maxDelay, maxBackupDelay}},
	{"max_total_delay", medium, nil, []step{count(2, 2, 3), anyDisjoint, often(maxDelay), maxTotalDelay}},
	{"max_skew", small, nil, []step{count(2, 2, 3), anyDisjoint, often(maxDelay), maxSkew}},
	{"max_hops", medium, nil, []step{count(2, 2, 3), anyDisjoint, often(maxDelay), maxHops}},
	{"max_labels", medium, nil, []step{count(1, 2, 2, 3), anyDisjoint, often(minimize), maxDelay, maxLabels}},
	{"max_loss", medium, nil, []step{count(2, 2, 3), anyDisjoint, often(maxDelay), maxLoss}},
	{"bandwidth", medium, nil, []step{anyDisjoint, maxDelay, bandwidth}},
	{"avoid", medium, nil, []step{anyDisjoint, maxDelay, oneOf(avoidNodes, avoidLinks, avoidSRLGs)}},
	{"tags", medium, nil, []step{anyDisjoint, maxDelay, oneOf(avoidTags, needTags)}},
	{"via", small, nil, []step{count(1, 2, 2), anyDisjoint, often(maxDelay), via}},
	{"keep", medium, nil, []step{count(2, 3, 3), anyDisjoint, maxDelay, keep}},
	{"shortest_first", medium, nil, []step{count(2, 3), anyDisjoint, often(minimize), maxDelay, shortestFirst}},
	{"fallback", small, nil, []step{count(2, 2, 3), anyDisjoint, maxDelay, fallback}},
	{"group", medium, []int{2, 2, 3}, []step{anyDisjoint, maxDelay}},
	{"group-mixed", small, []int{2, 2, 3}, []step{anyDisjoint, often(maxDelay), oneOf(maxHops, maxLoss, via, keep, shortestFirst, exclusion), oneOf(fallback, maxTotalDelay, exclusion)}},
	{"sites", sites, nil, []step{count(1, 2, 3), anyDisjoint, often(minimize), maxDelay, often(anyTags)}},
	{"max_sums", sites, nil, []step{count(1, 2, 2), anyDisjoint, often(maxDelay), maxSums}},
	{"min_delay", []source{sites35}, nil, []step{count(1, 2), anyDisjoint, maxDelay, minDelay}},
	{"min_availability", sites, []int{1, 2}, []step{count(1), anyDisjoint, often(maxDelay), minAvailability}},
	{"lists", sites, nil, []step{count(2, 2, 3), anyDisjoint, maxDelay, often(oneOf(maxSums, limit, minimize, shortestFirst)), lists}},
	{"min_separation", []source{map48}, nil, []step{anyDisjoint, often(maxDelay), minSeparation}},
	{"mixed", medium, nil, []step{count(2, 2, 3), anyDisjoint, often(maxDelay), limit, limit, oneOf(exclusion, minimize, keep, shortestFirst)}},
	{"mixed-small", small, nil, []step{count(2, 2, 3), anyDisjoint, maxDelay, limit, oneOf(maxSkew, via, fallback), oneOf(maxSkew, via, fallback, exclusion, minimize, keep, shortestFirst)}},
}

// Draw returns the case of a seed, without its answer.
func (f *Family) Draw(seed uint64) Case {
	name := fnv.New64a()
	name.Write([]byte(f.Name))
	d := dice{rand.New(rand.NewPCG(seed, name.Sum64()))}
	c := Case{Family: f.Name, Seed: seed, Net: pick(d, f.networks...)()}
	size := 1
	if f.rows != nil {
		size = pick(d, f.rows...)
	}
	for i := range size {
		r := newRow(d, c.Net)
		if size > 1 {
			r.joinGroup(c.Rows)
		}
		r.ID = "d" + strconv.Itoa(i+1)
		for _, set := range f.steps {
			set(r)
		}
		c.Rows = append(c.Rows, r.Demand)
	}
	return c
}

// joinGroup makes the row a part of a group, and often gives it an end of the first row.
func (r *row) joinGroup(earlier []network.Demand) {
	r.Group, r.Paths = "g", 1
	if len(earlier) > 0 && r.chance(40) && !slices.Contains([]string{r.From, r.To}, earlier[0].From) {
		r.From = earlier[0].From
		r.fastest = r.shortest(delayOf)
	}
}
