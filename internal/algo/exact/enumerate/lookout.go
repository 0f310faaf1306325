package enumerate

import (
	"slices"

	"github.com/routeproof/routeproof/internal/algo/exact/branch"
	"github.com/routeproof/routeproof/internal/algo/exact/model"
)

// leadsOn reports whether the path of a slot may still end under the ceiling, since it must keep off itself and the paths before it.
func (z *Search) leadsOn(lv *level, u int32, so branch.Totals, partner *model.Path) bool {
	v, look := lv.View, &z.lookout
	if u == v.T {
		return true
	}
	look.Close(v, func(a int32) bool { return z.isClosed(lv, a) })
	rest, spare := lv.later.Weight, lv.maxDelay-so.Delay
	if partner != nil {
		rest = partner.Weight
	}
	room, plain, priced := min(z.ceiling, z.p.Cutoff)-lv.before.Weight-so.Weight-rest, lv.plain.Lambda, lv.priced.Lambda
	if look.Ahead(v, u, v.Weight, plain)-plain*spare > room || look.Ahead(v, u, v.Delay, 0) > spare ||
		!z.promising(lv, so.Priced+look.Ahead(v, u, lv.w, priced)-priced*spare) {
		return false
	}
	if partner != nil && !z.leavesAPartner(lv, u, so, partner) {
		return false
	}
	look.Reset(v)
	return true
}

// isClosed reports whether the rest of a slot's path cannot use an arc of its view.
func (z *Search) isClosed(lv *level, a int32) bool {
	id := lv.View.ID[a]
	taken := func(r int32) bool { return z.held.Holder[r] != 0 && z.held.Holder[r] != lv.slot+1 }
	return z.visitor[z.model.End[id]] == lv.slot+1 || !z.p.Sharing.Allowed && slices.ContainsFunc(z.model.Holds.At(id), taken)
}

// leavesAPartner reports whether a last path remains, once the slot has those of
// its partner's resources without which it cannot arrive in time.
func (z *Search) leavesAPartner(lv *level, u int32, so branch.Totals, partner *model.Path) bool {
	v, look := lv.View, &z.lookout
	needsOneOf := func(resources ...int32) bool {
		wanted := func(r int32) bool { return slices.Contains(resources, r) }
		look.Close(v, func(a int32) bool { return z.isClosed(lv, a) || slices.ContainsFunc(z.model.Holds.At(v.ID[a]), wanted) })
		return look.Ahead(v, u, v.Delay, 0) > lv.maxDelay-so.Delay
	}
	if !needsOneOf(partner.Holds...) {
		return true
	}
	undo := len(z.undo)
	defer z.release(undo)
	for _, r := range partner.Holds {
		if z.held.Holder[r] == 0 && needsOneOf(r) {
			z.held.Holder[r], z.undo = lv.slot+1, append(z.undo, claim{resource: r})
		}
	}
	return len(z.undo) == undo || z.findPartner(lv, so.Weight, z.partnerDelay(lv, so.Delay)) != nil
}
