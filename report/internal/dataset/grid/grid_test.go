package grid

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"strings"
	"testing"
)

// zipped packs pairs of a name and a content.
func zipped(pairs ...string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for i := 0; i < len(pairs); i += 2 {
		part, _ := w.Create(pairs[i]) // memory does not fail
		_, _ = part.Write([]byte(pairs[i+1]))
	}
	_ = w.Close()
	return packed.String()
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(content)) // memory does not fail
	_ = w.Close()
	return packed.String()
}

func odsContent(tables string) string {
	return fmt.Sprintf(`<o:document-content xmlns:o=%q xmlns:s=%q xmlns:t=%q xmlns:x=%q xmlns:c=%q>
<s:style s:name="off"><s:table-properties t:display="false"/></s:style>
<o:body><o:spreadsheet>%s</o:spreadsheet></o:body></o:document-content>`,
		officeSpace, styleSpace, tableSpace, textSpace, calcSpace, tables)
}

func ods(tables string) string {
	return zipped("mimetype", "application/vnd.oasis.opendocument.spreadsheet",
		"META-INF/manifest.xml", "<manifest/>", "content.xml", odsContent(tables))
}

const odsTables = `<t:table t:name="Old" t:style-name="off"/><t:table t:name="Data"><t:table-header-rows><t:table-row>
<t:table-cell o:value-type="string"><o:annotation><x:p>A comment</x:p></o:annotation>
<x:p>Age<x:s/><x:span>x</x:span></x:p></t:table-cell>
<t:covered-table-cell><x:p>unseen</x:p></t:covered-table-cell><t:table-cell t:number-columns-repeated="2"/>
<t:table-cell o:value-type="date" o:date-value="2020-01-31"/><t:table-cell t:number-columns-repeated="16379"/>
</t:table-row></t:table-header-rows><t:table-row t:number-rows-repeated="3"><t:table-cell/></t:table-row>
<t:table-row t:number-rows-repeated="2">
<t:table-cell o:value-type="float" o:value="0.00123" t:number-columns-repeated="2"><x:p>0,001</x:p></t:table-cell>
<t:table-cell o:value-type="float" o:value="0" c:value-type="error"><x:p>#DIV/0!</x:p></t:table-cell></t:table-row>
<t:table-row t:number-rows-repeated="1048570"><t:table-cell t:number-columns-repeated="16384"/></t:table-row></t:table>`

