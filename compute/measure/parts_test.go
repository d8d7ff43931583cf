package measure_test

import (
	"errors"
	"math"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/measure"
	"gonum.org/v1/gonum/floats"
)

// exponential has a hazard of 0.1 from age 60.
func exponential(t *testing.T) *lifetable.Table {
	t.Helper()
	table, err := lifetable.New(lifetable.Input{Ages: age.FromStarts(60, 70), M: []float64{0.1, 0.1}},
		lifetable.Options{Method: lifetable.ConstantHazard})
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func agree(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestSpreadOfAConstantHazard(t *testing.T) {
	spread, err := measure.SpreadOf(exponential(t))
	if err != nil {
		t.Fatal(err)
	}
	agree(t, "disparity", spread.Disparity, 10, 10)
	agree(t, "Gini", spread.Gini, 0.5, 0.5)
	agree(t, "entropy", spread.Entropy, 1, 1)
}

func TestPrevalenceIsWeightedByYearsLived(t *testing.T) {
	table := exponential(t)
	// The years lived before 60 + t are in proportion to 1 − exp(−0.1t).
	early := math.Expm1(-0.5) / math.Expm1(-1)
	agree(t, "coverage", measure.Coverage(table, age.Group{Start: 65, Width: 15}), 1-early, -math.Expm1(-1))
	prevalence, err := measure.Prevalence(table, []measure.Estimate{
		{Prevalence: 0.2, Covers: measure.Coverage(table, age.Group{Width: 65})},
		{Prevalence: 0.6, Covers: measure.Coverage(table, age.Open(65))},
	})
	if err != nil {
		t.Fatal(err)
	}
	agree(t, "prevalence", prevalence, 0.2*early+0.6*(1-early), 0.6)
}

func TestLimitsStopAtZero(t *testing.T) {
	oneDeviation := math.Erf(1 / math.Sqrt2)
	lower, upper := measure.Limits([]float64{10, 1}, []float64{2, 3}, oneDeviation)
	agree(t, "lower", lower, 8, 0)
	agree(t, "upper", upper, 12, 4)
}

func TestMeanRatesAreDeathsOverYears(t *testing.T) {
	from, rates := age.FromStarts(0, 10, 40, 60), []float64{0.003, 0.0005, 0.01, 0.1}
	means, err := measure.MeanRates(rates, []float64{1000, 4000, 5, 6}, from, age.FromStarts(0, 40, 60)[:2])
	if err != nil {
		t.Fatal(err)
	}
	agree(t, "rates", means, (3+2)/5000.0, 0.01)

	var at *lifetable.Error
	if _, err := measure.MeanRates(rates, nil, from, age.FromStarts(0, 10, 40)); !errors.As(err, &at) || at.Row != 2 {
		t.Errorf("with no years lived, the error is %v; want one at row 2", err)
	}
	if _, err := measure.MeanRates(rates, nil, from, age.Grid{{Width: 5}}); err == nil {
		t.Error("a group that splits one of the rates is accepted")
	}
}
