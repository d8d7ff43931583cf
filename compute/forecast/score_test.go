package forecast_test

import (
	"math"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/forecast"
)

func agree(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-12) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

func TestScore(t *testing.T) {
	var s forecast.Score
	if !math.IsNaN(s.MAE()) || !math.IsNaN(s.Coverage()) {
		t.Error("an empty score has a mean")
	}
	s.AddError(1)
	s.AddError(-7)
	for _, observed := range []float64{0, 1, 2, 3} {
		s.AddLimits(1, 3, observed)
	}
	agree(t, "the mean error", s.MeanError(), -3)
	agree(t, "the MAE", s.MAE(), 4)
	agree(t, "the RMSE", s.RMSE(), 5)
	agree(t, "the coverage", s.Coverage(), 0.75)
}

// One rate falls to a sixteenth and the other stays, so their geometric mean halves in each of two years.
func TestImprovement(t *testing.T) {
	agree(t, "the improvement", forecast.Improvement([]float64{math.Log(0.16), 0}, []float64{0.01, 1}, 2), 0.5)
}

// The quantile p of 1 to 5 is 1 + 4p.
func TestSimulatedLimits(t *testing.T) {
	lower, upper := forecast.SimulatedLimits([]float64{5, 1, 4, 2, 3}, 0.8, 3)
	agree(t, "the lower limit", lower, 1.4)
	agree(t, "the upper limit", upper, 4.6)
	_, upper = forecast.SimulatedLimits([]float64{5, 1, 4, 2, 3}, 0.8, 9)
	agree(t, "the limit that holds the central forecast", upper, 9)
	if lower, _ = forecast.SimulatedLimits([]float64{1}, 0.8, 1); !math.IsNaN(lower) {
		t.Errorf("one draw gives the limit %g", lower)
	}
}

func TestWiden(t *testing.T) {
	b := forecast.Band{Lower: []float64{1, 1, 1}, Upper: []float64{3, 3, 3}}
	b.Widen([]float64{0, 2, 4})
	if !slices.Equal(b.Lower, []float64{0, 1, 1}) || !slices.Equal(b.Upper, []float64{3, 3, 4}) {
		t.Errorf("the limits are %v and %v", b.Lower, b.Upper)
	}
}

func TestInterpolatedYearsAndNoChange(t *testing.T) {
	d := &forecast.Data{
		Ages: age.FromStarts(60, 70), Years: []float64{2000, 2001, 2004, 2005},
		Deaths:   [][]float64{{10, 50}, {9, 45}, {6, 30}, {0, math.NaN()}},
		Exposure: slices.Repeat([][]float64{{100, 100}}, 4),
	}
	for row, want := range []bool{false, true, false, false} {
		if d.IsInterpolated(row) != want {
			t.Errorf("row %d is taken for interpolated: %v", row, !want)
		}
	}
	if got := must(d.NoChange()); !slices.Equal(got, []float64{0.005, 0.3}) {
		t.Errorf("no change gives %v, want half a death and the latest known rate", got)
	}
}

func TestCBDDriftsFollowTheLine(t *testing.T) {
	m := &forecast.CBD{
		Ages: age.Grid{{Start: 60, Width: 5}, {Start: 65, Width: 5}}, MeanAge: 62.5,
		Years: []float64{1, 2, 3}, K1: []float64{-3, -3.3, -3.4}, K2: []float64{0.1, 0.1, 0.12},
	}
	drifts := must(m.Walk()).Drifts()
	agree(t, "the drift at 60", drifts[0], -0.2-2.5*0.01)
	agree(t, "the drift at 65", drifts[1], -0.2+2.5*0.01)
}
