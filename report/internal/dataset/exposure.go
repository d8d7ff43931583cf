package dataset

import (
	"math"
	"slices"
	"strings"

	"github.com/graunt/graunt/compute/census"
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// yearShift returns the other year whose count bounds a year: 1 for counts on
// 1 January, -1 for counts on 31 December, and 0 for those at mid-year.
func (r *reader) yearShift() float64 {
	if at := r.opt.PopulationAt; at != "" {
		return map[string]float64{"start-of-year": 1, "end-of-year": -1}[at]
	}
	if !r.t.Has("population", "year", "age") || r.t.Has("exposure") {
		return 0
	}
	if r.origin.YearShift != 0 {
		return r.origin.YearShift
	}
	// A date in another title is that of the release.
	titles := slices.DeleteFunc(slices.Clone(r.titles),
		func(title string) bool { measure, _ := cell.MeasureIn(title); return measure != "population" })
	text := " " + strings.Join(cell.Words(strings.Join(slices.Concat(r.dated, titles), " ")), " ") + " "
	says := func(dates ...string) bool {
		return slices.ContainsFunc(dates,
			func(date string) bool { return strings.Contains(text, " "+strings.Join(cell.Words(date), " ")+" ") })
	}
	switch {
	case says("1 january", "1st january", "1st of january", "january 1", "january 1st", "1 jan", "1er janvier",
		"1 januar", "1 de enero"):
		return 1
	case says("31 december", "december 31", "31 décembre", "31 dezember", "31 de diciembre"):
		return -1
	}
	return 0
}

// deriveExposure adds the mean of the populations at the start and the end of each year.
func (r *reader) deriveExposure() error {
	shift := r.yearShift()
	if shift == 0 {
		if !r.origin.PopulationDate.IsZero() && r.opt.PopulationAt == "" {
			r.checks = append(r.checks,
				result.Check{Name: "exposure", Status: result.Note, Message: r.origin.PopulationDate})
		}
		return nil
	}
	if !r.t.Has("population", "year", "age") || r.t.Has("exposure") {
		return r.optionErrorf("population_at", "population_at needs the columns population, year and age, "+
			"and no exposure, but the columns are %s; remove the key", diag.Some(r.t.Names(), 12))
	}
	date := msg.T("1 January")
	if shift < 0 {
		date = msg.T("31 December")
	}
	exposure := r.meanPopulations(shift)
	if !slices.ContainsFunc(exposure.Num, func(x float64) bool { return !tidy.IsMissing(x) }) {
		if r.opt.PopulationAt != "" {
			return r.optionErrorf("population_at", "exposure needs the populations of two years in a row, "+
				"and the data have none; add a year, or remove population_at")
		}
		r.note("exposure", "The population is that of %s. With no second year to average it with, "+
			"it stands for the person-years lived.", date)
		return nil
	}
	r.t.Columns = append(r.t.Columns, exposure)
	r.repair("exposure", "The population is that of %s, so the exposure of a year is the mean of the counts at its "+
		"start and its end.", date)
	if r.t.Has("deaths") {
		var years []tidy.Key
		if r.t, years = withExposure(r.t); years != nil {
			r.repair("years-left-out", "Left out, for want of a second population to give the exposure: %s.",
				quotedKeys(years))
		}
	}
	return nil
}

// meanPopulations pairs each count with that of the same age a year away. Where
// the territory changed, "1990-" ends the year 1989 and "1990+" starts 1990.
func (r *reader) meanPopulations(shift float64) *tidy.Column {
	years, population, ages := r.t.Column("year"), r.t.Column("population").Num, r.t.Column("age")
	exposure := tidy.NewColumn("exposure", false)
	exposure.Scale = r.t.Column("population").Scale
	exposure.Append(tidy.Number(tidy.Missing), r.t.Len())
	own, other := "+", "-"
	if shift < 0 {
		own, other = other, own
	}
	for _, g := range r.t.Groups("year") {
		partners := map[float64]int{}
		for _, row := range g.Rows {
			if !strings.HasSuffix(years.Text(row), own) {
				partners[years.Num[row]] = row
			}
		}
		for _, row := range g.Rows {
			if partner, ok := partners[years.Num[row]+shift]; ok && !strings.HasSuffix(years.Text(row),
				other) && ages.Span[row] == ages.Span[partner] {
				exposure.Num[row] = tidy.OrMissing(census.Exposure(population[row], population[partner]))
			}
		}
	}
	r.bridgeOpenAges(exposure.Num, shift)
	if years.Codes != nil {
		plain := relabel(years, func(label string) string { return strings.TrimSuffix(label, own) })
		plain.Num = years.Num
		r.replace(plain)
	}
	return exposure
}

// bridgeOpenAges gives the exposure of the oldest ages where the two counts
// have different open groups. Both are added up from the lower of the two, and
// their mean is shared among the year's own ages as its population is.
func (r *reader) bridgeOpenAges(exposure []float64, shift float64) {
	years, people, ages := r.t.Column("year").Num, r.t.Column("population").Num, r.t.Column("age")
	open := func(g tidy.Group) float64 {
		if at := slices.IndexFunc(g.Rows, func(row int) bool { return math.IsInf(ages.Span[row], 1) }); at >= 0 {
			return ages.Num[g.Rows[at]]
		}
		return math.NaN()
	}
	from := func(g tidy.Group, start float64) []int {
		return slices.DeleteFunc(slices.Clone(g.Rows), func(row int) bool { return ages.Num[row] < start })
	}
	bridged := 0
	for _, series := range r.t.Groups("age", "year") {
		byYear := series.By("year")
		for _, g := range byYear {
			at := slices.IndexFunc(byYear,
				func(other tidy.Group) bool { return years[other.Rows[0]] == years[g.Rows[0]]+shift })
			if at < 0 || !(math.Abs(open(g)-open(byYear[at])) > 0) {
				continue
			}
			start := min(open(g), open(byYear[at]))
			own, other := from(g, start), from(byYear[at], start)
			starts := func(row int) bool { return ages.Num[row] == start }
			total := floats.Sum(sample{rows: own}.of(people))
			mean := census.Exposure(total, floats.Sum(sample{rows: other}.of(people)))
			if !slices.ContainsFunc(own, starts) || !slices.ContainsFunc(other, starts) || !(total > 0 && mean > 0) {
				continue
			}
			for _, row := range own {
				exposure[row] = mean * people[row] / total
			}
			bridged++
		}
	}
	if bridged > 0 {
		r.repair("exposure", "The open age changes between two counts in %d {1|case|cases}. "+
			"There both were added up from the lower one "+
			"before their mean was taken.", bridged)
	}
}

// withExposure returns the table without the groups that have a population but
// no exposure at any age, and the names of those groups.
func withExposure(t *tidy.Table) (*tidy.Table, []tidy.Key) {
	if !t.Has("population", "exposure") {
		return t, nil
	}
	var rows []int
	var without []tidy.Key
	exposure := t.Column("exposure").Num
	for _, g := range t.Groups("age") {
		if all(g.Rows, func(row int) bool { return tidy.IsMissing(exposure[row]) }) {
			without = append(without, g.Key)
		} else {
			rows = append(rows, g.Rows...)
		}
	}
	if without == nil || rows == nil {
		return t, nil
	}
	return t.Take(rows), without
}
