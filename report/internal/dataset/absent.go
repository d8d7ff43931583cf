package dataset

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A scheme is a usual way of grouping ages. It gives the width of the group that starts at an age.
type scheme func(start float64) float64

func singleYears(float64) float64 { return 1 }

func abridged(start float64) float64 {
	switch start {
	case 0:
		return 1
	case 1:
		return 4
	}
	return 5
}

func fiveYears(float64) float64 { return 5 }

// schemesOf returns the usual groupings that some starts of ages could be a part of, the coarsest first.
func schemesOf(starts []float64) []scheme {
	switch {
	case !isWhole(starts):
		return nil
	case slices.ContainsFunc(starts, func(x float64) bool { return x != 1 && math.Mod(x, 5) != 0 }):
		return []scheme{singleYears}
	case slices.Contains(starts, 1):
		return []scheme{abridged}
	}
	return []scheme{fiveYears, abridged}
}

// narrows returns the first of some plain ages whose group is wider than the
// next, as one that is stretched over absent rows is, or -1.
func narrows(starts []float64) int {
	for i := 2; i < len(starts); i++ {
		if step := starts[i] - starts[i-1]; starts[i-1]-starts[i-2] > step+1e-9 && step <= 5 {
			return i - 2
		}
	}
	return -1
}

// findAbsent looks for rows that are absent from ages given as plain numbers.
// Where the population shows that each row is narrower than the step to the
// next, it states the widths, and no analysis can then stretch a row over the gap.
func (a *ageReader) findAbsent(rows []int) {
	closed := rows[:len(rows)-1]
	if len(rows) < 5 || !a.schedule || slices.ContainsFunc(closed, func(row int) bool { return a.ages.Span[row] > 0 }) {
		return
	}
	if a.ages.Num[rows[len(rows)-1]]-a.ages.Num[rows[0]] == float64(len(closed)) {
		return // single years, all there
	}
	starts := a.starts[:0]
	for _, row := range rows {
		starts = append(starts, a.ages.Num[row])
	}
	a.starts = starts
	var people []float64
	if c := cmp.Or(a.t.Column("exposure"), a.t.Column("population")); c != nil && c.Num != nil {
		if people = (sample{rows: rows}).of(c.Num); a.stateWidths(rows, starts, people) {
			return
		}
	}
	i := stretchedAt(starts)
	if i < 0 || a.stretched || people != nil && fillsItsWidth(starts, people, i) {
		return
	}
	a.stretched = true
	if people == nil && len(a.counts) > 0 { // the counts are as true of the wider group as of the row
		a.note("ages-stretched", "Some ages have no row, such as those between %g and %g. "+
			"Unless an analysis fills them with zeros, the row before reaches over them.", starts[i], starts[i+1])
		return
	}
	a.warn("ages-stretched", "The row for age %g is taken to reach up to %g, though groups beside it are narrower. "+
		"If rows are absent, add them; if not, write the group as %q.",
		starts[i], starts[i+1], age.Group{Start: starts[i], Width: starts[i+1] - starts[i]})
}

// fillsItsWidth reports whether a row has the people of its whole width, rather than those of a narrower neighbour's.
func fillsItsWidth(starts, people []float64, i int) bool {
	width := func(i int) float64 { return starts[i+1] - starts[i] }
	narrower := i + 1
	if i+2 >= len(starts) || width(i+1) >= width(i) {
		narrower = i - 1
	}
	return people[i] > people[narrower]*math.Sqrt(width(i)/width(narrower))
}

// stretchedAt is [narrows], or else the first wide group that follows single years and ends where none usually does.
func stretchedAt(starts []float64) int {
	if i := narrows(starts); i >= 0 {
		return i
	}
	for i := 2; i+1 < len(starts); i++ {
		if starts[i]-starts[i-2] == 2 && starts[i+1]-starts[i] > 1 && math.Mod(starts[i+1], 5) != 0 {
			return i
		}
	}
	return -1
}

// stateWidths gives the rows the widths of a usual grouping, if the population shows them, and reports whether it did.
func (a *ageReader) stateWidths(rows []int, starts, people []float64) bool {
	closed := rows[:len(rows)-1]
	stretched := func(i int) float64 { return starts[i+1] - starts[i] }
	for _, width := range schemesOf(starts) {
		own := func(i int) float64 { return width(starts[i]) }
		fits := true
		for i := range closed {
			fits = fits && own(i) == stretched(i)
		}
		if !fits && roughness(starts, people, own)+math.Ln2 < roughness(starts, people, stretched) {
			for i, row := range closed {
				a.ages.Span[row] = own(i)
			}
			return true
		}
	}
	return false
}

// roughness adds up how much the people in each year of age change from one group to the next, before old age.
func roughness(starts, people []float64, width func(i int) float64) float64 {
	total := 0.0
	for i := 1; i+1 < len(starts) && starts[i] < 75; i++ {
		if people[i] > 0 && people[i-1] > 0 {
			total += math.Abs(math.Log(people[i] / width(i) * width(i-1) / people[i-1]))
		}
	}
	return total
}

// fewDeaths is the most deaths beside which an age with none is believable.
const fewDeaths = 12

