package browsertest

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
)

// firefoxSettings let it choose a port, look up no name, and start few processes.
const firefoxSettings = `user_pref("marionette.port", 0);
user_pref("network.dns.disabled", true);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("dom.ipc.processPrelaunch.enabled", false);
user_pref("fission.autostart", false);
`

// OpenFirefox starts that browser for one test, and loads the address. It skips the test if there is none.
func OpenFirefox(t testing.TB, url string) *Page {
	t.Helper()
	program := firstProgram("firefox-esr", "firefox")
	if program == "" {
		t.Skip("no Firefox: install firefox-esr")
	}
	f := new(firefox)
	p := &Page{t, f}
	profile := t.TempDir()
	p.check(os.WriteFile(filepath.Join(profile, "user.js"), []byte(firefoxSettings), 0o600))
	cmd := exec.Command(program, "--headless", "--marionette", "--no-remote", "--profile", profile)
	cmd.Env = append(os.Environ(), "HOME="+profile, "MOZ_HEADLESS_WIDTH=1400", "MOZ_HEADLESS_HEIGHT=900")
	cmd.Stderr, cmd.WaitDelay = io.Discard, patience // The pipe closes once its children have gone too.
	p.check(cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Process.Kill() // It holds nothing.
		_ = cmd.Wait()
	})

	var port []byte
	for deadline := time.Now().Add(patience); len(port) == 0 && time.Now().Before(deadline); time.Sleep(glance) {
		port, _ = os.ReadFile(filepath.Join(profile, "MarionetteActivePort"))
	}
	var err error
	f.conn, err = net.Dial("tcp", "127.0.0.1:"+string(bytes.TrimSpace(port)))
	p.check(err)
	t.Cleanup(func() { _ = f.conn.Close() })
	f.replies = bufio.NewReader(f.conn)
	_, err = f.receive() // its greeting
	p.check(err)
	p.check(f.call("WebDriver:NewSession", object{"timeouts": object{"script": patience.Milliseconds()}}, nil))
	p.Visit(url)
	return p
}

// A firefox speaks Marionette, which carries the commands of WebDriver as JSON after its length and a colon.
type firefox struct {
	conn    net.Conn
	replies *bufio.Reader
	calls   int
}

type object = map[string]any

func (f *firefox) receive() ([]byte, error) {
	if err := f.conn.SetDeadline(time.Now().Add(patience)); err != nil {
		return nil, err
	}
	var size int
	if _, err := fmt.Fscanf(f.replies, "%d:", &size); err != nil {
		return nil, err
	}
	data := make([]byte, size)
	_, err := io.ReadFull(f.replies, data)
	return data, err
}

// call sends a command, and stores the value of its reply unless value is nil.
func (f *firefox) call(command string, parameters object, value any) error {
	f.calls++
	data, err := json.Marshal([]any{0, f.calls, command, parameters})
	if err == nil {
		_, err = fmt.Fprintf(f.conn, "%d:%s", len(data), data)
	}
	if err == nil {
		data, err = f.receive()
	}
	if err != nil {
		return fmt.Errorf("%s: %w", command, err)
	}
	var failure struct{ Error, Message string }
	result := struct{ Value any }{value}
	if err := json.Unmarshal(data, &[]any{new(int), new(int), &failure, &result}); err != nil {
		return fmt.Errorf("%s: %w", command, err)
	}
	if failure.Error != "" {
		return fmt.Errorf("%s: %s: %s", command, failure.Error, failure.Message)
	}
	return nil
}

func (f *firefox) visit(url string) error {
	return f.call("WebDriver:Navigate", object{"url": url}, nil)
}

func (f *firefox) reload() error { return f.call("WebDriver:Refresh", object{}, nil) }

// eval cannot call the page's own eval, which its policy forbids. So a block has its value on its last line.
func (f *firefox) eval(script string) ([]byte, error) {
	if body, isBlock := strings.CutPrefix(script, "{"); isBlock {
		body = strings.TrimSpace(strings.TrimSuffix(body, "}"))
		last := strings.LastIndexByte(body, '\n') + 1
		script = body[:last] + "return " + body[last:]
	} else {
		script = "return " + script
	}
	value := json.RawMessage("null")
	err := f.call("WebDriver:ExecuteScript", object{"script": script, "args": []any{}}, &value)
	return value, err
}

func (f *firefox) click(x, y float64) error {
	steps := []object{{"type": "pointerMove", "x": math.Round(x), "y": math.Round(y)}, {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}}
	return f.call("WebDriver:PerformActions", object{"actions": []object{{"type": "pointer", "id": "mouse", "actions": steps}}}, nil)
}

func (f *firefox) press(selector, keys string) error {
	var element map[string]string
	if err := f.call("WebDriver:FindElement", object{"using": "css selector", "value": selector}, &element); err != nil {
		return err
	}
	const idKey = "element-6066-11e4-a52e-4f735466cecf" // WebDriver's
	keys = strings.NewReplacer(kb.Backspace, "\uE003", kb.Enter, "\uE007", kb.End, "\uE010", kb.Home, "\uE011").Replace(keys)
	return f.call("WebDriver:ElementSendKeys", object{"id": element[idKey], "text": keys}, nil)
}

func (f *firefox) upload(selector string, paths []string) error {
	return f.press(selector, strings.Join(paths, "\n"))
}
