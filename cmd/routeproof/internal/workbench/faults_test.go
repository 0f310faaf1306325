package workbench_test

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"
)

const sToT = "network=links&from=s&to=t"

func TestABoundOutlastsAChangeOfEnd(t *testing.T) {
	d := sitDown(t, parisToWarsaw, europe)
	d.Type("#max_delay", "10")
	d.retype("#from", "Brussels")
	d.answers(costOf(t, "Brussels", "Warsaw", "max_delay", "10"))
	d.clickBetween("europe", "Lisbon", "Lisbon")
	d.Click("#steer button", "Start here")
	d.answers("No route")
	if bound := d.valueOf("#max_delay"); bound != "10" {
		t.Errorf("the bound is %q", bound)
	}
}

func TestAnEditOfTheServedFileGivesANewAnswer(t *testing.T) {
	t.Parallel() // It waits for polls.
	file := write(t, "links.csv", threeWays)
	d := sitDown(t, sToT, file)
	d.answers("11")
	rewrite(t, file, strings.Replace(threeWays, ",10,", ",20,", 1))
	d.answers("21")
	rewrite(t, file, strings.Replace(threeWays, "slow,s,t,1,9\n", "", 1))
	d.answers("110")
	rewrite(t, file, "from,to,cost\ns,t,dear\n")
	d.WaitFor("#cautions", "has changed and cannot be read")
}

// The page learns of the change only from the refusal of its question.
func TestAReloadBetweenTwoPolls(t *testing.T) {
	file := write(t, "links.csv", threeWays)
	d := sitDown(t, sToT, file)
	d.answers("11")
	list := func() []byte {
		reply, err := http.Get(d.url + "page/networks")
		if err != nil {
			t.Error(err)
			return nil
		}
		defer reply.Body.Close()
		return must(io.ReadAll(reply.Body))
	}
	d.meddle("ask", func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		d.meddle("", nil)
		before := list()
		rewrite(t, file, threeWays+"new,s,t,3,1\n")
		for bytes.Equal(list(), before) {
		}
		server.ServeHTTP(w, r)
	})
	d.Type("#max_delay", "6")
	d.answers("13")
	d.WaitFor("#details", "new")
	d.expect("#problem")
}

func TestADecimalComma(t *testing.T) {
	d := sitDown(t, sToT, write(t, "links.csv", threeWays))
	d.Type("#max_delay", "8,9")
	d.WaitFor(".asked", "max delay 8.9 ms")
	d.answers("110")
	d.Type("#max_delay", "00")
	d.WaitFor("#problem", "write 8.900 or 8900")
	d.expect("#price")
	d.Until(`document.querySelector("#max_delay").ariaInvalid`)
}

func TestWhatANetworkLacksIsNamed(t *testing.T) {
	d := sitDown(t, "")
	d.drop("bare.csv", "from,to,delay\ns,t,1\ns,t,2\n")
	d.WaitFor("#cautions", "cost counts hops")
	d.drop("long.csv", "from,to,km\ns,t,100\n")
	d.WaitFor("#cautions", "delay is estimated")
	d.drop("holed.csv", strings.Replace(threeWays, "10,5", "10,", 1))
	d.WaitFor("#cautions", "The delay is missing for link middling (s – t).")
	d.expect("#cautions li:nth-child(2)")
}

func TestTheMenuNamesTheNetworkThatAnswers(t *testing.T) {
	d := sitDown(t, sToT, write(t, "links.csv", threeWays))
	d.answers("11")
	d.drop("my links.csv", "from,to,cost\ns,t,200\ns,t,300\n")
	d.answers("500")
	d.menuNames("my links.csv")
	d.pick("#networks", "links (")
	d.answers("11")
	d.drop("broken links.csv", "from,to,cost\ns,t,dear\n")
	d.WaitFor("#mishap", "broken links.csv:2")
	d.menuNames("links (")
	d.answers("11")
	d.pick("#networks", "my links.csv")
	d.answers("500")
	d.drop("my links.csv", "from,to,cost\ns,t,200\ns,t,400\n")
	d.answers("600")
	d.goTo("network=gone&from=s&to=t")
	d.WaitFor("#problem", `no network is named "gone"`)
	d.menuNames("gone")
	d.expect("#price")
}

