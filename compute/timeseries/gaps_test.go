package timeseries_test

import (
	"math"
	"testing"

	"github.com/graunt/graunt/compute/timeseries"
)

var gap = math.NaN()

var gapped = timeseries.Gapped{
	-0.4, -0.8, -0.2, 0, -0.4, -1.3, -0.8, -0.3, gap, gap, 4.8, 5.4, 6.5, 8.1, 8, 8.5, 8.9, 9.8, 9.6, 7.3, gap, 4.6,
	3, 2.6, 1.7, 0, -0.3, -0.2, 0.7, -0.4, -2.8, -5.8, -8.1, -10.2, -11.3, -13.9, gap, gap, gap, -24.3,
}

// The values are those of R's arima with xreg = 1:n and reltol = 1e-15, whose Kalman filter passes over the gaps.
func TestARIMAWithGapsMatchesR(t *testing.T) {
	for order, want := range map[timeseries.Order][6]float64{
		timeseries.ARIMA011: {0, 0.645465020, -0.631332103, -54.023416522, -25.390762725, -27.916091137},
		timeseries.ARIMA111: {0.777250781, -0.044252966, -0.727410682, -48.619481749, -26.307281061, -32.052964046},
	} {
		m, err := gapped.FitARIMA(order)
		if err != nil {
			t.Fatal(err)
		}
		f := m.Forecast(5, timeseries.Shocks)
		for i, got := range []float64{m.AR.Estimate, m.MA.Estimate, m.Drift.Estimate, m.Likelihood.Log, f.Mean[0],
			f.Mean[4]} {
			near(t, order.String(), got, want[i], 1e-4)
		}
	}
}

// To leave out the last values is to forecast from before them, and further.
func TestAGapAtTheEndLengthensTheForecast(t *testing.T) {
	short, long := gapped[:36], gapped[:39]
	forecasts := func(y timeseries.Gapped, steps int) []timeseries.Forecast {
		ar, err := y.FitAR1()
		held, errHeld := y.FitDriftless()
		if err != nil || errHeld != nil {
			t.Fatal(err, errHeld)
		}
		return []timeseries.Forecast{ar.Forecast(steps), held.Forecast(steps, 1, timeseries.Shocks)}
	}
	for i, want := range forecasts(short, 5) {
		got := forecasts(long, 2)[i]
		near(t, "the mean", got.Mean[1], want.Mean[4], 1e-12)
		near(t, "the standard error", got.SE[1], want.SE[4], 1e-12)
	}
	if _, err := long.FitARIMA(timeseries.ARIMA011); err == nil {
		t.Error("an ARIMA model was fitted to a series that ends in a gap")
	}
}
