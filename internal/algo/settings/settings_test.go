package settings

import (
	"testing"

	"github.com/routeproof/routeproof/plan"
)

type row string

func (r row) About() plan.Method { return plan.Method{Name: string(r), Command: "video"} }

func TestFind(t *testing.T) {
	table := []row{"auto", "naive"}
	for name, want := range map[string]string{
		"":      "auto",
		"naive": "naive",
		"niave": `no method for video is named "niave"; did you mean "naive"?`,
		"flood": `no method for video is named "flood"; use one of auto, naive`,
	} {
		var got string
		if found, err := Find(table, name); err != nil {
			got = err.Error()
		} else {
			got = string(*found)
		}
		if got != want {
			t.Errorf("%q gives %s, want %s", name, got, want)
		}
	}
}
