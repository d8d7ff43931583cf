package site

import (
	"html/template"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
)

// mainPointsID is the id of the heading that starts the main points on the title page.
const mainPointsID = "main-points"

// frontText returns the author's text for the title page. The heading of the
// main points gives its id to an element that holds it and all under it.
func (w *writer) frontText(blocks []book.Block) template.HTML {
	start := slices.IndexFunc(blocks, func(b book.Block) bool {
		h, ok := b.(book.Heading)
		return ok && h.ID == mainPointsID
	})
	if start < 0 {
		return w.markup(blocks...)
	}
	title, _ := blocks[start].(book.Heading)
	end := start + 1
	for end < len(blocks) && !endsSection(blocks[end], title.Level) {
		end++
	}
	title.ID += "-title"
	from := w.out.Len()
	w.blocks(blocks[:start])
	w.raw(`<section class="main-points"`, attribute("id", "", w.Prefix+mainPointsID),
		attribute("aria-labelledby", "", w.Prefix+title.ID), ">\n")
	w.heading(title)
	w.blocks(blocks[start+1 : end])
	w.raw("</section>\n")
	w.blocks(blocks[end:])
	return w.cut(from)
}

func endsSection(b book.Block, level int) bool {
	_, isFootnotes := b.(book.Footnotes)
	h, isHeading := b.(book.Heading)
	return isFootnotes || isHeading && h.Level <= level
}

func (w *writer) headlines(all book.Headlines) {
	w.raw(`<dl class="headlines">`, "\n")
	for _, h := range all {
		w.raw("<div>\n<dt>", escape(h.Label), "</dt>\n")
		if h.Figure != "" {
			w.raw(`<dd class="amount"><b>`, escape(h.Figure), "</b> ", escape(h.Unit), "</dd>\n")
		}
		if len(h.Details) > 0 {
			w.raw("<dd>")
			for _, detail := range h.Details {
				w.raw("<p>", escape(detail), "</p>")
			}
			w.raw("</dd>\n")
		}
		w.raw("</div>\n")
	}
	w.raw("</dl>\n")
}
