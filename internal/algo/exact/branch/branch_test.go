package branch

import (
	"testing"

	"github.com/routeproof/routeproof/internal/algo/exact/model"
	"github.com/routeproof/routeproof/internal/algo/exact/scratch"
	"github.com/routeproof/routeproof/internal/algo/exact/view"
)

func TestRestrictingAChildLeavesItsParent(t *testing.T) {
	parent := Branch{Classes: []Class{{Count: 3, Alive: scratch.Bitset{0b111}, View: &view.View{}}}}
	child := parent.Child()
	child.Isolate(0)
	child.Classes[1].Ban([]int32{1})
	path := &model.Path{Arcs: []int32{0, 1}}
	if len(parent.Classes) != 1 || parent.Classes[0].Count != 3 || !parent.Classes[0].Admits(path) {
		t.Errorf("the parent became %+v", parent.Classes)
	}
	if one, twins := child.Classes[0], child.Classes[1]; one.Count != 1 || twins.Count != 2 || !one.Admits(path) || twins.Admits(path) {
		t.Errorf("the child is %+v", child.Classes)
	}
}
