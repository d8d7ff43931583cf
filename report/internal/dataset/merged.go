package dataset

import (
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/tidy"
)

// merged collects the rows of a merge.
type merged struct {
	builder  *tidy.Builder
	left     *tidy.Table
	right    *tidy.Table
	origins  []tidy.Origin
	pooled   age.Grid    // an example of a grid that had to change
	cut      []age.Group // where one side has more ages: the first and the last that remain, and that it has
	unpooled []string    // the columns that could not follow the counts
}

func newMerged(left, right *tidy.Table) *merged {
	return &merged{builder: tidy.NewBuilder(left.Name, left.Title), left: left, right: right}
}

func (m *merged) add(left, right tidy.Group) error {
	key := left.Key
	for _, f := range right.Key {
		key = key.With(f.Name, f.Value)
	}
	sides := [2]tidy.Group{left, right}
	var grids [2]age.Grid
	for i, g := range sides {
		var err error
		if g.Table.Has("age") {
			sides[i], grids[i], err = g.ByAge()
		} else if len(g.Rows) > 1 {
			err = g.Errorf(1, "this row repeats an earlier one, so it cannot be joined; remove it")
		}
		if err != nil {
			return err
		}
	}
	grid := grids[0]
	if grids[1] != nil && !slices.Equal(grids[0], grids[1]) {
		if grid = age.Common(grids[0], grids[1]); grid == nil {
			return left.Errorf(0, "the age groups of %q and %q share no bounds; regroup one of them",
				m.left.Name, m.right.Name)
		}
		m.pooled = grid
		for _, whole := range grids {
			if m.cut == nil && (whole[0].Start < grid[0].Start || whole[len(whole)-1].End() > grid[len(grid)-1].End()) {
				m.cut = []age.Group{grid[0], grid[len(grid)-1], whole[0], whole[len(whole)-1]}
			}
		}
	}
	var block []tidy.Cells
	if grid != nil {
		block = append(block, tidy.Ages(statedAges(sides, grids, grid)))
	}
	for i, g := range sides {
		for _, c := range g.Table.Columns {
			if c.Key || c.Num == nil || c.Name == "n" || i == 1 && m.left.Has(c.Name) {
				continue
			}
			values, err := onGrid(g, c, grids[i], grid)
			if err != nil && isMeasure(c.Name) && len(columnsAmong(g.Table, countRoles)) == 0 {
				return err
			} else if err != nil {
				if !slices.Contains(m.unpooled, c.Name) {
					m.unpooled = append(m.unpooled, c.Name)
				}
				continue
			}
			block = append(block, tidy.Nums(c.Name, values))
		}
	}
	m.builder.Add(key, block...)
	for i := range max(len(grid), 1) {
		row, origin := sides[0].Rows[0], tidy.Origin{}
		if grid != nil {
			row = sides[0].Rows[grids[0].Index(grid[i].Start)]
		}
		if m.left.Origins != nil {
			origin = m.left.Origins[row]
		}
		m.origins = append(m.origins, origin)
	}
	return nil
}

// statedAges leaves the last width unstated when neither side states it.
func statedAges(sides [2]tidy.Group, grids [2]age.Grid, grid age.Grid) age.Grid {
	for i, g := range sides {
		if grids[i] != nil && (g.StatesWidth(len(g.Rows)-1) || !slices.Equal(grids[i], grid)) {
			return grid
		}
	}
	grid = slices.Clone(grid)
	grid[len(grid)-1].Width = 0
	return grid
}

// onGrid returns a column of a group on the joint age grid.
func onGrid(g tidy.Group, c *tidy.Column, from, to age.Grid) ([]float64, error) {
	values := g.Numbers(c.Name)
	if from == nil {
		return slices.Repeat(values, max(len(to), 1)), nil
	}
	if slices.Equal(from, to) {
		return values, nil
	}
	if c.Name == projectedColumn {
		return slices.Repeat(values[:1], len(to)), nil
	}
	additive := c.Unit.AddsUp()
	for _, group := range to {
		if !additive && !slices.Contains(from, group) {
			return nil, g.Errorf(from.Index(group.Start), "%s cannot be pooled into ages %s, as only counts add up; "+
				"give both files the same age groups, or ignore that column", c.Name, group)
		}
	}
	return age.Pool(values, from, to)
}

func (m *merged) table() *tidy.Table {
	t := m.builder.Table()
	t.Origins, t.Files = m.origins, m.left.Files
	return t
}
