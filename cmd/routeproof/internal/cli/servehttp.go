package cli

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"net/url"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/httpapi"
	"github.com/routeproof/routeproof/internal/base/flagtext"
)

// tokenVariable holds the token if no file does. A flag would show it to everyone who lists processes.
const tokenVariable = "ROUTEPROOF_TOKEN"

type httpFlags struct {
	config            httpapi.Config
	listen, tokenFile string
	noAuth            bool
	certFile, keyFile string
}

func (a *app) addHTTPFlags(cmd *cobra.Command) frontEnd {
	var f httpFlags
	c, flags := &f.config, cmd.Flags()
	flags.StringVar(&f.listen, "listen", "127.0.0.1:8080", "answer HTTP at this `address`; one beyond loopback needs a token or --no-auth")
	flags.StringVar(&f.tokenFile, "token-file", "", "demand the bearer token in this `file` (default $"+tokenVariable+", or none)")
	flags.BoolVar(&f.noAuth, "no-auth", false, "answer beyond loopback without a token")
	flags.StringVar(&f.certFile, "tls-cert", "", "speak HTTPS with the certificate in this PEM `file`")
	flags.StringVar(&f.keyFile, "tls-key", "", "the PEM `file` of the certificate's key")
	flags.StringSliceVar(&c.Hosts, "allow-host", nil, "also answer to these `names`, such as paths.example.net")
	flags.Var(&textValue{set: f.addOrigins}, "allow-origin", "let the pages of these `sites` call, such as https://noc.example.net")
	flags.Var(parsed(&c.MaxBody, parseMebibytes), "max-body", "refuse a request of more than this many `MiB` (default 16)")
	flags.Var(parsed(&c.MaxMemory, parseMebibytes), "max-memory", "let all requests together take about this many `MiB` (default a third of what the process may have)")
	flags.Var(parsed(&c.MaxSolves, flagtext.Positive), "max-solves", "run at most `N` long requests at once (default one for each core, and at least 8)")
	flags.Var(parsed(&c.Drain, flagtext.Time), "drain", "on SIGTERM, give requests this `time` to finish (default 20s)")
	return func(s *station) (func(context.Context) error, error) {
		c.TimeLimit = a.options.TimeLimit
		c.MaxMemory = cmp.Or(c.MaxMemory, memoryLimit()/3)
		return f.open(s)
	}
}

func (f *httpFlags) addOrigins(text string) error {
	for _, origin := range flagtext.List(text) {
		origin = strings.TrimSuffix(origin, "/")
		u, err := url.Parse(origin)
		if err != nil || u.Host == "" || strings.Contains(origin, "*") || !strings.EqualFold(origin, u.Scheme+"://"+u.Host) {
			return fmt.Errorf("%q is not an origin; write a scheme and a host, such as https://noc.example.net", origin)
		}
		f.config.Origins = append(f.config.Origins, origin)
	}
	return nil
}

func (f *httpFlags) open(s *station) (func(context.Context) error, error) {
	c := &f.config
	c.Networks, c.Log, c.Metrics, c.Version = s.networks, s.log, s.metrics, version()
	if err := f.loadSecrets(); err != nil {
		return nil, err
	}
	address, err := f.address()
	if err != nil {
		return nil, err
	}
	c.AnyAddress = !address.IP.IsLoopback()
	if c.AnyAddress && c.Token == "" && !f.noAuth {
		return nil, usagef("--listen %s can be reached from other machines; give a token with --token-file or $%s, or else --no-auth", f.listen, tokenVariable)
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen", err)
	}
	scheme := "https"
	if c.TLS == nil {
		if scheme = "http"; c.AnyAddress && c.Token != "" {
			s.log.Warn("the token travels in the clear; add --tls-cert and --tls-key, unless a proxy in front adds TLS")
		}
	}
	return func(ctx context.Context) error {
		c.LSPs = s.lsps // The PCE has opened by now.
		server := httpapi.New(*c)
		s.log.Info("http listening", "url", scheme+"://"+listener.Addr().String()+"/", "token", c.Token != "")
		return server.Serve(ctx, listener)
	}, nil
}

// address reads --listen. A port alone is on loopback. A name there is one to answer to.
func (f *httpFlags) address() (*net.TCPAddr, error) {
	text := f.listen
	if _, err := strconv.Atoi(text); err == nil {
		text = "127.0.0.1:" + text
	}
	host, _, err := net.SplitHostPort(text)
	if err != nil {
		return nil, usagef("--listen: %q is not an address; write one such as 127.0.0.1:8080", f.listen)
	}
	address, err := net.ResolveTCPAddr("tcp", text)
	if err != nil {
		return nil, usagef("--listen: %w", err)
	}
	f.config.Hosts = append(f.config.Hosts, host)
	return address, nil
}

func (f *httpFlags) loadSecrets() error {
	c := &f.config
	c.Token = strings.TrimSpace(os.Getenv(tokenVariable))
	if f.tokenFile != "" {
		content, err := os.ReadFile(f.tokenFile)
		if err != nil {
			return fmt.Errorf("--token-file: %w", err)
		}
		if c.Token = strings.TrimSpace(strings.TrimPrefix(string(content), "\uFEFF")); c.Token == "" {
			return fmt.Errorf("--token-file: %s is empty; fill it, as with 'openssl rand -hex 16'", f.tokenFile)
		}
	}
	switch {
	case strings.ContainsFunc(c.Token, func(r rune) bool { return r <= ' ' || r > '~' }):
		return usagef("the token must be one word of printable ASCII, since it travels in a header")
	case c.Token != "" && f.noAuth:
		return usagef("--no-auth contradicts the token in --token-file or $%s; drop one", tokenVariable)
	case (f.certFile == "") != (f.keyFile == ""):
		return usagef("give both --tls-cert and --tls-key")
	case f.certFile == "":
		return nil
	}
	config, names, err := httpapi.LoadTLS(f.certFile, f.keyFile, c.Log)
	if err != nil {
		return fmt.Errorf("--tls-cert and --tls-key: %w", err)
	}
	c.TLS, c.Hosts = config, append(c.Hosts, names...)
	return nil
}