func TestTablesThatABrowserHasNumbered(t *testing.T) {
	d := sitDown(t, "")
	copyOf := func(name string) string {
		return write(t, name+" (1).csv", string(must(os.ReadFile(europe+"/"+name+".csv"))))
	}
	d.Upload("#file", copyOf("links"), copyOf("nodes"))
	d.WaitFor(".under", "Natural Earth")
	d.Type("#from", "Paris")
	d.Type("#to", "Warsaw")
	d.answers("5,180")
}

func TestAHardQuestionShowsProgressAndCanBeCancelled(t *testing.T) {
	d := sitDown(t, "", europe)
	ended := make(chan bool, 1)
	d.meddle("ask", func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		defer func() { ended <- true }()
		server.ServeHTTP(w, r)
	})
	d.WaitFor("#details", "Pick two nodes")
	d.goTo("network=europe&job=broadcast&method=bip&speed=1&runs=10000000&time_limit=50min")
	d.WaitFor("#progress", "Choosing radii")
	d.expect("#problem")
	d.Click("#progress button", "Cancel")
	d.WaitFor("#problem", "Cancelled")
	d.expect("#progress")
	<-ended
}

func TestAStoppedServerGivesAMessageAndRetry(t *testing.T) {
	t.Parallel() // It waits for the silence to last.
	d := sitDown(t, sToT, write(t, "links.csv", threeWays))
	d.answers("11")
	d.meddle("", func(_ http.ResponseWriter, r *http.Request, _ http.Handler) {
		_, _ = io.Copy(io.Discard, r.Body)
		<-r.Context().Done()
	})
	d.WaitFor("#problem", "does not answer")
	d.WaitFor("#problem", "The network may have changed")
	d.expect("#details .badge")
	d.goTo(sToT + "&max_delay=6")
	d.Until(`!document.querySelector("#price")`)
	d.meddle("", nil)
	d.Click("#problem button", "Retry")
	d.answers("110")
	d.expect("#problem")
}

func TestABusyServerAndABadGateway(t *testing.T) {
	d := sitDown(t, sToT, write(t, "links.csv", threeWays))
	d.answers("11")
	var refused atomic.Bool
	d.meddle("ask", func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		if refused.CompareAndSwap(false, true) {
			http.Error(w, "slow down", http.StatusTooManyRequests)
		} else {
			server.ServeHTTP(w, r)
		}
	})
	d.Type("#max_delay", "6")
	d.answers("110")

	d.meddle("ask", func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		http.Error(w, "<h1>Bad Gateway</h1>", http.StatusBadGateway)
	})
	d.Type("#max_delay", "0")
	d.WaitFor("#problem", "status 502")
	d.expect("#price")
	d.meddle("", nil)
	d.Click("#problem button", "Retry")
	d.answers("11")
}

func TestRepliesOutOfOrder(t *testing.T) {
	d := sitDown(t, sToT, write(t, "links.csv", threeWays))
	d.answers("11")
	// A reply may be on its way already when the page gives its request up.
	d.run(`const send = fetch; window.fetch = (route, request) => send(route, {...request, signal: undefined})`)
	held, release, sent := make(chan bool), make(chan bool), make(chan bool)
	d.meddle("ask", func(w http.ResponseWriter, r *http.Request, server http.Handler) {
		d.meddle("", nil)
		reply := httptest.NewRecorder()
		server.ServeHTTP(reply, r)
		close(held)
		select {
		case <-release:
		case <-t.Context().Done():
		}
		_, _ = reply.Body.WriteTo(w)
		close(sent)
	})
	d.goTo(sToT + "&max_delay=6")
	<-held
	d.expect("#details .badge") // That of the answer before is gone at once.
	d.goTo(sToT + "&paths=3")
	d.answers("111")
	close(release)
	<-sent
	d.Until(`performance.getEntriesByName(new URL("page/ask", location).href).length === 3`)
	d.WaitFor("#scale", "cost 111")
	d.expect("#price", "111")
}

func TestOnAPhoneTheAnswerIsInView(t *testing.T) {
	d := sitDown(t, "", europe)
	d.Resize(360, 640)
	d.Emulate("screen", "dark")
	inView := func() {
		t.Helper()
		d.Until(`((box) => box?.top >= 0 && box.bottom <= innerHeight)(document.querySelector("#price")?.getBoundingClientRect())`)
		d.Until(`document.documentElement.scrollWidth <= 360`)
	}
	d.Type("#from", "Paris")
	d.clickBetween("europe", "Warsaw", "Warsaw")
	d.answers("5,180")
	inView()
	d.Click("#jobs button", "Order book")
	d.Click("#table tbody tr", "bank-2")
	inView()
}
