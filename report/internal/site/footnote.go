package site

import (
	"strconv"

	"github.com/graunt/graunt/report/internal/book"
)

// backArrow leads from a footnote back to its mark.
const backArrow = "\u21a9\ufe0e"

func (w *writer) noteID(number int) string { return escape(w.Prefix) + "fn:" + strconv.Itoa(number) }

func (w *writer) markID(mark book.NoteMark) string {
	repeat := ""
	if mark.Repeat > 0 {
		repeat = strconv.Itoa(mark.Repeat)
	}
	return escape(w.Prefix) + "fnref" + repeat + ":" + strconv.Itoa(mark.Number)
}

func (w *writer) noteMark(mark book.NoteMark) {
	w.raw(`<sup id="`, w.markID(mark), `"><a href="#`, w.noteID(mark.Number),
		`" class="footnote-ref" role="doc-noteref">`, strconv.Itoa(mark.Number), "</a></sup>")
}

func (w *writer) footnotes(notes book.Footnotes) {
	w.raw(`<div class="footnotes" role="doc-endnotes">`, "\n<hr>\n<ol>\n")
	for _, note := range notes {
		w.raw(`<li id="`, w.noteID(note.Number), `">`, "\n")
		blocks, end := note.Blocks, ""
		if n := len(blocks) - 1; n >= 0 {
			if last, ok := blocks[n].(book.Paragraph); ok { // the arrows stand within it
				w.blocks(blocks[:n])
				w.element("<p>", last.Inlines, "")
				blocks, end = nil, "</p>\n"
			}
		}
		w.blocks(blocks)
		for repeat := range note.Marks {
			w.raw(`&#160;<a href="#`, w.markID(book.NoteMark{Number: note.Number, Repeat: repeat}),
				`" class="footnote-backref" role="doc-backlink">&#x21a9;&#xfe0e;</a>`)
		}
		w.raw(end, "</li>\n")
	}
	w.raw("</ol>\n</div>\n")
}