// fillZeros adds the ages at which nobody died to deaths that were counted from
// records, as far as a population has those ages. It returns how many it added.
// A table that has zeros of its own leaves none out, and is returned as it is.
func fillZeros(deaths, people *tidy.Table) (*tidy.Table, int) {
	ages, counts := deaths.Column("age"), deaths.Column("deaths").Num
	if slices.Contains(counts, 0) || !slices.ContainsFunc(counts, func(x float64) bool { return x <= fewDeaths }) {
		return deaths, 0
	}
	whole := wholeGrid(ages, people.Column("age"))
	if whole == nil {
		return deaths, 0
	}
	var rows []int
	var groups []age.Group
	var absent []bool
	for _, g := range deaths.Groups("age") {
		g = g.Sorted("age")
		next := 0
		for _, group := range whole {
			row := g.Rows[min(next, len(g.Rows)-1)]
			present := ages.Num[row] == group.Start
			if !present && min(counts[row],
				counts[g.Rows[max(next-1, 0)]]) > fewDeaths {
				return deaths, 0 // a row was lost, which the join reports
			} else if present {
				next++
			}
			rows, groups, absent = append(rows, row), append(groups, group), append(absent, !present)
		}
		if next < len(g.Rows) {
			return deaths, 0
		}
	}
	if len(rows) == deaths.Len() {
		return deaths, 0
	}
	filled := deaths.Take(rows)
	for row, group := range groups {
		filled.Column("age").Num[row], filled.Column("age").Span[row] = group.Start, group.Width
		for _, c := range filled.Columns {
			if absent[row] && c.Name == "deaths" {
				c.Num[row] = 0
			} else if absent[row] && !c.Key && c.Num != nil && c.Name != projectedColumn {
				c.Num[row] = tidy.Missing
			}
		}
	}
	return filled, len(rows) - deaths.Len()
}

// withoutGaps is [fillZeros] for deaths that meet no population, where some group lacks ages between its own.
func withoutGaps(t *tidy.Table) (*tidy.Table, []result.Check) {
	ages := t.Column("age")
	if t.Origins == nil || ages == nil || ages.Span == nil || !holdsOnlyDeaths(t) {
		return t, nil
	}
	hasGap := func(g tidy.Group) bool {
		g.Rows = g.Sorted("age").Firsts("age")
		_, _, err := g.ByAge()
		return err != nil || !g.StatesWidth(0) && stretchedAt(g.Numbers("age")) >= 0
	}
	if !slices.ContainsFunc(t.Groups("age", "cause"), hasGap) {
		return t, nil
	}
	filled, added := fillZeros(t, t)
	if added == 0 {
		return t, nil
	}
	said := msg.T("%q has no row for some ages between its others, so nobody is taken to have died there: "+
		"%d {2|row|rows}.", t.Name, added)
	return filled, []result.Check{{Name: "absent-rows", Status: result.Note, Message: said, Repair: true}}
}

func holdsOnlyDeaths(t *tidy.Table) bool {
	measures := slices.DeleteFunc(t.Values(), func(name string) bool { return !isMeasure(name) })
	return slices.Equal(measures, []string{"deaths"}) && t.Column("deaths").Num != nil
}

// wholeGrid returns the age groups that a table of deaths would have if no row were absent, or nil.
func wholeGrid(deaths, people *tidy.Column) age.Grid {
	if deaths.Span == nil || people.Span == nil || slices.ContainsFunc(slices.Concat(deaths.Num, people.Num),
		math.IsNaN) {
		return nil
	}
	widths := map[float64]float64{}
	for row, start := range deaths.Num {
		if width, seen := widths[start]; seen && width != deaths.Span[row] {
			return nil
		}
		widths[start] = deaths.Span[row]
	}
	starts := slices.Sorted(maps.Keys(widths))
	last, stated := starts[len(starts)-1], widths[starts[0]] > 0
	var grid age.Grid
	for i, start := range starts {
		group := age.Group{Start: start, Width: widths[start]}
		if i+1 < len(starts) && !stated {
			group.Width = starts[i+1] - start
		}
		grid = append(grid, group)
	}
	schemes := schemesOf(starts)
	gaps := !stated && narrows(starts) >= 0
	for i := 1; i < len(grid) && stated; i++ {
		gaps = gaps || grid[i-1].Width > 0 && grid[i-1].End() < grid[i].Start
	}
	if schemes == nil || !gaps {
		return grid
	}
	// The groups of the population, where it has them, and else those of the scheme.
	width, whole := schemes[0], age.Grid{}
	if len(schemes) > 1 && (widths[0] == 1 || widths[0] == 0 && slices.Contains(people.Num,
		1) && !slices.Contains(people.Num, 2)) {
		width = schemes[1]
	}
	first := starts[0]
	if first < 50 { // deaths that start later are those of the old alone
		first = min(first, slices.Min(people.Num))
	}
	for x := first; x < last; x = whole[len(whole)-1].End() {
		whole = append(whole, age.Group{Start: x, Width: cmp.Or(widths[x], width(x))})
	}
	whole = append(whole, grid[len(grid)-1])
	if end := whole[len(whole)-1].End(); end > last && end <= slices.Max(people.Num) {
		whole = append(whole, age.Open(end))
	}
	return whole
}
