package compose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
)

// cite records that a work is cited, and returns where and how, or nil when there is no such work.
func (c *composer) cite(key string, bracketed bool) *target {
	work, ok := c.Project.References.Get(key)
	if !ok {
		return nil
	}
	if c.references == nil {
		c.references = &book.Page{Name: "references", Title: c.say("References"), Bound: true}
	}
	c.cited[key] = true
	surnames := make([]string, len(work.Authors))
	for i, author := range work.Authors {
		surnames[i], _, _ = strings.Cut(author, ",")
	}
	who := msg.And(surnames)
	if len(surnames) > 2 {
		who = msg.T("%s and others", msg.Name(surnames[0]))
	}
	name := who.In(c.locale) + " (" + c.yearOf(work) + ")"
	if bracketed {
		name = who.In(c.locale) + ", " + c.yearOf(work)
	}
	at := book.Target{Page: c.references, Anchor: workID(key)}
	return &target{CrossReference: book.CrossReference{Name: name, Target: at}}
}

func workID(key string) string { return "ref-" + key }

func (c *composer) yearOf(work config.Reference) string { return cmp.Or(work.Year, c.say("no date")) }

// composeReferences lists the works that were cited.
func (c *composer) composeReferences() {
	var works book.Works
	for _, e := range c.Project.References {
		if c.cited[e.Key] {
			works = append(works, book.Work{Key: e.Key, Names: msg.And(e.Value.Authors).In(c.locale)})
		}
	}
	entry := func(w book.Work) config.Reference {
		work, _ := c.Project.References.Get(w.Key)
		return work
	}
	slices.SortStableFunc(works, func(a, b book.Work) int {
		byName := cmp.Compare(strings.ToLower(a.Names), strings.ToLower(b.Names))
		return cmp.Or(byName, cmp.Compare(entry(a).Year, entry(b).Year))
	})
	var list book.List
	for _, w := range works {
		work := entry(w)
		line := []book.Inline{book.Anchor(workID(w.Key)), book.Text(w.Names + " (" + c.yearOf(work) + "). ")}
		list.Items = append(list.Items, tight(append(line, citedTitle(work.Title, work.URL, work.Source)...)...))
	}
	c.references.Record, c.references.Blocks = works, []book.Block{list}
}

// citedTitle ends a citation: with the work's title, any further facts, and its address.
func citedTitle(title, address string, facts ...string) []book.Inline {
	inlines := []book.Inline{styled(book.Emphasis, title), book.Text(".")}
	for _, fact := range facts {
		if fact != "" {
			inlines = append(inlines, book.Text(" "+fact+"."))
		}
	}
	if address != "" {
		inlines = append(inlines, book.Text(" "), link(address, book.Target{URL: address}))
	}
	return inlines
}
