package compose

import (
	"fmt"
	"path"
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// calculator runs a calculator directive.
func (c *call) calculator() ([]book.Block, error) {
	r, _, err := c.source()
	if err != nil {
		return nil, err
	}
	if r.Survival == nil {
		return nil, fmt.Errorf("%q has no life table to calculate from; name an analysis that makes one", r.Name)
	}
	t, err := r.Table(r.Survival.Table)
	if err != nil {
		return nil, err
	}
	chosen, err := c.rows(r, t)
	if err != nil {
		return nil, err
	}
	if chosen.unavailable() {
		return []book.Block{paragraph(book.Prose, c.say("The calculator is not available: the data are too sparse."))}, nil
	}
	if chosen.Group = withoutWithheld(chosen.Group, r.Survival); len(chosen.Rows) == 0 {
		return []book.Block{paragraph(book.Prose, c.say("The calculator is withheld to protect confidentiality."))}, nil
	}
	c.chapter.calculators++
	return []book.Block{c.newCalculator(c.chapter.Page, c.chapter.calculators, r.Survival, chosen.Group)}, nil
}

// newCalculator makes the n-th calculator of a page, from the latest year of some rows.
func (c *composer) newCalculator(page *book.Page, n int, s *result.Survival, g tidy.Group) *book.Calculator {
	t := g.Table
	g = inLatestYear(g)
	keys := t.Keys(s.Age)
	p := c.pickAmong(g, keys)
	p.Numbers *= 3
	id := "calculator-" + strconv.Itoa(n)
	made := &book.Calculator{Picker: p.Picker, ID: id, Stem: path.Join(page.Name, id)}
	made.Schedule = func(choice int) book.Schedule {
		one := p.group(choice, nil).Sorted(s.Age)
		return book.Schedule{
			Group: tidy.Capitalise(p.words(choice, c)),
			Ages:  one.Numbers(s.Age), Survivors: one.Numbers(s.Survivors), Expectancy: one.Numbers(s.Expectancy),
		}
	}
	made.Fallback = []book.Block{
		c.expectancyGrid(made, t.Column(s.Age), t.Column(s.Expectancy)), paragraph(book.Note, s.Assumes.In(c.locale)),
	}
	return made
}

// inLatestYear keeps the rows of the latest year, if the table has years.
func inLatestYear(g tidy.Group) tidy.Group {
	g.Key = nil
	if column := g.Table.Column(yearKey); column == nil || !column.Key {
		return g
	}
	if year := latestYear(g); year != "" {
		return g.Matching(tidy.Condition{Column: yearKey, Values: []string{year}})
	}
	return g
}

// expectancyGrid gives the years to expect at a few ages, for the first few groups.
func (c *composer) expectancyGrid(made *book.Calculator, age, expectancy *tidy.Column) book.Grid {
	grid := book.Grid{Head: cells(book.Text(expectancy.Label.In(c.locale)))}
	first := made.Schedule(0).Ages
	ages := slices.DeleteFunc(result.AppendNew(first[:1:1], 20, 40, 65, 80), func(x float64) bool {
		return !slices.Contains(first, x)
	})
	for _, x := range ages {
		head := age.Label.In(c.locale) + " " + c.locale.Plain(x)
		grid.Head = append(grid.Head, book.Cell{Align: "right", Inlines: words(head)})
	}
	for choice := range min(len(made.Picks), 4) {
		schedule := made.Schedule(choice)
		row := cells(book.Text(schedule.Group))
		for _, x := range ages {
			cell := book.Cell{Align: "right"}
			if i := slices.Index(schedule.Ages, x); i >= 0 && !tidy.IsMissing(schedule.Expectancy[i]) {
				cell.Inlines = words(c.locale.Number(schedule.Expectancy[i], 1))
			}
			row = append(row, cell)
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid
}
