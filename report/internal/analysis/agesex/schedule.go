// Package agesex reads and shows people by age and sex, and the tables that go
// with them, for the kinds that judge, adjust or project a population.
package agesex

import (
	"cmp"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/tidy"
	"gonum.org/v1/gonum/floats"
)

// A Schedule is one column of a group by age: its people, say, or its births by age of mother.
type Schedule struct {
	tidy.Group
	Ages   age.Grid
	Values []float64
}

// Read reads a column of counts or rates, which needs a number of at least zero at every age.
func Read(g tidy.Group, column string) (Schedule, error) { return read(g, column, input.Values) }

// ReadSigned is [Read] for numbers that may be negative, such as net migrants.
func ReadSigned(g tidy.Group, column string) (Schedule, error) { return read(g, column, input.Signed) }

func read(g tidy.Group, column string, values func(tidy.Group, age.Grid, string) ([]float64, error)) (Schedule, error) {
	g, grid, err := g.ByAge()
	if err != nil {
		return Schedule{}, err
	}
	s := Schedule{Group: g, Ages: grid}
	s.Values, err = values(g, grid, column)
	return s, err
}

// Last returns the oldest age group.
func (s Schedule) Last() age.Group { return s.Ages[len(s.Ages)-1] }

// Sex returns the sex of the group, which is [Both] where the data name none.
func (s Schedule) Sex() string { return cmp.Or(s.Key.Text("sex"), Both) }

// Total returns the sum over all ages.
func (s Schedule) Total() float64 { return floats.Sum(s.Values) }

// Closed gives a last group of unstated width that of the one before it, or else the fallback.
func (s Schedule) Closed(fallback float64) Schedule {
	if last := len(s.Ages) - 1; !s.StatesWidth(last) {
		s.Ages = CloseLast(s.Ages, fallback)
	}
	return s
}

// CloseLast returns a grid whose last group is as wide as the one before it, or else as the fallback.
func CloseLast(grid age.Grid, fallback float64) age.Grid {
	grid = slices.Clone(grid)
	last := len(grid) - 1
	grid[last].Width = fallback
	if last > 0 {
		grid[last].Width = grid[last-1].Width
	}
	return grid
}

// Pool adds the counts up on a coarser grid, which may leave ages out at either end.
func (s Schedule) Pool(grid age.Grid) ([]float64, error) { return age.Pool(s.Values, s.Ages, grid) }

// EqualGroups returns the counts in as many closed groups of one width, from an age on, as can be formed.
func (s Schedule) EqualGroups(from, width float64) []float64 {
	var counts []float64
	for ; ; from += width {
		count, err := s.Pool(age.Grid{{Start: from, Width: width}})
		if err != nil {
			return counts
		}
		counts = append(counts, count[0])
	}
}

// Beside brings events and the people at risk of them to the age groups that
// both can form, as the Deaths and the Exposure of the result. It reports false
// if some of the events would be lost.
func (s Schedule) Beside(ages age.Grid, people []float64) (input.Schedule, bool) {
	grid := age.Common(s.Ages, ages)
	events, errEvents := s.Pool(grid)
	atRisk, errAtRisk := age.Pool(people, ages, grid)
	if len(grid) == 0 || errEvents != nil || errAtRisk != nil {
		return input.Schedule{}, false
	}
	both := input.Schedule{Group: input.OnGrid(s.Group, s.Ages, grid), Ages: grid, Deaths: events, Exposure: atRisk}
	return both, math.Abs(floats.Sum(events)-s.Total()) <= 1e-9*s.Total()
}

// Thin is [input.Schedule.Thin] for a schedule of people.
func (s Schedule) Thin(err error, reason msg.Text) error {
	return input.Schedule{Group: s.Group, Deaths: []float64{}, Exposure: s.Values}.Thin(err, reason)
}

// NeedMothers refuses births, as [Schedule.Beside] returns them, at an age with
// no women. Among few women in all, that leaves the group out.
func NeedMothers(births input.Schedule, women []float64) error {
	i := births.FirstUnexposed()
	if i < 0 {
		return nil
	}
	err := births.Errorf(i, "ages %s have %g births but no women; correct one of the two",
		births.Ages[i], births.Deaths[i])
	births.Deaths, births.Exposure = births.Deaths[i:i+1], women
	return births.Thin(err, msg.T("No women are aged %s, so their fertility is unknown.", births.Ages[i]))
}
