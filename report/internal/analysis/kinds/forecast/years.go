package forecast

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/tidy"
)

var period = lazy.Regexp(`^(\d{4})\D+\d+$`)

// periodEnds returns the first and the last year that a period names.
func periodEnds(year tidy.Value) (first, last float64, ok bool) {
	m := period().FindStringSubmatch(year.Label)
	if m == nil {
		return 0, 0, false
	}
	first, _ = strconv.ParseFloat(m[1], 64) // the pattern admits only digits
	return first, math.Floor(2*year.Num - first), true
}

// later returns the year, or the period of the same length, so many years on.
func later(year tidy.Value, by float64) tidy.Value {
	first, last, ok := periodEnds(year)
	if !ok {
		return tidy.Number(year.Num + by)
	}
	return tidy.Period(fmt.Sprintf("%g-%g", first+by, last+by), year.Num+by)
}

// steps returns how many steps cover a horizon in years.
func (s *sample) steps(horizon float64) int { return int(math.Ceil(horizon/s.step - 1e-9)) }

// future returns the years of so many steps.
func (s *sample) future(steps int) []tidy.Value {
	years := make([]tidy.Value, steps)
	for h := range years {
		years[h] = later(s.lastYear(), float64(h+1)*s.step)
	}
	return years
}

// chooseYears returns the places of the years that an option lists, or if it lists none the usual one.
func chooseYears(
	job *analysis.Job, option string, ranges []config.Range, years []tidy.Value, usual int,
) ([]int, error) {
	if ranges == nil {
		return []int{usual}, nil
	}
	for _, r := range ranges {
		if !slices.ContainsFunc(years, func(year tidy.Value) bool { return r.Has(year.Num) }) {
			return nil, job.Errorf(option, "%s is not among the years, which run from %s to %s; "+
				"choose one of them, or lengthen the horizon", r, years[0], years[len(years)-1])
		}
	}
	return indices(len(years), func(h int) bool {
		return slices.ContainsFunc(ranges, func(r config.Range) bool { return r.Has(years[h].Num) })
	}), nil
}
