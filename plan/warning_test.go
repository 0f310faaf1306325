package plan_test

import (
	"bytes"
	"encoding/json"
	"slices"
	"testing"

	"github.com/routeproof/routeproof/plan"
)

func TestWarningsAreSavedAfterTheResults(t *testing.T) {
	p := plan.New(plan.KindSimulate, nil, plan.Options{}, nil)
	p.Warnings = []plan.Warning{{Code: "a", Level: plan.LevelNotice, Message: `"x" <is> unused`}, {Code: "b", Level: plan.LevelWarning, Message: "y", Count: 2}}
	var written bytes.Buffer
	if err := p.Write(&written); err != nil {
		t.Fatal(err)
	}
	marshalled, err := json.Marshal(p)
	if err != nil {
		t.Fatal(err)
	}
	for _, saved := range [][]byte{written.Bytes(), marshalled} {
		back, err := plan.Read(bytes.NewReader(saved), "")
		if err != nil || !slices.Equal(back.Warnings, p.Warnings) || bytes.Index(saved, []byte(`"warnings"`)) < bytes.Index(saved, []byte(`"results"`)) {
			t.Errorf("%s gives %v, %v", saved, back, err)
		}
	}
}

func TestTheWarningsOfShardsJoinInAnyOrder(t *testing.T) {
	second, first := plan.Warning{Code: "a", Message: "of the demands"}, plan.Warning{Code: "z", Message: "of the network"}
	counted := func(code string, count int) plan.Warning { return plan.Warning{Code: code, Count: count} }
	one, other := []plan.Warning{first, second, counted("y", 2)}, []plan.Warning{first, second, counted("x", 1), counted("y", 3)}
	want := []plan.Warning{first, second, counted("x", 1), counted("y", 5)}
	for _, got := range [][]plan.Warning{plan.JoinWarnings(one, other), plan.JoinWarnings(other, one)} {
		if !slices.Equal(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}
