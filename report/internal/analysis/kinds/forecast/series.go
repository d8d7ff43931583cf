package forecast

import (
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A series is one group's mortality by year and age, before any repair.
type series struct {
	key tidy.Key
	*forecast.Data
	labels []tidy.Value // of the years
	// rows has, for each year, the row at which each age group was read. A year that was added has none.
	rows []tidy.Group
	// deathsOver is the years by which a mean population was multiplied to give the exposure, or else 1.
	deathsOver float64
	singleAges bool // as for a [reader]

	// No model sees, and no repair fills, these years. Those omitted by name or
	// as shocks have their rows, and those that the option years skips have none.
	omitted, shocks, skipped []float64
}

// GroupKey returns the key, by which a series and its model find their family.
func (s *series) GroupKey() tidy.Key { return s.key }

func (s *series) last() int { return len(s.Years) - 1 }

func (s *series) firstYear() tidy.Value { return s.labels[0] }

func (s *series) lastYear() tidy.Value { return s.labels[s.last()] }

func (s *series) oldest() age.Group { return s.Ages[len(s.Ages)-1] }

// hasLifeTable reports whether a life table can be closed on the ages.
func (s *series) hasLifeTable() bool { return s.oldest().IsOpen() }

// hasPast is false for a published model, which comes with no data.
func (s *series) hasPast() bool { return s.rows != nil }

// isKnown reports whether row t has any rate.
func (s *series) isKnown(t int) bool {
	for x := range s.Ages {
		if !math.IsNaN(s.Rate(t, x)) {
			return true
		}
	}
	return false
}

// isEven reports whether the years are evenly spaced.
func (s *series) isEven() bool {
	gaps := timeseries.Changes(s.Years)
	return slices.Min(gaps) == slices.Max(gaps)
}

// year returns row t as the kit's schedule, under the key of the whole series.
func (s *series) year(t int) input.Schedule {
	year := input.Schedule{Group: s.rows[t], Ages: s.Ages}
	year.Key = s.key
	if s.HasCounts() {
		year.Deaths, year.Exposure = s.Deaths[t], s.Exposure[t]
	}
	return year
}

// expectancy returns the column e for rates at the ages of the series, or nil where they make no life table.
func (s *series) expectancy(rates []float64, rule lifetable.Options) []float64 {
	table, err := lifetable.New(lifetable.Input{Ages: s.Ages, M: rates}, rule)
	if err != nil {
		return nil
	}
	return table.E
}

// take returns the series with the given rows. A row of −1 is a year with nothing known, and no label yet.
func (s *series) take(rows []int) *series {
	blank, taken := input.Unknown(len(s.Ages)), *s
	taken.labels, taken.rows = pickOr(s.labels, rows, tidy.Value{}), pickOr(s.rows, rows, tidy.Group{})
	taken.Data = &forecast.Data{
		Ages: s.Ages, Years: pickOr(s.Years, rows, 0), Rates: pickOr(s.Rates, rows, blank),
		Deaths: pickOr(s.Deaths, rows, blank), Exposure: pickOr(s.Exposure, rows, blank),
	}
	return &taken
}

// upTo returns the series as it was known at a cut-off, so that no repair can borrow from later years.
func (s *series) upTo(cutOff float64) *series {
	rows := indices(len(s.Years), func(t int) bool { return s.Years[t] <= cutOff })
	for len(rows) > 0 && !s.isKnown(len(rows)-1) {
		rows = rows[:len(rows)-1]
	}
	return s.take(rows)
}

// listCells names the first few of some places in the data.
func (s *series) listCells(cells []forecast.Cell) msg.Text {
	names := make([]msg.Text, len(cells))
	for i, c := range cells {
		names[i] = msg.T("age %s in %s", s.Ages[c.Age], s.labels[c.Year])
	}
	return msg.Some(names, 3)
}

// indices returns those of 0 to n−1 that are wanted.
func indices(n int, wanted func(i int) bool) []int {
	var kept []int
	for i := range n {
		if wanted(i) {
			kept = append(kept, i)
		}
	}
	return kept
}

// pick returns the elements at some places, or nil of nil.
func pick[T any](from []T, places []int) []T {
	var none T
	return pickOr(from, places, none)
}

// pickOr is [pick] with a blank for the place −1.
func pickOr[T any](from []T, places []int, blank T) []T {
	if from == nil {
		return nil
	}
	picked := slices.Repeat([]T{blank}, len(places))
	for i, place := range places {
		if place >= 0 {
			picked[i] = from[place]
		}
	}
	return picked
}

// at returns element i of a column, or an empty cell if the column is nil.
func at(column []float64, i int) float64 {
	if column == nil {
		return tidy.Missing
	}
	return tidy.OrMissing(column[i])
}

func exponentials(logs []float64) []float64 { return mapped(logs, math.Exp) }

func logarithms(rates []float64) []float64 { return mapped(rates, math.Log) }

func mapped(values []float64, f func(float64) float64) []float64 {
	results := make([]float64, len(values))
	for i, x := range values {
		results[i] = f(x)
	}
	return results
}
