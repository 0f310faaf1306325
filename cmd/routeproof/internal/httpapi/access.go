package httpapi

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// Access says who may ask. The zero Access admits any program on this machine,
// and no page but the server's own.
type Access struct {
	// Token, if not empty, must come with each request as a bearer token.
	Token string
	// Hosts are the names that a request may be addressed to, besides localhost
	// and the loopback addresses. "*.example.net" stands for one more label, and "*" for any name.
	Hosts []string
	// AnyAddress lets a request be addressed to any IP address. Behind NAT a
	// server does not know its own, and only a name can be rebound by another site.
	AnyAddress bool
	// Origins are the other sites whose pages may call, such as "https://noc.example.net".
	Origins []string
}

// admit refuses a request that is not meant for this server, or lacks its token.
func (a *Access) admit(c *call, public bool) error {
	if name := hostName(c.Host); !a.knowsHost(name) {
		return problemf(http.StatusForbidden, "this server does not answer to the name %q; if it should, start it with --allow-host", name)
	}
	if origin := c.Header.Get("Origin"); origin != "" && !sameOrigin(origin, c.Host) {
		if !slices.ContainsFunc(a.Origins, func(allowed string) bool { return strings.EqualFold(allowed, origin) }) {
			return problemf(http.StatusForbidden, "pages from %q may not call this server; if they should, start it with --allow-origin", origin)
		}
		c.header.Set("Access-Control-Allow-Origin", origin)
		c.header.Set("Access-Control-Expose-Headers", "Retry-After")
		c.header.Set("Vary", "Origin")
	}
	if public || a.Token == "" {
		return nil
	}
	scheme, token, _ := strings.Cut(c.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return problemf(http.StatusUnauthorized, "this server needs its token, in the header 'Authorization: Bearer TOKEN'")
	}
	// Hashes have one length, so the time taken does not even tell the token's.
	given, wanted := sha256.Sum256([]byte(strings.TrimSpace(token))), sha256.Sum256([]byte(a.Token))
	if subtle.ConstantTimeCompare(given[:], wanted[:]) != 1 {
		return problemf(http.StatusUnauthorized, "the token is wrong")
	}
	return nil
}

func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}

func (a *Access) knowsHost(name string) bool {
	if name == "localhost" || name == "" { // A health check in HTTP/1.0 sends no name. A browser always does.
		return true
	}
	if address, err := netip.ParseAddr(name); err == nil && (a.AnyAddress || address.IsLoopback()) {
		return true
	}
	_, parent, _ := strings.Cut(name, ".")
	return slices.ContainsFunc(a.Hosts, func(host string) bool {
		host = hostName(host)
		return host == name || host == "*" || host == "*."+parent
	})
}

// sameOrigin accepts either scheme, since a proxy in front may add TLS.
func sameOrigin(origin, host string) bool {
	return strings.EqualFold(origin, "http://"+host) || strings.EqualFold(origin, "https://"+host)
}
