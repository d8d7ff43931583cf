package choropleth

import (
	"fmt"
	"html"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/paulmach/orb"
)

// SVG draws the map, with its key, as a document that stands alone.
func (m *Map) SVG(caption string) []byte {
	size := m.Size()
	places, key := m.layOutKey(size.X)
	out := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %.0f %.0f" role="img" `+
		`font-family="Helvetica,Arial,'Liberation Sans',sans-serif" font-size="%d" fill="#%06x">`+
		`<title>%s</title><desc>%s</desc>`, size.X, size.Y, fontSize, ink, escape(caption), escape(m.Description()))
	out = appendHatch(out, "swatch", hatchGap)
	const text = `<text x="%.0f" y="%.0f">%s</text>`
	const swatch = `<rect x="%.0f" y="%.0f" width="%d" height="%[3]d" fill="%s" stroke="#%06x" stroke-width=".4"/>`
	out = fmt.Appendf(out, text, float64(margin), lineHeight/2+4.0, escape(m.opt.Label))
	for i, at := range places {
		out = fmt.Appendf(out, swatch, at.X, at.Y-swatchSide/2, swatchSide, m.classes[i].fill("swatch"), border)
		out = fmt.Appendf(out, text, at.X+swatchSide+5, at.Y+4, escape(m.classes[i].label))
	}
	out = fmt.Appendf(out, `<g transform="translate(%.0f %.0f) scale(%g)">`,
		(width-m.sheet.Width*unit)/2, key+margin, unit)
	return append(m.appendAreas(out, "hatch", nil), "</g></svg>"...)
}

// Outlines is the areas alone, as SVG to stand within a page. Their links are
// no stops for the tab key, as there may be thousands; a script steps among them.
func (m *Map) Outlines(id string, address func(*book.Page) string) []byte {
	const pad = 12
	out := fmt.Appendf(nil, `<svg viewBox="%d %[1]d %.0f %.0f" role="group" aria-label="%s">`,
		-pad, m.sheet.Width+2*pad, m.sheet.Height+2*pad, escape(m.Description()))
	return append(m.appendAreas(out, id+"--hatch", address), "</svg>"...)
}

func (c class) fill(hatch string) string {
	if c.hatched {
		return "url(#" + escape(hatch) + ")"
	}
	return c.hex()
}

func appendHatch(out []byte, id string, gap float64) []byte {
	return fmt.Appendf(out, `<pattern id="%s" width="%.0f" height="%.0[2]f" patternUnits="userSpaceOnUse" `+
		`patternTransform="rotate(45)"><rect width="%.0[2]f" height="%.0[2]f" fill="#fff"/>`+
		`<path d="M0 0v%.0[2]f" stroke="#%06x" stroke-width="%.1f"/></pattern>`, escape(id), gap, border, gap/2)
}

func (m *Map) appendAreas(out []byte, hatch string, address func(*book.Page) string) []byte {
	out = appendHatch(out, hatch, hatchGap/unit)
	out = fmt.Appendf(out, `<g class="areas" stroke="#%06x" stroke-width="2.4" stroke-linejoin="round">`, border)
	for i, a := range m.areas {
		start, end := `<g role="img"`, "</g>"
		if a.Page != nil && address != nil {
			start, end = `<a tabindex="-1" href="`+escape(address(a.Page))+`"`, "</a>"
		}
		out = fmt.Appendf(out, `%s data-name="%s"><title>%s</title><path fill="%s" d="`,
			start, escape(a.Name), escape(m.reading(i)), m.classes[m.classOf[i]].fill(hatch))
		out = append(m.appendShape(out, a.Shape), `"/>`+end...)
	}
	out = append(out, "</g>"...)
	for _, a := range m.areas {
		if a.Marked {
			out = fmt.Appendf(out, `<path class="marked" fill="none" stroke="#%06x" stroke-width="12" d="`, ink)
			out = append(m.appendShape(out, a.Shape), `"/>`...)
		}
	}
	return out
}

// appendShape writes each ring as steps from its first point, which take a few letters each. SVG's y runs downwards.
func (m *Map) appendShape(out []byte, shape orb.MultiPolygon) []byte {
	number := func(x float64) {
		if last := out[len(out)-1]; x >= 0 && last >= '0' && last <= '9' {
			out = append(out, ' ')
		}
		out = strconv.AppendInt(out, int64(x), 10)
	}
	for _, polygon := range shape {
		for _, ring := range polygon {
			out = append(out, 'M')
			number(ring[0].X())
			number(m.sheet.Height - ring[0].Y())
			out = append(out, 'l')
			for i, p := range ring[1 : len(ring)-1] {
				number(p.X() - ring[i].X())
				number(ring[i].Y() - p.Y())
			}
			out = append(out, 'z')
		}
	}
	return out
}

// escape makes text safe in XML, which allows no control characters.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if r < ' ' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text))
}
