package census_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/census"
	"gonum.org/v1/gonum/floats"
)

// With 10 deaths a year at each age, every cohort five years wide loses 50 a year.
func TestAnIntervalSharesOutEveryDeathOnce(t *testing.T) {
	r := census.Register{Births: map[int]float64{}, Deaths: map[int][]float64{}}
	for year := 2000; year < 2005; year++ {
		r.Births[year], r.Deaths[year] = 1000, slices.Repeat([]float64{10}, 10)
	}
	deaths := []float64{200, 200, 200, 200, 700}
	in, err := r.Interval(deaths, 2000, 2004)
	if err != nil {
		t.Fatal(err)
	}
	if all := floats.Sum(in.CohortDeaths) + in.NewbornDeaths; math.Abs(all-1500) > 1e-9 || in.Births != 4000 {
		t.Errorf("%g deaths of 1500 were shared out, beside %g births of 4000", all, in.Births)
	}
	if got := in.CohortDeaths[2]; math.Abs(got-200) > 1e-9 {
		t.Errorf("those aged 10-14 had %g deaths, want 200", got)
	}
	var gap *census.GapError
	if _, err := r.Interval(deaths, 2002, 2006); !errors.As(err, &gap) || gap.Year != 2005 {
		t.Errorf("an interval beyond the register gives %v", err)
	}
	if _, err := r.Interval(deaths, 1999, 2005); err == nil {
		t.Error("an interval of six years is accepted")
	}
}

func TestUnder(t *testing.T) {
	for x, want := range map[float64]float64{0: 0, 1: 100, 2.25: 205, 9: 250} {
		if got := census.Under([]float64{100, 90, 60}, x); got != want {
			t.Errorf("%g are under age %g, want %g", got, x, want)
		}
	}
}

func TestInterpolate(t *testing.T) {
	now, earlier := []float64{100, 10}, []float64{60, 50}
	for back, want := range map[float64][]float64{0: now, 1: earlier, 0.25: {90, 20}, -0.25: {110, 0}} {
		if got, err := census.Interpolate(now, earlier, back); err != nil || !slices.Equal(got, want) {
			t.Errorf("%g of the way back gives %v, %v; want %v", back, got, err, want)
		}
	}
	var negative *census.NegativeError
	if _, err := census.Interpolate(now, earlier, -0.5); !errors.As(err, &negative) || negative.Group != 1 {
		t.Errorf("a line that falls below zero gives %v", err)
	}
}
