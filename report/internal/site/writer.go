package site

import (
	"bytes"
	"html/template"
	"strings"
	"sync"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/tabular"
)

// A writer writes the book as HTML, for one view. It keeps the first error of a template.
type writer struct {
	*site
	view
	*desk
	err error
	// scripts are those of the theme that what has been written needs, beyond the layout's.
	scripts []string
	// printed names the tables that the print edition has so far, by their content.
	printed map[template.HTML]string
}

// A desk is the memory of a writer, which the next one uses again.
type desk struct {
	out   *bytes.Buffer
	cells tabular.Reader
	room  tabular.Room
}

var desks = sync.Pool{New: func() any { return &desk{out: new(bytes.Buffer)} }}

func (s *site) newWriter(v view) *writer {
	d, _ := desks.Get().(*desk)
	d.out.Reset()
	return &writer{site: s, view: v, desk: d}
}

// release ends the use of the writer.
func (w *writer) release() { desks.Put(w.desk) }

// cut takes back what was written from an offset on, for a template to place.
func (w *writer) cut(from int) template.HTML {
	markup := template.HTML(w.out.Bytes()[from:]) // the writer has escaped every text
	w.out.Truncate(from)
	return markup
}

// markup returns the HTML of some blocks.
func (w *writer) markup(blocks ...book.Block) template.HTML {
	from := w.out.Len()
	w.blocks(blocks)
	return w.cut(from)
}

// raw writes markup as it is.
func (w *writer) raw(markup ...string) {
	for _, part := range markup {
		w.out.WriteString(part)
	}
}

var textEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

// escape makes text safe within an element, or within an attribute in double quotes.
func escape(text string) string { return textEscaper.Replace(text) }

func (w *writer) template(name string, data any) {
	if w.err == nil {
		w.err = w.theme.execute(w.out, name, data)
	}
}

// A fragmentKey names what a template makes of one page, which then stands on many.
type fragmentKey struct {
	template string
	about    *page
	root     string
}

// known returns such a fragment, if it has been made.
func (w *writer) known(key fragmentKey) (template.HTML, bool) {
	stored, _ := w.fragments.Load(key)
	markup, ok := stored.(template.HTML)
	return markup, ok
}

// remember makes such a fragment.
func (w *writer) remember(key fragmentKey, data any) template.HTML {
	from := w.out.Len()
	w.template(key.template, data)
	markup := w.cut(from)
	if w.err == nil {
		w.fragments.Store(key, markup)
	}
	return markup
}
