package routing

import (
	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/pcep"
	"github.com/routeproof/routeproof/network"
)

// A Goal is a measure that a request or a set asks to minimise.
type Goal struct {
	measure network.Measure
	firm    bool
}

// minIGP is no measure of a demand. It is the cost on a variant of the plane.
const minIGP network.Measure = "igp"

// minLabels is none either. It is the deepest stack of labels, and among equals the cost.
const minLabels network.Measure = "labels"

// SetGoals returns what the sets themselves ask to minimise, or refuses them.
func SetGoals(sets []pcep.Set) (goals []Goal, err *pcep.Error) {
	for _, set := range sets {
		if unknown := set.Flags &^ pcep.Diverse; unknown != 0 && set.Mandatory {
			return nil, pcep.UnsupportedParameter.Because("the SVEC flags %#x are not supported", unknown)
		}
		for _, o := range set.Objects {
			err := o.Unsupported()
			switch o.Class {
			case pcep.ClassObjective:
				err = checkObjective(o, pcep.LeastCost, pcep.LeastTotalCost)
			case pcep.ClassMetric:
				var measure network.Measure
				if measure, err = setMeasure(o); err == nil {
					goals = append(goals, Goal{measure, o.Mandatory})
				}
			}
			if err != nil && o.Mandatory {
				return nil, err
			}
		}
	}
	return goals, nil
}

func setMeasure(o pcep.Object) (network.Measure, *pcep.Error) {
	switch m, err := o.Metric(); {
	case err != nil:
		return "", err
	case !m.Type.Known():
		return "", unsupportedMetric(m.Type)
	case m.Type == pcep.MetricTotalIGP && !m.Bound:
		return minIGP, nil
	case m.Type == pcep.MetricTotalTE && !m.Bound:
		return network.MinCost, nil
	}
	return "", pcep.UnsupportedPerformance.Because("a set can minimise its total cost, but has no other metric and no bound")
}

// settle returns the one measure to minimise: that of the firm goals, or else of the first.
func settle(goals []Goal) (network.Measure, *pcep.Error) {
	chosen := Goal{measure: network.MinCost}
	for i, g := range goals {
		if g.firm && chosen.firm && g.measure != chosen.measure {
			return "", pcep.UnsupportedParameter.Because("both %s and %s are to be minimised", chosen.measure, g.measure)
		}
		if i == 0 || g.firm {
			chosen = g
		}
	}
	return chosen.measure, nil
}
