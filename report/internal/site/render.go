package site

import (
	"bytes"
	"html/template"
	"io"
	"sync"
)

// A view is the circumstances in which something is rendered. The data of the
// templates that run most often repeat its fields and do not embed it, as a
// template is slow to find an embedded field.
type view struct {
	Root   string // from the page to the root of the site: "" or "../"
	Print  bool   // all the chapters share one page
	Prefix string // before every id, in print
}

// A fill adds HTML to a page: for a hole in a chapter, or the whole body.
type fill func(out *bytes.Buffer, v view) error

// fixed returns the fill that is the same in every view. Its callers escape.
func fixed(html string) fill {
	return inline(func(view) string { return html })
}

// inline returns the fill for a few words. Its callers escape.
func inline(html func(v view) string) fill {
	return func(out *bytes.Buffer, v view) error { out.WriteString(html(v)); return nil }
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// borrow returns an empty buffer. Nothing may keep its bytes after [release].
func borrow() *bytes.Buffer {
	b, _ := buffers.Get().(*bytes.Buffer)
	b.Reset()
	return b
}

func release(b *bytes.Buffer) { buffers.Put(b) }

// html returns what a fill adds, for a template to place.
func (f fill) html(v view) (template.HTML, error) {
	out := borrow()
	defer release(out)
	err := f(out, v)
	return template.HTML(out.String()), err
}

// A fragmentKey names HTML that is about one page and stands on many.
type fragmentKey struct {
	name  string
	about *page
	root  string
}

// once renders such a fragment only the first time.
func (s *site) once(key fragmentKey, render fill) (template.HTML, error) {
	if stored, ok := s.fragments.Load(key); ok {
		html, _ := stored.(template.HTML)
		return html, nil
	}
	html, err := render.html(view{Root: key.root})
	if err == nil {
		s.fragments.Store(key, html)
	}
	return html, err
}

// A splicer spares long HTML from being copied at each template that it passes
// through. The template is given a mark, and the HTML is written where the mark would be.
type splicer struct {
	w    io.Writer
	held [][]byte
	// plain gives the template the HTML itself. A project's own templates may do more with it than print it.
	plain bool
}

// mark is followed by one byte, the place in held. A template prints a value in
// one write, and replaces this byte in any text that it escapes.
const mark = 0

func (t *theme) splicer(w io.Writer) *splicer { return &splicer{w: w, plain: t.ownTemplates} }

// hold returns what stands for some HTML, which must not change until the template has run.
func (s *splicer) hold(html []byte) template.HTML {
	if s.plain || len(html) == 0 {
		return template.HTML(html)
	}
	s.held = append(s.held, html)
	return template.HTML([]byte{mark, byte(len(s.held) - 1)})
}

func (s *splicer) Write(p []byte) (int, error) {
	if len(p) != 2 || p[0] != mark || int(p[1]) >= len(s.held) {
		return s.w.Write(p)
	}
	_, err := s.w.Write(s.held[p[1]])
	return len(p), err
}
