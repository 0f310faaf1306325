package network

import (
	"slices"
	"strings"
)

// regroup mends a list of names that was written with another separator: a route
// pasted as "A > B > C", commas in a cell, or a name that a flag cut at its
// comma. It changes only unknown items, and only into names that are all known.
func regroup(items []string, known func(name string) bool) []string {
	unknown := func(name string) bool { return !known(name) }
	if !slices.ContainsFunc(items, unknown) {
		return items
	}
	var mended []string
	for i := 0; i < len(items); i++ {
		if i+1 < len(items) && (unknown(items[i]) || unknown(items[i+1])) {
			if whole := items[i] + ", " + items[i+1]; known(whole) {
				mended = append(mended, whole)
				i++
				continue
			}
		}
		mended = append(mended, splitUnknown(items[i], unknown)...)
	}
	return mended
}

func splitUnknown(item string, unknown func(name string) bool) []string {
	if !unknown(item) {
		return []string{item}
	}
	for _, separator := range [...]string{";", "->", ">", ","} {
		parts := strings.Split(item, separator)
		for i := range parts {
			parts[i] = strings.TrimSpace(parts[i])
		}
		if !slices.ContainsFunc(parts, unknown) {
			return parts
		}
	}
	return []string{item}
}

// regroupLists applies regroup to each list in which a demand names parts of the network.
func (n *Network) regroupLists(d *Demand) {
	isNode := func(name string) bool { _, ok := n.matchNode(name); return ok }
	isLink := func(id string) bool { _, ok := n.linkNumber(id); return ok }
	d.AvoidNodes, d.Via, d.AvoidLinks = regroup(d.AvoidNodes, isNode), regroup(d.Via, isNode), regroup(d.AvoidLinks, isLink)
	d.AvoidSRLGs = regroup(d.AvoidSRLGs, func(name string) bool { _, ok := n.groupNames()[name]; return ok })
	d.Keep = regroup(d.Keep, func(name string) bool { return isLink(name) || isNode(name) })
}
