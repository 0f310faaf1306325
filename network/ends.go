package network

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/namelist"
)

// HasEndLists reports whether FromAny or ToAny takes the place of an end. That end is then "".
func (d *Demand) HasEndLists() bool { return len(d.FromAny)+len(d.ToAny) > 0 }

// Sources returns the nodes at which a path may start: FromAny, or else From.
func (d *Demand) Sources() []string { return listOr(d.FromAny, d.From) }

// Targets returns the nodes at which a path may end: ToAny, or else To.
func (d *Demand) Targets() []string { return listOr(d.ToAny, d.To) }

func listOr(list []string, one string) []string {
	if len(list) > 0 {
		return list
	}
	return []string{one}
}

// EndNames returns the ends for people to read, as in "Paris" and "Frankfurt or Milan".
func (d *Demand) EndNames() (from, to string) {
	return strings.Join(d.Sources(), " or "), strings.Join(d.Targets(), " or ")
}

func (d *Demand) checkEnds() error {
	switch {
	case d.From != "" && len(d.FromAny) > 0:
		return errors.New("the demand has both from and from_any; give one")
	case d.To != "" && len(d.ToAny) > 0:
		return errors.New("the demand has both to and to_any; give one")
	case d.From == "" && len(d.FromAny) == 0, d.To == "" && len(d.ToAny) == 0:
		return errors.New("the demand needs both ends; fill in from and to")
	}
	return nil
}

// resolveEnds gives the ends their exact ids, each once.
func (n *Network) resolveEnds(d *Demand) error {
	if err := n.resolveEnd(&d.From, &d.FromAny, "from_any"); err != nil {
		return err
	}
	if err := n.resolveEnd(&d.To, &d.ToAny, "to_any"); err != nil || !d.HasEndLists() {
		return err
	}
	if both := distinct(slices.Concat(d.Sources(), d.Targets())); len(both) == len(d.Sources())+len(d.Targets()) {
		return nil
	}
	at := slices.IndexFunc(d.Sources(), func(id string) bool { return slices.Contains(d.Targets(), id) })
	return fmt.Errorf("%q is at both ends of the demand; take it out of from_any or to_any", d.Sources()[at])
}

func (n *Network) resolveEnd(one *string, list *[]string, field string) error {
	if len(*list) == 0 {
		node, err := n.FindNode(*one)
		*one = n.nodeIDs[node]
		return err
	}
	exact, err := n.exactNames(namelist.Mend(*list, func(name string) bool { _, ok := n.matchNode(name); return ok }))
	if err != nil {
		return fmt.Errorf("%s: %w", field, err)
	}
	*list = distinct(exact)
	return nil
}

// resolveKeep returns the links of the kept primary, which may join any source to any target.
func (n *Network) resolveKeep(d *Demand) (links []string, err error) {
	for _, source := range d.Sources() {
		for _, target := range d.Targets() {
			from, _ := n.NodeIndex(source)
			to, _ := n.NodeIndex(target)
			if links, err = n.keptLinks(d.Keep, from, to); err == nil {
				return links, nil
			}
		}
	}
	if d.HasEndLists() {
		from, to := d.EndNames()
		return nil, fmt.Errorf("it is no path from %s to %s: %w", from, to, err)
	}
	return nil, err
}
