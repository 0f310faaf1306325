//go:build unix

package cli

import (
	"bufio"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"io"
	"net/http"
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// An httpProcess is 'routeproof serve', and its log from the line with its address on.
type httpProcess struct {
	*exec.Cmd
	t   *testing.T
	log *bufio.Scanner
	url string // on loopback, wherever else it listens
	tls *tls.Config
}

func startHTTP(t *testing.T, dir string, args ...string) *httpProcess {
	t.Helper()
	p := &httpProcess{Cmd: exec.CommandContext(t.Context(), "routeproof", append([]string{"serve"}, args...)...), t: t}
	p.Dir, p.Env = dir, append(p.Environ(), tokenVariable+"=")
	stderr, err := p.StderrPipe()
	if err == nil {
		err = p.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	watchdog := time.AfterFunc(2*time.Minute, func() { _ = p.Process.Kill() })
	t.Cleanup(func() {
		watchdog.Stop()
		_ = p.Wait()
	})
	p.log = bufio.NewScanner(stderr)
	address, err := url.Parse(p.await("http listening").URL)
	if err != nil {
		t.Fatal(err)
	}
	p.url = address.Scheme + "://127.0.0.1:" + address.Port()
	return p
}

// await reads the log up to a message. Every line must be JSON.
func (p *httpProcess) await(message string) (line struct{ Msg, URL, Path string }) {
	p.t.Helper()
	for line.Msg != message {
		if !p.log.Scan() || json.Unmarshal(p.log.Bytes(), &line) != nil {
			p.t.Fatalf("waiting for %q, the log has %q", message, p.log.Text())
		}
	}
	return line
}

// expect posts a request for paths, with headers as names and values in turn.
func (p *httpProcess) expect(status int, text string, body io.Reader, headers ...string) {
	request, _ := http.NewRequestWithContext(p.t.Context(), http.MethodPost, p.url+"/v1/paths", body)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	client := http.Client{Transport: &http.Transport{ExpectContinueTimeout: time.Hour, TLSClientConfig: p.tls}}
	defer client.CloseIdleConnections()
	reply, err := client.Do(request)
	if err != nil {
		p.t.Error(err)
		return
	}
	defer reply.Body.Close()
	if got, _ := io.ReadAll(reply.Body); reply.StatusCode != status || !strings.Contains(string(got), text) {
		p.t.Errorf("status %d: %s\nwant %d and %s", reply.StatusCode, got, status, text)
	}
}

const servedPair = `{"network":"net","demands":[{"from":"s","to":"t"}]}`

func TestServeReloadsAndDrains(t *testing.T) {
	dir := t.TempDir()
	saveText(t, filepath.Join(dir, "net.csv"), "from,to,cost\ns,t,1\ns,t,2\n")
	p := startHTTP(t, dir, "net.csv", "--listen", "0", "--log-level", "debug")
	p.expect(200, `"cost":3,`, strings.NewReader(servedPair))
	if line := p.await("request"); line.Path != "/v1/paths" {
		t.Errorf("the log has %+v", line)
	}
	p.expect(403, "--allow-host", strings.NewReader(servedPair), "Host", "192.0.2.1")
	_ = p.Process.Signal(syscall.SIGHUP)
	p.await("network reloaded")
	saveText(t, filepath.Join(dir, "net.csv"), "from,to,cost\ns,t,1\ns,t,20\n")
	p.await("network reloaded")

	// The client sends its body only once the server has asked for it, so the request is under way.
	body, writer := io.Pipe()
	done := make(chan struct{})
	go func() {
		defer close(done)
		p.expect(200, `"cost":21,`, body, "Expect", "100-continue")
	}()
	_, _ = io.WriteString(writer, servedPair)
	_ = p.Process.Signal(syscall.SIGTERM)
	p.await("draining")
	writer.Close()
	<-done
	p.await("stopped")
	if err := p.Wait(); err != nil {
		t.Errorf("the server ended with %v", err)
	}
}

func TestServeFlagsReachTheServer(t *testing.T) {
	dir := t.TempDir()
	saveText(t, filepath.Join(dir, "net.csv"), "from,to,price\ns,t,4\ns,t,5\n")
	saveText(t, filepath.Join(dir, "token"), "\uFEFFsesame\r\n")
	p := startHTTP(t, dir, "net.csv", "--listen", "127.0.0.1:0", "--token-file", "token", "--cost-field", "price",
		"--allow-host", "paths.example", "--allow-origin", "https://noc.example/", "--max-body", "1")
	p.expect(401, "needs its token", strings.NewReader(servedPair))
	p.expect(200, `"cost":9,`, strings.NewReader(servedPair), "Authorization", "Bearer sesame", "Host", "paths.example", "Origin", "https://noc.example")
	p.expect(413, "--max-body", strings.NewReader(servedPair+strings.Repeat(" ", 1<<20)), "Authorization", "Bearer sesame")

	taken := runIn(t, dir, nil, "routeproof", "serve", "--listen", strings.TrimPrefix(p.url, "http://"))
	if taken.code != exitBadInput || !strings.Contains(taken.stderr, "choose another address") {
		t.Errorf("on a port in use: %+v", taken)
	}
}

func TestServeOverTLS(t *testing.T) {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{DNSNames: []string{"paths.example"}, NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	if err != nil {
		t.Fatal(err)
	}
	key, _ := x509.MarshalPKCS8PrivateKey(private)
	dir, certPEM := t.TempDir(), pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})
	saveText(t, filepath.Join(dir, "cert.pem"), string(certPEM))
	saveText(t, filepath.Join(dir, "key.pem"), string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	saveText(t, filepath.Join(dir, "net.csv"), "from,to,cost\ns,t,1\ns,t,2\n")
	p := startHTTP(t, dir, "net.csv", "--listen", "127.0.0.1:0", "--tls-cert", "cert.pem", "--tls-key", "key.pem")
	p.tls = &tls.Config{RootCAs: x509.NewCertPool(), ServerName: "paths.example"}
	p.tls.RootCAs.AppendCertsFromPEM(certPEM)
	p.expect(200, `"cost":3,`, strings.NewReader(servedPair), "Host", "paths.example")
	p.expect(403, "--allow-host", strings.NewReader(servedPair), "Host", "elsewhere.example")
	p.url = strings.Replace(p.url, "https:", "http:", 1)
	p.expect(400, "HTTPS", strings.NewReader(servedPair))
}

func TestServeBeyondLoopback(t *testing.T) {
	dir := t.TempDir()
	saveText(t, filepath.Join(dir, "token"), "sesame\n")
	p := startHTTP(t, dir, "--listen", "0.0.0.0:0", "--token-file", "token")
	p.expect(401, "needs its token", strings.NewReader(servedPair), "Host", "192.0.2.1")
	p = startHTTP(t, dir, "--listen", "0.0.0.0:0", "--no-auth")
	p.expect(404, "no network is named", strings.NewReader(servedPair), "Host", "192.0.2.1")
	p.expect(403, "--allow-host", strings.NewReader(servedPair), "Host", "elsewhere.example")
}

func TestServeRefusesUnsafeSettings(t *testing.T) {
	serve, _, _ := Command().Find([]string{"serve"})
	if listen := serve.Flag("listen").DefValue; !strings.HasPrefix(listen, "127.0.0.1:") {
		t.Errorf("the default address is %s", listen)
	}
	dir := t.TempDir()
	saveText(t, filepath.Join(dir, "empty"), "\n")
	saveText(t, filepath.Join(dir, "token"), "sesame\n")
	for flags, message := range map[string]string{
		"--listen :0":                      "or else --no-auth",
		"--listen 0.0.0.0:0":               "or else --no-auth",
		"--listen localhost":               "is not an address",
		"--token-file empty":               "is empty",
		"--token-file token --no-auth":     "contradicts",
		"--tls-cert token":                 "give both",
		"--tls-cert token --tls-key token": "PEM",
		"--allow-origin *":                 "is not an origin",
		"missing.csv":                      "missing.csv",
	} {
		got := runIn(t, dir, []string{tokenVariable + "="}, "routeproof", strings.Fields("serve --listen 0 "+flags)...)
		if got.code != exitBadInput || !strings.Contains(got.stderr, message) {
			t.Errorf("%s: %+v", flags, got)
		}
	}
}
