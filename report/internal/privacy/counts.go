package privacy

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/tidy"
)

// countColumns returns the columns that may count people or events, deaths first and people last.
// A user's own column is taken for one if it holds only whole numbers.
func countColumns(t *tidy.Table) []*tidy.Column {
	columns := slices.DeleteFunc(slices.Clone(t.Columns), func(c *tidy.Column) bool {
		if c.Key || c.Codes != nil || c.Name == "dx" || c.Name == "Lx" { // those of a life table are scaled
			return true
		}
		return c.Unit != tidy.Count && (c.Unit != tidy.Unstated || slices.ContainsFunc(c.Num, isNoCount))
	})
	if people := t.Column(input.AtRisk(t)); people != nil && t.Has("mx") && !t.Has("deaths") {
		implied := tidy.NewColumn("deaths", false)
		for row, rate := range t.Column("mx").Num {
			implied.Num = append(implied.Num, tidy.Significant(rate*people.Num[row], 10))
		}
		columns = append(columns, implied)
	}
	rank := map[string]int{"deaths": -1, "population": 1, "exposure": 1}
	slices.SortStableFunc(columns, func(a, b *tidy.Column) int { return cmp.Compare(rank[a.Name], rank[b.Name]) })
	return columns
}

func isNoCount(x float64) bool { return !tidy.IsMissing(x) && (x < 0 || x != math.Trunc(x)) }

// smallest returns the least count in a row, which is infinite if it has none.
func smallest(columns []*tidy.Column, row int) float64 {
	least := math.Inf(1)
	for _, c := range columns {
		if x := c.Num[row]; x < least {
			least = x
		}
	}
	return least
}

// peopleIn adds up the people in some rows, counting them once though they stand
// beside each cause. It returns [tidy.Missing] if the rows do not give them.
func peopleIn(t *tidy.Table, rows []int) float64 {
	people := t.Column(input.AtRisk(t))
	if people == nil || people.Num == nil {
		return tidy.Missing
	}
	total, given := 0.0, false
	add := func(same ...int) {
		most := 0.0
		for _, row := range same {
			if x := people.Num[row]; !tidy.IsMissing(x) {
				most, given = max(most, x), true
			}
		}
		total += most
	}
	if t.Has("cause") {
		for _, g := range (tidy.Group{Table: t, Rows: rows}).By(t.Keys("cause")...) {
			add(g.Rows...)
		}
	} else {
		for _, row := range rows {
			add(row)
		}
	}
	if !given {
		return tidy.Missing
	}
	return total
}
