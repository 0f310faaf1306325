package browsertest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// unneeded lists features of Chromium that cost more than the pages under test:
// its own toolbar, and processes started ahead or anew. It ignores those that it lacks.
var unneeded = []string{
	"Translate", "InitialWebUI", "WebUIReloadButton", "PreloadTopChromeWebUI", "WebUIOmniboxPopup", "WebUIOmniboxAimPopup",
	"WebUIOmniboxFullPopup", "SpareRendererForSitePerProcess", "BackForwardCache", "RenderDocument", "ProactivelySwapBrowsingInstance",
}

// ErrNoBrowser says that neither $ROUTEPROOF_BROWSER nor the PATH has Chromium.
var ErrNoBrowser = errors.New("no browser: install chromium, or name one in ROUTEPROOF_BROWSER")

// StartChromium starts a browser, and returns the context of its first tab.
func StartChromium(more ...chromedp.ExecAllocatorOption) (ctx context.Context, stop func(), err error) {
	program := os.Getenv("ROUTEPROOF_BROWSER")
	if program == "" {
		program = firstProgram("chromium", "chromium-browser", "google-chrome", "chrome")
	}
	if program == "" {
		return nil, nil, ErrNoBrowser
	}
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-features", strings.Join(unneeded, ",")),
		chromedp.WindowSize(1280, 800), chromedp.WSURLReadTimeout(patience))
	options = append(options, more...)
	if os.Geteuid() == 0 { // Chromium has no sandbox for root, and will not start until told so.
		options = append(options, chromedp.NoSandbox)
	}
	allocator, stopProcess := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeWindow := chromedp.NewContext(allocator)
	stop = func() { closeWindow(); stopProcess() }
	if err := chromedp.Do(ctx); err != nil { // The browser lives as long as the context of the first run.
		stop()
		return nil, nil, fmt.Errorf("starting the browser: %w", err)
	}
	return ctx, stop, nil
}

func firstProgram(names ...string) string {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

// shared is the browser of a package's tests.
var shared struct {
	sync.Once
	ctx  context.Context
	stop func()
	err  error

	mu   sync.Mutex
	idle []*chromium // A new tab costs a process.
}

// Share is the TestMain of a package that calls Open. Its tests use one browser, since starting one costs more than most tests.
func Share(m *testing.M) {
	m.Run()
	if shared.stop != nil {
		shared.stop()
	}
}

// Open makes a tab of Chromium and loads the address, unless that is empty. It skips the
// test if there is no browser. Errors that are still on the console when the test ends fail it.
func Open(t testing.TB, url string) *Page {
	t.Helper()
	shared.Do(func() { // Neither a toolbar nor fine pixels change a layout, and both are dear to paint.
		shared.ctx, shared.stop, shared.err = StartChromium(chromedp.Flag("kiosk", true), chromedp.Flag("force-device-scale-factor", "0.5"))
	})
	if errors.Is(shared.err, ErrNoBrowser) {
		t.Skip(shared.err)
	} else if shared.err != nil {
		t.Fatal(shared.err)
	}
	tab := takeTab()
	p := &Page{t, tab}
	p.check(chromedp.Do(tab.ctx))
	p.Resize(1280, 720)
	t.Cleanup(func() {
		p.Do(chromedp.Navigate("about:blank"))
		p.Emulate("", "")
		for _, message := range p.TakeErrors() {
			t.Errorf("on the console: %s", message)
		}
		giveBack(tab)
	})
	if url != "" {
		p.Visit(url)
	}
	return p
}

func takeTab() *chromium {
	shared.mu.Lock()
	defer shared.mu.Unlock()
	if last := len(shared.idle) - 1; last >= 0 {
		tab := shared.idle[last]
		shared.idle = shared.idle[:last]
		return tab
	}
	tab := new(chromium)
	tab.ctx, _ = chromedp.NewContext(shared.ctx, chromedp.WithListener(tab.record)) // It ends with the browser.
	return tab
}

func giveBack(tab *chromium) {
	tab.mu.Lock()
	tab.requests = nil
	tab.mu.Unlock()
	shared.mu.Lock()
	defer shared.mu.Unlock()
	shared.idle = append(shared.idle, tab)
}

// A chromium is a tab of that browser.
type chromium struct {
	ctx context.Context

	mu       sync.Mutex
	errors   []string
	requests []string
}

func run[T any](c *chromium, action chromedp.Action[T]) (T, error) {
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, action)
}

