package httpapi

import (
	"bytes"
	"crypto/tls"
	"errors"
	"log/slog"
	"os"
	"sync"
	"time"
)

// renewEvery is the least time between two looks at a certificate's files.
const renewEvery = time.Second

// A certificate is a key pair that follows its files, since they are renewed under a running server.
type certificate struct {
	certFile, keyFile string
	log               *slog.Logger

	mu     sync.Mutex
	pair   *tls.Certificate
	source []byte // both files as they were last read
	looked time.Time
}

// LoadTLS reads a certificate and its key from PEM files. It also returns the names that it is for.
func LoadTLS(certFile, keyFile string, log *slog.Logger) (*tls.Config, []string, error) {
	c := &certificate{certFile: certFile, keyFile: keyFile, log: log}
	if err := c.load(); err != nil {
		return nil, nil, err
	}
	return &tls.Config{MinVersion: tls.VersionTLS12, GetCertificate: c.get}, c.pair.Leaf.DNSNames, nil
}

func (c *certificate) load() error {
	cert, certErr := os.ReadFile(c.certFile)
	key, keyErr := os.ReadFile(c.keyFile)
	source := bytes.Join([][]byte{cert, key}, []byte{0})
	if bytes.Equal(source, c.source) {
		return nil
	}
	c.source = source
	if err := errors.Join(certErr, keyErr); err != nil {
		return err
	}
	pair, err := tls.X509KeyPair(cert, key)
	if err == nil {
		c.pair = &pair
	}
	return err
}

func (c *certificate) get(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if time.Since(c.looked) >= renewEvery {
		c.looked = time.Now()
		if err := c.load(); err != nil {
			c.log.Error("the new certificate cannot be read; the old one stays in service", "error", err)
		}
	}
	return c.pair, nil
}
