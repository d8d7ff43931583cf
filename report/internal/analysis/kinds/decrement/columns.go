package decrement

import (
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// numberColumns finds optional columns of numbers, and gathers the errors of those that hold text.
type numberColumns struct {
	table *tidy.Table
	errs  diag.List
}

func (n *numberColumns) find(names ...string) *tidy.Column {
	c, err := input.Numbers(n.table, names...)
	n.errs.Add(err)
	return c
}

// numberAt returns a number from a column that may be nil.
func numberAt(c *tidy.Column, row int) float64 {
	if c == nil {
		return tidy.Missing
	}
	return c.Num[row]
}
