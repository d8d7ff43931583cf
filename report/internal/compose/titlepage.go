package compose

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
)

// composeTitlePage puts the imprint before the author's text, and after it the citation and the contents.
func (c *composer) composeTitlePage() {
	site, p := &c.Project.Site, c.book.Front
	if points := c.mainPoints(); points != nil {
		if len(p.Blocks) == 0 && site.Description != "" {
			p.Blocks = []book.Block{paragraph(book.Prose, site.Description)}
		}
		end := len(p.Blocks)
		if end > 0 && isFootnotes(p.Blocks[end-1]) {
			end--
		}
		p.Blocks = slices.Insert(p.Blocks, end, points...)
	}
	record := &book.TitlePage{
		Authors: msg.And(site.Authors).In(c.locale), URL: cmp.Or(c.Permanent, site.URL), Text: p.Blocks,
	}
	record.Text = append(c.corrections(), record.Text...)
	c.listContents(record)
	edition := ""
	if site.Edition != "" {
		edition = c.say("Edition %s", msg.Name(site.Edition))
	}
	var blocks []book.Block
	for _, line := range []string{site.Subtitle, record.Authors, edition, site.Publisher, site.Date} {
		if line != "" {
			blocks = append(blocks, paragraph(book.Subtitle, line))
		}
	}
	if blocks = append(blocks, record.Text...); len(record.Text) == 0 && site.Description != "" {
		blocks = append(blocks, paragraph(book.Prose, site.Description))
	}
	blocks = append(blocks,
		heading("", c.say("How to cite")), howToCite(site, record, edition),
		heading("", c.say("Contents")), slices.Concat(record.Contents, record.Back))
	if len(record.Tables) > 0 {
		blocks = append(blocks, heading("", c.say("List of tables")), record.Tables)
	}
	if len(record.Figures) > 0 {
		blocks = append(blocks, heading("", c.say("List of figures")), record.Figures)
	}
	p.Record, p.Blocks = record, blocks
}

func isFootnotes(b book.Block) bool {
	_, ok := b.(book.Footnotes)
	return ok
}

func howToCite(site *config.Site, record *book.TitlePage, edition string) book.Block {
	who, title := record.Authors, site.Title
	if who != "" && site.Date != "" {
		who += " (" + site.Date + ")"
	}
	if who != "" {
		who += ". "
	}
	if site.Subtitle != "" {
		title += ": " + site.Subtitle
	}
	return book.Paragraph{Inlines: append(words(who), citedTitle(title, record.URL, edition, site.Publisher)...)}
}

func (c *composer) listContents(record *book.TitlePage) {
	for _, p := range c.book.Body() {
		entry := book.Entry{Part: p.Part, Number: p.Number, Title: p.Title, Target: book.Target{Page: p}}
		if _, generated := p.Record.(*book.Subject); !generated {
			entry.Description = p.Description
		}
		record.Contents = append(record.Contents, entry)
	}
	for _, p := range c.book.Back {
		record.Back = append(record.Back, book.Entry{Title: p.Title, Target: book.Target{Page: p}})
	}
	for _, p := range slices.Concat([]*book.Page{c.book.Front}, c.book.Body()) {
		for _, e := range p.Exhibits {
			list := &record.Figures
			if e.Kind == book.TableKind {
				list = &record.Tables
			}
			at := book.Target{Page: p, Anchor: e.ID}
			*list = append(*list, book.Entry{Number: e.Number, Title: e.Caption, Target: at})
		}
	}
}
