package picture

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"slices"
)

//go:embed page/*.js page/*.html page/page.css
var pageFiles embed.FS

// HTML writes the plan as one page that works offline and makes no request.
func HTML(w io.Writer, p *Picture) error {
	r, err := newReport(p)
	if err != nil {
		return err
	}
	data, err := json.Marshal(r) // It escapes <, so no name can end the script element.
	if err != nil {
		return err
	}
	var plots []byte
	for _, plot := range p.Plots {
		for i, width := range []float64{780, 400} { // Scaling one picture would make its text too small on a phone.
			s := &sheet{title: p.Title, width: width, aboveMap: r.Map != nil}
			plot.draw(s)
			plots = append(plots, s.inline([...]string{"wide", "narrow"}[i])...)
		}
	}
	return page{
		title: p.Title, body: "report.html", connect: "'none'",
		scripts: []string{"table.js", "failure.js", "elements.js", "tabs.js", "report.js"},
		extra:   fmt.Appendf(nil, "<template id=\"plots\">%s</template>\n<script id=\"data\" type=\"application/json\">%s</script>\n", plots, data),
	}.write(w)
}

// LivePage writes the page that asks a server for paths as the user picks nodes
// and moves the delay bound. page/api.js has the routes that it calls.
func LivePage(w io.Writer) error {
	return page{title: "routeproof", body: "live.html", connect: "'self'", scripts: []string{"api.js", "live.js"}}.write(w)
}

// A page is put together from the files in page/.
type page struct {
	title   string
	body    string
	scripts []string // besides those that every page has
	connect string   // where the page may send requests
	extra   []byte   // markup that follows the body
}

// write allows the page its own script and style by their hashes, and nothing else.
func (p page) write(w io.Writer) error {
	var failed error
	read := func(names ...string) []byte {
		var all []byte
		for _, name := range names {
			content, err := pageFiles.ReadFile("page/" + name)
			if err != nil {
				failed = err
			}
			all = append(all, content...)
		}
		return all
	}
	// A browser hashes the text after it has dropped carriage returns, which a checkout on Windows adds.
	plain := func(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r"), nil) }
	style := plain(append([]byte(marksCSS), read("page.css")...))
	script := plain(read(slices.Concat([]string{"dom.js", "labels.js", "painter.js", "map.js", "result.js"}, p.scripts)...))
	body := read(p.body)
	if failed != nil {
		return failed
	}
	_, err := fmt.Fprintf(w, `<!doctype html>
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
%s%s<script type="module">%s</script>
</body>
</html>
`, hashSource(script), hashSource(style), p.connect, escape(p.title), style, body, p.extra, script)
	return err
}

func hashSource(content []byte) string {
	sum := sha256.Sum256(content)
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
