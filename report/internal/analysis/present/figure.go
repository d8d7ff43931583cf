package present

import (
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// ByAge returns a line for each group of a column against age, from zero and
// with its limits. The figure takes the column's name.
func ByAge(caption msg.Text, t *tidy.Table, column string) result.Figure {
	return result.Lines(column, caption, t, "age", column).FromZero().WithLimits()
}

// Trend returns a column over the years with its limits, or no figure when the
// table lacks the column or has one year.
func Trend(name string, caption msg.Text, t *tidy.Table, column string) []result.Figure {
	if !t.Has(column) || !t.Varies("year") {
		return nil
	}
	return []result.Figure{result.Lines(name, caption, t, "year", column).WithLimits()}
}

// Marked returns one column against another, from zero, as bars, steps or the like.
func Marked(name string, caption msg.Text, t *tidy.Table, mark result.Mark, x, y string) result.Figure {
	return result.Lines(name, caption, t, x, y).FromZero().As(mark)
}
