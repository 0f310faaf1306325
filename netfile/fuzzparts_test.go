package netfile_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
)

// archive zips parts, given as names and contents in turn.
func archive(t testing.TB, parts ...string) []byte {
	t.Helper()
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i := 0; i < len(parts); i += 2 {
		part, err := w.CreateHeader(&zip.FileHeader{Name: parts[i]})
		if err == nil {
			_, err = io.WriteString(part, parts[i+1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// xlsxOf makes a workbook from the insides of its sheet, its shared strings and its styles.
func xlsxOf(t testing.TB, sheet, texts, styles string) []byte {
	const office, space = "http://schemas.openxmlformats.org/officeDocument/2006/relationships", ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	pointsAt := func(what, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="` + office + "/" + what + `" Target="` + target + `"/></Relationships>`
	}
	return archive(t,
		"_rels/.rels", pointsAt("officeDocument", "xl/workbook.xml"), "xl/_rels/workbook.xml.rels", pointsAt("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml", `<workbook`+space+` xmlns:r="`+office+`"><sheets><sheet name="links" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/worksheets/sheet1.xml", "<worksheet"+space+">"+sheet+"</worksheet>",
		"xl/sharedStrings.xml", "<sst"+space+">"+texts+"</sst>", "xl/styles.xml", "<styleSheet"+space+">"+styles+"</styleSheet>")
}

func TestStrayCellsTakeNoRoom(t *testing.T) {
	sheet := func(rows int, more string) []byte {
		var xml strings.Builder
		xml.WriteString(`<sheetData><row r="1"><c r="A1" t="str"><v>from</v></c><c r="B1" t="str"><v>to</v></c></row>`)
		for row := 2; row < 2+rows; row++ {
			fmt.Fprintf(&xml, `<row r="%d"><c r="A%[1]d"><v>%[1]d</v></c><c r="B%[1]d"><v>0</v></c><c r="XFD%[1]d"><v>1</v></c></row>`, row)
		}
		return xlsxOf(t, xml.String()+"</sheetData>"+more, "", "")
	}
	net, report, err := netfile.Decode(bytes.NewReader(sheet(20, "")), netfile.Options{})
	if err != nil || net.NumLinks() != 20 || !strings.Contains(strings.Join(report.Warnings, " "), "XFD2") {
		t.Errorf("got %v, %v", report, err)
	}
	_, _, err = netfile.Decode(bytes.NewReader(sheet(300, "")), netfile.Options{MaxBytes: 16 << 20})
	wantError(t, err, "most of them empty")
	_, _, err = netfile.Decode(bytes.NewReader(sheet(300, `<mergeCells><mergeCell ref="A2:A3"/></mergeCells>`)), netfile.Options{})
	wantError(t, err, "most of them empty")
}

func readAndSave(t *testing.T, data []byte) {
	if net, _, err := netfile.Decode(bytes.NewReader(data), netfile.Options{MaxBytes: 1 << 20}); err == nil && net.NumNodes() < 1000 {
		checkSaved(t, net)
	}
}

// FuzzWorkbookXML varies the XML of a workbook's parts. If there is no sheet, the texts are the whole archive.
func FuzzWorkbookXML(f *testing.F) {
	const sheet = `<sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="C1" t="str"><v>delay</v></c></row>` +
		`<row r="2" hidden="1"><c r="A2" t="inlineStr"><is><t>1,5</t></is></c><c r="B2"><v>1.234</v></c><c r="C2" s="1"><v>3</v></c></row>` +
		`<row r="3"><c r="B3"><v>7</v></c><c r="C3"><f>C2</f></c></row></sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells>`
	const texts = `<si><t>from</t></si><si><r><t>to</t></r></si>`
	const styles = `<numFmts><numFmt numFmtId="164" formatCode="0 &quot;us&quot;"/></numFmts><fonts><font/><font><strike/></font></fonts><cellXfs><xf/><xf numFmtId="164" fontId="1"/></cellXfs>`
	f.Add(sheet, texts, styles)
	f.Add("", string(xlsxOf(f, sheet, texts, styles)), "")
	f.Fuzz(func(t *testing.T, sheet, texts, styles string) {
		if sheet == "" {
			readAndSave(t, []byte(texts))
		} else {
			readAndSave(t, xlsxOf(t, sheet, texts, styles))
		}
	})
}

func FuzzDelayFile(f *testing.F) {
	f.Add("p sp 3 3\na 1 2 5\na 2 1 5\na 2 3 1\n", "c delays\np sp 3 3\na 1 2 7\na 2 1 8\na 2 3 0\n")
	options := netfile.Options{DelayFile: filepath.Join(f.TempDir(), "delays.gr"), MaxBytes: 1 << 20}
	f.Fuzz(func(t *testing.T, arcs, delays string) {
		if err := os.WriteFile(options.DelayFile, []byte(delays), 0o600); err != nil {
			t.Fatal(err)
		}
		if net, _, err := netfile.Decode(strings.NewReader(arcs), options); err == nil && net.NumNodes() < 1000 {
			checkSaved(t, net)
		}
	})
}

// FuzzFolder varies a folder's files and their names. A form feed starts a file, whose first line is its name.
func FuzzFolder(f *testing.F) {
	f.Add("links.csv\nid,from,to,km,srlg\ne1,A,B,1,x\ne2,B,C,,\fnodes.csv\nid,lon,lat\nA,1,2\nB,2,3\nC,4,4\fdemands.tsv\nfrom\tto\tmax_delay\nA\tC\t3")
	f.Fuzz(func(t *testing.T, text string) {
		files := map[string]io.Reader{}
		for file := range strings.SplitSeq(text, "\f") {
			name, content, _ := strings.Cut(file, "\n")
			files[name] = strings.NewReader(content)
		}
		if net, _, err := netfile.DecodeFolder(files, netfile.Options{MaxBytes: 1 << 20}); err == nil && net.NumNodes() < 1000 {
			checkSaved(t, net)
		}
	})
}
