package network

import (
	"fmt"
	"strings"
)

// keptLinks reads a loop-free path, given as link ids or as node names, and
// returns its link ids. Link ids win where both readings are paths, so that a
// resolved demand resolves to itself.
func (n *Network) keptLinks(items []string, from, to int) ([]string, error) {
	asLinks := n.checkChain(items, from, to)
	if asLinks == nil {
		return items, nil
	}
	_, startsWithLink := n.linkNumber(items[0])
	if first, isNode := n.matchNode(items[0]); startsWithLink && (!isNode || first != from) {
		return nil, asLinks
	}
	ids, err := n.linksBetween(items)
	if err != nil {
		return nil, err
	}
	if first, _ := n.matchNode(items[0]); first != from {
		return nil, fmt.Errorf("the path starts at %q, not at %q; list every node, both ends included", items[0], n.nodeIDs[from])
	}
	return ids, n.checkChain(ids, from, to)
}

// checkChain reports why the links are no loop-free path between two nodes.
func (n *Network) checkChain(ids []string, from, to int) error {
	at := int32(from)
	visited := map[int32]bool{at: true}
	for _, id := range ids {
		i, ok := n.linkNumber(id)
		if !ok {
			return fmt.Errorf("no link has the id %q%s", id, n.linkHint(id))
		}
		switch l := &n.links[i]; {
		case l.from == at:
			at = l.to
		case l.to == at && !l.directed:
			at = l.from
		default:
			return fmt.Errorf("link %q does not lead on from %q; list the links in order", id, n.nodeIDs[at])
		}
		if visited[at] {
			return fmt.Errorf("the path visits %q twice", n.nodeIDs[at])
		}
		visited[at] = true
	}
	if int(at) != to {
		return fmt.Errorf("the path ends at %q, not at %q", n.nodeIDs[at], n.nodeIDs[to])
	}
	return nil
}

// linksBetween returns the link of each step along the named nodes. It refuses
// to choose among parallel links: a wrong guess could put a backup on the very
// link that carries the primary.
func (n *Network) linksBetween(names []string) ([]string, error) {
	nodes := make([]int32, len(names))
	steps := make(map[[2]int32][]string, len(names))
	for i, name := range names {
		node, err := n.FindNode(name)
		if err != nil {
			return nil, err
		}
		if nodes[i] = int32(node); i > 0 {
			steps[[2]int32{nodes[i-1], nodes[i]}] = nil
		}
	}
	note := func(step [2]int32, id string) {
		if ids, wanted := steps[step]; wanted {
			steps[step] = append(ids, id)
		}
	}
	for i := range n.links {
		l := &n.links[i]
		note([2]int32{l.from, l.to}, l.id)
		if !l.directed && l.from != l.to {
			note([2]int32{l.to, l.from}, l.id)
		}
	}
	var ids []string
	for i := 1; i < len(nodes); i++ {
		switch found := steps[[2]int32{nodes[i-1], nodes[i]}]; len(found) {
		case 0:
			return nil, fmt.Errorf("no link leads from %q to %q", names[i-1], names[i])
		case 1:
			ids = append(ids, found[0])
		default:
			return nil, fmt.Errorf("links %s all lead from %q to %q; give the path as link ids", strings.Join(found, ", "), names[i-1], names[i])
		}
	}
	return ids, nil
}
