package grid

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"
)

// The namespaces of OpenDocument.
const (
	officeSpace = "urn:oasis:names:tc:opendocument:xmlns:office:1.0"
	styleSpace  = "urn:oasis:names:tc:opendocument:xmlns:style:1.0"
	tableSpace  = "urn:oasis:names:tc:opendocument:xmlns:table:1.0"
	textSpace   = "urn:oasis:names:tc:opendocument:xmlns:text:1.0"
	calcSpace   = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
)

// heldSheets are sheets that were read when their file was opened.
type heldSheets map[string][]Row

func (h heldSheets) rows(_ context.Context, sheet string) (Rows, error) {
	return slices.Values(h[sheet]), nil
}

// An odsReader reads the content.xml of an OpenDocument spreadsheet.
type odsReader struct {
	*xml.Decoder
	spent  *spending
	hidden map[string]bool // the styles of sheets that are not shown
	names  []string
	sheets heldSheets
}

func (o *opener) openODS(ctx context.Context, f *File, parts *zip.Reader) error {
	manifest, err := fs.ReadFile(parts, "META-INF/manifest.xml")
	if err != nil {
		return damaged(err)
	}
	if strings.Contains(string(manifest), "encryption-data") {
		return errors.New("the workbook has a password; save it again without one")
	}
	content, err := parts.Open("content.xml")
	if err != nil {
		return damaged(err)
	}
	defer content.Close()
	return o.readODS(ctx, f, content)
}

func (o *opener) readODS(ctx context.Context, f *File, content io.Reader) error {
	r := odsReader{Decoder: xml.NewDecoder(content), spent: &o.spent, hidden: map[string]bool{}, sheets: heldSheets{}}
	switch err := r.document(ctx); {
	case errors.Is(err, errTooManyCells):
		return err
	case err != nil:
		return damaged(err)
	case r.names == nil:
		return errors.New("this OpenDocument file has no sheet; copy its table into a spreadsheet and save that")
	}
	f.Format, f.book, f.Sheets = Workbook, r.sheets, r.names
	return nil
}

func attribute(e xml.StartElement, space, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == space {
			return a.Value
		}
	}
	return ""
}

func is(e xml.StartElement, space string, names ...string) bool {
	return e.Name.Space == space && slices.Contains(names, e.Name.Local)
}

// within visits the elements in the one that was last started, at any depth, up to its end.
// A visitor that reads an element to its end says so.
func (r *odsReader) within(visit func(e xml.StartElement) (read bool, err error), text func(xml.CharData)) error {
	for depth := 0; depth >= 0; {
		token, err := r.Token()
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			read, err := visit(t)
			if err != nil {
				return err
			}
			if !read {
				depth++
			}
		case xml.EndElement:
			depth--
		case xml.CharData:
			if text != nil {
				text(t)
			}
		}
	}
	return nil
}

func (r *odsReader) document(ctx context.Context) error {
	style, spreadsheet := "", false
	err := r.within(func(e xml.StartElement) (bool, error) {
		switch {
		case is(e, styleSpace, "style"):
			style = attribute(e, styleSpace, "name")
		case is(e, styleSpace, "table-properties"):
			r.hidden[style] = attribute(e, tableSpace, "display") == "false"
		case is(e, officeSpace, "spreadsheet"):
			spreadsheet = true
		case is(e, tableSpace, "dde-links", "tracked-changes"):
			return true, r.Skip()
		case is(e, tableSpace, "table") && spreadsheet:
			if r.hidden[attribute(e, tableSpace, "style-name")] {
				return true, r.Skip()
			}
			return true, r.sheet(ctx, attribute(e, tableSpace, "name"))
		}
		return false, nil
	}, nil)
	if errors.Is(err, io.EOF) { // an end that comes early is a syntax error
		return nil
	}
	return err
}

func (r *odsReader) sheet(ctx context.Context, name string) error {
	var rows []Row
	line := 1
	err := r.within(func(e xml.StartElement) (bool, error) {
		if is(e, tableSpace, "shapes") {
			return true, r.Skip()
		} else if !is(e, tableSpace, "table-row") {
			return false, nil
		}
		times, err := repeats(e, "number-rows-repeated")
		if err != nil {
			return true, err
		}
		cells, err := r.row()
		if err != nil {
			return true, err
		}
		if !r.spent.addCells(times * len(cells)) {
			return true, errTooManyCells
		}
		for i := 0; i < times && len(cells) > 0; i++ {
			rows = append(rows, Row{line + i, cells})
		}
		line += times
		return true, ctx.Err()
	}, nil)
	if err != nil && !errors.Is(err, errTooManyCells) {
		return fmt.Errorf("sheet %q, row %d: %w", name, line, err)
	}
	name = freeName(name, r.sheets)
	r.sheets[name], r.names = rows, append(r.names, name)
	return err
}

// repeats returns how many times a row or a cell stands, cut to just over the limit.
func repeats(e xml.StartElement, name string) (int, error) {
	text := attribute(e, tableSpace, name)
	if text == "" {
		return 1, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, fmt.Errorf("%s is %q", name, text)
	}
	return min(n, MaxCells+1), nil
}

// row reads the cells of a row. Empty ones take no room unless a filled one follows.
// It keeps one cell more than MaxColumns at most.
func (r *odsReader) row() ([]string, error) {
	var cells []string
	column := 0
	err := r.within(func(e xml.StartElement) (bool, error) {
		if !is(e, tableSpace, "table-cell", "covered-table-cell") {
			return true, r.Skip()
		}
		times, err := repeats(e, "number-columns-repeated")
		if err != nil {
			return true, err
		}
		text, err := r.cell(e)
		start := min(column, MaxColumns)
		column = min(start+times, MaxColumns+1)
		if text != "" && is(e, tableSpace, "table-cell") && len(cells) < column {
			cells = append(cells, make([]string, start-len(cells))...)
			cells = append(cells, slices.Repeat([]string{text}, column-start)...)
		}
		return true, err
	}, nil)
	return cells, err
}

// cell returns the value that a cell stores or, for text, what it shows.
func (r *odsReader) cell(e xml.StartElement) (string, error) {
	var stored string
	switch attribute(e, officeSpace, "value-type") {
	case "float", "percentage", "currency":
		stored = attribute(e, officeSpace, "value")
	case "date":
		stored = strings.TrimSuffix(attribute(e, officeSpace, "date-value"), "T00:00:00")
	case "string":
		stored = attribute(e, officeSpace, "string-value")
	}
	if stored != "" && attribute(e, calcSpace, "value-type") != "error" {
		return strings.TrimSpace(stored), r.Skip()
	}
	var shown strings.Builder
	err := r.within(func(e xml.StartElement) (bool, error) {
		switch {
		case e.Name.Space != textSpace, is(e, textSpace, "note", "ruby-text"): // comments and drawings too
			return true, r.Skip()
		case is(e, textSpace, "p", "h", "line-break"):
			shown.WriteByte('\n')
		case is(e, textSpace, "s", "tab"):
			shown.WriteByte(' ')
		}
		return false, nil
	}, func(text xml.CharData) { shown.Write(text) })
	return strings.TrimSpace(shown.String()), err
}
