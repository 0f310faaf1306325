package picture

import (
	"bytes"
	"embed"
	"errors"
	"path"
	"strings"
)

//go:embed page/*.js page/*.html page/*.css page/live/*.js page/signals/*.js
var pageFiles embed.FS

// pageParts are what the files in page/ give a page.
type pageParts struct{ body, style, script []byte }

// assemble reads NAME.html, the styles, and the module NAME.js with all that it imports.
func assemble(name string, styles ...string) (*pageParts, error) {
	a := assembler{linked: map[string]bool{}}
	a.body, a.style = a.read(name+".html"), withoutReturns([]byte(marksCSS))
	for _, style := range styles {
		a.style = append(a.style, a.read(style)...)
	}
	a.link(name + ".js")
	return &a.pageParts, a.err
}

type assembler struct {
	pageParts
	linked map[string]bool
	err    error
}

func (a *assembler) read(name string) []byte {
	content, err := pageFiles.ReadFile("page/" + name)
	a.err = errors.Join(a.err, err)
	return withoutReturns(content)
}

// withoutReturns drops what a checkout on Windows adds, as a browser does before it hashes a text.
func withoutReturns(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r"), nil) }

// link adds a module to the script, after those that it imports. A page is one file, so the
// modules share a scope: an import is one line and renames nothing, and no two declare the same name.
func (a *assembler) link(module string) {
	if a.linked[module] {
		return
	}
	a.linked[module] = true
	var own []byte
	for line := range strings.Lines(string(a.read(module))) {
		if !strings.HasPrefix(line, "import ") {
			own = append(own, strings.TrimPrefix(line, "export ")...)
			continue
		}
		_, quoted, _ := strings.Cut(line, `"`)
		imported, _, _ := strings.Cut(quoted, `"`)
		a.link(path.Join(path.Dir(module), imported))
	}
	a.script = append(a.script, own...)
}
