package job

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// networkWarnings returns what the network's reader had to say, but nothing of costs to a kind that has no use for them.
func (t *task) networkWarnings() []plan.Warning {
	all := t.Network.Reading().Warnings
	if t.summed != nil {
		all = intake.WithoutUsed(all, "links", func(column string) bool { return t.summed[strings.ToLower(column)] })
	}
	if t.isExpansion() {
		return slices.DeleteFunc(slices.Clone(all), func(w plan.Warning) bool { return w.Code == string(intake.PlannedLinks) })
	}
	if t.Kind != Video && t.Kind != Broadcast {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), func(w plan.Warning) bool { return w.Code == string(intake.DefaultCost) })
}

// takeRate reads a demand's rate as its bandwidth, in every kind that has no use of its own for a rate.
func (t *task) takeRate(d *network.Demand) {
	if d.Rate == 0 || d.Bandwidth != 0 || t.spec.Honours.Has("rate") {
		return
	}
	d.Bandwidth, d.Rate = d.Rate, 0
	t.warnOnce(plan.LevelNotice, "assumed_meaning", "rate", func() string { return "The field rate is read as the bandwidth." })
}

// takeDeadline likewise reads a deadline as the bound on delay, of a demand that has none.
func (t *task) takeDeadline(d *network.Demand) {
	if !d.Deadline.IsSet() || d.MaxDelay.IsSet() || t.spec.Honours.Has("deadline") || !t.spec.Honours.Has("max_delay") {
		return
	}
	d.MaxDelay, d.Deadline = d.Deadline, network.Optional[time.Duration]{}
	t.warnOnce(plan.LevelNotice, "assumed_meaning", "deadline", func() string { return "The field deadline is read as max_delay." })
}

// warnOfIntent names what a demand seems to ask for, and will not get.
func (t *task) warnOfIntent(d *network.Demand) {
	if t.Kind == Place && d.Paths == 0 && d.Group == "" {
		t.warnOfOnePath(d)
	}
	const gigabit = 1000
	if d.Bandwidth >= gigabit && t.Network.Reading().CapacityUnit == "" {
		if largest := t.Compiled.inventory().capacity; largest > 0 && largest < gigabit {
			t.warnOnce(plan.LevelWarning, "assumed_unit", "capacity", func() string {
				return fmt.Sprintf("a bandwidth of %s exceeds every capacity; those have no unit, and compare as Mbit/s, so if they are Gbit/s, give --capacity-unit G", words.Number(d.Bandwidth))
			})
		}
	}
	if d.Group != "" {
		if t.groupSizes == nil {
			t.groupSizes = map[string]int{}
		}
		t.groupSizes[d.Group]++
	}
}

// warnOfOnePath names a field that needs a backup, in a demand that is left at the default of one path.
func (t *task) warnOfOnePath(d *network.Demand) {
	for _, field := range [...]struct {
		name  string
		isSet bool
	}{{"disjoint", d.Disjoint != 0}, {"max_backup_delay", d.MaxBackupDelay.IsSet()}, {"max_skew", d.MaxSkew.IsSet()}} {
		if field.isSet {
			t.warnOnce(plan.LevelWarning, "unprotected", field.name, func() string {
				return fmt.Sprintf("%s asks for a backup, but a demand gets one path unless it says otherwise; give --paths 2, or --paths 1 to accept that", field.name)
			})
		}
	}
}

// warnOfLoneGroups comes after the last demand. A group of one is mostly a class of customer, and takes the backup away.
func (t *task) warnOfLoneGroups() {
	var lone []string
	for _, group := range slices.Sorted(maps.Keys(t.groupSizes)) {
		if t.groupSizes[group] == 1 {
			lone = append(lone, strconv.Quote(words.Clip(group)))
		}
	}
	if t.groupSizes = nil; len(lone) > 0 {
		t.warnf(plan.LevelWarning, "unprotected", "a demand is alone in its group, and so gets one path with no backup: %s; "+
			"if group is not meant to keep demands apart, give --column 'demands:group=ignore'", words.First(lone, 5))
	}
}

// warnOfOverbooking names the links that services fill beyond their capacity together, though each may fit alone.
func (t *task) warnOfOverbooking(services []plan.Result) {
	net, loads := t.Network, map[[2]int]float64{} // by link and direction
	for i := range services {
		d := &services[i].Demand
		for _, path := range services[i].Paths {
			for hop, id := range path.Links {
				link, known := net.LinkIndex(id)
				if !known || hop >= len(path.Nodes) || d.Bandwidth == 0 {
					continue
				}
				way := count(net.Link(link).From != path.Nodes[hop])
				if loads[[2]int{link, way}] += d.Bandwidth; d.BothWays {
					loads[[2]int{link, 1 - way}] += d.Bandwidth
				}
			}
		}
	}
	var full []string
	for i := 0; i < net.NumLinks() && len(loads) > 0; i++ {
		for way, link := range [...]network.Link{net.Link(i), net.Link(i).Reversed()} {
			const rounding = 1 + 1e-9
			if capacity, limited := link.Capacity.Get(); limited && loads[[2]int{i, way}] > capacity*rounding {
				full = append(full, fmt.Sprintf("%s carries %s of %s from %s", link.ID, words.Number(loads[[2]int{i, way}]), words.Number(capacity), link.From))
			}
		}
	}
	if len(full) > 0 {
		t.warnf(plan.LevelWarning, "overbooked", "together the services exceed a capacity: %s", words.First(full, 5))
	}
}
