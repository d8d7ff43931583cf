// Package topals estimates the death rates of a small population as those of a
// standard times a broken line in age: ln m = ln m′ + Bα, with B the linear
// splines on the knots 0, 1, 10, 20, 40, 70 and 99. It maximises the Poisson
// likelihood less Σ(αⱼ₊₁ − αⱼ)² (de Beer, 2012; Gonzaga and Schmertmann, 2016).
package topals

import (
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/graduate"
	"github.com/graunt/graunt/compute/internal/penalised"
	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/floats"
)

// An Estimate is the mortality of one area, on the standard's ages from the area's first on.
type Estimate struct {
	Ages  age.Grid
	Rates []float64
	// Alpha is the log of the area's rate over the standard's at each of the Knots.
	Knots, Alpha, AlphaErrors []float64
	// Expected is how many would have died at the standard's rates.
	Expected float64
	EDF      float64 // the effective number of parameters

	loadings penalised.Loadings
}

// Fit estimates an area's rates from its counts, by single years or in groups
// that start at ages of the standard. Those beyond its open age are merged.
//
// A spread above zero gives the shrunk form, which also subtracts
// (mean α)²/(2·spread²): the area's level is taken to lie about that far from the
// standard's, on the log scale. Without it an area with no deaths has no
// estimate, and the error is [graduate.ErrTooFewDeaths].
func (s *Standard) Fit(c graduate.Counts, spread float64) (*Estimate, error) {
	const lambda = 2 // on the scale of the deviance
	model, ages, err := s.model(c)
	switch {
	case err != nil:
		return nil, err
	case !(spread >= 0):
		return nil, fmt.Errorf("the spread is %g; it cannot be negative", spread)
	case spread > 0:
		model.Ridge = 1 / math.Pow(float64(len(knots))*spread, 2)
	case floats.Sum(c.Deaths) == 0:
		return nil, fmt.Errorf("%w: with none, only the shrunk form has an estimate", graduate.ErrTooFewDeaths)
	}
	fit := penalised.Start(model, make([]float64, len(knots)))
	expected := floats.Dot(fit.CellRates, fit.Exposure)
	if !fit.Solve(lambda, penalised.Exact) {
		return nil, graduate.ErrNoConvergence
	}
	loadings := fit.Loadings()
	return &Estimate{
		Ages: ages, Rates: fit.Rates, Knots: slices.Clone(knots), Alpha: fit.B, AlphaErrors: loadings.Errors(),
		Expected: expected, EDF: fit.EDF(loadings), loadings: loadings.Through(model.Basis),
	}, nil
}

// model lays an area's age groups over the standard's, and returns the ages that they cover.
func (s *Standard) model(c graduate.Counts) (m penalised.Model, ages age.Grid, err error) {
	if err := c.Validate(); err != nil {
		return m, nil, err
	}
	ages = s.table.Ages
	open, last := ages[len(ages)-1].Start, c.Ages[len(c.Ages)-1]
	if last.Start > open {
		if c, err = regroup(c, c.Ages.Coarsen(func(x float64) bool { return x <= open })); err != nil {
			return m, nil, err
		}
	}
	first := ages.Index(c.Ages[0].Start)
	if first < 0 || !last.IsOpen() {
		return m, nil, fmt.Errorf("the ages must start at one of the standard's, which runs from %s to %s, "+
			"and end with an open group", ages[0], ages[len(ages)-1])
	}
	ages = ages[first:]
	m = penalised.Model{
		Basis: s.basis[first:], Offset: s.logs[first:], Deaths: c.Deaths, Exposure: c.Exposure, Order: 1,
	}
	if slices.Equal(ages, c.Ages) {
		return m, ages, nil
	}
	m.Bounds, m.Shares = []int{0}, slices.Clone(s.table.PersonYears[first:])
	for g, group := range c.Ages {
		from, to := m.Bounds[g], ages.Index(group.End())
		if group.IsOpen() {
			to = len(ages)
		}
		if to <= from {
			return m, nil, fmt.Errorf("the group %s does not end where one of the standard's does", group)
		}
		floats.Scale(1/floats.Sum(m.Shares[from:to]), m.Shares[from:to])
		m.Bounds = append(m.Bounds, to)
	}
	return m, ages, nil
}

// StandardErrors returns the standard error of life expectancy at each age of a
// table that was built from the estimate's rates with these options, by the
// delta method. The standard is taken as exact.
func (e *Estimate) StandardErrors(t *lifetable.Table, opt lifetable.Options) ([]float64, error) {
	return e.loadings.ExpectancyErrors(t, opt, nil)
}
