package compose

import (
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/markdown"
	"github.com/graunt/graunt/report/internal/msg"
)

// runTitles runs the directives in the titles that the configuration gives. The
// input is shared with other languages, so the composer goes on with copies.
func (c *composer) runTitles() error {
	r := &resolver{composer: c, chapter: &chapter{Page: &book.Page{}}}
	c.indexResults()
	project := *c.Project
	site := &project.Site
	site.Title = r.phrase(site.Title, project.Places.At("site.title"))
	site.Subtitle = r.phrase(site.Subtitle, project.Places.At("site.subtitle"))
	site.Description = r.phrase(site.Description, project.Places.At("site.description"))
	c.book.Title, c.book.Subtitle, c.book.Description = site.Title, site.Subtitle, site.Description

	results := slices.Clone(c.Results)
	for i, shared := range results {
		entry, isAnalysis := project.Analyses.Get(shared.Name)
		if !isAnalysis {
			continue
		}
		// The title is read from the configuration, since a result's own may have words from the data.
		if title, pos, _ := entry.Lookup("title"); markdown.HasDirective(title) {
			titled := *shared
			titled.Title = msg.Name(r.phrase(c.locale.T(title), pos))
			results[i] = &titled
		}
	}
	c.Project, c.Results = &project, results
	clear(c.leftOut)
	c.indexResults()
	return r.errs.Err()
}

// indexResults lets directives find the results by name, and the groups that each left out.
func (c *composer) indexResults() {
	for _, r := range c.Results {
		if c.byName[r.Name] = r; len(r.Unavailable) > 0 {
			c.leftOut[r] = keyTable(r.Unavailable)
		}
	}
}

// phrase returns a text of the configuration with its directives run.
func (r *resolver) phrase(text string, pos diag.Pos) string {
	p, err := markdown.ParsePhrase(text, pos)
	r.errs.Add(err)
	return p.Say(r)
}
