// Package forecast fits and forecasts death rates by age and year, by the
// models of Lee and Carter, of Li and Lee, and of Cairns, Blake and Dowd, by
// models with a cohort effect, and by the recent trend of life expectancy. It
// also finds the years of a shock, and their excess deaths.
//
// A forecast has four steps. [Data] are repaired; a model reduces them to age
// patterns and indices of time; package timeseries forecasts the indices; and a
// [Projection] turns those back into rates and life expectancies.
package forecast

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
)

// Data are the mortality of one population. Each matrix has a row for each
// year and a column for each age group, with NaN where a value is not known.
// Give Deaths with Exposure, or else Rates.
type Data struct {
	Ages             age.Grid
	Years            []float64 // rising
	Deaths, Exposure [][]float64
	Rates            [][]float64
}

// A Cell is a place in [Data], by its row and its column.
type Cell struct{ Year, Age int }

// A Fault is a kind of [Error].
type Fault int

// The faults.
const (
	Invalid       Fault = iota // a value that no population can have
	NoRate                     // a rate that is zero or unknown, and so has no logarithm
	NoDeaths                   // an age or a year with no deaths at all
	NoConvergence              // a fit that does not settle
)

// An Error is a fault of the data at a cell. Year or Age is −1 when it concerns all of them.
type Error struct {
	Cell
	Fault   Fault
	message string
}

func (e *Error) Error() string { return e.message }

func (d *Data) errorf(fault Fault, t, x int, format string, args ...any) error {
	var place string
	switch {
	case t < 0:
		place = "age " + d.Ages[x].String()
	case x < 0:
		place = fmt.Sprintf("the year %g", d.Years[t])
	default:
		place = fmt.Sprintf("age %s in %g", d.Ages[x], d.Years[t])
	}
	return &Error{Cell{t, x}, fault, place + " " + fmt.Sprintf(format, args...)}
}

// HasCounts reports whether the data are deaths and exposures.
func (d *Data) HasCounts() bool { return d.Deaths != nil }

// Rate returns the death rate in row t and column x, or NaN.
func (d *Data) Rate(t, x int) float64 {
	if d.HasCounts() {
		return d.Deaths[t][x] / d.Exposure[t][x]
	}
	return d.Rates[t][x]
}

// Schedule returns the death rates of row t.
func (d *Data) Schedule(t int) []float64 {
	rates := make([]float64, len(d.Ages))
	for x := range rates {
		rates[x] = d.Rate(t, x)
	}
	return rates
}

func (d *Data) matrices() []*[][]float64 {
	if d.HasCounts() {
		return []*[][]float64{&d.Deaths, &d.Exposure}
	}
	return []*[][]float64{&d.Rates}
}

// Validate returns an error if the matrices have the wrong shape, or an [*Error]
// at the first value that no population can have.
func (d *Data) Validate() error {
	if len(d.Ages) == 0 || len(d.Years) == 0 {
		return errors.New("the data have no ages or no years")
	}
	for t, year := range d.Years {
		if math.IsNaN(year-year) || t > 0 && year <= d.Years[t-1] {
			return errors.New("the years must be finite and rise")
		}
	}
	ragged := func(row []float64) bool { return len(row) != len(d.Ages) }
	for _, m := range d.matrices() {
		if len(*m) != len(d.Years) || slices.ContainsFunc(*m, ragged) {
			return errors.New("the data need a row for each year, with a value for each age")
		}
		for t, row := range *m {
			for x, value := range row {
				if value < 0 || value > 1e100 {
					return d.errorf(Invalid, t, x, "has the value %g, which no count or rate can have", value)
				}
			}
		}
	}
	for t, row := range d.Deaths {
		for x, deaths := range row {
			if deaths > 0 && d.Exposure[t][x] == 0 {
				return d.errorf(Invalid, t, x, "has %g deaths but nobody at risk", deaths)
			}
		}
	}
	return nil
}

// fittable also asks for three years, and for some deaths at every age.
func (d *Data) fittable() error {
	if err := d.Validate(); err != nil {
		return err
	}
	if len(d.Years) < 3 {
		return fmt.Errorf("a fit needs at least 3 years, and the data have %d", len(d.Years))
	}
	for x := range d.Ages {
		some := false
		for t := range d.Years {
			some = some || d.Rate(t, x) > 0
		}
		if !some {
			return d.errorf(NoDeaths, -1, x, "has no deaths in any year from %g to %g",
				d.Years[0], d.Years[len(d.Years)-1])
		}
	}
	return nil
}

// logRates returns an error unless every rate has a logarithm.
func (d *Data) logRates() ([][]float64, error) {
	if err := d.fittable(); err != nil {
		return nil, err
	}
	logs := newMatrix(len(d.Years), len(d.Ages))
	for t, row := range logs {
		for x := range row {
			if row[x] = math.Log(d.Rate(t, x)); math.IsNaN(row[x] - row[x]) {
				return nil, d.errorf(NoRate, t, x, "has a death rate that is zero or missing, and so has no logarithm")
			}
		}
	}
	return logs, nil
}

func (d *Data) clone() *Data {
	c := *d
	for _, m := range c.matrices() {
		rows := newMatrix(len(d.Years), len(d.Ages))
		for t, row := range *m {
			copy(rows[t], row)
		}
		*m = rows
	}
	return &c
}

func newMatrix(rows, columns int) [][]float64 {
	cells, m := make([]float64, rows*columns), make([][]float64, rows)
	for i := range m {
		m[i] = cells[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return m
}

// Sum adds up the counts of populations with the same ages and years.
func Sum(populations ...*Data) (*Data, error) {
	for _, d := range populations {
		if err := d.Validate(); err != nil {
			return nil, err
		}
		alike := slices.Equal(d.Ages, populations[0].Ages) && slices.Equal(d.Years, populations[0].Years)
		if !d.HasCounts() || !alike {
			return nil, errors.New("populations can be added up only from counts with the same ages and years")
		}
	}
	if len(populations) == 0 {
		return nil, errors.New("there are no populations to add up")
	}
	total := populations[0].clone()
	for _, d := range populations[1:] {
		for t := range d.Years {
			for x := range d.Ages {
				total.Deaths[t][x] += d.Deaths[t][x]
				total.Exposure[t][x] += d.Exposure[t][x]
			}
		}
	}
	return total, nil
}
