package netfile_test

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/netfile"
)

func odsOf(t testing.TB, rows string) []byte {
	return archive(t, "content.xml", `<o:document-content><o:spreadsheet><t:table t:name="links">`+rows+`</t:table></o:spreadsheet></o:document-content>`)
}

const odsRows = `<t:table-row><t:table-cell><x:p>from</x:p></t:table-cell><t:table-cell><x:p>to</x:p></t:table-cell><t:table-cell><x:p>cost</x:p></t:table-cell>` +
	`<t:table-cell><x:p>capacity</x:p></t:table-cell><t:table-cell><x:p>delay</x:p></t:table-cell><t:table-cell><x:p>loss</x:p></t:table-cell></t:table-row>` +
	`<t:table-row><t:table-cell t:number-rows-spanned="2"><o:annotation><x:p>a comment</x:p></o:annotation><x:p>Le<x:s/>Havre</x:p></t:table-cell><t:table-cell><x:p>Lyon</x:p></t:table-cell>` +
	`<t:table-cell o:value-type="float" o:value="1.234" t:number-columns-repeated="2"><x:p>1</x:p></t:table-cell>` +
	`<t:table-cell o:value-type="float" o:value="800"><x:p>800 µs</x:p></t:table-cell><t:table-cell o:value-type="percentage" o:value="0.005"><x:p>1%</x:p></t:table-cell></t:table-row>` +
	`<t:table-row><t:covered-table-cell/><t:table-cell><x:p>Paris</x:p></t:table-cell><t:table-cell o:value-type="float" o:value="2" t:number-columns-repeated="3"/></t:table-row>` +
	`<t:table-row t:number-rows-repeated="1048573"><t:table-cell t:number-columns-repeated="1024"/></t:table-row>`

func TestODS(t *testing.T) {
	net, _, err := netfile.Decode(bytes.NewReader(odsOf(t, odsRows)), netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := tables(net); !strings.HasSuffix(got, "e1,Le Havre,Lyon,1.234,0.8,1.234,0.5\ne2,Le Havre,Paris,2,2,2,\n") {
		t.Error(got)
	}
	const flood = `<t:table-row t:number-rows-repeated="1000000"><t:table-cell t:number-columns-repeated="16000"><x:p>a</x:p></t:table-cell></t:table-row>`
	_, _, err = netfile.Decode(bytes.NewReader(odsOf(t, flood)), netfile.Options{MaxBytes: 1 << 20})
	wantError(t, err, "size limit")
}

func xlsSample(t testing.TB) []byte {
	data, err := os.ReadFile("testdata/tables.xls")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestXLS(t *testing.T) {
	data := xlsSample(t)
	net, _, err := netfile.Decode(bytes.NewReader(data), netfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := tables(net); net.NumLinks() != 6 || len(net.Demands()) != 1 || !strings.Contains(got, "Paris,Geneva,20,2.5") {
		t.Error(got)
	}
	_, _, err = netfile.Decode(bytes.NewReader(data[:len(data)/2]), netfile.Options{})
	wantError(t, err, "damaged")
}

func FuzzXLS(f *testing.F) {
	f.Add(xlsSample(f))
	f.Fuzz(readAndSave)
}

func FuzzODS(f *testing.F) {
	f.Add(odsRows)
	f.Fuzz(func(t *testing.T, rows string) { readAndSave(t, odsOf(t, rows)) })
}
