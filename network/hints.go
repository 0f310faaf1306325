package network

import (
	"maps"
	"slices"
	"sync"

	"github.com/routeproof/routeproof/internal/base/spell"
)

// hints finds the names that demands probably meant. An order book may misspell every one.
type hints struct{ nodes, links, groups lazyIndex }

type lazyIndex struct {
	once  sync.Once
	index *spell.Index
}

func (l *lazyIndex) of(names func() []string) *spell.Index {
	l.once.Do(func() { l.index = spell.NewIndex(names()) })
	return l.index
}

func (n *Network) nearestNode(name string) string {
	return n.hints.nodes.of(func() []string { return n.nodeIDs }).Nearest(name)
}

func (n *Network) linkHint(id string) string {
	return n.hints.links.of(func() []string { return slices.Collect(n.linkIDs) }).Hint(id)
}

func (n *Network) groupHint(name string) string {
	return n.hints.groups.of(func() []string { return slices.Sorted(maps.Keys(n.groupNames())) }).Hint(name)
}
