package site

import (
	"bytes"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/graunt/graunt/report/internal/markdown"
)

// A searchEntry is a place that the search can lead to.
type searchEntry struct {
	Href   string `json:"href"`
	Title  string `json:"title"`
	Within string `json:"within,omitempty"`
	Text   string `json:"text,omitempty"`
}

// writeSearchIndex writes a script and not JSON, which a page opened from disk may not fetch.
func (s *site) writeSearchIndex(w io.Writer) error {
	var entries []searchEntry
	for _, p := range s.pages() {
		if p.fills != nil && p.parent == nil {
			entries = append(entries, s.searchSections(p)...)
		} else {
			entries = append(entries, searchEntry{Href: p.Href(), Title: p.Title, Text: p.Description})
		}
		for _, e := range p.Exhibits {
			if p.parent == nil {
				entries = append(entries, searchEntry{Href: s.href(view{}, p, e.ID), Title: e.Name + " " + e.Caption, Within: p.Title})
			}
		}
	}
	index, err := json.Marshal(entries)
	if err == nil {
		_, err = fmt.Fprintf(w, "window.grauntSearch = %s;\n", index)
	}
	return err
}

// searchSections returns the text of a chapter, section by section.
func (s *site) searchSections(p *page) []searchEntry {
	entries := []searchEntry{{Href: p.Href(), Title: p.Title, Text: p.Description + " "}}
	var text bytes.Buffer
	flush := func() {
		entries[len(entries)-1].Text += plainText(text.String())
		text.Reset()
	}
	for i, part := range p.doc.Parts {
		text.WriteString(part.HTML)
		switch hole := part.Hole.(type) {
		case *markdown.Section:
			flush()
			section := p.Sections[hole.Index]
			entries = append(entries, searchEntry{Href: s.href(view{}, p, section.ID), Title: section.Title, Within: p.Title})
		case *markdown.Directive, *markdown.Reference:
			if d, ok := hole.(*markdown.Directive); !ok || !d.IsBlock() {
				_ = p.fills[i](&text, view{}) // only an exhibit can fail
			}
		}
	}
	flush()
	return entries
}

// plainText takes the tags out of HTML that this program wrote.
func plainText(markup string) string {
	var out strings.Builder
	for markup != "" {
		var text string
		text, markup, _ = strings.Cut(markup, "<")
		_, markup, _ = strings.Cut(markup, ">")
		out.WriteString(text)
	}
	return strings.Join(strings.Fields(html.UnescapeString(out.String())), " ")
}
