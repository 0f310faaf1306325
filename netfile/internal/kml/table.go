package kml

import (
	"strings"

	"golang.org/x/net/html"

	"github.com/routeproof/routeproof/netfile/internal/feature"
)

// readTable takes attributes from the rows of two cells in a description, where
// ArcGIS puts them. It reports whether there are any.
func readTable(f *feature.Feature, description string) (found bool) {
	var cells [][]byte // of the innermost row
	inCell := false
	endRow := func() {
		if len(cells) == 2 && len(f.Attributes) <= feature.MaxAttributes {
			if name := strings.TrimSuffix(strings.TrimSpace(string(cells[0])), ":"); name != "" {
				f.Set(name, feature.Tidy(string(cells[1])))
				found = true
			}
		}
		cells, inCell = nil, false
	}
	for tokens := html.NewTokenizer(strings.NewReader(description)); ; {
		kind := tokens.Next()
		if kind == html.ErrorToken {
			endRow()
			return found
		}
		if kind == html.TextToken && inCell {
			cells[len(cells)-1] = append(cells[len(cells)-1], tokens.Text()...)
			continue
		}
		switch tag, _ := tokens.TagName(); string(tag) {
		case "table":
			if kind == html.StartTagToken { // The row that holds a table is only a frame.
				cells = nil
			}
			endRow()
		case "tr":
			endRow()
		case "td", "th":
			if inCell = kind == html.StartTagToken; kind != html.EndTagToken {
				cells = append(cells, nil)
			}
		}
	}
}
