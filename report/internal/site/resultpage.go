package site

import (
	"bytes"
	"cmp"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// planResults gives each dataset and analysis its page.
func (s *site) planResults() {
	var datasets []*page
	for _, r := range s.Results {
		p := s.newResultPage(r, "analyses/"+r.Name+".html")
		if r.Kind == result.KindDataset {
			p.Path, datasets = "datasets/"+r.Name+".html", append(datasets, p)
			continue
		}
		s.resultPages = append(s.resultPages, p)
		p.Number = "A" + strconv.Itoa(len(s.resultPages))
	}
	s.resultPages = append(s.resultPages, datasets...)
}

func (s *site) newResultPage(r *result.Result, path string) *page {
	p := &page{Path: path, Title: r.Title.String(), Description: r.Method.Summary.String(), result: r}
	p.body = func(out *bytes.Buffer, v view) error { return s.resultBody(out, v, p) }
	s.pageOf[r] = p
	return p
}

// A generated page shows this many lines of one table, and this many cells of all its tables.
const (
	linesPerTable = 450
	cellsPerPage  = 14000
	// manyGroups is where a summary comes before the tables that it sums up.
	manyGroups = 12
)

func (s *site) showResults() {
	_ = inParallel(s.resultPages, func(_ int, p *page) error { s.showResult(p); return nil })
}

// showResult puts a result's tables and figures on its page. One that cannot be
// drawn, such as a logarithmic chart of zeros, is left out; its data still download.
func (s *site) showResult(p *page) {
	r := p.result
	if !r.Downloads {
		return
	}
	tables := slices.Clone(r.Tables)
	if i := slices.IndexFunc(tables, func(t *tidy.Table) bool { return t.Name == r.Summary }); i > 0 && tables[i].Len() > manyGroups {
		tables = slices.Insert(slices.Delete(tables, i, i+1), 0, r.Tables[i])
	}
	budget := cellsPerPage / len(tables)
	for i, t := range tables {
		lines := linesPerTable
		if tables[0].Name == r.Summary && t != r.Tables[0] { // with many groups, a sample of the side tables is enough
			lines = 25
		}
		s.showTable(p, r, t, label{id: t.Name}, max(min(budget/len(t.Columns), lines), 25))
		if i > 0 {
			continue
		}
		for _, f := range r.Figures {
			rows := make([]tidy.Group, len(f.Layers))
			for k, layer := range f.Layers {
				rows[k] = layer.Table.All()
			}
			_ = s.addFigure(p, r, f, rows, label{id: f.Name})
		}
	}
}

func (s *site) showTable(p *page, r *result.Result, t *tidy.Table, l label, lines int) {
	g, request := t.All(), tableRequest{label: l}
	keys := t.Keys()
	request.searchable = t.Len() > manyGroups && t.Name == r.Summary || t.Len() > 60 && !t.Has("age") && t.Len() <= maxSearchable
	if !request.searchable && t.Len() > lines && len(keys) > 0 {
		g = someGroups(t, keys[len(keys)-1], lines)
	}
	if s.addTable(p, r, g, request) == nil && len(g.Rows) < t.Len() {
		e := p.Exhibits[len(p.Exhibits)-1]
		e.Notes = append(e.Notes, s.partShown(len(g.Rows), t.Len()))
	}
}

// maxSearchable is the longest table, a summary apart, that a page offers to search.
const maxSearchable = 2000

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

// resultData is what result.html is given.
type resultData struct {
	view
	Page     *page
	Result   *result.Result
	Exhibits []template.HTML
	Checks   checkList
	Columns  []columnSummary // of a dataset
	Rows     int
	UsedBy   []*page
	Method   provenanceData
}

type columnSummary struct {
	Name, Holds string
	Key         bool
}

func (s *site) resultBody(out *bytes.Buffer, v view, p *page) (err error) {
	r := p.result
	data := resultData{view: v, Page: p, Result: r, Checks: s.listChecks(v, []*result.Result{r}, 40), Method: s.provenanceOf(v, r)}
	if data.Exhibits, err = s.exhibitsHTML(v, p); err != nil {
		return err
	}
	if r.Kind == result.KindDataset {
		data.Rows, data.Columns = r.Tables[0].Len(), s.summarise(r.Tables[0])
	}
	for _, other := range s.Results {
		if slices.Contains(other.Uses, r.Name) {
			data.UsedBy = append(data.UsedBy, s.pageOf[other])
		}
	}
	return s.theme.execute(out, "result.html", data)
}

// summarise describes a dataset's columns without giving out its values.
func (s *site) summarise(t *tidy.Table) []columnSummary {
	l := s.locale
	columns := make([]columnSummary, len(t.Columns))
	for i, c := range t.Columns {
		columns[i] = columnSummary{Name: c.Name, Key: c.Key}
		if !c.Key {
			missing := 0
			for _, x := range c.Num {
				if tidy.IsMissing(x) {
					missing++
				}
			}
			columns[i].Holds = l.Fill("{1} values, {2} missing", l.Count(c.Len()-missing), l.Count(missing))
			continue
		}
		levels := t.All().By(c.Name)
		if c.Num != nil {
			slices.SortFunc(levels, func(a, b tidy.Group) int { return cmp.Compare(a.Key[0].Num, b.Key[0].Num) })
		}
		var names []string
		for k, level := range levels {
			if k < 3 || k >= len(levels)-2 || len(levels) <= 6 {
				names = append(names, c.Show(level.Rows[0], l))
			} else if k == 3 {
				names = append(names, "…")
			}
		}
		columns[i].Holds = strings.Join(names, ", ") + " (" + l.Count(len(levels)) + ")"
	}
	return columns
}