func (c *chromium) do(action chromedp.Action[chromedp.Void]) error {
	_, err := run(c, action)
	return err
}

func (c *chromium) visit(url string) error {
	if err := c.do(chromedp.Navigate(url)); err != nil {
		return err
	}
	// Navigate returns early if the old page changes its own address meanwhile.
	// A script may then fail as that page goes, so errors only mean "not yet".
	loaded := chromedp.Evaluate[bool](fmt.Sprintf(
		`document.readyState === "complete" && performance.getEntriesByType("navigation")[0]?.name === new URL(%s).href`, Quote(url)))
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(glance) {
		if done, err := run(c, loaded); done && err == nil {
			return nil
		}
	}
	return fmt.Errorf("%s did not load", url)
}

func (c *chromium) reload() error { return c.do(chromedp.Reload()) }

func (c *chromium) eval(script string) ([]byte, error) {
	return run(c, chromedp.Evaluate[json.RawMessage](script, chromedp.EvalAwaitPromise))
}

func (c *chromium) click(x, y float64) error { return c.do(chromedp.MouseClickXY(x, y)) }

func (c *chromium) press(selector, keys string) error {
	return c.do(chromedp.SendKeys(chromedp.CSS(selector), keys))
}

func (c *chromium) upload(selector string, paths []string) error {
	return c.do(chromedp.SetUploadFiles(chromedp.CSS(selector), paths))
}

func (c *chromium) record(event any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(e.Request.URL, "data:") {
			c.requests = append(c.requests, e.Request.URL)
		}
	case *runtime.EventExceptionThrown:
		details, _ := json.Marshal(e.ExceptionDetails.Exception)
		c.errors = append(c.errors, e.ExceptionDetails.Text+" "+string(details))
	case *runtime.EventConsoleAPICalled:
		arguments, _ := json.Marshal(e.Args)
		c.errors = append(c.errors, string(arguments))
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" && e.Entry.Source != "network" { // A page must say for itself that a request failed.
			c.errors = append(c.errors, e.Entry.Text)
		}
	}
}

// tab returns the page's Chromium, which the rest of this file needs.
func (p *Page) tab() *chromium {
	tab, isChromium := p.driver.(*chromium)
	if !isChromium {
		p.t.Fatal("this step needs Chromium")
	}
	return tab
}

// TakeErrors returns the errors on the console, and forgets them.
func (p *Page) TakeErrors() []string {
	c := p.tab()
	c.mu.Lock()
	defer c.mu.Unlock()
	taken := c.errors
	c.errors = nil
	return taken
}

// Requests returns the address of every request so far, the page's own included.
func (p *Page) Requests() []string {
	c := p.tab()
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.requests)
}

// Do runs steps in order.
func (p *Page) Do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	p.check(p.tab().do(chromedp.Steps(steps...)))
}

// Resize gives the page a window of that size.
func (p *Page) Resize(width, height int64) {
	p.t.Helper()
	p.Do(chromedp.EmulateViewport(width, height, chromedp.EmulateScale(0.5)))
}

// Emulate shows the page as on a "screen" or in "print", to a user who prefers a "light" or a "dark" scheme.
func (p *Page) Emulate(media, scheme string) {
	p.t.Helper()
	p.Do(func(ctx context.Context, _ *chromedp.Target) (chromedp.Void, error) {
		features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
		_, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: media, Features: features})
		return chromedp.Void{}, err
	})
}
