package dataset

import (
	"fmt"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A merger sets two tables side by side.
type merger struct {
	left, right *tidy.Table
	census      bool // whether a population is meant to serve for every year
	checks      []result.Check
}

func (m *merger) note(name string, status result.Status, format msg.Key, args ...any) {
	m.checks = append(m.checks, result.Check{Name: name, Status: status, Message: msg.T(format, args...), Repair: true})
}

func (m *merger) merge() (*tidy.Table, error) {
	if m.right.Has("age") && !m.left.Has("age") {
		m.left, m.right = m.right, m.left
	}
	m.left, m.right = m.exposed(m.left, m.right), m.exposed(m.right, m.left)
	if err := m.checkCrossing(); err != nil {
		return nil, err
	}
	shared := slices.DeleteFunc(m.left.Keys("age"),
		func(name string) bool { return !slices.Contains(m.right.Keys(), name) })
	if err := m.checkRepeats(m.left, m.right); err != nil {
		return nil, err
	}
	if err := m.checkRepeats(m.right, m.left); err != nil {
		return nil, err
	}
	id := func(g tidy.Group) string { return fmt.Sprintf("%q", g.Table.KeyAt(g.Rows[0], shared)) }
	partners := map[string][]tidy.Group{}
	rights := m.right.Groups("age")
	for _, g := range rights {
		partners[id(g)] = append(partners[id(g)], g)
	}
	var (
		out   = newMerged(m.left, m.right)
		errs  diag.List
		used  = map[string]bool{}
		alone []tidy.Key
		spare int
	)
	for _, g := range m.left.Groups("age") {
		if used[id(g)] = true; partners[id(g)] == nil {
			alone = append(alone, g.Key)
		}
		for _, partner := range partners[id(g)] {
			errs.Add(out.add(g, partner))
		}
	}
	for _, g := range rights {
		if !used[id(g)] && m.right.Has("age") {
			alone = append(alone, g.Key)
		} else if !used[id(g)] { // births of further years, say, are no loss
			spare++
		}
	}
	if spare > 0 {
		m.note("unmatched-groups", result.Note, "Not used, being only in %q: %d {2|group|groups}.", m.right.Name, spare)
	}
	if errs.Len() == 0 && len(out.origins) == 0 {
		errs.Addf(diag.Pos{}, "%q and %q have no group in common (%s in one, %s in the other); "+
			"check that they cover the same %s, and spell them alike",
			m.left.Name, m.right.Name, m.left.KeyAt(0, shared), m.right.KeyAt(0, shared), diag.Some(shared, 5))
	}
	if len(alone) > 0 {
		m.note("unmatched-groups", result.Warn, "Left out, being in only one of %q and %q: %s.",
			m.left.Name, m.right.Name, quotedKeys(alone, 4))
	}
	if out.pooled != nil {
		m.note("ages-pooled", result.Note, "%q and %q have different age groups, "+
			"so they were brought to the groups that both can form, from %s to %s.",
			m.left.Name, m.right.Name, out.pooled[0], out.pooled[len(out.pooled)-1])
	}
	if out.unpooled != nil {
		m.note("columns-left-out", result.Note, "Left out, since only counts can be pooled: %s.",
			msg.Some(out.unpooled, 8))
	}
	if out.cut != nil {
		m.note("ages-left-out", result.Warn, "%q and %q do not cover the same ages, "+
			"so those that only one has were left out (%s to %s remain of %s to %s).",
			m.left.Name, m.right.Name, out.cut[0], out.cut[1], out.cut[2], out.cut[3])
	}
	return out.table(), errs.Err()
}

// exposed leaves out the years of a population that have no exposure, if it is to meet deaths.
func (m *merger) exposed(t, other *tidy.Table) *tidy.Table {
	if !other.Has("deaths") {
		return t
	}
	t, without := withExposure(t)
	if without != nil {
		m.note("years-left-out", result.Note,
			"Left out of %q, for want of a second population to give the exposure: %s.", t.Name, quotedKeys(without, 4))
	}
	return t
}

// checkCrossing refuses counts that would pair each group of one table with each of the other.
func (m *merger) checkCrossing() error {
	own := func(a, b *tidy.Table) []string {
		return slices.DeleteFunc(a.Varying(a.Keys("age", "cause"), a.Rows()),
			func(name string) bool { return b.Has(name) })
	}
	left, right := own(m.left, m.right), own(m.right, m.left)
	if len(left) == 0 || len(right) == 0 || len(columnsAmong(m.left, countRoles)) == 0 || len(columnsAmong(m.right,
		countRoles)) == 0 {
		return nil
	}
	return fmt.Errorf("%q is grouped by %s and %q by %s, so their rows cannot be paired; "+
		"if these are the same thing, give them one name with columns: {%s: %s}",
		m.left.Name, left[0], m.right.Name, right[0], left[0], right[0])
}

// checkRepeats looks at the groupings of a that b lacks, over which b's values will be repeated.
func (m *merger) checkRepeats(a, b *tidy.Table) error {
	counts := slices.ContainsFunc(b.Columns, func(c *tidy.Column) bool { return c.Unit.IsCount() })
	shared := slices.DeleteFunc(slices.Clone(a.Columns),
		func(c *tidy.Column) bool { return !c.Key || c.Name == "age" || !b.Has(c.Name) })
	for _, name := range a.Varying(a.Keys("age", "cause"), a.Rows()) {
		switch {
		case b.Has(name) || !counts || name != "sex" && len(shared) > 0 && determines(shared, a.Column(name)):
		case m.census && name == "year" && slices.Equal(b.Values(), []string{"population"}):
		case name == "sex":
			return fmt.Errorf("%q is by sex but %q is not, so its counts would be used for each sex; "+
				"give it a column sex, or set: {sex: …}", a.Name, b.Name)
		default:
			m.note("counts-repeated", result.Warn, "%q has no column %s, so its counts were used for every %s of %q.",
				b.Name, msg.Name(name), msg.Name(name), a.Name)
		}
	}
	return nil
}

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
