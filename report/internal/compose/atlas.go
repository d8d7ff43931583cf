package compose

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/boundary"
	"github.com/graunt/graunt/report/internal/choropleth"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/gazetteer"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// An atlas is a dataset of boundaries, matched to the areas of a table.
type atlas struct {
	gazetteer.Match
	boundaries *result.Result
	areas      []choropleth.Area // the largest first, so that none is hidden
	places     map[string]int    // among the areas, by the label in the table
}

// findAtlas returns the boundaries that the directive names, or else those of the project that fit the table best.
func (c *call) findAtlas(t *tidy.Table) (*atlas, error) {
	var best *atlas
	var names []string
	asked, columns := c.given["boundaries"], t.Areas()
	if by, given := c.given["by"]; given {
		column, err := t.Find(by)
		if err != nil {
			return nil, err
		}
		columns = []string{column.Name}
	}
	for _, r := range c.Results {
		if r.Boundaries == nil {
			continue
		}
		if names = append(names, r.Name); asked == "" || asked == r.Name {
			a := &atlas{Match: gazetteer.Best(t, columns, cmp.Or(r.Rows, r.Tables[0])), boundaries: r}
			if best == nil || a.fitsBetter(best) {
				best = a
			}
		}
	}
	switch {
	case names == nil:
		return nil, errors.New("the project has no boundaries; declare a GeoJSON file as a dataset")
	case best == nil:
		return nil, fmt.Errorf("%q is no dataset of boundaries; %s", asked, diag.Suggest(asked, names))
	case best.Column == "":
		return nil, fmt.Errorf("%q has no grouping but sex and year, so it has no areas to draw", c.Words[0])
	case !best.Sound():
		return nil, fmt.Errorf("the boundaries %q lack the areas %s, and have such as %s; give them a property "+
			"with the names or codes of the data, or replace their names with recode",
			best.boundaries.Name, best.Misses(), diag.Some(best.Spare, 4))
	}
	return best, nil
}

// fitsBetter prefers the boundaries that have more of the areas, and then those that draw them in fewer pieces.
func (a *atlas) fitsBetter(other *atlas) bool {
	if len(a.Rows) != len(other.Rows) {
		return len(a.Rows) > len(other.Rows)
	}
	return len(a.boundaries.Boundaries.Shapes) < len(other.boundaries.Boundaries.Shapes)
}

// gather makes an area of all the shapes of each label, and one of each shape that the table lacks.
func (c *call) gather(a *atlas, r *result.Result, t *tidy.Table) {
	type sized struct {
		choropleth.Area
		label string
		size  float64
	}
	var all []sized
	shapes, labels := a.boundaries.Boundaries.Shapes, t.Column(a.Column)
	used, firsts := make([]bool, len(shapes)), t.All().Firsts(a.Column)
	pageOf, names := c.pagesOfAreas(r, t, firsts), nameColumn(t, labels)
	for _, row := range firsts {
		one := sized{label: labels.Text(row), Area: choropleth.Area{Name: names.Show(row, c.locale), Page: pageOf(row)}}
		var parts []orb.MultiPolygon
		for _, i := range a.Rows[one.label] {
			parts, used[i] = append(parts, shapes[i]), true
		}
		if one.Page == c.chapter.Page {
			one.Marked, one.Page = true, nil
		}
		if parts != nil {
			one.Shape = boundary.Merge(parts)
			all = append(all, one)
		}
	}
	list := cmp.Or(a.boundaries.Rows, a.boundaries.Tables[0])
	listed := list.Column(a.Listed)
	if list.Has(names.Name) {
		listed = list.Column(names.Name)
	}
	for i, shape := range shapes {
		if !used[i] {
			all = append(all, sized{Area: choropleth.Area{Name: cmp.Or(listed.Text(i), "–"), Shape: shape}})
		}
	}
	for i := range all {
		all[i].size = math.Abs(planar.Area(all[i].Shape))
	}
	slices.SortStableFunc(all, func(x, y sized) int { return cmp.Compare(y.size, x.size) })
	a.places = map[string]int{}
	for i, one := range all {
		if a.areas = append(a.areas, one.Area); one.label != "" {
			a.places[one.label] = i
		}
	}
}

// nameColumn returns the column that names the areas, where they were matched by a code.
func nameColumn(t *tidy.Table, matched *tidy.Column) *tidy.Column {
	hasDigits := func(label string) bool {
		return slices.ContainsFunc([]byte(label), func(b byte) bool { return b >= '0' && b <= '9' })
	}
	isCode := func(c *tidy.Column) bool {
		return !slices.ContainsFunc(gazetteer.Labels(t, c.Name), func(label string) bool { return !hasDigits(label) })
	}
	if !isCode(matched) {
		return matched
	}
	areas := len(t.All().Firsts(matched.Name))
	for _, c := range t.Columns {
		oneEach := c.IsText() && len(t.All().Firsts(matched.Name, c.Name)) == areas
		if oneEach && 2*len(t.All().Firsts(c.Name)) > areas && !isCode(c) && c.Phrases == nil {
			return c
		}
	}
	return matched
}

// pagesOfAreas finds the chapter that has a page for each of these rows, be it made from this result or another.
func (c *composer) pagesOfAreas(own *result.Result, t *tidy.Table, rows []int) func(row int) *book.Page {
	for _, r := range append([]*result.Result{own}, c.Results...) {
		index := c.areaPages[r]
		if index != nil && t.Has(index.by...) && len(t.All().Firsts(index.by...)) == len(rows) {
			return func(row int) *book.Page { return index.pages[index.id(t, row)] }
		}
	}
	return func(int) *book.Page { return nil }
}
