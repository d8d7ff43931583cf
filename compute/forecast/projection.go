package forecast

import (
	"errors"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/timeseries"
	"gonum.org/v1/gonum/floats"
)

// A Projection carries death rates forward: ln m(x) = JumpOff(x) + Σ B(x)·(k − Last),
// with one term for each factor. Its steps are counted from 0, as in a
// [timeseries.Forecast]. Its limits allow only for the errors of the indices,
// and so are too narrow for the rate at a single age.
type Projection struct {
	Ages age.Grid
	// JumpOff holds the log rates of the last year of the fit, either as fitted or as observed.
	JumpOff []float64
	// Factors are independent of one another, and forecast the same steps.
	Factors []Factor
}

// A Factor is an age pattern with the forecast of its index.
type Factor struct {
	B     []float64
	Last  float64 // the index in the year of the jump-off
	Index timeseries.Forecast
}

// A Band is a column of forecasts with their limits.
type Band struct{ Central, Lower, Upper []float64 }

// check returns an error unless the projection is whole and has this step.
func (p *Projection) check(step int) error {
	if len(p.Factors) == 0 || len(p.Ages) == 0 || len(p.JumpOff) != len(p.Ages) {
		return errors.New("a projection needs a factor, and a jump-off rate for each age")
	}
	for _, f := range p.Factors {
		if len(f.B) != len(p.Ages) || len(f.Index.Mean) != p.steps() || len(f.Index.SE) != p.steps() {
			return errors.New("each factor needs a value for each age, and a forecast of the same steps")
		}
	}
	if step < 0 || step >= p.steps() {
		return errors.New("the indices are not forecast that far")
	}
	return nil
}

func (p *Projection) steps() int { return len(p.Factors[0].Index.Mean) }

// logRates puts into logs the central log rates at a step.
func (p *Projection) logRates(logs []float64, step int) []float64 {
	from := p.JumpOff
	for _, f := range p.Factors {
		from = floats.AddScaledTo(logs, from, f.Index.Mean[step]-f.Last, f.B)
	}
	return logs
}

func (p *Projection) means() [][]float64 {
	paths := make([][]float64, len(p.Factors))
	for i, f := range p.Factors {
		paths[i] = f.Index.Mean
	}
	return paths
}

// Rates returns the death rates at a step, with limits z standard errors either side on the log scale.
func (p *Projection) Rates(step int, z float64) (Band, error) {
	if err := p.check(step); err != nil {
		return Band{}, err
	}
	columns := newMatrix(3, len(p.Ages))
	for x, y := range p.logRates(columns[0], step) {
		se := 0.0
		for _, f := range p.Factors {
			se = math.Hypot(se, f.B[x]*f.Index.SE[step])
		}
		columns[1][x], columns[2][x] = y-z*se, y+z*se
	}
	for _, column := range columns {
		if err := exponentiate(column, column); err != nil {
			return Band{}, err
		}
	}
	return Band{columns[0], columns[1], columns[2]}, nil
}

// Expectancy returns the period life expectancy at every age at a step. Its
// limits are those of the whole schedule at z standard errors either side of
// the index. With several factors they are nil: see [Projection.Simulate].
func (p *Projection) Expectancy(step int, z float64, rule lifetable.Options) (Band, error) {
	if err := p.check(step); err != nil {
		return Band{}, err
	}
	life, err := newExpectancies(p.Ages, rule)
	if err != nil {
		return Band{}, err
	}
	central := p.logRates(make([]float64, len(p.Ages)), step)
	e, err := life.ofLogs(central)
	if err != nil || len(p.Factors) > 1 {
		return Band{Central: slices.Clone(e)}, err
	}
	band, f := Band{slices.Clone(e), slices.Clone(e), slices.Clone(e)}, p.Factors[0]
	for _, side := range []float64{-z, z} {
		e, err := life.ofLogs(floats.AddScaledTo(make([]float64, len(central)), central, side*f.Index.SE[step], f.B))
		if err != nil {
			return Band{}, err
		}
		band.Widen(e)
	}
	return band, nil
}
