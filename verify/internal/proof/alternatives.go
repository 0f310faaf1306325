package proof

import (
	"errors"
	"fmt"
	"slices"

	"github.com/routeproof/routeproof/plan"
)

// checkAlternatives checks that the rows' answer and its alternatives leave out
// none that costs less than the last of them, or with no_more none at all.
func (q *question) checkAlternatives(rows []plan.Result) error {
	if !rows[0].Status.Answered() {
		return errors.New("there is no answer for them to follow")
	}
	q.listed = map[string]bool{}
	var last limits
	for i := range len(rows[0].Alternatives) + 1 {
		var stated [][]string
		for _, r := range rows {
			if len(r.Alternatives) != len(rows[0].Alternatives) {
				return errors.New("the rows of the group differ in their number")
			}
			if i > 0 {
				r.Paths = r.Alternatives[i-1].Paths
			}
			stated = append(stated, q.linksOf(&r, len(rows))...)
		}
		whole, shared, cost, err := q.trace(stated)
		if err != nil {
			return err
		}
		this, links := q.sharing(shared), linkSet(whole)
		if i > 0 && (this.shared != last.shared || cost < last.cost || q.listed[links]) {
			return fmt.Errorf("number %d is out of order, or has the links of an answer before it", i)
		}
		last, last.cost, q.listed[links] = this, cost, true
	}
	proof := rows[0].Proof
	switch {
	case proof.NoMore:
		last.cost = noLimit
	case last.cost == 0:
		return q.close(nil, proof.Alternatives)
	default:
		last.cost--
	}
	return q.close([]limits{last}, proof.Alternatives)
}

// sharing returns the case of the answers that share no more than so much.
func (q *question) sharing(shared [sorts]uint64) limits {
	l := noLimits
	for sort, forbidden := range q.forbids {
		if forbidden {
			l.shared[sort] = shared[sort]
		}
	}
	return l
}

// isListed reports whether all paths are whole, and have the links of an answer that the result lists.
func (q *question) isListed(whole map[int][]arc) bool {
	return q.listed != nil && len(whole) == len(q.paths) && q.listed[linkSet(whole)]
}

func linkSet(whole map[int][]arc) string {
	var links []int32
	for _, path := range whole {
		for _, a := range path {
			links = append(links, a/2)
		}
	}
	slices.Sort(links)
	return fmt.Sprint(slices.Compact(links))
}
