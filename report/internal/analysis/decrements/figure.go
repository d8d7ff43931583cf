package decrements

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// marked returns a figure of one layer.
func marked(name, caption string, t *tidy.Table, mark result.Mark, x, y string) result.Figure {
	f := result.Lines(name, msg.Label(caption), t, x, y).FromZero()
	f.Layers[0].Mark = mark
	return f
}

// banded returns lines with the table's columns lower and upper around them, if it has them.
func banded(name, caption string, t *tidy.Table, x, y string) result.Figure {
	f := result.Lines(name, msg.Label(caption), t, x, y).FromZero()
	if t.Has("lower", "upper") {
		f.Layers[0].Lower, f.Layers[0].Upper = "lower", "upper"
	}
	return f
}

// trend returns a column of a summary over the years, or no figure when there is one year.
func trend(caption string, t *tidy.Table, y string) []result.Figure {
	if !t.Has("year") || len(t.Varying([]string{"year"}, t.Rows())) == 0 {
		return nil
	}
	f := banded("trend", caption, t, "year", y)
	f.Y.Zero = false
	return []result.Figure{f}
}

// leadingCauses splits a table by cause, largest in a column first, and
// returns the first few and the rest.
func leadingCauses(t *tidy.Table, column string, most int) (leading, rest []tidy.Group) {
	causes := t.All().By("cause")
	sizes := make(map[string]float64, len(causes))
	for _, g := range causes {
		for _, x := range g.Numbers(column) {
			if !tidy.IsMissing(x) {
				sizes[g.Key.Text("cause")] += math.Abs(x)
			}
		}
	}
	slices.SortStableFunc(causes, func(a, b tidy.Group) int { return cmp.Compare(sizes[b.Key.Text("cause")], sizes[a.Key.Text("cause")]) })
	if len(causes) <= most+1 {
		return causes, nil
	}
	return causes[:most], causes[most:]
}

func rowsOf(groups []tidy.Group) (rows []int) {
	for _, g := range groups {
		rows = append(rows, g.Rows...)
	}
	return rows
}

// A stack has as many causes as there are colours; a bar chart as many as can be read.
const (
	stackedCauses = 7
	listedCauses  = 12
)

// gathered returns a column that adds up over causes, with the lesser causes taken together.
func gathered(t *tidy.Table, column string, most int) *tidy.Table {
	leading, rest := leadingCauses(t, column, most)
	t = t.Without(slices.DeleteFunc(t.Values(), func(name string) bool { return name == column })...)
	if rest == nil {
		return t.Take(rowsOf(leading))
	}
	lesser := tidy.NewBuilder(t.Name, t.Title)
	for _, g := range (tidy.Group{Table: t, Rows: rowsOf(rest)}).By(t.Keys("cause")...) {
		sum := 0.0
		for _, x := range g.Numbers(column) {
			sum += x
		}
		lesser.Add(g.Key.With("cause", tidy.Text("the lesser causes together")), tidy.Num(column, sum))
	}
	return tidy.Stack(t.Take(rowsOf(leading)), lesser.Table())
}

// causeStack stacks the causes at each age, with a panel for each group.
func causeStack(name, caption string, t *tidy.Table, column string) result.Figure {
	f := marked(name, caption, gathered(t, column, stackedCauses), result.Stack, "age", column)
	f.Panels = t.Keys("cause", "age")
	return f
}

// causeBars lists the causes down the side.
func causeBars(name, caption string, t *tidy.Table, column string) result.Figure {
	f := marked(name, caption, t, result.Bars, "cause", column)
	f.Horizontal = true
	return f
}
