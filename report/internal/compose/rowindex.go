package compose

import (
	"sync"

	"github.com/graunt/graunt/report/internal/tidy"
)

// A rowIndex finds the rows with a given label at once, so that a thousand
// pages need not each read through one long table.
type rowIndex struct {
	columns sync.Map // *tidy.Column to func() map[string][]int
}

// indexFrom is the length from which a table is worth indexing.
const indexFrom = 2000

// where returns the rows of a table that meet the conditions.
func (x *rowIndex) where(t *tidy.Table, conditions []tidy.Condition) (tidy.Group, error) {
	var fewest []int
	for _, condition := range conditions {
		c := t.Column(condition.Column)
		if t.Len() < indexFrom || c == nil || !c.Key || len(condition.Values) != 1 {
			continue
		}
		if rows := x.byLabel(t, c)[condition.Values[0]]; rows != nil && (fewest == nil || len(rows) < len(fewest)) {
			fewest = rows
		}
	}
	if fewest == nil {
		return t.All().Where(conditions)
	}
	return tidy.Group{Table: t, Rows: fewest}.Where(conditions)
}

func (x *rowIndex) byLabel(t *tidy.Table, c *tidy.Column) map[string][]int {
	stored, _ := x.columns.LoadOrStore(c, sync.OnceValue(func() map[string][]int {
		rows := map[string][]int{}
		for _, g := range t.All().By(c.Name) {
			rows[c.Text(g.Rows[0])] = g.Rows
		}
		return rows
	}))
	build, _ := stored.(func() map[string][]int)
	return build()
}
