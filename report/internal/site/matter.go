package site

import (
	"bytes"
	"cmp"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/htmltable"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/output"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

const (
	printPath  = "print.html"
	searchPath = "search.html"
)

// planBackMatter adds the pages that follow the book, and the files that hosts and search engines look for.
func (s *site) planBackMatter() {
	simple := func(path, title string, body fill) {
		s.back = append(s.back, &page{Path: path, Title: s.locale.T(title), body: body})
	}
	s.back = append(s.back, s.planDiagnostics())
	if s.Changes != nil {
		p := s.newResultPage(s.Changes, "changes.html")
		p.Title = s.locale.T("What changed")
		s.showResult(p)
		s.back = append(s.back, p)
	}
	simple("results.html", "Data and downloads", s.resultsBody)
	if s.references != nil {
		s.back = append(s.back, s.references)
	}
	simple("glossary.html", "Symbols", s.glossaryBody)
	simple(searchPath, "Search", func(out *bytes.Buffer, v view) error { return s.theme.execute(out, "search.html", v) })
	simple(printPath, "Print edition", s.printBody)

	s.add(output.Bytes(".nojekyll", nil))
	s.add(output.Bytes(EditionsPath, []byte("window.grauntEditions = [];\n")))
	s.add(output.File{Path: "assets/search-index.js", Write: s.writeSearchIndex})
	s.add(output.File{Path: "404.html", Write: func(w io.Writer) error { return s.theme.execute(w, "404.html", &s.Project.Site) }})
	if s.Project.Site.URL != "" {
		s.add(output.File{Path: "sitemap.xml", Write: s.writeSitemap})
	}
}

// EditionsPath is the script that lists a site's editions, for the switcher. A
// build leaves the list empty and publishing fills it, newest first, with
// {"name", "href" (from this site's root, ending in a slash), "current"}.
const EditionsPath = "editions.js"

func (s *site) writeSitemap(w io.Writer) error {
	var out strings.Builder
	out.WriteString(`<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">` + "\n")
	for _, p := range s.pages() {
		out.WriteString("<url><loc>" + template.HTMLEscapeString(s.address(p)) + "</loc></url>\n")
	}
	_, err := io.WriteString(w, out.String()+"</urlset>\n")
	return err
}

// frontData is what front.html is given.
type frontData struct {
	view
	Site            *config.Site
	Authors, URL    string
	Text            template.HTML
	Contents, Back  []contentsEntry
	Tables, Figures []contentsEntry
}

type contentsEntry struct {
	Part, Number, Title, Description, Href string
}

func (s *site) frontBody(out *bytes.Buffer, v view) (err error) {
	data := frontData{view: v, Site: &s.Project.Site, Authors: s.names(s.Project.Site.Authors), URL: cmp.Or(s.Permanent, s.Project.Site.URL)}
	if s.front.doc != nil {
		if data.Text, err = fill(s.front.prose).html(v); err != nil {
			return err
		}
	}
	for _, p := range slices.Concat([]*page{s.front}, s.book()) {
		if p != s.front {
			entry := contentsEntry{Part: p.Part, Number: p.Number, Title: p.Title, Href: s.href(v, p, "")}
			if p.result == nil {
				entry.Description = p.Description
			}
			data.Contents = append(data.Contents, entry)
		}
		for _, e := range p.Exhibits {
			list := &data.Figures
			if e.Kind == markdown.Table {
				list = &data.Tables
			}
			*list = append(*list, contentsEntry{Number: e.Number, Title: e.Caption, Href: s.href(v, p, e.ID)})
		}
	}
	for _, p := range s.back {
		if !v.Print || s.printed(p) {
			data.Back = append(data.Back, contentsEntry{Title: p.Title, Href: s.href(v, p, "")})
		}
	}
	return s.theme.execute(out, "front.html", data)
}

// printed reports whether the print edition holds a page.
func (s *site) printed(p *page) bool {
	if p.result != nil {
		return len(s.chapters) == 0 && p.Number != ""
	}
	return p.doc != nil && p.parent == nil || p == s.front || p == s.references || p.Path == "glossary.html"
}

func (s *site) printBody(out *bytes.Buffer, v view) error {
	for _, p := range s.pages() {
		if !s.printed(p) {
			continue
		}
		v.Prefix = p.Anchor() + "-"
		out.WriteString(`<section class="leaf" id="` + template.HTMLEscapeString(p.Anchor()) + `">`)
		if err := p.body(out, v); err != nil {
			return err
		}
		out.WriteString("</section>\n")
	}
	return nil
}

// resultsData is what results.html is given.
type resultsData struct {
	view
	Analyses, Datasets []resultEntry
	Workbook           string
}

type resultEntry struct {
	*result.Result
	Page  *page
	Files []contentsEntry
}

func (s *site) resultsBody(out *bytes.Buffer, v view) error {
	data := resultsData{view: v, Workbook: workbookPath}
	for _, r := range s.Results {
		entry := resultEntry{Result: r, Page: s.pageOf[r]}
		for _, t := range r.Tables {
			if r.Downloads {
				entry.Files = append(entry.Files, contentsEntry{Title: t.Name, Href: escapePath(csvPath(r, t))})
			}
		}
		if r.Kind == result.KindDataset {
			data.Datasets = append(data.Datasets, entry)
		} else {
			data.Analyses = append(data.Analyses, entry)
		}
	}
	return s.theme.execute(out, "results.html", data)
}

type glossaryEntry struct {
	Symbol          template.HTML
	Meaning, Column string
}

// glossaryBody lists the symbols that the report's tables use.
func (s *site) glossaryBody(out *bytes.Buffer, _ view) error {
	var entries []glossaryEntry
	seen := map[tidy.Meta]bool{}
	for _, r := range s.Results {
		for _, t := range r.Tables {
			for _, c := range t.Columns {
				meta := tidy.Meta{Label: msg.Label(c.Label.String()), Symbol: c.Symbol}
				if r.Kind != result.KindDataset && c.Symbol.Letter != "" && c.Part == "" && !seen[meta] {
					seen[meta] = true
					entries = append(entries, glossaryEntry{template.HTML(htmltable.Heading(meta, false, s.locale)), s.meaning(c.Meta), c.Name})
				}
			}
		}
	}
	return s.theme.execute(out, "glossary.html", entries)
}

// meaning explains a column at length, unless only its label is there in the report's language.
func (s *site) meaning(meta tidy.Meta) string {
	if meta.Meaning.In(s.locale) == meta.Meaning.String() && meta.Label.In(s.locale) != meta.Label.String() {
		return s.locale.T(meta.Label.String())
	}
	return s.locale.T(cmp.Or(meta.Meaning, meta.Label).String())
}
