// Package browsertest drives Chromium and Firefox from tests.
package browsertest

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

const (
	// patience is how long a step may take. It is far more than one needs, so that a busy machine passes.
	patience = 2 * time.Minute
	glance   = 30 * time.Millisecond
)

// A Page is a tab of a browser. Its methods end the test if they fail.
type Page struct {
	t      testing.TB
	driver driver
}

// A driver is what each browser does in its own way.
type driver interface {
	visit(url string) error
	reload() error
	// eval returns the value of a script as JSON, for which it waits if that is a promise.
	eval(script string) ([]byte, error)
	click(x, y float64) error
	press(selector, keys string) error
	upload(selector string, paths []string) error
}

func (p *Page) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

// Quote returns text as a literal of a script.
func Quote(text string) string {
	quoted, _ := json.Marshal(text) // Any string has one.
	return string(quoted)
}

// Visit loads the address and waits until its scripts have run.
func (p *Page) Visit(url string) {
	p.t.Helper()
	p.check(p.driver.visit(url))
}

// Reload loads the page again, once its address has caught up with the last key.
func (p *Page) Reload() {
	p.t.Helper()
	Eval[bool](p, `new Promise((done) => setTimeout(() => done(window.old = true), 200))`)
	p.check(p.driver.reload())
	p.Until(`!window.old && document.readyState === "complete"`)
}

// Eval returns the value of a script, for which it waits if that is a promise.
func Eval[T any](p *Page, script string) (value T) {
	p.t.Helper()
	data, err := p.driver.eval(script)
	if err == nil {
		err = json.Unmarshal(data, &value)
	}
	if err != nil {
		p.t.Fatalf("%v, from %s", err, script)
	}
	return value
}

// Click clicks, with the mouse, the first element that matches the selector and holds the text.
func (p *Page) Click(selector, text string) {
	p.t.Helper()
	var at []float64
	found := eventually(func() bool {
		at = Eval[[]float64](p, fmt.Sprintf(`{
			const target = %s.find((e) => e.textContent.includes(%s));
			target?.scrollIntoView({block: "center"});
			const box = target?.getBoundingClientRect();
			box ? [box.x + Math.min(box.width / 2, 40), box.y + box.height / 2] : [];
		}`, all(selector), Quote(text)))
		return len(at) > 0
	})
	if !found {
		p.t.Fatalf("%s never held %q; it holds %q", selector, text, p.Texts(selector))
	}
	p.ClickAt(at[0], at[1])
}

// ClickAt clicks a point of the window.
func (p *Page) ClickAt(x, y float64) {
	p.t.Helper()
	p.check(p.driver.click(x, y))
}

// Type presses keys in the element that matches the selector. Package kb names those that are no letter.
func (p *Page) Type(selector, keys string) {
	p.t.Helper()
	p.Until(all(selector) + ".length > 0")
	p.check(p.driver.press(selector, keys))
}

// Upload chooses files, by their absolute paths, for the input that matches the selector.
func (p *Page) Upload(selector string, paths ...string) {
	p.t.Helper()
	p.check(p.driver.upload(selector, paths))
}

// Texts returns the text of each visible element that matches the selector.
func (p *Page) Texts(selector string) []string {
	p.t.Helper()
	return Eval[[]string](p, all(selector)+".map((e) => e.textContent)")
}

// WaitFor waits until a visible element that matches the selector holds the text.
func (p *Page) WaitFor(selector, text string) {
	p.t.Helper()
	holds := func(s string) bool { return strings.Contains(s, text) }
	if !eventually(func() bool { return slices.ContainsFunc(p.Texts(selector), holds) }) {
		p.t.Fatalf("%s never held %q; it holds %q, and the page says %q", selector, text, p.Texts(selector), p.Texts("[role=alert]"))
	}
}

// Until waits until an expression is true.
func (p *Page) Until(expression string) {
	p.t.Helper()
	if !eventually(func() bool { return Eval[bool](p, "Boolean("+expression+")") }) {
		p.t.Fatalf("it never held that %s", expression)
	}
}

func eventually(holds func() bool) bool {
	for deadline := time.Now().Add(patience / 3); time.Now().Before(deadline); time.Sleep(glance) {
		if holds() {
			return true
		}
	}
	return holds()
}

func all(selector string) string {
	return fmt.Sprintf("[...document.querySelectorAll(%s)].filter((e) => e.checkVisibility({visibilityProperty: true}))", Quote(selector))
}
