package site

import (
	"cmp"
	"html"

	"github.com/graunt/graunt/report/internal/book"
)

var (
	styleTags = [...][2]string{
		book.Normal: {}, book.Emphasis: {"<em>", "</em>"},
		book.Strong: {"<strong>", "</strong>"}, book.Deleted: {"<del>", "</del>"},
	}
	entities = map[book.Punctuation]string{
		'‘': "&lsquo;", '’': "&rsquo;", '“': "&ldquo;", '”': "&rdquo;", '«': "&laquo;", '»': "&raquo;",
		'–': "&ndash;", '—': "&mdash;", '…': "&hellip;",
	}
)

// element writes some inlines between two tags.
func (w *writer) element(start string, inlines []book.Inline, end string) {
	w.raw(start)
	w.inlines(inlines)
	w.raw(end)
}

func (w *writer) inlines(inlines []book.Inline) {
	for _, in := range inlines {
		w.inline(in)
	}
}

func (w *writer) inline(in book.Inline) {
	switch in := in.(type) {
	case book.Text:
		w.raw(escape(string(in)))
	case book.Punctuation:
		w.raw(cmp.Or(entities[in], escape(string(in))))
	case book.Code:
		w.raw("<code>", escape(string(in)), "</code>")
	case book.Math:
		class := "math"
		if in.Display {
			class = "math display"
		}
		w.raw(`<span class="`, class, `">`, html.EscapeString(in.TeX), "</span>")
	case book.LineBreak:
		w.raw("<br>\n")
	case *book.Span:
		w.element(styleTags[in.Style][0], in.Inlines, styleTags[in.Style][1])
	case book.Link:
		w.element(`<a href="`+w.address(*in.Target)+`"`+attribute("title", "", in.Title)+">", in.Inlines, "</a>")
	case book.Image:
		w.raw(`<img src="`, w.address(*in.Source), `" alt="`, escape(book.PlainText(in.Alt)), `"`,
			attribute("title", "", in.Title), ">")
	case book.CrossReference:
		w.raw(`<a class="reference" href="`, w.address(in.Target), `">`, html.EscapeString(in.Name), "</a>")
	case book.EquationNumber:
		w.raw(`<span class="equation" id="`, escape(w.Prefix+in.ID), `">(`, in.Number, ")</span>")
	case book.NoteMark:
		w.noteMark(in)
	case book.RawHTML:
		w.raw(string(in))
	}
}

// address returns where a target is, ready for an attribute.
func (w *writer) address(to book.Target) string { return escape(w.href(w.view, to)) }
