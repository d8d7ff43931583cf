package compose

import (
	"sync"

	"github.com/graunt/graunt/report/internal/tidy"
)

// A rowIndex finds the rows with a given label at once, so that a thousand
// pages need not each read through one long table.
type rowIndex struct {
	columns sync.Map // *tidy.Column to func() *partition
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
		if rows := x.partition(t, c).byLabel[condition.Values[0]]; rows != nil && (fewest == nil || len(rows) < len(fewest)) {
			fewest = rows
		}
	}
	if fewest == nil {
		return t.All().Where(conditions)
	}
	return tidy.Group{Table: t, Rows: fewest}.Where(conditions)
}

// by is [tidy.Group.By] for a group with no key. The groups must not be changed.
func (x *rowIndex) by(g tidy.Group, names []string) []tidy.Group {
	if len(names) == 1 && len(g.Rows) >= indexFrom && g.IsAll() {
		if p := x.partition(g.Table, g.Table.Column(names[0])); p.groups[0].Table == g.Table {
			return p.groups
		}
	}
	return g.By(names...)
}

// A partition is the rows of a table by their cell in one column.
type partition struct {
	groups  []tidy.Group
	byLabel map[string][]int
}

func (x *rowIndex) partition(t *tidy.Table, c *tidy.Column) *partition {
	stored, known := x.columns.Load(c)
	if !known {
		stored, _ = x.columns.LoadOrStore(c, sync.OnceValue(func() *partition {
			p := &partition{t.All().By(c.Name), map[string][]int{}}
			for _, g := range p.groups {
				p.byLabel[c.Text(g.Rows[0])] = g.Rows
			}
			return p
		}))
	}
	build, _ := stored.(func() *partition)
	return build()
}
