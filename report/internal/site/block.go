package site

import (
	"html"
	"strconv"

	"github.com/graunt/graunt/report/internal/book"
)

func (w *writer) blocks(blocks []book.Block) {
	for i, b := range blocks {
		if w.block(b); i+1 < len(blocks) && endsInLine(b) {
			w.raw("\n")
		}
	}
}

// endsInLine reports whether a newline parts a block from the next.
func endsInLine(b book.Block) bool {
	switch b := b.(type) {
	case book.Paragraph:
		return b.Role == book.Tight
	case book.Formula, book.Grid:
		return true
	}
	return false
}

// block writes what a chapter can hold. The rest is on generated pages, which the templates arrange.
func (w *writer) block(b book.Block) {
	switch b := b.(type) {
	case book.Paragraph:
		w.paragraph(b)
	case book.Headlines:
		w.headlines(b)
	case book.Heading:
		w.heading(b)
	case book.Formula:
		w.raw(`<div class="math display">`, html.EscapeString(b.TeX), "</div>\n")
	case book.Listing:
		w.raw("<pre><code", attribute("class", "language-", b.Language), ">", escape(b.Text), "</code></pre>\n")
	case book.Quotation:
		w.raw("<blockquote>\n")
		w.blocks(b.Blocks)
		w.raw("</blockquote>\n")
	case book.Rule:
		w.raw("<hr>\n")
	case book.List:
		w.list(b)
	case book.Definitions:
		w.definitions(b)
	case book.Grid:
		w.grid(b)
	case book.Footnotes:
		w.footnotes(b)
	case *book.Exhibit:
		w.exhibit(w.exhibitOf[b])
	case *book.Calculator:
		w.calculator(b)
	case book.RawHTML:
		w.raw(string(b))
	}
}

func (w *writer) paragraph(p book.Paragraph) {
	switch p.Role {
	case book.Tight:
		w.inlines(p.Inlines)
	case book.Note:
		w.element(`<p class="small-print">`, p.Inlines, "</p>\n")
	default:
		w.element("<p>", p.Inlines, "</p>\n")
	}
}

// attribute returns an attribute with a space before it, or nothing when it has no value.
func attribute(name, prefix, value string) string {
	if value == "" {
		return ""
	}
	return " " + name + `="` + prefix + escape(value) + `"`
}

func (w *writer) heading(h book.Heading) {
	tag := "h" + strconv.Itoa(h.Level)
	w.raw("<", tag, attribute("id", "", w.Prefix+h.ID), ">")
	if h.Number != "" {
		w.raw(`<span class="number">`, h.Number, "</span> ")
	}
	w.inlines(h.Inlines)
	w.raw("</", tag, ">\n")
}

func (w *writer) list(list book.List) {
	tag, start := "ul", ""
	if list.Numbered {
		tag = "ol"
	}
	if list.Numbered && list.Start != 1 {
		start = strconv.Itoa(list.Start)
	}
	w.raw("<", tag, attribute("start", "", start), ">\n")
	for _, item := range list.Items {
		w.item("li", item)
	}
	w.raw("</", tag, ">\n")
}

func (w *writer) item(tag string, blocks []book.Block) {
	w.raw("<", tag, ">")
	if len(blocks) > 0 && !endsInLine(blocks[0]) {
		w.raw("\n")
	}
	w.blocks(blocks)
	w.raw("</", tag, ">\n")
}

func (w *writer) definitions(all book.Definitions) {
	w.raw("<dl>\n")
	for _, d := range all {
		for _, term := range d.Terms {
			w.element("<dt>", term, "</dt>\n")
		}
		for _, description := range d.Descriptions {
			w.item("dd", description)
		}
	}
	w.raw("</dl>\n")
}

func (w *writer) grid(grid book.Grid) {
	w.raw(`<div class="scroll plain" tabindex="0">`, "\n<table>\n<thead>\n")
	w.gridRow("th", grid.Head)
	w.raw("</thead>\n")
	if len(grid.Rows) > 0 {
		w.raw("<tbody>\n")
		for _, row := range grid.Rows {
			w.gridRow("td", row)
		}
		w.raw("</tbody>\n")
	}
	w.raw("</table>\n</div>")
}

func (w *writer) gridRow(tag string, cells []book.Cell) {
	w.raw("<tr>\n")
	for _, cell := range cells {
		w.element("<"+tag+attribute("style", "text-align:", cell.Align)+">", cell.Inlines, "</"+tag+">\n")
	}
	w.raw("</tr>\n")
}
