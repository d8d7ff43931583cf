package causes

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/present"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A stack has as many causes as there are colours; a bar chart as many as can be read.
const (
	stacked = 7
	listed  = 12
)

const lesserCauses msg.Key = "the lesser causes together"

// Stack stacks the causes at each age, with a panel for each group. The lesser causes are taken together.
func Stack(name string, caption msg.Text, t *tidy.Table, column string) result.Figure {
	f := present.Marked(name, caption, gathered(t, column, stacked), result.Stack, "age", column)
	f.Panels = t.Keys("cause", "age")
	return f
}

// Bars lists the causes down the side. The column must add up over them, as the lesser ones are taken together.
func Bars(name string, caption msg.Text, t *tidy.Table, column string) result.Figure {
	return bars(name, caption, gathered(t, column, listed), column)
}

// LeadingBars is [Bars] for a column that does not add up. It leaves out empty
// cells and the lesser causes, and reports whether there were none of those.
func LeadingBars(name string, caption msg.Text, t *tidy.Table, column string) (f result.Figure, complete bool) {
	values := t.Column(column).Num
	t = t.Take(slices.DeleteFunc(t.Rows(), func(row int) bool { return tidy.IsMissing(values[row]) }))
	leading, lesser := split(t, column, listed)
	return bars(name, caption, t.Take(leading), column), lesser == nil
}

func bars(name string, caption msg.Text, t *tidy.Table, column string) result.Figure {
	f := present.Marked(name, caption, t, result.Bars, "cause", column)
	f.Horizontal = true
	return f
}

// split returns the rows of the causes that are largest in a column, in that
// order, and those of the rest. A rest of one cause joins the first.
func split(t *tidy.Table, column string, most int) (leading, lesser []int) {
	causes := t.All().By("cause")
	sizes := make(map[string]float64, len(causes))
	for _, g := range causes {
		for _, x := range g.Numbers(column) {
			if !tidy.IsMissing(x) {
				sizes[g.Key.Text("cause")] += math.Abs(x)
			}
		}
	}
	slices.SortStableFunc(causes, func(a, b tidy.Group) int {
		return cmp.Compare(sizes[b.Key.Text("cause")], sizes[a.Key.Text("cause")])
	})
	for i, g := range causes {
		if i < most || len(causes) == most+1 {
			leading = append(leading, g.Rows...)
		} else {
			lesser = append(lesser, g.Rows...)
		}
	}
	return leading, lesser
}

// gathered returns one column of a table, with the lesser causes added up.
func gathered(t *tidy.Table, column string, most int) *tidy.Table {
	leading, lesser := split(t, column, most)
	t = input.Only(t, column)
	if lesser == nil {
		return t.Take(leading)
	}
	sums := present.NewTable(t.Name, t.Title)
	for _, g := range (tidy.Group{Table: t, Rows: lesser}).By(t.Keys("cause")...) {
		sums.Add(g.Key.With("cause", tidy.Word(lesserCauses)), tidy.Num(column, floats.Sum(g.Numbers(column))))
	}
	return tidy.Stack(t.Take(leading), sums.Table())
}
