package privacy

import (
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// schedules splits some rows into runs by age, each in order. Without ages, a run is the rows of one key.
func schedules(g tidy.Group) []tidy.Group {
	g.Key = nil
	if !hasAges(g.Table) {
		return g.By(g.Table.Keys()...)
	}
	runs := g.By(g.Table.Keys("age")...)
	for i := range runs {
		runs[i] = runs[i].Sorted("age")
	}
	return runs
}

func hasAges(t *tidy.Table) bool {
	c := t.Column("age")
	return c != nil && c.Key && c.Num != nil
}

// rowID returns a text that is the same for rows, of any table, that agree in the named columns.
func rowID(t *tidy.Table, row int, names []string) string {
	var id strings.Builder
	for _, name := range names {
		id.WriteString(t.Column(name).Text(row))
		id.WriteByte(0)
	}
	return id.String()
}

// sharedKeys returns the keys of a table that another has as columns, but for those excepted.
func sharedKeys(t, other *tidy.Table, except ...string) []string {
	return slices.DeleteFunc(t.Keys(except...), func(name string) bool { return !other.Has(name) })
}

// rowsKept returns the rows of a table that are left in a narrowed copy of it.
func rowsKept(t, narrowed *tidy.Table) tidy.Group {
	all := t.All()
	if narrowed.Len() == t.Len() {
		return all
	}
	keys, kept := sharedKeys(t, narrowed), map[string]bool{}
	for row := range narrowed.Len() {
		kept[rowID(narrowed, row, keys)] = true
	}
	return all.Keep(func(row int) bool { return kept[rowID(t, row, keys)] })
}

// cover returns, for each row of the whole's table, the parts that lie within
// it: those with its labels, within its ages and its years. A key that only the
// parts have, or that is named as summed, is one that they are added up over.
func cover(parts, whole tidy.Group, summed ...string) [][]int {
	from, to := parts.Table, whole.Table
	byAge := hasAges(from) && hasAges(to) && !slices.Contains(summed, "age")
	byYear := from.Has("year") && slices.Contains(to.Keys(summed...), "year")
	labels := sharedKeys(to, from, append(slices.Clip(summed), "year")...)
	if byAge {
		labels = slices.DeleteFunc(labels, func(name string) bool { return name == "age" })
	}
	index := map[string][]tidy.Group{}
	for _, run := range parts.By(result.AppendNew(from.Keys("age"), labels...)...) {
		id := rowID(from, run.Rows[0], labels)
		index[id] = append(index[id], run)
	}
	within := make([][]int, to.Len())
	for _, run := range schedules(whole) {
		matching := index[rowID(to, run.Rows[0], labels)]
		if byYear {
			matching = inYears(matching, to.Column("year").Value(run.Rows[0]))
		}
		for _, part := range matching {
			for _, row := range part.Rows {
				for _, at := range rowsAt(run, from, row, byAge) {
					within[at] = append(within[at], row)
				}
			}
		}
	}
	return within
}

// rowsAt returns the rows of a run that hold a row of the parts.
func rowsAt(run tidy.Group, from *tidy.Table, row int, byAge bool) []int {
	if !byAge {
		return run.Rows
	}
	ages, x := run.Table.Column("age"), from.Column("age").Num[row]
	next, _ := slices.BinarySearchFunc(run.Rows, x, func(at int, x float64) int {
		if ages.Num[at] <= x {
			return -1
		}
		return 1
	})
	if next == 0 || run.StatesWidth(next-1) && x >= ages.Num[run.Rows[next-1]]+ages.Span[run.Rows[next-1]] {
		return nil
	}
	return run.Rows[next-1 : next]
}

// inYears keeps the runs of a year or period or, if it has none of its own, those within it.
func inYears(runs []tidy.Group, period tidy.Value) []tidy.Group {
	first, last := math.Inf(1), math.Inf(-1)
	if years, ok := cell.ParseYear(period.Label); ok {
		first, last = float64(years.First), float64(years.Last)
	}
	var own, within []tidy.Group
	for _, run := range runs {
		switch year := run.Table.Column("year").Value(run.Rows[0]); {
		case year.Num == period.Num && year.String() == period.String():
			own = append(own, run)
		case period.IsPeriod() && year.Num >= first && year.Num <= last:
			within = append(within, run)
		case tidy.IsMissing(period.Num) && year.Label == period.Label:
			own = append(own, run)
		}
	}
	if own != nil {
		return own
	}
	return within
}
