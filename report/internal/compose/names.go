package compose

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// entitleResults gives readable titles to the results that the configuration
// only names, and lets every sentence and cell that names a result show its title.
func (c *composer) entitleResults() {
	sharing := map[string]int{}
	for _, r := range c.Results {
		if r.Untitled {
			sharing[r.Tables[0].Title.In(c.locale)]++
		} else {
			sharing[r.Title.In(c.locale)]++
		}
	}
	c.Results = slices.Clone(c.Results) // other languages share them
	for i, r := range c.Results {
		// An author's words for the title as it was are their title.
		if _, replaced := c.locale.Words[r.Title.String()]; !r.Untitled || replaced {
			continue
		}
		titled, own := *r, r.Tables[0].Title
		inWords := strings.NewReplacer("-", " ", "_", " ").Replace(r.Name)
		switch {
		case own.IsZero():
			titled.Title = msg.Label(tidy.Capitalise(inWords))
		case sharing[own.In(c.locale)] == 1:
			titled.Title = own
		default:
			titled.Title = msg.T("%s (%s)", own, msg.Label(inWords))
		}
		c.Results[i] = &titled
	}
	clear(c.leftOut)
	c.indexResults()
	c.locale.Titles = c.titles()
}

// titles returns the title of each result by its name, and of each of its tables by "name.table".
func (c *composer) titles() map[string]string {
	titles := map[string]string{}
	for _, r := range c.Results {
		titles[r.Name] = r.Title.In(c.locale)
	}
	c.locale.Titles = titles // the title of a table may name a result
	for _, r := range c.Results {
		for i, t := range r.Tables {
			titles[r.Name+"."+t.Name] = c.tableTitle(r, t, i == 0)
		}
	}
	return titles
}

func (c *composer) tableTitle(r *result.Result, t *tidy.Table, main bool) string {
	if main || t.Title.IsZero() {
		return r.Title.In(c.locale)
	}
	return c.say("%s: %s", r.Title, t.Title)
}
