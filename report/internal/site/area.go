package site

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An areaIndex finds the page of the area that a row belongs to.
type areaIndex struct {
	by    []string
	pages map[string]*page
}

func (a *areaIndex) id(t *tidy.Table, row int) string {
	id := ""
	for _, name := range a.by {
		id += t.Column(name).Text(row) + "\x00"
	}
	return id
}

// links returns the function that links a table's rows to their areas, and the
// column that bears the link. It is nil if they have no pages.
func (s *site) links(r *result.Result, t *tidy.Table, from *page) (func(row int) string, string) {
	a := s.areaLinks[r]
	if a == nil || !t.Has(a.by...) {
		return nil, ""
	}
	return func(row int) string {
		if p := a.pages[a.id(t, row)]; p != nil {
			return from.root() + p.Href()
		}
		return ""
	}, a.by[len(a.by)-1]
}

// planAreas makes a page for each area from a chapter, whose own page lists them.
func (s *site) planAreas(chapter *page) error {
	front, at := chapter.doc.Front, chapter.doc.Places
	r, t, err := s.lookUp(front.Each, at.At("each"))
	if err != nil {
		return err
	}
	if !strings.Contains(front.Each, ".") && r.Summary != "" {
		if t, err = r.Table(r.Summary); err != nil {
			return err
		}
	}
	index := &areaIndex{pages: map[string]*page{}}
	for _, name := range front.By {
		c, err := t.Find(name)
		if err != nil {
			return diag.Prefix(err, at.At("by"), "")
		}
		index.by = append(index.by, c.Name)
	}
	if index.by == nil {
		index.by = t.Keys("age", "sex", "year")
	}
	if index.by == nil {
		return diag.Errorf(at.At("each"), "%q has no grouping but sex and year; name the column that makes the pages with by", front.Each)
	}
	taken := map[string]bool{}
	for _, g := range t.All().By(index.by...) {
		title := cmp.Or(t.ShowKey(g.Rows[0], index.by, s.locale), "–")
		name := slug(title)
		if config.CheckName(name, diag.Pos{}) != nil {
			name = "area-" + name
		}
		for n, base := 2, name; taken[name]; n++ {
			name = base + "-" + strconv.Itoa(n)
		}
		p := &page{
			Path: strings.TrimSuffix(chapter.Path, ".html") + "/" + name + ".html", Title: tidy.Capitalise(title), Description: chapter.Title + ": " + title,
			doc: chapter.doc, file: chapter.file, area: g.Key, parent: chapter, targets: map[string]*target{},
		}
		p.body = s.chapterBody(p)
		taken[name], index.pages[index.id(t, g.Rows[0])], s.areas = true, p, append(s.areas, p)
	}
	s.areaLinks[r] = index
	return s.addTable(chapter, r, t.All(), tableRequest{searchable: true})
}

// ownArea returns the conditions that narrow a table to a page's area. A
// directive that names the column itself is left to it.
func (p *page) ownArea(t *tidy.Table, given []tidy.Condition, pos diag.Pos) []tidy.Condition {
	var conditions []tidy.Condition
	for _, f := range p.area {
		if t.Has(f.Name) && !slices.ContainsFunc(given, func(c tidy.Condition) bool { return tidy.Fold(c.Column) == tidy.Fold(f.Name) }) {
			conditions = append(conditions, tidy.Condition{Column: f.Name, Values: []string{f.String()}, Pos: pos})
		}
	}
	return conditions
}
