package picture

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"sync"
)

// HTML writes the plan as one page that works offline and makes no request.
func HTML(w io.Writer, p *Picture) error {
	r, err := NewReport(p, false)
	if err != nil {
		return err
	}
	return page{title: p.Title, connect: "'none'", parts: reportParts, data: r}.write(w)
}

// LivePage writes the page on which a planner asks a server. page/live/server.js has the
// routes that it calls, and form describes what it may ask.
func LivePage(w io.Writer, form any) error {
	return page{title: "routeproof", connect: "'self'", parts: liveParts, data: form}.write(w)
}

type page struct {
	title   string
	connect string // where the page may send requests
	parts   func() (*pageParts, error)
	data    any
}

var (
	reportParts = sync.OnceValues(func() (*pageParts, error) { return assemble("report", "page.css") })
	liveParts   = sync.OnceValues(func() (*pageParts, error) { return assemble("live", "page.css", "live.css") })
)

// write allows the page its own script and style by their hashes, and nothing else.
func (p page) write(w io.Writer) error {
	parts, err := p.parts()
	if err != nil {
		return err
	}
	data, err := json.Marshal(p.data) // It escapes <, so no name can end the script element.
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src %s; style-src %s; img-src data:; connect-src %s; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>%s</title>
<link rel="icon" href="data:,">
<style>%s</style>
</head>
<body>
<noscript><p>This page needs JavaScript.</p></noscript>
%s<script id="data" type="application/json">%s</script>
<script type="module">%s</script>
</body>
</html>
`, hashSource(parts.script), hashSource(parts.style), p.connect, escape(p.title), parts.style, parts.body, data, parts.script)
	return err
}

func hashSource(content []byte) string {
	sum := sha256.Sum256(content)
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
