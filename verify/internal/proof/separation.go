package proof

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/check/ground"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// A separation is a question's min_separation, with the elements that a proof has
// shown it to keep to one path. A path pays for a near element once, as for a risk group.
type separation struct {
	zone   *ground.Zone // nil without a min_separation
	shown  map[string]element
	near   [][]element       // the links of each, whose number follows those of the risk groups
	nearOf map[int32][]int32 // by link: those numbers
}

func (q *question) askSeparation(rows []plan.Result) {
	demands := make([]*network.Demand, len(rows))
	for i := range rows {
		demands[i] = &rows[i].Demand
	}
	if !slices.ContainsFunc(demands, func(d *network.Demand) bool { return d.MinSeparation.Or(0) > 0 }) {
		return
	}
	if q.survey == nil {
		q.survey = ground.NewSurvey(q.net)
	}
	q.separation = separation{zone: q.survey.Zone(network.SeparationOf(demands...)), shown: map[string]element{}, nearOf: map[int32][]int32{}}
}

// closer reports whether two lists of links come within so many metres, beyond the end radius.
func (q *question) closer(these, those []int, metres float64) bool {
	if q.spent() {
		return false
	}
	q.survey.Work = 0
	_, found := q.zone.Closest(these, those, metres)
	q.work += 8 + 2*q.survey.Work
	return found
}

// tooClose reports whether two whole paths miss the separation by more than a tolerance.
func (q *question) tooClose(whole map[int][]arc, tolerance float64) bool {
	var earlier []int
	for i := 0; q.zone != nil && i < len(q.paths); i++ {
		var links []int
		for _, a := range whole[i] {
			links = append(links, int(a/2))
		}
		if q.closer(links, earlier, max(q.zone.Metres-tolerance, q.zone.Metres/4)) {
			return true
		}
		earlier = append(earlier, links...)
	}
	return false
}

// anyElement is element for a name that may also be far:node:ID, far:link:ID or near:[ID,…].
func (q *question) anyElement(name string) (element, error) {
	sort, rest, _ := strings.Cut(name, ":")
	if sort != "far" && sort != "near" {
		return q.element(name)
	}
	if q.zone == nil {
		return element{}, fmt.Errorf("%s needs a min_separation", name)
	}
	if e, shown := q.shown[name]; shown {
		return e, nil
	}
	check := q.farElement
	if sort == "near" {
		check = q.nearElement
	}
	e, err := check(rest)
	if err != nil {
		return e, fmt.Errorf("%s: %w", name, err)
	}
	e.apart = true
	q.shown[name] = e
	return e, nil
}

func (q *question) farElement(name string) (element, error) {
	e, err := q.element(name)
	link := []int{int(e.number)}
	if err != nil || e.sort == nodeSort && q.zone.FarNode(int(e.number)) || e.sort == linkSort && q.closer(link, link, q.zone.Metres) {
		return e, err
	}
	return e, errors.New("it is no node or link beyond the end radius")
}

func (q *question) nearElement(list string) (element, error) {
	var ids []string
	if err := json.Unmarshal([]byte(list), &ids); err != nil {
		return element{}, errors.New("it is no list of link ids")
	}
	group, members := element{sort: riskSort, number: int32(len(q.inRisk) + len(q.near))}, []element{}
	for _, id := range ids {
		link, err := q.element("link:" + id)
		if err != nil {
			return group, err
		}
		members = append(members, link)
		for i, other := range members { // With itself too, since two paths could both take it.
			if !q.closer([]int{int(link.number)}, []int{int(other.number)}, q.zone.Metres) {
				return group, fmt.Errorf("links %q and %q do not come too close", ids[i], id)
			}
		}
		q.nearOf[link.number] = append(q.nearOf[link.number], group.number)
	}
	q.near = append(q.near, members)
	return group, nil
}

// membersOf returns the links and nodes of a risk group, or of a near element.
func (q *question) membersOf(number int32) []element {
	if int(number) < len(q.inRisk) {
		return q.inRisk[number]
	}
	return q.near[int(number)-len(q.inRisk)]
}
