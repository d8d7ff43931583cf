package workbook

import (
	"archive/zip"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/klauspost/compress/flate"
)

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas     = "http://schemas.openxmlformats.org/"
	mainSpace   = schemas + "spreadsheetml/2006/main"
	relations   = schemas + "officeDocument/2006/relationships"
	partTypes   = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// A part is a file within the archive.
type part struct {
	name  string
	write func(io.Writer) error
}

func textPart(name, content string) part {
	return part{name, func(w io.Writer) error {
		_, err := io.WriteString(w, declaration+content)
		return err
	}}
}

// pack writes the parts in order. They have no dates, so the same parts give the same bytes.
func pack(w io.Writer, parts []part) error {
	archive := zip.NewWriter(w)
	packer, err := flate.NewWriter(nil, flate.BestSpeed)
	if err != nil {
		return err
	}
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		packer.Reset(w)
		return packer, nil
	})
	for _, p := range parts {
		entry, err := archive.Create(p.name)
		if err == nil {
			err = p.write(entry)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

// extras are what a workbook declares beyond its sheets, each as XML.
type extras struct {
	types                 string // of its other parts
	ofArchive, ofWorkbook string // relationships to them
	definedNames          string
}

// frame returns the parts that make a workbook of some sheets.
func frame(sheets []string, more extras) []part {
	var types, list, links strings.Builder
	for i, name := range sheets {
		types.WriteString(override(sheetPath(i+1), partTypes+"worksheet+xml"))
		fmt.Fprintf(&list, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escape(name), i+1)
		links.WriteString(relationship("rId"+strconv.Itoa(i+1), relations+"/worksheet",
			strings.TrimPrefix(sheetPath(i+1), "xl/")))
	}
	return []part{
		textPart("[Content_Types].xml", `<Types xmlns="`+schemas+`package/2006/content-types">`+
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
			`<Default Extension="xml" ContentType="application/xml"/>`+
			override("xl/workbook.xml", partTypes+"sheet.main+xml")+types.String()+more.types+`</Types>`),
		related("_rels/.rels", relationship("rId1", relations+"/officeDocument", "xl/workbook.xml")+more.ofArchive),
		textPart("xl/workbook.xml", `<workbook xmlns="`+mainSpace+`" xmlns:r="`+relations+`">`+
			`<bookViews><workbookView/></bookViews><sheets>`+list.String()+`</sheets>`+more.definedNames+`</workbook>`),
		related("xl/_rels/workbook.xml.rels", links.String()+more.ofWorkbook),
	}
}

// sheetPath returns the part of a sheet, counted from 1.
func sheetPath(n int) string { return "xl/worksheets/sheet" + strconv.Itoa(n) + ".xml" }

func override(path, contentType string) string {
	return `<Override PartName="/` + path + `" ContentType="` + contentType + `"/>`
}

func relationship(id, kind, target string) string {
	return `<Relationship Id="` + id + `" Type="` + kind + `" Target="` + target + `"/>`
}

func related(name, relationships string) part {
	return textPart(name,
		`<Relationships xmlns="`+schemas+`package/2006/relationships">`+relationships+`</Relationships>`)
}

// sheetName fits a name into the 31 characters that Excel allows, unlike any taken.
func sheetName(name string, taken map[string]bool) string { return uniqueName(name, 31, "~", taken) }

// uniqueName cuts a name to a length and, if it is taken in any case of letters, numbers it after a mark.
func uniqueName(name string, length int, mark string, taken map[string]bool) string {
	for n := 1; ; n++ {
		suffix := ""
		if n > 1 {
			suffix = mark + strconv.Itoa(n)
		}
		short := []rune(name)
		for len(utf16.Encode(short))+len(suffix) > length {
			short = short[:len(short)-1]
		}
		if name := string(short) + suffix; !taken[strings.ToLower(name)] {
			taken[strings.ToLower(name)] = true
			return name
		}
	}
}
