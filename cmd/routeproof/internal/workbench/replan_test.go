package workbench_test

import (
	"os"
	"strings"
	"testing"
)

func TestWhatIsDeployedIsReplanned(t *testing.T) {
	d := sitDown(t, "", examples+"change")
	d.Click("#jobs button", "Replan")
	d.WaitFor("#details", "deployed")
	d.drop("routers.csv", string(must(os.ReadFile(examples+"change/deployed.csv"))))
	d.WaitFor("#title", "Replan of 20 services")
	d.addressHas("job=replan", "deployed=routers.csv")
	d.WaitFor("#facts", "9,907")

	d.Click("tbody tr", "fra-to-haj")
	d.WaitFor("#details", "It moves. It gives up Frankfurt > Hanover.")
	d.Until(`document.querySelector(".marks .vacated")`)
	d.Click("#tabs button", "Steps")
	d.WaitFor("tbody tr", "grown from 48")

	d.Type("#max_moves", "7")
	d.WaitFor("#facts", "9,829")
	_, saved := d.download("costs and", "json")
	if !strings.Contains(saved, `"kind":"replan"`) || !strings.Contains(saved, `"max_moves":7`) {
		t.Fatalf("the plan is %.300s", saved)
	}

	d.retype("#max_moves", "")
	d.drop("next.json", saved) // It is now what is deployed, and nothing needs to move.
	d.addressHas("deployed=next.json")
	d.WaitFor("#facts", "kept20moved0")
}
