// Package browsertest drives Chromium from tests.
package browsertest

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// patience is how long a step may take. It is far more than one needs, so that a busy machine passes.
const patience = 2 * time.Minute

// unneeded lists features of Chromium that cost more than the pages under test:
// its own toolbar, and processes started ahead or anew. It ignores those that it lacks.
var unneeded = []string{
	"Translate", "InitialWebUI", "WebUIReloadButton", "PreloadTopChromeWebUI", "WebUIOmniboxPopup", "WebUIOmniboxAimPopup",
	"WebUIOmniboxFullPopup", "SpareRendererForSitePerProcess", "BackForwardCache", "RenderDocument", "ProactivelySwapBrowsingInstance",
}

// A Page is a tab of a browser. Its methods end the test if they fail.
type Page struct {
	t   testing.TB
	ctx context.Context

	mu       sync.Mutex
	errors   []string
	requests []string
}

// A browser is a running Chromium.
type browser struct {
	ctx  context.Context
	stop func()
}

// shared is the browser of a package whose TestMain calls Share.
var shared struct {
	sync.Mutex
	wanted  bool
	browser *browser
}

// Share runs a package's tests so that they all use one browser, since starting one costs more than most tests.
func Share(m *testing.M) {
	shared.wanted = true
	m.Run()
	if shared.browser != nil {
		shared.browser.stop()
	}
}

func browserFor(t testing.TB) *browser {
	t.Helper()
	if !shared.wanted {
		b := start(t)
		t.Cleanup(b.stop)
		return b
	}
	shared.Lock()
	defer shared.Unlock()
	if shared.browser == nil {
		shared.browser = start(t)
	}
	return shared.browser
}

func start(t testing.TB) *browser {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(find(t)), chromedp.DisableGPU, chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-features", strings.Join(unneeded, ",")),
		chromedp.WindowSize(1280, 800), chromedp.WSURLReadTimeout(patience))
	if os.Geteuid() == 0 { // Chromium has no sandbox for root, and will not start until told so.
		options = append(options, chromedp.NoSandbox)
	}
	allocator, stopProcess := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeWindow := chromedp.NewContext(allocator)
	b := &browser{ctx, func() { closeWindow(); stopProcess() }}
	if err := chromedp.Do(ctx); err != nil { // The browser lives as long as the context of the first run.
		b.stop()
		t.Fatalf("starting the browser: %v", err)
	}
	return b
}

// Open makes a tab and loads the address, unless that is empty. It skips the test if neither
// $ROUTEPROOF_BROWSER nor the PATH has a browser. Errors that are still on the
// console when the test ends fail it.
func Open(t testing.TB, url string) *Page {
	t.Helper()
	p := &Page{t: t}
	var closeTab context.CancelFunc
	p.ctx, closeTab = chromedp.NewContext(browserFor(t).ctx, chromedp.WithListener(p.record))
	t.Cleanup(func() {
		closeTab()
		for _, message := range p.TakeErrors() {
			t.Errorf("on the console: %s", message)
		}
	})
	if err := chromedp.Do(p.ctx); err != nil {
		t.Fatalf("opening a tab: %v", err)
	}
	if url != "" {
		p.Visit(url)
	}
	return p
}

// Visit loads the address and waits until its scripts have run.
func (p *Page) Visit(url string) {
	p.t.Helper()
	p.Do(chromedp.Navigate(url))
	// Navigate returns early if the old page changes its own address meanwhile.
	// A script may then fail as that page goes, so errors only mean "not yet".
	quoted, _ := json.Marshal(url)
	loaded := chromedp.Evaluate[bool](fmt.Sprintf(`document.readyState === "complete" && performance.getEntriesByType("navigation")[0]?.name === new URL(%s).href`, quoted))
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	for ; ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		if done, err := chromedp.Run(ctx, loaded); done && err == nil {
			return
		}
	}
	p.t.Fatalf("%s did not load", url)
}

func find(t testing.TB) string {
	t.Helper()
	if path := os.Getenv("ROUTEPROOF_BROWSER"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("no browser: install chromium, or name one in ROUTEPROOF_BROWSER")
	return ""
}

func (p *Page) record(event any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(e.Request.URL, "data:") {
			p.requests = append(p.requests, e.Request.URL)
		}
	case *runtime.EventExceptionThrown:
		details, _ := json.Marshal(e.ExceptionDetails.Exception)
		p.errors = append(p.errors, e.ExceptionDetails.Text+" "+string(details))
	case *runtime.EventConsoleAPICalled:
		arguments, _ := json.Marshal(e.Args)
		p.errors = append(p.errors, string(arguments))
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" {
			p.errors = append(p.errors, e.Entry.Text)
		}
	}
}

// TakeErrors returns the errors on the console, and forgets them.
func (p *Page) TakeErrors() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	taken := p.errors
	p.errors = nil
	return taken
}

// Requests returns the address of every request so far, the page's own included.
func (p *Page) Requests() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.requests)
}

// Run runs an action and returns its value.
func Run[T any](p *Page, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatal(err)
	}
	return value
}

// Eval returns the value of a script, for which it waits if that is a promise.
func Eval[T any](p *Page, script string) T {
	p.t.Helper()
	return Run(p, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
}

// Do runs steps in order.
func (p *Page) Do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	Run(p, chromedp.Steps(steps...))
}

// Click clicks, with the mouse, the first element that matches the selector and holds the text.
func (p *Page) Click(selector, text string) {
	p.t.Helper()
	p.WaitFor(selector, text)
	quoted, _ := json.Marshal(text)
	at := Eval[[2]float64](p, fmt.Sprintf(`{
		const target = %s.find((e) => e.textContent.includes(%s));
		target.scrollIntoView({block: "center"});
		const box = target.getBoundingClientRect();
		[box.x + Math.min(box.width / 2, 40), box.y + box.height / 2];
	}`, all(selector), quoted))
	p.Do(chromedp.MouseClickXY(at[0], at[1]))
}

// Type presses keys in the element that matches the selector.
func (p *Page) Type(selector, keys string) {
	p.t.Helper()
	p.Do(chromedp.SendKeys(chromedp.CSS(selector), keys))
}

// Texts returns the text of each visible element that matches the selector.
func (p *Page) Texts(selector string) []string {
	p.t.Helper()
	return Eval[[]string](p, all(selector)+".map((e) => e.textContent)")
}

// WaitFor waits until a visible element that matches the selector holds the text.
func (p *Page) WaitFor(selector, text string) {
	p.t.Helper()
	for deadline := time.Now().Add(patience / 4); ; time.Sleep(20 * time.Millisecond) {
		texts := p.Texts(selector)
		if slices.ContainsFunc(texts, func(s string) bool { return strings.Contains(s, text) }) {
			return
		}
		if time.Now().After(deadline) {
			p.t.Fatalf("%s never held %q; it holds %q", selector, text, texts)
		}
	}
}

func all(selector string) string {
	quoted, _ := json.Marshal(selector)
	return fmt.Sprintf("[...document.querySelectorAll(%s)].filter((e) => e.checkVisibility())", quoted)
}
