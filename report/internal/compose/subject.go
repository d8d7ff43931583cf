package compose

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// nameSubjects gives each dataset and analysis its page, so that chapters can refer to them.
func (c *composer) nameSubjects() {
	var datasets []*book.Page
	for _, r := range c.Results {
		if r.Kind == result.KindDataset {
			p := c.newSubject(r, "datasets/"+r.Name)
			p.Kicker, datasets = c.say("Dataset"), append(datasets, p)
			continue
		}
		p := c.newSubject(r, "analyses/"+r.Name)
		c.book.Subjects = append(c.book.Subjects, p)
		p.Number = "A" + strconv.Itoa(len(c.book.Subjects))
		p.Kicker = c.say("Analysis %s", msg.Name(p.Number)) + " · " + r.Kind
	}
	c.book.Subjects = append(c.book.Subjects, datasets...)
}

// newSubject puts a result into the language of the book, and returns its page, which is still empty.
func (c *composer) newSubject(r *result.Result, name string) *book.Page {
	s := &book.Subject{
		Name: r.Name, Title: r.Title.In(c.locale), Summary: r.Method.Summary.In(c.locale),
		Checks: c.checks(r), Reproductions: reproductions(r),
	}
	s.Page = &book.Page{Name: name, Title: s.Title, Description: s.Summary, Record: s}
	c.subjects[r] = s
	return s.Page
}

// checksPerSubject bounds the checks on the page of an analysis or a dataset.
const checksPerSubject = 40

// composeSubject fills the page of a result.
func (c *composer) composeSubject(r *result.Result) {
	s := c.subjects[r]
	c.showResult(s.Page, r)
	c.describeMethod(r)
	s.Listed = listChecks([]*book.Subject{s}, checksPerSubject)
	for _, other := range c.Results {
		if r != c.Changes && slices.Contains(other.Uses, r.Name) {
			s.ReadBy = append(s.ReadBy, c.subjects[other].Page)
		}
	}
	if r.Kind == result.KindDataset {
		s.Rows, s.Columns = r.Tables[0].Len(), c.summarise(r.Tables[0])
	}
	s.Page.Blocks = c.subjectBlocks(r, s)
}

func (c *composer) subjectBlocks(r *result.Result, s *book.Subject) []book.Block {
	const checksID = "graunt-checks"
	var blocks []book.Block
	if s.Summary != "" {
		blocks = append(blocks, paragraph(book.Prose, s.Summary))
	}
	if s.Listed.Worst() >= book.Warned {
		toChecks := link(c.say("Some checks need attention."), book.Target{Page: s.Page, Anchor: checksID})
		blocks = append(blocks, book.Paragraph{Role: book.Verdict, Inlines: []book.Inline{toChecks}})
	}
	if r.Kind == result.KindDataset {
		blocks = append(blocks, c.datasetBlocks(r, s)...)
	}
	blocks = append(blocks, exhibitBlocks(s.Page)...)
	if len(s.Checks) > 0 {
		blocks = append(append(blocks, heading(checksID, c.say("Checks"))), c.checkBlocks(s.Listed)...)
	}
	switch {
	case r.Kind == result.KindDataset:
		blocks = append(append(blocks, heading("", c.say("Origin"))), s.Method...)
	case r != c.Changes:
		blocks = append(append(blocks, heading("", c.say("Method"))), s.Method...)
	}
	if len(s.ReadBy) > 0 {
		blocks = append(blocks, book.Paragraph{Inlines: append(words(c.say("Read by:")+" "), pageLinks(s.ReadBy)...)})
	}
	return blocks
}

// A generated page shows this many lines of one table, and this many cells of all its tables.
const (
	linesPerTable = 450
	cellsPerPage  = 14000
	// manyGroups is where a summary comes before the tables that it sums up.
	manyGroups = 12
	// maxSearchable is the longest table, a summary apart, that a page offers to search.
	maxSearchable = 2000
)

// showResult puts a result's tables and figures on its page. One that cannot be
// drawn, such as a logarithmic chart of zeros, is left out; its data still download.
func (c *composer) showResult(p *book.Page, r *result.Result) {
	if !r.Downloads {
		return
	}
	tables := slices.Clone(r.Tables)
	summary := slices.IndexFunc(tables, func(t *tidy.Table) bool { return t.Name == r.Summary })
	if summary > 0 && tables[summary].Len() > manyGroups {
		tables = slices.Insert(slices.Delete(tables, summary, summary+1), 0, r.Tables[summary])
	}
	budget := cellsPerPage / len(tables)
	for i, t := range tables {
		lines := linesPerTable
		if tables[0].Name == r.Summary && t != r.Tables[0] { // with many groups, a sample of the side tables is enough
			lines = 25
		}
		c.showTable(p, r, t, label{id: t.Name}, max(min(budget/max(len(t.Columns), 1), lines), 25))
		if i > 0 {
			continue
		}
		for _, f := range r.Figures {
			rows := make([]tidy.Group, len(f.Layers))
			for k, layer := range f.Layers {
				rows[k] = layer.Table.All()
			}
			_, _ = c.addFigure(p, r, f, rows, figureRequest{label: label{id: f.Name}})
		}
	}
}

// showTable puts a table on a generated page: to be searched, or else about so many lines of it.
func (c *composer) showTable(p *book.Page, r *result.Result, t *tidy.Table, l label, lines int) {
	g, request, keys := t.All(), tableRequest{label: l}, t.Keys()
	longSummary := t.Name == r.Summary && t.Len() > manyGroups
	longList := t.Len() > 60 && t.Len() <= maxSearchable && !slices.ContainsFunc(t.Columns, (*tidy.Column).IsAge)
	if request.searchable = longSummary || longList; !request.searchable && t.Len() > lines && len(keys) > 0 {
		g = someGroups(t, keys[len(keys)-1], lines)
	}
	if len(g.Rows) < t.Len() {
		request.notes = []string{c.partShown(len(g.Rows), t.Len())}
	}
	_, _ = c.addTable(p, r, g, request)
}

// someGroups picks whole groups, of the latest years first, until about that many lines are filled.
func someGroups(t *tidy.Table, within string, lines int) tidy.Group {
	groups := t.Groups(within)
	year := func(g tidy.Group) float64 {
		v, _ := g.Key.Get("year")
		return v.Num
	}
	slices.SortStableFunc(groups, func(a, b tidy.Group) int { return cmp.Compare(year(b), year(a)) })
	chosen := tidy.Group{Table: t}
	for i, g := range groups {
		if i > 0 && (len(chosen.Rows)+len(g.Rows) > lines || i >= 4 && len(g.Rows) > 1) {
			break
		}
		chosen.Rows = append(chosen.Rows, g.Rows[:min(len(g.Rows), max(lines, 150))]...)
	}
	slices.Sort(chosen.Rows)
	return chosen
}
