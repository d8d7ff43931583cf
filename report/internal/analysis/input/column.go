// Package input reads what a kind is given, in one way for all kinds: counts and
// rates by age, their periods and units, wider age groups, the partner of a
// group in another table, and totals that stand among their parts.
package input

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// Find returns the first of the named columns that the table has, or nil.
func Find(t *tidy.Table, names ...string) *tidy.Column {
	for _, name := range names {
		if c, err := t.Find(name); err == nil {
			return c
		}
	}
	return nil
}

// Numbers is [Find] for a column that must hold numbers.
func Numbers(t *tidy.Table, names ...string) (*tidy.Column, error) {
	c := Find(t, names...)
	if c == nil || !c.IsText() {
		return c, nil
	}
	row := max(0, slices.IndexFunc(t.Rows(), func(row int) bool {
		low, high, ok := tidy.ParseRange(c.Text(row))
		return c.Text(row) != "" && (!ok || low != high)
	}))
	return nil, diag.Errorf(t.Pos(row), "%s must hold numbers, but has the text %q; correct it", c.Name, c.Text(row))
}

// Only returns a table with its keys and one column of values.
func Only(t *tidy.Table, column string) *tidy.Table {
	return t.Without(slices.DeleteFunc(t.Values(), func(name string) bool { return name == column })...)
}

// Sum returns the sum of a group's cells in a column, which is empty if any of them is.
func Sum(g tidy.Group, column string) tidy.Cells {
	return tidy.Num(column, tidy.OrMissing(floats.Sum(g.Numbers(column))))
}

// Reserve refuses a table with a grouping whose name the result needs for a column of its own.
func Reserve(job *analysis.Job, option string, t *tidy.Table, names ...string) error {
	for _, name := range t.Keys() {
		if slices.Contains(names, name) {
			return job.Errorf(option, "%q has a grouping %s, and the result needs that name for a column of its own; "+
				"rename it in the dataset, as in columns: {group: %[2]s}", t.Name, name)
		}
	}
	return nil
}

// Signed returns a column of a group that is in order of age, with a number at every age.
func Signed(g tidy.Group, ages age.Grid, column string) ([]float64, error) {
	values := g.Numbers(column)
	if values == nil {
		return nil, g.Errorf(0, "%s holds text; it must hold numbers", column)
	}
	if i := slices.IndexFunc(values, tidy.IsMissing); i >= 0 {
		return nil, g.Errorf(i, "%s is missing at age %s; fill it in", column, ages[i])
	}
	return values, nil
}

// Values is [Signed] for counts and rates, which cannot be negative.
func Values(g tidy.Group, ages age.Grid, column string) ([]float64, error) {
	values, err := Signed(g, ages, column)
	if err != nil {
		return nil, err
	}
	return values, notNegative(g, ages, column, values)
}

func notNegative(g tidy.Group, ages age.Grid, column string, values []float64) error {
	var errs diag.List
	for i, x := range values {
		if x < 0 {
			errs.Add(g.Errorf(i, "%s at age %s is %g, and cannot be negative; correct it", column, ages[i], x))
		}
	}
	return errs.Err()
}

// Unknown returns n values that are not known, as package compute marks them.
func Unknown(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// SplitByAge is [tidy.Group.ByAge] for a group with several rows at each age, one
// for each cause, say. It returns the rows of each age, and the group made of the first of them.
func SplitByAge(g tidy.Group) (rows [][]int, firsts tidy.Group, grid age.Grid, err error) {
	ages := g.Table.Column("age")
	firsts = tidy.Group{Table: g.Table, Key: g.Key}
	for _, same := range g.Sorted("age").By("age") {
		stated := 0
		for i, row := range same.Rows {
			switch {
			case !same.StatesWidth(i):
			case !same.StatesWidth(stated):
				stated = i
			case ages.Span[row] != ages.Span[same.Rows[stated]]:
				return nil, firsts, nil, g.RowErrorf(row, "ages %s overlap %s; give all the rows the same age groups",
					ages.Display(row), ages.Display(same.Rows[stated]))
			}
		}
		rows, firsts.Rows = append(rows, same.Rows), append(firsts.Rows, same.Rows[stated])
	}
	firsts, grid, err = firsts.ByAge()
	return rows, firsts, grid, err
}
