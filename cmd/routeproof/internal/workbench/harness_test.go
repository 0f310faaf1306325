package workbench_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/VictoriaMetrics/metrics"
	"github.com/chromedp/chromedp/kb"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/httpapi"
	"github.com/routeproof/routeproof/internal/testkit/browsertest"
	"github.com/routeproof/routeproof/netfile"
)

func TestMain(m *testing.M) { browsertest.Share(m) }

const (
	examples = "../../../../examples/"
	europe   = examples + "europe"
	// threeWays joins s and t three times: cheap and slow, middling, and dear and fast.
	threeWays = "id,from,to,cost,delay\nslow,s,t,1,9\nmiddling,s,t,10,5\nfast,s,t,100,2\n"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// write makes a file in a new folder, and returns its path.
func write(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	rewrite(t, path, text)
	return path
}

func rewrite(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// A meddler stands for a proxy or a network. It may pass a request on to the server.
type meddler func(w http.ResponseWriter, r *http.Request, server http.Handler)

// A site is a real server behind a proxy, which serves it under a prefix.
type site struct {
	url     string
	meddler atomic.Pointer[meddler]
}

// meddle puts m in the way of a route, or of all if that is empty. nil takes it away.
func (s *site) meddle(route string, m meddler) {
	s.meddler.Store(new(meddler(func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		if m != nil && strings.HasSuffix(r.URL.Path, route) {
			m(w, r, server)
		} else {
			server.ServeHTTP(w, r)
		}
	})))
}

func serve(t *testing.T, config httpapi.Config, sources ...string) *site {
	config.Log, config.Metrics, config.TimeLimit = slog.New(slog.DiscardHandler), metrics.NewSet(), time.Hour
	config.Networks, config.Drain = must(catalog.Open(sources, netfile.Options{}, config.Log, config.Metrics)), time.Millisecond
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan error)
	go config.Networks.Watch(ctx, 10*time.Millisecond, nil)
	go func() { ended <- httpapi.New(config).Serve(ctx, listener) }()

	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: listener.Addr().String()})
	transport := new(http.Transport)
	proxy.ErrorLog, proxy.Transport = log.New(io.Discard, "", 0), transport
	s := new(site)
	s.meddle("", nil)
	front := httptest.NewServer(http.StripPrefix("/planning", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*s.meddler.Load())(w, r, proxy) })))
	s.url = front.URL + "/planning/"
	t.Cleanup(func() {
		front.CloseClientConnections()
		front.Close()
		transport.CloseIdleConnections()
		stop()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	return s
}

// A desk is a planner at the live page.
type desk struct {
	*browsertest.Page
	*site
	t *testing.T
}

// sitDown serves some networks, and opens the page at a question.
func sitDown(t *testing.T, question string, sources ...string) *desk {
	s := serve(t, httpapi.Config{}, sources...)
	d := &desk{browsertest.Open(t, s.url+"#"+question), s, t}
	t.Cleanup(func() {
		for _, address := range d.Requests() {
			if !strings.HasPrefix(strings.TrimPrefix(address, "blob:"), strings.TrimSuffix(s.url, "planning/")) {
				t.Errorf("a request went to %s", address)
			}
		}
	})
	return d
}

func (d *desk) run(script string) { browsertest.Eval[bool](d.Page, "{\n"+script+";\ntrue }") }

func (d *desk) goTo(question string) { d.run("location.hash = " + browsertest.Quote(question)) }

// answers waits until an answer with that figure is on screen, and is not marked as outdated.
func (d *desk) answers(figure string) {
	d.t.Helper()
	d.WaitFor("#price", figure)
	d.Until(fmt.Sprintf(`document.querySelector("main:not(.outdated, .unconfirmed) #price")?.textContent === %q`, figure))
}

func (d *desk) expect(selector string, want ...string) {
	d.t.Helper()
	if got := d.Texts(selector); !slices.Equal(got, want) {
		d.t.Errorf("%s: got %q, want %q", selector, got, want)
	}
}

func (d *desk) valueOf(selector string) string {
	return browsertest.Eval[string](d.Page, fmt.Sprintf(`document.querySelector(%q).value`, selector))
}

// addressHas waits until the address holds each of the parts.
func (d *desk) addressHas(parts ...string) {
	d.t.Helper()
	for _, part := range parts {
		d.Until(fmt.Sprintf(`decodeURIComponent(location.hash.slice(1)).split("&").includes(%s)`, browsertest.Quote(part)))
	}
}

// retype replaces the text of a box.
func (d *desk) retype(selector, text string) {
	d.t.Helper()
	d.Type(selector, kb.End+strings.Repeat(kb.Backspace, len(d.valueOf(selector)))+text)
}

// pick chooses from a menu, which a browser draws outside the page.
func (d *desk) pick(selector, text string) {
	d.t.Helper()
	d.WaitFor(selector, text)
	d.run(fmt.Sprintf(`const menu = document.querySelector(%q);
		menu.value = [...menu.options].find((option) => option.text.startsWith(%q)).value;
		menu.dispatchEvent(new Event("change"))`, selector, text))
}

func (d *desk) menuNames(name string) {
	d.t.Helper()
	d.Until(fmt.Sprintf(`document.querySelector("#networks").selectedOptions[0]?.text.startsWith(%q)`, name))
}

// drop drags a file onto the page.
func (d *desk) drop(name, text string) {
	d.run(fmt.Sprintf(`const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([%s], %q));
		document.querySelector("#map").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}))`, browsertest.Quote(text), name))
}

// clickBetween clicks the map half way between two nodes of the served network, which may be the same.
func (d *desk) clickBetween(network, a, b string) {
	d.t.Helper()
	d.Until(`document.querySelector(".marks path")`)
	at := browsertest.Eval[[2]float64](d.Page, fmt.Sprintf(`fetch("v1/networks/%s/map").then((reply) => reply.json()).then(({nodes}) => {
		document.querySelector(".surface").scrollIntoView({block: "nearest"});
		const [a, b] = [%q, %q].map((name) => nodes.find(({id}) => id === name));
		const {a: zoom, e, f} = document.querySelector(".ground").transform.baseVal[0].matrix;
		const box = document.querySelector(".surface").getBoundingClientRect();
		return [box.x + e + zoom * (a.x + b.x) / 2, box.y + f + zoom * (a.y + b.y) / 2];
	})`, network, a, b))
	d.ClickAt(at[0], at[1])
}

// download returns the name and the content of the file that a button of the menu saves.
func (d *desk) download(group, format string) (name, content string) {
	d.t.Helper()
	d.run(`window.saved = undefined;
		URL.createObjectURL = (blob) => ((window.blob = blob), "#");
		HTMLAnchorElement.prototype.click = function () { window.saved = this.download; }`)
	d.Until(`!document.querySelector("#download").disabled`)
	d.Click("#download", "")
	d.Click(fmt.Sprintf(`#downloads [aria-label*=%q] button`, group), "."+format)
	d.Until(`window.saved`)
	saved := browsertest.Eval[struct {
		Name    string
		Content []byte
	}](d.Page, `window.blob.bytes().then((bytes) => ({name: window.saved, content: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}))`)
	return saved.Name, string(saved.Content)
}
