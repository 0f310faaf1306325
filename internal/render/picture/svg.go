package picture

import (
	_ "embed"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/paulmach/orb"
)

// marksCSS styles every mark, in a picture and on the page.
//
//go:embed page/marks.css
var marksCSS string

// The measures of a sheet, in pixels.
const (
	sheetWidth = 960.0
	margin     = 24.0
	textSize   = 12.0 // of the class "label" in marks.css
)

// A sheet is an SVG picture that grows downwards.
type sheet struct {
	body   strings.Builder
	title  string
	width  float64
	bottom float64 // of what has been drawn
	// aboveMap says that the sheet is part of a page that also has a map.
	aboveMap bool
}

// newSheet starts a picture with a heading and some paragraphs.
func newSheet(heading string, paragraphs []string) *sheet {
	s := &sheet{title: heading, width: sheetWidth, bottom: 12}
	s.paragraph("heading", heading, 22)
	for _, text := range paragraphs {
		s.paragraph("lead", text, 14)
	}
	s.bottom += 16
	return s
}

func (s *sheet) printf(format string, args ...any) { fmt.Fprintf(&s.body, format, args...) }

// text writes one line with its baseline at y. The classes "middle" and "right" align it.
func (s *sheet) text(class string, x, y float64, text string) {
	s.printf("<text class=\"%s\" x=\"%s\" y=\"%s\">%s</text>\n", class, px(x), px(y), escape(text))
}

// paragraph writes text across the sheet, in a class whose font has the size.
func (s *sheet) paragraph(class, text string, size float64) {
	for _, line := range wrap(text, size, s.width-2*margin-size) {
		s.bottom += 1.5 * size
		s.text(class, margin, s.bottom, line)
	}
}

func (s *sheet) path(class string, p *pen) {
	if len(p.data) > 0 {
		s.printf("<path class=\"%s\" d=\"%s\"/>\n", class, p.data)
	}
}

func (s *sheet) line(class string, points ...orb.Point) { s.path(class, new(pen).line(points...)) }

func (s *sheet) rect(class string, box orb.Bound) {
	s.printf("<rect class=\"%s\" x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\"/>\n",
		class, px(box.Min[0]), px(box.Min[1]), px(box.Max[0]-box.Min[0]), px(box.Max[1]-box.Min[1]))
}

// A key is one entry of a legend. swatch draws its sample round a point.
type key struct {
	label  string
	swatch func(at orb.Point)
}

// legend writes the keys in rows.
func (s *sheet) legend(keys []key) {
	const swatchWidth, size, rowHeight = 40.0, 13.0, 22.0
	x := math.Inf(1)
	for _, k := range keys {
		label := shorten(k.label, size, s.width-2*margin-swatchWidth)
		width := swatchWidth + textWidth(label, size)
		if x+width > s.width-margin {
			x, s.bottom = margin, s.bottom+rowHeight
		}
		k.swatch(orb.Point{x + 16, s.bottom - 4.5})
		s.text("key", x+swatchWidth, s.bottom, label)
		x += width + 24
	}
}

// document returns the sheet as a file.
func (s *sheet) document() string {
	height := px(s.bottom + 18)
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]s" viewBox="0 0 %[1]g %[2]s" role="img">
<title>%[3]s</title>
<style>
%[4]s</style>
<rect class="paper" width="%[1]g" height="%[2]s"/>
%[5]s</svg>
`, s.width, height, escape(s.title), marksCSS, s.body.String())
}

// inline returns the sheet as an element of a page that has the styles.
func (s *sheet) inline(class string) string {
	return fmt.Sprintf(`<svg class="%s" viewBox="0 0 %g %s" role="img" aria-label="%s">%s</svg>`, class, s.width, px(s.bottom+12), escape(s.title), s.body.String())
}

// escape makes text safe in XML content and attributes, and replaces the characters that XML forbids.
func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // A Builder never fails.
	return b.String()
}

// px writes a length to a tenth of a pixel.
func px(v float64) string { return strconv.FormatFloat(math.Round(v*10)/10, 'f', -1, 64) }

// textWidth estimates the width of text in Helvetica or Arial, and errs on the wide side.
func textWidth(text string, size float64) float64 {
	var ems float64
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
		case strings.ContainsRune(" !',./:;I[\\]fijlt|·", r):
			ems += 0.29
		case strings.ContainsRune("\"()-r{}*`", r):
			ems += 0.37
		case strings.ContainsRune("%@MWmwæœÆŒмжшщыюфМЖШЩЫЮ", r):
			ems += 0.96
		case r >= 0x1F000: // emoji
			ems += 1.3
		case r >= 0x1100:
			ems += 1.02
		case unicode.IsUpper(r) || r == '&' || r > 0x52F:
			ems += 0.76
		default:
			ems += 0.58
		}
	}
	return ems * size
}

// shorten cuts text that is wider than width, and ends it with an ellipsis.
func shorten(text string, size, width float64) string {
	if textWidth(text, size) <= width {
		return text
	}
	used := size
	for at, r := range text {
		if used += textWidth(string(r), size); used > width {
			return text[:at] + "…"
		}
	}
	return text
}

// wrap breaks text into lines at spaces.
func wrap(text string, size, width float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word, size) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, shorten(word, size, width))
		}
	}
	return lines
}

// roundUp returns the least number not below v that is a power of ten times one of the steps.
func roundUp(v float64, steps ...float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	for _, step := range steps {
		if step*power >= v {
			return step * power
		}
	}
	return 10 * power
}
