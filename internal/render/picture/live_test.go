package picture_test

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/internal/testkit/browsertest"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/paths"
)

// standIn serves the live page and the four routes that it calls. It holds net, which may be nil.
func standIn(t *testing.T, net *network.Network, token string) *httptest.Server {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) { _ = picture.LivePage(w) })
	route := func(pattern string, answer func(*http.Request) (any, error)) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if token != "" && r.Header.Get("Authorization") != "Bearer "+token {
				w.WriteHeader(http.StatusUnauthorized)
				return
			}
			reply, err := answer(r)
			if err != nil {
				w.WriteHeader(http.StatusBadRequest)
				reply = map[string]string{"detail": err.Error()}
			}
			_ = json.NewEncoder(w).Encode(reply)
		})
	}
	route("GET /v1/networks", func(*http.Request) (any, error) {
		list := []any{}
		if net != nil {
			list = append(list, map[string]any{"name": "our net", "nodes": net.NumNodes(), "links": net.NumLinks()})
		}
		return map[string]any{"networks": list}, nil
	})
	route("GET /v1/networks/our%20net/map", func(*http.Request) (any, error) { return picture.NewMap(net) })
	route("POST /v1/networks/parse", func(r *http.Request) (any, error) {
		parts, files := must(r.MultipartReader()), map[string]io.Reader{}
		for part, err := parts.NextPart(); err == nil; part, err = parts.NextPart() {
			files[part.FileName()] = strings.NewReader(string(must(io.ReadAll(part))))
		}
		read, _, err := netfile.DecodeFolder(files, netfile.Options{})
		if err != nil {
			return nil, err
		}
		return map[string]any{"network": read, "map": must(picture.NewMap(read))}, nil
	})
	route("POST /v1/paths", func(r *http.Request) (any, error) {
		var request struct {
			Network json.RawMessage
			Demands []network.Demand
			Options struct{ Explain bool }
		}
		err, asked := json.NewDecoder(r.Body).Decode(&request), net
		if err == nil && string(request.Network) != `"our net"` {
			asked = new(network.Network)
			err = json.Unmarshal(request.Network, asked)
		}
		if err != nil {
			return nil, err
		}
		return paths.NewRouter(asked, paths.Options{Explain: request.Options.Explain}).Solve(r.Context(), request.Demands)
	})
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server
}

// threeWays joins s and t directly three times: cheap and slow, middling, and dear and fast.
func threeWays() *network.Network {
	net, _, err := netfile.Decode(strings.NewReader("from,to,cost,delay\ns,t,1,9\ns,t,10,5\ns,t,100,2\n"), netfile.Options{Name: "links.csv"})
	return must(net, err)
}

func TestLivePageWithAToken(t *testing.T) {
	server := standIn(t, threeWays(), "sesame")
	p := browsertest.Open(t, server.URL)
	p.WaitFor("#problem", "needs its access token")
	p.Type("#token", "sesam"+kb.Enter)
	p.WaitFor("#problem", "refused that token")
	p.Type("#token", "e"+kb.Enter)
	p.WaitFor("#details", "Pick two nodes")

	p.Type("#from", "s")
	p.WaitFor("#details", "the other end")
	clickMark(p, ".node")
	p.WaitFor("#price", "11")
	p.WaitFor("#scale", "Fastest: 5 msCheapest: 9 ms")

	p.Click("#slider", "") // Near its left end, just over the least bound.
	p.Type("#slider", kb.PageUp)
	p.WaitFor("#price", "110")
	p.WaitFor("#details", "900% more than with no bound")
	p.Type("#slider", kb.Home)
	p.WaitFor("#price", "No route")
	p.Click("#scale button", "Cheapest")
	p.WaitFor(".margin", "4 ms to spare")

	if other := slices.DeleteFunc(p.TakeErrors(), func(e string) bool { return strings.Contains(e, "401") }); len(other) > 0 {
		t.Errorf("on the console: %q", other)
	}
	for _, address := range p.Requests() {
		if !strings.HasPrefix(address, server.URL) || strings.Contains(address, "sesam") {
			t.Errorf("a request went to %s", address)
		}
	}
}

func TestLivePageOpensTheUsersFiles(t *testing.T) {
	server := standIn(t, nil, "")
	p := browsertest.Open(t, server.URL)
	p.WaitFor("#details", "holds no network")
	upload := func(names ...string) {
		for i, name := range names {
			names[i] = must(filepath.Abs(repo + "examples/europe/" + name))
		}
		p.Do(chromedp.SetUploadFiles(chromedp.CSS("#file"), names))
	}
	upload("README.md")
	p.WaitFor("#problem", "links")
	upload("links.csv", "nodes.csv")
	p.WaitFor("#networks", "links.csv, nodes.csv")
	p.WaitFor(".under", "Natural Earth")

	p.Type("#from", "Paris")
	p.Type("#to", "Warsow"+kb.Tab)
	p.WaitFor("#details .reason", `did you mean "Warsaw"`)
	p.Type("#to", kb.End+kb.Backspace+kb.Backspace+"aw")
	p.WaitFor("#details .badge", "optimal")
	p.WaitFor(".legend", "PrimaryBackup")

	// A price must not stay on show for a question that got no answer.
	server.Close()
	p.Type("#slider", kb.Home)
	p.WaitFor("#problem", "does not answer")
	if price := p.Texts("#price"); len(price) > 0 {
		t.Errorf("the price %q is still shown", price)
	}
	if other := slices.DeleteFunc(p.TakeErrors(), func(e string) bool { return strings.Contains(e, "Failed to load") }); len(other) > 0 {
		t.Errorf("on the console: %q", other)
	}
}
