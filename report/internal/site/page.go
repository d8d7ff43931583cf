package site

import (
	"bytes"
	"html/template"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A page is one HTML file. Its exported fields are for the templates.
type page struct {
	Path, Title, Description string
	Number                   string // "3" for a chapter, "A3" for an analysis
	Part                     string // the part of the book that starts here
	Sections                 []section
	Exhibits                 []*exhibit

	body fill

	doc     *markdown.Document
	file    string // of the chapter, from the project's folder
	fills   []fill // for the holes of doc
	area    tidy.Key
	parent  *page              // of an area
	targets map[string]*target // that only this page can refer to
	result  *result.Result
}

type section struct {
	Level             int
	ID, Number, Title string
}

// Href returns the page's address from the root of the site.
func (p *page) Href() string { return (&url.URL{Path: p.Path}).String() }

// Anchor is the page's id in the print edition.
func (p *page) Anchor() string {
	return "page-" + strings.ReplaceAll(strings.TrimSuffix(p.Path, ".html"), "/", "--")
}

func (p *page) root() string { return strings.Repeat("../", strings.Count(p.Path, "/")) }

// href returns the address of a place on a page, as seen from a view.
func (s *site) href(v view, p *page, anchor string) string {
	if v.Print && s.printed(p) {
		return "#" + strings.TrimSuffix(p.Anchor()+"-"+anchor, "-")
	}
	return strings.TrimSuffix(v.Root+p.Href()+"#"+anchor, "#")
}

// book returns the pages that are read in order: the chapters or, without any, the analyses.
func (s *site) book() []*page {
	if len(s.chapters) > 0 {
		return s.chapters
	}
	return slices.DeleteFunc(slices.Clone(s.resultPages), func(p *page) bool { return p.Number == "" })
}

// layoutData is what layout.html is given.
type layoutData struct {
	Root, Prefix   string
	Print          bool
	Site           *config.Site
	Page           *page
	Body           template.HTML
	IsFront        bool
	Contents, Back template.HTML // the entries of the menu: the book, and the pages after it
	Previous, Next *page
	Canonical      string
	Locale         *locale.Locale
	// The libraries that this page needs; nil for the others.
	ECharts, KaTeX, KaTeXStyle *libraryLink
}

func (s *site) writePage(out io.Writer, p *page) error {
	v, book := view{Root: p.root(), Print: p.Path == printPath}, s.book()
	parts := borrow()
	defer release(parts)
	if err := p.body(parts, v); err != nil {
		return err
	}
	bodyEnd := parts.Len()
	if err := s.menu(parts, p, book); err != nil {
		return err
	}
	bookEnd := parts.Len()
	if err := s.menu(parts, p, s.back); err != nil {
		return err
	}
	w, body := s.theme.splicer(out), parts.Bytes()[:bodyEnd]
	data := layoutData{
		Root: v.Root, Print: v.Print, Site: &s.Project.Site, Page: p, IsFront: p == s.front, Locale: s.locale, Canonical: s.address(p),
		Body: w.hold(body), Contents: w.hold(parts.Bytes()[bodyEnd:bookEnd]), Back: w.hold(parts.Bytes()[bookEnd:]),
	}
	data.Previous, data.Next = s.neighbours(p, book)
	if bytes.Contains(body, []byte(`class="chart-data"`)) {
		data.ECharts = s.link(echarts, v.Root)
	}
	if bytes.Contains(body, []byte(`class="math`)) {
		data.KaTeX, data.KaTeXStyle = s.link(katex, v.Root), s.link(katexCSS, v.Root)
	}
	return s.theme.execute(w, "layout.html", data)
}

func (s *site) neighbours(p *page, book []*page) (previous, next *page) {
	run := slices.Concat([]*page{s.front}, book, s.back[:1])
	switch {
	case p.parent != nil:
		return p.parent, nil
	case p.result != nil && !slices.Contains(book, p):
		run = s.resultPages
	case slices.Contains(s.back, p):
		return nil, nil
	}
	at := slices.Index(run, p)
	if at > 0 {
		previous = run[at-1]
	}
	if at >= 0 && at+1 < len(run) {
		next = run[at+1]
	}
	return previous, next
}

// address returns a page's public address, or "" when the site has none.
func (s *site) address(p *page) string {
	if s.Project.Site.URL == "" {
		return ""
	}
	return strings.TrimSuffix(s.Project.Site.URL, "/") + "/" + strings.TrimPrefix(p.Href(), "index.html")
}
