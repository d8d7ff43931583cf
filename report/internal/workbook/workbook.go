// Package workbook writes the tables of a report as one xlsx file.
//
// It writes the few parts of the format that plain values need, straight into
// the archive. A general spreadsheet library takes longer over this one file
// than the rest of a build does.
package workbook

import (
	"archive/zip"
	"compress/flate"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// maxRows is the longest table that gets a sheet. A longer one would make the
// workbook too heavy to open, so the sheet of sources points to its CSV file.
const maxRows = 100_000

type sheet struct {
	name  string
	table *tidy.Table
}

// A Place gives the path of a table's CSV file.
type Place func(*result.Result, *tidy.Table) string

// listSheets returns a sheet of sources and then a sheet for each table. Titles and methods are
// in the language given. Names and headers are for programs, and are the same in every language.
func listSheets(results []*result.Result, file Place, l *locale.Locale) []sheet {
	sheets := []sheet{{name: "Sources"}}
	taken := map[string]bool{"sources": true, "history": true} // Excel keeps the second for itself
	sources := tidy.NewBuilder("sources", msg.Text{})
	for _, r := range results {
		var inputs []string
		for _, input := range r.Inputs {
			inputs = append(inputs, input.File+" (SHA-256 "+input.SHA256+")")
		}
		for _, t := range r.Tables {
			name := msg.T("(too long for a sheet: see the CSV file)").In(l)
			if t.Len() <= maxRows {
				name = sheetName(r.Name+"."+t.Name, taken)
				sheets = append(sheets, sheet{name, t})
			}
			sources.Add(nil, tidy.Note("Sheet", name), tidy.Note("Analysis", r.Title.In(l)),
				tidy.Note("Table", t.Title.In(l)), tidy.Note("CSV", file(r, t)),
				tidy.Note("Source", strings.Join(r.Sources, "; ")), tidy.Note("Method", r.Method.Summary.In(l)),
				tidy.Note("Inputs", strings.Join(inputs, "; ")))
		}
	}
	sheets[0].table = sources.Table()
	return sheets
}

// Write writes the tables of the results as a workbook.
func Write(w io.Writer, results []*result.Result, file Place, l *locale.Locale) error {
	sheets := listSheets(results, file, l)
	archive := zip.NewWriter(w)
	packer, err := flate.NewWriter(nil, flate.BestSpeed)
	if err != nil {
		return err
	}
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		packer.Reset(w)
		return packer, nil
	})
	for _, part := range frame(sheets) {
		entry, err := archive.Create(part[0])
		if err == nil {
			_, err = io.WriteString(entry, declaration+part[1])
		}
		if err != nil {
			return err
		}
	}
	for i, s := range sheets {
		entry, err := archive.Create("xl/worksheets/sheet" + strconv.Itoa(i+1) + ".xml")
		if err == nil {
			err = s.write(entry)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

// sheetName fits a name into the 31 characters that Excel allows, unlike any taken.
func sheetName(name string, taken map[string]bool) string {
	for n := 1; ; n++ {
		suffix := ""
		if n > 1 {
			suffix = "~" + strconv.Itoa(n)
		}
		short := []rune(name)
		for len(utf16.Encode(short))+len(suffix) > 31 {
			short = short[:len(short)-1]
		}
		if name := string(short) + suffix; !taken[strings.ToLower(name)] {
			taken[strings.ToLower(name)] = true
			return name
		}
	}
}

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas     = "http://schemas.openxmlformats.org/"
	mainSpace   = schemas + "spreadsheetml/2006/main"
	relations   = schemas + "officeDocument/2006/relationships"
	partTypes   = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// frame returns the name and content of each part that is not a sheet.
func frame(sheets []sheet) [][2]string {
	var types, list, links strings.Builder
	for i, s := range sheets {
		fmt.Fprintf(&types, `<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="%sworksheet+xml"/>`,
			i+1, partTypes)
		fmt.Fprintf(&list, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escape(s.name), i+1)
		fmt.Fprintf(&links, `<Relationship Id="rId%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`,
			i+1, relations)
	}
	related := func(entries string) string {
		return `<Relationships xmlns="` + schemas + `package/2006/relationships">` + entries + `</Relationships>`
	}
	return [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + partTypes + `sheet.main+xml"/>` +
			types.String() + `</Types>`},
		{"_rels/.rels", related(
			`<Relationship Id="rId1" Type="` + relations + `/officeDocument" Target="xl/workbook.xml"/>`)},
		{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + relations + `">` +
			`<bookViews><workbookView/></bookViews><sheets>` + list.String() + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", related(links.String())},
	}
}
