package tidy

import (
	"math"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/advice"
	"github.com/graunt/graunt/report/internal/diag"
)

// ByAge returns the group in order of age, with the grid that its ages form.
// A repeat, gap or overlap is an error. A width that the data do not state
// reaches to the next age, and at the last age is open.
func (g Group) ByAge() (Group, age.Grid, error) { return g.ByAgeIn(nil) }

// ByAgeIn is [Group.ByAge] in the memory of a grid that is no longer needed.
func (g Group) ByAgeIn(room age.Grid) (Group, age.Grid, error) {
	c := g.Table.Column("age")
	if c == nil || c.Num == nil {
		return g, nil, diag.Errorf(diag.Pos{}, "%q has no column of ages; name it with %s",
			g.Table.Name, advice.Map("columns", "age", "HEADER"))
	}
	g = g.Sorted("age")
	grid := resized(room, len(g.Rows))
	for i, row := range g.Rows {
		if IsMissing(c.Num[row]) {
			return g, nil, g.Errorf(i, "the age is missing; fill it in or remove the row")
		}
		grid[i] = age.Open(c.Num[row])
		if c.Span != nil && c.Span[row] > 0 {
			grid[i].Width = c.Span[row]
		}
		if i == 0 {
			continue
		}
		before, start := &grid[i-1], grid[i].Start
		switch stated := c.Span != nil && c.Span[g.Rows[i-1]] > 0; {
		case start == before.Start && (!stated || !g.StatesWidth(i) || before.Width == grid[i].Width):
			return g, nil, g.Errorf(i, "age %s is given twice%s; remove one row, or keep one set with where",
				c.Display(row), also(g.Pos(i-1)))
		case !stated:
			before.Width = start - before.Start
		case before.End() > start+1e-9:
			return g, nil, g.Errorf(i, "ages %s overlap %s%s; remove one of the two",
				c.Display(row), before, also(g.Pos(i-1)))
		case before.End() < start-1e-9:
			return g, nil, g.Errorf(i, "age %s is missing between %s and %s; add its row, even if its count is 0",
				age.Group{Start: before.End(), Width: start - before.End()}, before, c.Display(row))
		}
	}
	return g, grid, g.hiddenGap(grid)
}

// hiddenGap finds a row missing from ages given as plain numbers, such as
// 10, 15, 25, 30: a group of unstated width that is wider than the next one.
func (g Group) hiddenGap(grid age.Grid) error {
	for i := 0; i+1 < len(grid); i++ {
		step := grid[i+1].Width
		if grid[i].Width <= step+1e-9 || grid[i+1].IsOpen() || g.StatesWidth(i) {
			continue
		}
		if times := grid[i].Width / step; math.Abs(times-math.Round(times)) < 1e-9 && (i == 0 ||
			grid[i-1].Width <= step) {
			return g.Errorf(i+1,
				"age %g seems to be missing between %g and %g; add its row, or write the wider group as %q",
				grid[i].Start+step, grid[i].Start, grid[i+1].Start, grid[i].String())
		}
	}
	return nil
}

// StatesWidth reports whether the data give the width of the group's i-th age.
func (g Group) StatesWidth(i int) bool {
	c := g.Table.Column("age")
	return c.Span != nil && c.Span[g.Rows[i]] > 0
}

func also(pos diag.Pos) string {
	if pos.File == "" {
		return ""
	}
	return " (see " + pos.String() + ")"
}
