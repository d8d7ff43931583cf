package topals

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/internal/penalised"
	"github.com/graunt/graunt/compute/lifetable"
)

// OpenAge is the last knot, and the open age of a smoothed standard.
const OpenAge = 99

var knots = []float64{0, 1, 10, 20, 40, 70, OpenAge}

// A Standard is the schedule whose shape the areas borrow. It is only read, so fits may share it.
type Standard struct {
	table *lifetable.Table
	logs  []float64
	basis []penalised.Row
}

// NewStandard takes the rates of a life table, which must all be above zero.
// Its years lived weight the ages within a wider group of an area's counts.
//
// Single years are best. A standard in age groups has the spline taken at each
// group's mean whole age, and at four years into its open group.
func NewStandard(t *lifetable.Table) (*Standard, error) {
	w := len(t.Ages) - 1
	if w < 1 || !t.Ages[w].IsOpen() {
		return nil, errors.New("a standard needs several age groups, the last of them open")
	}
	s := &Standard{table: t}
	for i, group := range t.Ages {
		if !(t.M[i] > 0 && t.PersonYears[i] > 0) {
			return nil, fmt.Errorf("a standard needs deaths at every age, and has none at %s", group)
		}
		x := group.Start + max(group.Width-1, 0)/2
		if group.IsOpen() {
			x = group.Start + min(t.Ages[i-1].Width-1, 4)
		}
		s.logs, s.basis = append(s.logs, math.Log(t.M[i])), append(s.basis, hats(min(x, OpenAge)))
	}
	return s, nil
}

// hats returns the weights of the two knots either side of an age.
func hats(x float64) penalised.Row {
	above, _ := slices.BinarySearch(knots, x)
	j := max(above-1, 0)
	t := (x - knots[j]) / (knots[j+1] - knots[j])
	return penalised.Row{First: j, Weights: []float64{1 - t, t}}
}

// Table returns the standard's life table, which must not be changed.
func (s *Standard) Table() *lifetable.Table { return s.table }

// SmoothStandard makes a standard by single years up to 99+ from the counts of
// a large population, such as all the areas together. Single years that reach
// 99 are smoothed by the zero [graduate.Smoother]. Any other ages are split by
// [graduate.Ungroup]. Age 0 keeps its observed rate, so it must have deaths.
func SmoothStandard(c graduate.Counts, sex lifetable.Sex) (*Standard, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	c, err := regroup(c, c.Ages.Coarsen(func(x float64) bool { return x <= OpenAge }))
	if err != nil {
		return nil, err
	}
	var curve *graduate.Curve
	w := len(c.Ages) - 1
	if c.Ages[w].Start == OpenAge && c.Ages[0].Start+float64(w) == OpenAge && c.Deaths[w] > 0 && c.Exposure[w] > 0 {
		curve, err = graduate.Smoother{}.Fit(c)
	} else {
		curve, _, err = graduate.Ungroup(c, 0)
	}
	if err != nil {
		return nil, err
	}
	if !(curve.Rates[0] > 0) {
		return nil, fmt.Errorf("%w: there are none at age %s", graduate.ErrTooFewDeaths, curve.Ages[0])
	}
	t, err := lifetable.New(lifetable.Input{Ages: curve.Ages, M: curve.Rates}, lifetable.Options{Sex: sex})
	if err == nil && len(t.Ages) > t.Ages.Index(OpenAge)+1 {
		t, err = t.Regroup(t.Ages.Coarsen(func(x float64) bool { return x <= OpenAge }))
	}
	if err != nil {
		return nil, err
	}
	return NewStandard(t)
}

func regroup(c graduate.Counts, ages age.Grid) (graduate.Counts, error) {
	if len(ages) == len(c.Ages) {
		return c, nil
	}
	deaths, err := age.Pool(c.Deaths, c.Ages, ages)
	if err != nil {
		return c, err
	}
	exposure, err := age.Pool(c.Exposure, c.Ages, ages)
	return graduate.Counts{Ages: ages, Deaths: deaths, Exposure: exposure}, err
}
