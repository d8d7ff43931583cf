package htmltable

import (
	"bytes"
	"html"
	"slices"

	"github.com/graunt/graunt/report/internal/tidy"
)

// WriteHTML writes the head and up to `most` lines of the body, for a <table>
// element. End tags that HTML lets go are left out, which halves a long table.
func (y *Layout) WriteHTML(out *bytes.Buffer, most int) {
	out.Grow(1024 + min(y.Lines(), most)*(24+12*y.Width()))
	buf := y.appendHead(out.AvailableBuffer())
	for _, b := range y.blocks {
		buf = append(buf, "<tbody>\n"...)
		if b.heading != "" {
			buf = append(buf, `<tr class="block"><th scope="rowgroup"`+span("colspan", y.Width())+"><span>"+html.EscapeString(b.heading)+"</span>\n"...)
		}
		for _, line := range b.lines[:min(len(b.lines), most)] {
			buf = y.appendLine(buf, line)
		}
		buf = append(buf, "</tbody>"...)
		if most -= len(b.lines); most <= 0 {
			break
		}
	}
	out.Write(buf)
}

func (y *Layout) appendHead(buf []byte) []byte {
	depth := 1
	if slices.ContainsFunc(y.columns, func(c column) bool { return c.over != "" }) {
		depth = 2
	}
	own := func(c column, rows int) string {
		class := ""
		if c.IsText() {
			class = ` class="text"`
		}
		return `<th scope="col"` + class + span("rowspan", rows) + ">" + c.under
	}
	buf = append(buf, "<thead><tr>"...)
	for _, c := range y.stub {
		buf = append(buf, `<th scope="col" class="text"`+span("rowspan", depth)+">"+Heading(c.Meta, false, y.locale)...)
	}
	second := "\n<tr>"
	for i, c := range y.columns {
		if c.over == "" {
			buf = append(buf, own(c, depth)...)
			continue
		}
		if second += own(c, 1); i > 0 && y.columns[i-1].over == c.over {
			continue
		}
		n := 1
		for i+n < len(y.columns) && y.columns[i+n].over == c.over {
			n++
		}
		buf = append(buf, `<th scope="col" class="over"`+span("colspan", n)+"><span>"+c.over+"</span>"...)
	}
	if depth == 2 {
		buf = append(buf, second...)
	}
	return append(buf, "</thead>\n"...)
}

func (y *Layout) appendLine(buf []byte, line []int) []byte {
	buf = append(buf, "<tr>"...)
	for i, c := range y.stub {
		text := html.EscapeString(c.Show(line[0], y.locale))
		if i == y.linked && y.link != nil && y.link(line[0]) != "" {
			text = `<a href="` + html.EscapeString(y.link(line[0])) + `">` + text + "</a>"
		}
		if y.wraps[i] {
			buf = append(append(buf, `<th class="text">`...), text...)
		} else {
			buf = append(append(buf, "<th>"...), text...)
		}
	}
	for _, c := range y.columns {
		switch row := line[c.slot]; {
		case row >= 0 && c.Codes != nil:
			buf = append(append(buf, `<td class="text">`...), html.EscapeString(c.Show(row, y.locale))...)
		case row < 0 || tidy.IsMissing(c.Num[row]):
			buf = append(buf, "<td>"...)
		default:
			buf = y.appendNumber(append(buf, "<td>"...), c, row)
		}
	}
	return append(buf, '\n')
}

func (y *Layout) appendNumber(buf []byte, c column, row int) []byte {
	if c.places == tidy.OwnDigits {
		c.places = ScaledPlaces(c.Places([]int{row}), y.scale)
	}
	return y.locale.Append(buf, y.scale*c.Num[row], c.places)
}

// Cells returns every line as plain text, its link first, for a script to search and sort.
func (y *Layout) Cells() [][]string {
	all := make([][]string, 0, y.Lines())
	for _, b := range y.blocks {
		for _, line := range b.lines {
			cells := make([]string, 1, 1+y.Width())
			if y.link != nil {
				cells[0] = y.link(line[0])
			}
			for _, c := range y.stub {
				cells = append(cells, c.Show(line[0], y.locale))
			}
			for _, c := range y.columns {
				switch row := line[c.slot]; {
				case row >= 0 && c.Codes != nil:
					cells = append(cells, c.Show(row, y.locale))
				case row < 0 || tidy.IsMissing(c.Num[row]):
					cells = append(cells, "")
				default:
					cells = append(cells, string(y.appendNumber(nil, c, row)))
				}
			}
			all = append(all, cells)
		}
	}
	return all
}
