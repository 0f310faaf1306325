package picture

import (
	"bufio"
	"bytes"
	_ "embed"
	"fmt"
	"io"
	"strings"

	"github.com/routeproof/routeproof/internal/base/words"
)

//go:embed letter.css
var letterCSS string

// A Letter is a page without script or data: it holds only what it shows.
type Letter struct {
	Title    string
	Map      *Picture // may be nil
	Sections []Section
}

// A Section is one order in a letter.
type Section struct {
	Heading string
	Facts   Facts
	Routes  []LetterRoute
	Map     *Picture // may be nil
}

// A LetterRoute is a row of a section's table.
type LetterRoute struct {
	Name, Figures string
	Sites         []string
}

// Write writes the letter as HTML.
func (l *Letter) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	style := bytes.ReplaceAll([]byte(marksCSS+letterCSS), []byte("\r"), nil)
	fmt.Fprintf(out, `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src %s; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<link rel="icon" href="data:,">
<style>%s</style>
</head>
<body>
<h1>%[2]s</h1>
`, hashSource(style), escape(l.Title), style)
	if err := writeLetterMap(out, l.Map, 0); err != nil {
		return err
	}
	for i := range l.Sections {
		if err := l.Sections[i].write(out, i+1); err != nil {
			return err
		}
	}
	fmt.Fprint(out, "</body>\n</html>\n")
	return out.Flush()
}

func (s *Section) write(out io.Writer, number int) error {
	fmt.Fprintf(out, "<section>\n<h2>%s</h2>\n<dl>\n", escape(s.Heading))
	for _, fact := range s.Facts {
		fmt.Fprintf(out, "<dt>%s</dt><dd>%s</dd>\n", escape(words.Capital(fact.Label)), escape(fact.Value))
	}
	for _, route := range s.Routes {
		fmt.Fprintf(out, "<dt>%s</dt><dd>%s<br><small>%s</small></dd>\n", escape(route.Name), escape(strings.Join(route.Sites, " → ")), escape(route.Figures))
	}
	fmt.Fprint(out, "</dl>\n")
	err := writeLetterMap(out, s.Map, number)
	fmt.Fprint(out, "</section>\n")
	return err
}

// writeLetterMap writes a map without its heading. The number sets its frame apart from those of the page's other maps.
func writeLetterMap(out io.Writer, p *Picture, number int) error {
	if p == nil {
		return nil
	}
	bare := *p
	bare.Title, bare.Facts = "", nil
	d, err := newDrawing(&bare)
	if err != nil {
		return err
	}
	s := newSheet("", d.subtitle())
	if err := d.drawMap(s, 0); err != nil {
		return err
	}
	s.title = p.Title
	// Names are escaped, so only markup has these quotes.
	frames := strings.NewReplacer(`id="frame"`, fmt.Sprintf(`id="frame%d"`, number), `"url(#frame)"`, fmt.Sprintf(`"url(#frame%d)"`, number))
	_, err = frames.WriteString(out, s.inline("map")+"\n")
	return err
}
