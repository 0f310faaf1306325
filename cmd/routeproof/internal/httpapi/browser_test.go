package httpapi

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/routeproof/routeproof/internal/testkit/browsertest"
)

// TestLivePage saves pictures of the page in $ROUTEPROOF_SCREENSHOTS, if that names a folder.
func TestLivePage(t *testing.T) {
	s := start(t, Config{Access: Access{Token: "sesame"}}, europe)
	p := browsertest.Open(t, s.url)
	picture := func(name string) {
		if dir := os.Getenv("ROUTEPROOF_SCREENSHOTS"); dir != "" {
			save(t, filepath.Join(dir, name+".png"), string(browsertest.Run(p, chromedp.CaptureScreenshot())))
		}
	}
	p.WaitFor("#problem", "needs its access token")
	picture("token")
	p.Type("#token", "sesame"+kb.Enter)
	p.WaitFor("#details", "Pick two nodes")

	p.Type("#from", "Paris")
	p.Type("#to", "Warsaw")
	p.WaitFor("#price", "5,180")
	p.WaitFor("#details", "Amsterdam")
	picture("cheapest")
	p.Type("#slider", kb.Home)
	p.WaitFor("#price", "No route")
	picture("no-route")
	p.Type("#slider", kb.PageUp+kb.PageUp)
	p.WaitFor("#details", "more than with no bound")
	picture("bounded")
	bound := browsertest.Eval[string](p, `document.querySelector("#bound").value`)
	want := s.post("/v1/paths", strings.Replace(cheap, "12", bound, 1), "Authorization", "Bearer sesame").plan(t).Results[0]
	p.WaitFor("#price", browsertest.Eval[string](p, "("+strconv.FormatFloat(want.Cost, 'f', -1, 64)+`).toLocaleString("en")`))

	file := filepath.Join(t.TempDir(), "mine.csv")
	save(t, file, "from,to,cost,delay\ns,t,dear,9\n")
	p.Do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{file}))
	p.WaitFor("#problem", "mine.csv:2")
	save(t, file, "from,to,cost,delay\ns,t,1,9\ns,t,10,5\ns,t,100,2\n")
	p.Do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{file}))
	p.WaitFor("#networks", "mine.csv")
	p.Type("#from", "s")
	p.Type("#to", "t")
	p.Click("#scale button", "Fastest: 5 ms")
	p.WaitFor("#price", "110")
	picture("own-file")

	refusal := func(e string) bool {
		return strings.Contains(e, "status of 401") || strings.Contains(e, "status of 422")
	}
	if other := slices.DeleteFunc(p.TakeErrors(), refusal); len(other) > 0 {
		t.Errorf("on the console: %q", other)
	}
	for _, address := range p.Requests() {
		if !strings.HasPrefix(address, s.url+"/") {
			t.Errorf("a request went to %s", address)
		}
	}
}
