package site

import (
	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
)

// drawMap writes a map's key as text, which stays legible on a small screen, and its areas with their links.
func (w *writer) drawMap(m book.Map, id string) {
	w.needScript("maps.js")
	say := func(name string, words msg.Text) string { return attribute("data-"+name, "", words.In(w.locale)) }
	label, swatches := m.Key()
	w.raw(`<div class="map"`, say("find", msg.T("Find an area")), say("closer", msg.T("Zoom in")),
		say("farther", msg.T("Zoom out")), say("open", msg.T("Open its page")),
		say("hint", msg.T("Point at an area, or move among them with the arrow keys.")),
		`><b>`, escape(label), `</b><div class="legend">`)
	for _, s := range swatches {
		look := ` class="hatched"`
		if s.Colour != "" {
			look = ` style="--colour: ` + s.Colour + `"`
		}
		w.raw("<span><i", look, "></i>", escape(s.Label), "</span>")
	}
	w.raw("</div>")
	w.out.Write(m.Outlines(id, func(p *book.Page) string { return w.href(w.view, book.Target{Page: p}) }))
	w.raw("</div>")
}

func isMap(c book.Chart) bool {
	_, ok := c.(book.Map)
	return ok
}
