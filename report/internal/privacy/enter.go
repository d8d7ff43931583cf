package privacy

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/tidy"
)

// An entered table is a dataset with the units behind each of its rows.
type entered struct {
	*tidy.Table
	counts []*tidy.Column
	units  [][]int32
}

func (e *entered) measure() string { return e.counts[0].Name }

// enterDatasets gives the rows of datasets their units. The finest go first, so that
// a file of totals is seen to count the same people as the file of their parts.
func (l *ledger) enterDatasets(datasets []*entered) {
	datasets = slices.Clone(datasets)
	slices.SortStableFunc(datasets, func(a, b *entered) int {
		return cmp.Or(cmp.Compare(len(b.Keys()), len(a.Keys())), cmp.Compare(b.Len(), a.Len()))
	})
	for i, e := range datasets {
		e.units = make([][]int32, e.Len())
		for _, finer := range datasets[:i] {
			if finer.measure() == e.measure() {
				l.link(e, finer)
			}
		}
		l.enter(e)
	}
}

// enter gives each row that has none a unit of its own or, if it is a total, those of its parts.
func (l *ledger) enter(e *entered) {
	totals := map[string][]string{}
	for _, name := range e.Keys() {
		totals[name] = input.Totals(e.Table, name)
	}
	var parts []int
	var byOver []summary
	for row := range e.Len() {
		over := slices.DeleteFunc(e.Keys(), func(name string) bool {
			return totals[name] == nil || !slices.Contains(totals[name], e.Column(name).Text(row))
		})
		if byOver = withRow(byOver, over, row); len(over) == 0 {
			parts = append(parts, row)
		}
	}
	// A total over two groupings includes whatever the totals over each have beyond their parts.
	slices.SortStableFunc(byOver, func(a, b summary) int { return cmp.Compare(len(a.over), len(b.over)) })
	for i, s := range byOver {
		within := make([][]int, e.Len())
		if len(s.over) > 0 {
			within = cover(tidy.Group{Table: e.Table, Rows: parts}, tidy.Group{Table: e.Table, Rows: s.rows}, s.over...)
		}
		for _, row := range s.rows {
			if e.units[row] == nil {
				e.units[row] = l.withRest(e, row, unitsIn(e.units, within[row]))
			}
		}
		if i > 0 {
			parts = append(parts, s.rows...)
		}
	}
}

// A summary is the rows that are totals over the same groupings.
type summary struct {
	over []string
	rows []int
}

func withRow(all []summary, over []string, row int) []summary {
	i := slices.IndexFunc(all, func(s summary) bool { return slices.Equal(s.over, over) })
	if i < 0 {
		return append(all, summary{over, []int{row}})
	}
	all[i].rows = append(all[i].rows, row)
	return all
}

// unitsIn returns the units of some rows, each once.
func unitsIn(units [][]int32, rows []int) (all []int32) {
	for _, row := range rows {
		all = append(all, units[row]...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (l *ledger) countOf(units []int32) (count float64) {
	for _, u := range units {
		count += l.units[u].count
	}
	return count
}

// withRest returns the units of a row: its parts, and one more for whatever it has beyond them.
func (l *ledger) withRest(e *entered, row int, parts []int32) []int32 {
	least := smallest(e.counts, row)
	if math.IsInf(least, 1) {
		return parts
	}
	rest := e.counts[0].Num[row] - l.countOf(parts)
	if tidy.IsMissing(rest) {
		rest = least
	}
	if len(parts) > 0 && rest < 1e-6 {
		return parts
	}
	return append(parts, l.addUnit(e.measure(), rest, min(rest, least)))
}

// link gives the rows of a dataset the units of a finer one, in the groups where they are its sums.
// A label that the finer one lacks, such as the nation's among districts, may stand for all of them.
func (l *ledger) link(e, finer *entered) {
	labels := map[label]bool{}
	keys := sharedKeys(e.Table, finer.Table, "age", "year")
	for _, name := range keys {
		for _, row := range finer.All().Firsts(name) {
			labels[label{name, finer.Column(name).Text(row)}] = true
		}
	}
	var byOver []summary
	for row := range e.Len() {
		known := func(name string) bool { return labels[label{name, e.Column(name).Text(row)}] }
		byOver = withRow(byOver, slices.DeleteFunc(slices.Clone(keys), known), row)
	}
	for _, s := range byOver {
		rows := tidy.Group{Table: e.Table, Rows: s.rows}
		within := cover(finer.All(), rows, s.over...)
		for _, run := range schedules(rows) {
			if e.units[run.Rows[0]] != nil || !l.addsUp(e, run.Rows, finer, within) {
				continue
			}
			for _, row := range run.Rows {
				e.units[row] = l.withRest(e, row, unitsIn(finer.units, within[row]))
			}
		}
	}
}

// addsUp reports whether some rows are the sums of their parts, but for a few whom the parts lack.
func (l *ledger) addsUp(e *entered, rows []int, finer *entered, within [][]int) bool {
	var whole, parts float64
	for _, row := range rows {
		own, sum := e.counts[0].Num[row], l.countOf(unitsIn(finer.units, within[row]))
		if sum > own+1e-6 {
			return false
		}
		whole, parts = whole+own, parts+sum
	}
	return parts > 0 && parts >= 0.9*whole
}
