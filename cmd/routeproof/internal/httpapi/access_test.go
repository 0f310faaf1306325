package httpapi

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"log/slog"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestHostsAndOrigins(t *testing.T) {
	plain := start(t, Config{}, europe)
	wide := start(t, Config{Access: Access{Hosts: []string{"paths.example", "*.pods.example"}, AnyAddress: true, Origins: []string{"https://noc.example"}}}, europe)
	for _, c := range []struct {
		header, value string
		plain, wide   int
	}{
		{"Host", "LOCALHOST:1", 200, 200},
		{"Host", "[::1]:1", 200, 200},
		{"Host", "192.0.2.1", 403, 200},
		{"Host", "paths.example:443", 403, 200},
		{"Host", "a.pods.example", 403, 200},
		{"Host", "a.b.pods.example", 403, 403},
		{"Host", "localhost.example", 403, 403},
		{"Host", "127.0.0.1.example", 403, 403},
		{"Origin", plain.url, 200, 403},
		{"Origin", "https://noc.example", 403, 200},
		{"Origin", "http://noc.example", 403, 403},
		{"Origin", "null", 403, 403},
	} {
		t.Run(c.header+" "+c.value, func(t *testing.T) {
			for s, status := range map[*testServer]int{plain: c.plain, wide: c.wide} {
				s.post("/v1/paths", cheap, c.header, c.value).expect(t, status)
				s.get("/", c.header, c.value).expect(t, status)
			}
		})
	}
	r := wide.send(t.Context(), http.MethodOptions, "/v1/paths", nil, "Origin", "https://noc.example").expect(t, http.StatusOK)
	if r.header.Get("Access-Control-Allow-Origin") != "https://noc.example" || !strings.Contains(r.header.Get("Access-Control-Allow-Headers"), "Authorization") {
		t.Errorf("the preflight gives %v", r.header)
	}
}

func TestToken(t *testing.T) {
	s := start(t, Config{Access: Access{Token: "sesame"}}, europe)
	for _, r := range routes() {
		want := http.StatusUnauthorized
		if slices.Contains([]string{"/", "/healthz", "/openapi.json"}, r.path) {
			want = http.StatusOK
		}
		s.send(t.Context(), r.method(), strings.Replace(r.path, "{name}", "europe", 1), nil).expect(t, want)
	}
	for _, wrong := range []string{"sesame", "Bearer", "Bearer sesam", "Bearer sesame2", "Basic sesame"} {
		if r := s.post("/v1/paths", cheap, "Authorization", wrong).expect(t, http.StatusUnauthorized); r.header.Get("WWW-Authenticate") != "Bearer" {
			t.Errorf("the headers are %v", r.header)
		}
	}
	s.post("/v1/paths", cheap, "Authorization", "bearer sesame").expect(t, http.StatusOK)
}

// issue writes a new certificate for the name to cert.pem and key.pem.
func issue(t *testing.T, dir, name string) (certFile, keyFile string) {
	t.Helper()
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{DNSNames: []string{name}, NotAfter: time.Now().Add(time.Hour)}
	certFile, keyFile = filepath.Join(dir, "cert.pem"), filepath.Join(dir, "key.pem")
	save(t, certFile, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: must(x509.CreateCertificate(rand.Reader, template, template, public, private))})))
	save(t, keyFile, string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))})))
	return certFile, keyFile
}

func TestTLS(t *testing.T) {
	certFile, keyFile := issue(t, t.TempDir(), "paths.example")
	config, names, err := LoadTLS(certFile, keyFile, slog.New(slog.DiscardHandler))
	if err != nil || !slices.Equal(names, []string{"paths.example"}) {
		t.Fatal(names, err)
	}
	roots := x509.NewCertPool()
	roots.AddCert(must(config.GetCertificate(nil)).Leaf)
	s := start(t, Config{TLS: config, MaxBody: 1 << 10}, europe)
	s.url = strings.Replace(s.url, "http:", "https:", 1)
	s.client.Transport = &http.Transport{ForceAttemptHTTP2: true, TLSClientConfig: &tls.Config{RootCAs: roots, ServerName: names[0]}}
	s.post("/v1/paths", cheap).expect(t, http.StatusOK, `"optimal"`)
	s.post("/v1/paths", cheap+strings.Repeat(" ", 1<<20)).expect(t, http.StatusRequestEntityTooLarge)
}

func TestCertificateIsRenewed(t *testing.T) {
	dir := t.TempDir()
	synctest.Test(t, func(t *testing.T) {
		certFile, keyFile := issue(t, dir, "old.example")
		config, _, err := LoadTLS(certFile, keyFile, slog.New(slog.DiscardHandler))
		if err != nil {
			t.Fatal(err)
		}
		expect := func(name string) {
			time.Sleep(renewEvery)
			if got := must(config.GetCertificate(nil)).Leaf.DNSNames[0]; got != name {
				t.Errorf("the certificate is for %s, want %s", got, name)
			}
		}
		save(t, keyFile, "half written")
		expect("old.example")
		issue(t, dir, "new.example")
		expect("new.example")
	})
}
