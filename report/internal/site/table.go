package site

import (
	"html"
	"io"
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/jsontext"
	"github.com/graunt/graunt/report/internal/tabular"
)

// table writes the head and up to `most` lines of the body, for a <table>
// element. End tags that HTML lets go are left out, which halves a long table.
func (w *writer) table(t *book.Table, most int) {
	w.out.Grow(1024 + min(t.Lines(), most)*(24+12*len(t.Columns)))
	w.tableHead(t)
	w.tableBody(t, most, "<td>")
}

// tableBody writes the lines. td is what starts the cell of a number.
func (w *writer) tableBody(t *book.Table, most int, td string) {
	cells := w.cells.Of(t.Layout)
	for _, b := range t.Blocks {
		w.raw("<tbody>\n")
		if b.Heading != "" {
			w.raw(`<tr class="block"><th scope="rowgroup"`, span("colspan", len(t.Columns)), "><span>",
				html.EscapeString(b.Heading), "</span>\n")
		}
		for _, line := range b.Lines[:min(len(b.Lines), most)] {
			w.out.Write(appendLine(w.out.AvailableBuffer(), t, cells, line, w.areaHref(t, line, w.Root), td))
		}
		w.raw("</tbody>")
		if most -= len(b.Lines); most <= 0 {
			break
		}
	}
}

func (w *writer) tableHead(t *book.Table) {
	w.raw("<thead")
	if t.HasUnavailable() { // the script that sorts must know these words from a value
		w.raw(attribute("data-unavailable", "", tabular.NotAvailable.In(w.locale)))
	}
	w.raw(">")
	for i, row := range t.Heads() {
		if i > 0 {
			w.raw("\n")
		}
		w.raw("<tr>")
		for _, c := range row {
			switch {
			case c.Over:
				w.raw(`<th scope="col" class="over"`, span("colspan", c.Columns), "><span>", head(c.Head), "</span>")
			case c.Text:
				w.raw(`<th scope="col" class="text"`, span("rowspan", c.Rows), ">", head(c.Head))
			default:
				w.raw(`<th scope="col"`, span("rowspan", c.Rows), ">", head(c.Head))
			}
		}
	}
	w.raw("</thead>\n")
}

func head(h tabular.Head) string {
	label, suffix, s := html.EscapeString(h.Label), html.EscapeString(h.Suffix), h.Symbol
	if s.Letter == "" {
		return label + suffix
	}
	symbol := subscript(s.Before) + "<i>" + html.EscapeString(s.Letter) + "</i>" + subscript(s.After)
	return `<abbr class="symbol" title="` + label + `">` + symbol + "</abbr>" + suffix
}

func subscript(text string) string {
	if text == "" {
		return ""
	}
	return "<sub>" + html.EscapeString(text) + "</sub>"
}

func span(name string, n int) string {
	if n == 1 {
		return ""
	}
	return attribute(name, "", strconv.Itoa(n))
}

// areaHref returns the address of the area that a line is about, or "".
func (s *site) areaHref(t *book.Table, line tabular.Line, root string) string {
	if t.Area == nil {
		return ""
	}
	return s.href(view{Root: root}, book.Target{Page: t.Area(line)})
}

func appendLine(buf []byte, t *book.Table, cells *tabular.Reader, line tabular.Line, area, td string) []byte {
	buf = append(buf, "<tr>"...)
	for i := 0; i < len(t.Columns); {
		// The marks within numbers need no escaping.
		if buf, i = t.AppendNumbers(buf, line, i, td); i == len(t.Columns) {
			break
		}
		cell := cells.Cell(line, i)
		if i += cell.Span; cell.Kind == tabular.Number || cell.Kind == tabular.Empty {
			buf = append(append(buf, td...), cell.Text...)
			continue
		}
		column := &t.Columns[cell.Column]
		switch {
		case cell.Kind == tabular.Unavailable:
			buf = append(buf, `<td class="unavailable"`+span("colspan", cell.Span)+">"...)
		case !column.Stub:
			buf = append(buf, `<td class="text">`...)
		case column.Wraps:
			buf = append(buf, `<th class="text">`...)
		default:
			buf = append(buf, "<th>"...)
		}
		if area != "" && cell.Column == t.AreaColumn {
			buf = append(appendEscaped(append(buf, `<a href="`+html.EscapeString(area)+`">`...), cell.Text), "</a>"...)
		} else {
			buf = appendEscaped(buf, cell.Text)
		}
	}
	return append(buf, '\n')
}

func appendEscaped(buf, text []byte) []byte {
	isMarkup := func(b byte) bool { return b == '<' || b == '>' || b == '&' || b == '\'' || b == '"' }
	if slices.ContainsFunc(text, isMarkup) {
		return append(buf, html.EscapeString(string(text))...)
	}
	return append(buf, text...)
}

// writeRows writes a script with every line as plain text, its link first, for
// a page to search and sort. A cell that covers several columns is repeated.
func (s *site) writeRows(w io.Writer, t *book.Table, root string) error {
	buf, cells := []byte("document.currentScript.dispatchEvent(new CustomEvent('rows', {detail: ["), t.Reader()
	comma := ""
	for _, b := range t.Blocks {
		for _, line := range b.Lines {
			buf = jsontext.AppendString(append(append(buf, comma...), '['), s.areaHref(t, line, root))
			for _, cell := range cells.Cells(line) {
				for range cell.Span {
					buf = jsontext.AppendString(append(buf, ','), string(cell.Text))
				}
			}
			if _, err := w.Write(append(buf, ']')); err != nil {
				return err
			}
			buf, comma = buf[:0], ","
		}
	}
	_, err := w.Write(append(buf, "]}));\n"...))
	return err
}