// shown returns each sheet as its name, the file that holds it, and its first rows.
func shown(ctx context.Context, content string) (string, error) {
	f := &File{Name: "f"}
	defer f.Close()
	if err := new(opener).recognise(ctx, f, content); err != nil {
		return "", f.placed(err)
	}
	sheets := f.Sheets
	if sheets == nil {
		sheets = []string{""}
	}
	var lines []string
	for _, sheet := range sheets {
		rows, err := f.Rows(ctx, sheet)
		if err != nil {
			lines = append(lines, sheet+": "+err.Error()[:20])
			continue
		}
		line := sheet + " in " + f.Holder(sheet).Name
		for row := range rows {
			if line += fmt.Sprintf(" %d:%s", row.Line, strings.Join(row.Cells, "|")); len(line) > 1000 {
				break
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n"), nil
}

const cyrillicPX = `CHARSET="ANSI";CODEPAGE="koi8-r";STUB="a";VALUES("a")="` + "\xf1" + `";DATA=1;`

func TestFormatsAreKnownByTheirContent(t *testing.T) {
	two := ods(`<t:table t:name="A"/><t:table t:name="B"/>`)
	for _, c := range [][2]string{
		{ods(odsTables), "Data in f 1:Age x||||2020-01-31 5:0.00123|0.00123|#DIV/0! 6:0.00123|0.00123|#DIV/0!"},
		{cyrillicPX, "data in f 1:a|Value 2:Я|1"},
		{gzipped(cyrillicPX), "data in f 1:a|Value 2:Я|1"},
		{zipped("x/", "", "x/2019.csv", "a;b\n1;2", "x/2020.txt", "a,b\n3,4",
			"__MACOSX/x/._2019.csv", "?", "n.pdf", "%PDF"),
			"2019 in f/x/2019.csv 1:a|b 2:1|2\n2020 in f/x/2020.txt 1:a|b 2:3|4\nn: f/n.pdf: this is a P"},
		{zipped("x/d.csv", "a", "y/d.csv", "b"), "x/d.csv in f/x/d.csv 1:a\ny/d.csv in f/y/d.csv 1:b"},
		{zipped("book.ods", two, "notes.txt", "a"), "A in f/book.ods\nB in f/book.ods\nnotes in f/notes.txt 1:a"},
		{zipped("m.ods", two, "w.ods", two), "m/A in f/m.ods\nm/B in f/m.ods\nw/A in f/w.ods\nw/B in f/w.ods"},
		{zipped("in.zip", zipped("d.csv", "a;b\n1;2")), "d in f/in.zip/d.csv 1:a|b 2:1|2"},
		{"TITLE=x,b\n1,2", " in f 1:TITLE=x|b 2:1|2"},
	} {
		if got, err := shown(t.Context(), c[0]); got != c[1] || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, c[1])
		}
	}
}

func TestRefusals(t *testing.T) {
	claiming := func(header zip.FileHeader, times int) string {
		var packed bytes.Buffer
		w := zip.NewWriter(&packed)
		for range times {
			own := header
			part, _ := w.CreateRaw(&own) // memory does not fail
			_, _ = part.Write([]byte("a,b"))
		}
		_ = w.Close()
		return packed.String()
	}
	repeated := func(rows string) string {
		return ods(`<t:table t:name="S"><t:table-row t:number-rows-repeated="` + rows + `">` +
			`<t:table-cell t:number-columns-repeated="999999999" o:value-type="float" o:value="1"/>` +
			`</t:table-row></t:table>`)
	}
	for _, c := range [][2]string{
		{repeated("999999999999"), "limit of 20 million cells"},
		{repeated("-1"), `sheet "S", row 1: number-rows-repeated is "-1"`},
		{ods("<t:table>"), "damaged"},
		{ods(""), "no sheet"},
		{zipped("mimetype", "x", "META-INF/manifest.xml", "<encryption-data/>"), "password"},
		{claiming(zip.FileHeader{Name: "a.csv", UncompressedSize64: 1 << 30}, 3), "limit of 2 GiB"},
		{claiming(zip.FileHeader{Name: "a.csv", UncompressedSize64: 1}, 1), "f/a.csv: the file cannot be read"},
		{claiming(zip.FileHeader{Name: "a.csv", UncompressedSize64: 3, Flags: 1}, 1), "password"},
		{claiming(zip.FileHeader{Name: "a.csv", UncompressedSize64: 3}, mostMembers+1), "limit of 5000 files"},
		{gzipped(gzipped(zipped("a", gzipped("a,b")))), "within archives"},
		{zipped(), "empty"},
		{zipped("a.px", "CHARSET=\"ANSI\";\nDATA=1;"), "f/a.px:2: the PC-Axis file has neither STUB nor HEADING"},
		{zipped("a.dta", "<stata_dta>"), "f/a.dta: this is a Stata file"},
		{"$FL2@(#) SPSS", "SPSS"},
		{"PAR1\x15\x04", "Parquet"},
		{`<?xml version="1.0"?><Workbook>`, "XML"},
	} {
		if _, err := shown(t.Context(), c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("the error is %v; want %q", err, c[1])
		}
	}
}

func FuzzODS(f *testing.F) {
	f.Add(odsTables)
	f.Fuzz(func(t *testing.T, tables string) {
		file := &File{}
		o := opener{spent: spending{cells: MaxCells - 100_000}}
		if o.readODS(t.Context(), file, strings.NewReader(odsContent(tables))) != nil {
			return
		}
		for _, rows := range file.book.(heldSheets) {
			for i, row := range rows {
				n := len(row.Cells)
				if n == 0 || n > MaxColumns+1 || row.Cells[n-1] == "" || i > 0 && row.Line <= rows[i-1].Line {
					t.Fatalf("row %d is %q", row.Line, row.Cells)
				}
			}
		}
	})
}

// FuzzFile checks that every fault is put in the file.
func FuzzFile(f *testing.F) {
	f.Add(cyrillicPX)
	f.Add(gzipped("a,b\n1,2"))
	f.Add(zipped("a.csv", "a,b\n1,2", "b.px", cyrillicPX))
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := shown(t.Context(), content); err != nil && !strings.HasPrefix(err.Error(), "f") {
			t.Error(err)
		}
	})
}
