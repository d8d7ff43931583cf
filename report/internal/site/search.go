package site

import (
	"encoding/json"
	"fmt"
	"html"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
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
	for _, p := range s.pages {
		if text := searchedText(p.source); len(text) > 0 {
			entries = append(entries, searchSections(p, text)...)
		} else {
			entries = append(entries, searchEntry{Href: p.Href(), Title: p.Title, Text: p.Description})
		}
		for _, e := range p.Exhibits {
			if p.source.Parent == nil {
				title := e.Name + " " + e.Caption
				entries = append(entries, searchEntry{Href: p.Href() + "#" + e.ID, Title: title, Within: p.Title})
			}
		}
	}
	index, err := json.Marshal(entries)
	if err == nil {
		_, err = fmt.Fprintf(w, "window.grauntSearch = %s;\n", index)
	}
	return err
}

// searchedText returns what an author wrote for a page, unless it is repeated for each area.
func searchedText(p *book.Page) []book.Block {
	if t, ok := p.Record.(*book.TitlePage); ok {
		return t.Text
	}
	if p.Record != nil || p.Parent != nil {
		return nil
	}
	return p.Blocks
}

// searchSections returns the text of a chapter, section by section.
func searchSections(p *page, blocks []book.Block) []searchEntry {
	x := &indexer{page: p, entries: []searchEntry{{Href: p.Href(), Title: p.Title, Text: p.Description + " "}}}
	v := book.Visitor{Block: x.block, Inline: x.inline}
	notes, hasNotes := blocks[len(blocks)-1].(book.Footnotes)
	if hasNotes {
		blocks = blocks[:len(blocks)-1]
	}
	v.Walk(blocks)
	for _, note := range notes {
		v.Walk(note.Blocks)
		x.text.WriteString(strings.Repeat(" "+backArrow, note.Marks))
	}
	x.endSection()
	return x.entries
}

// An indexer gathers the words of a chapter as they stand on its page.
type indexer struct {
	page    *page
	entries []searchEntry
	text    strings.Builder // of the last entry
}

func (x *indexer) endSection() {
	x.entries[len(x.entries)-1].Text += strings.Join(strings.Fields(x.text.String()), " ")
	x.text.Reset()
}

func (x *indexer) block(b book.Block) {
	x.text.WriteString(" ")
	switch b := b.(type) {
	case book.Heading:
		x.endSection()
		p, title := x.page, book.PlainText(b.Inlines)
		if i := slices.IndexFunc(p.Sections, func(s book.Section) bool { return s.ID == b.ID }); i >= 0 {
			title = p.Sections[i].Title
		}
		x.entries = append(x.entries, searchEntry{Href: p.Href() + "#" + b.ID, Title: title, Within: p.Title})
	case book.Formula:
		x.text.WriteString(b.TeX)
	case book.Listing:
		x.text.WriteString(b.Text)
	case book.RawHTML:
		x.text.WriteString(withoutTags(string(b)))
	}
}

func (x *indexer) inline(in book.Inline) {
	if mark, ok := in.(book.NoteMark); ok {
		x.text.WriteString(strconv.Itoa(mark.Number))
	}
	x.text.WriteString(book.Words(in))
}

// withoutTags returns the words within an author's own HTML.
func withoutTags(markup string) string {
	var out strings.Builder
	for markup != "" {
		var text string
		text, markup, _ = strings.Cut(markup, "<")
		_, markup, _ = strings.Cut(markup, ">")
		out.WriteString(text)
	}
	return html.UnescapeString(out.String())
}
