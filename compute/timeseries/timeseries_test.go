package timeseries_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graunt/graunt/compute/timeseries"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func ExampleFitRandomWalk() {
	years, index := []float64{2000, 2001, 2002, 2003, 2004}, []float64{10, 9, 6, 5, 2}
	walk, err := timeseries.FitRandomWalk(years, index)
	if err != nil {
		fmt.Println(err)
		return
	}
	f := walk.Forecast(4, 1, timeseries.ShocksAndDrift)
	fmt.Printf("drift %.1f; in 2008, %.1f with a standard error of %.2f\n", walk.Drift.Estimate, f.Mean[3], f.SE[3])
	// Output: drift -2.0; in 2008, -6.0 with a standard error of 3.27
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}

func TestUnevenTimes(t *testing.T) {
	// The gaps are 5, 10 and 1, and the changes miss the drift of -1 by 2, -3 and 1.
	w := must(timeseries.FitRandomWalk([]float64{2000, 2005, 2015, 2016}, []float64{0, -3, -16, -16}))
	variance := (4.0 + 9 + 1) / (16 - (25.0+100+1)/16)
	near(t, "drift", w.Drift.Estimate, -1, 1e-12)
	near(t, "variance", w.Sigma*w.Sigma, variance, 1e-12)
	near(t, "error of the drift", w.Drift.SE, math.Sqrt(variance/16), 1e-12)
	yearly, fiveYearly := w.Forecast(10, 1, timeseries.ShocksAndDrift), w.Forecast(2, 5, timeseries.ShocksAndDrift)
	near(t, "mean by steps of five", fiveYearly.Mean[1], yearly.Mean[9], 1e-12)
	near(t, "error by steps of five", fiveYearly.SE[1], yearly.SE[9], 1e-12)
}

// Spikes at the end say nothing of the level, so the forecast is that of the series without them.
func TestSpikesInTheLastYears(t *testing.T) {
	years, k := danish(t, "male")
	k[37], k[38] = k[37]+20, k[38]+30
	spiked := must(timeseries.FitRandomWalk(years, k,
		timeseries.Intervention{Shape: timeseries.Spike, Times: []float64{2011}},
		timeseries.Intervention{Shape: timeseries.Spike, Times: []float64{2012}}))
	short := must(timeseries.FitRandomWalk(years[:37], k[:37]))
	for _, u := range []timeseries.Uncertainty{timeseries.Shocks, timeseries.ShocksAndDrift} {
		got, want := spiked.Forecast(10, 1, u), short.Forecast(12, 1, u)
		if !floats.EqualApprox(got.Mean, want.Mean[2:], 1e-9) || !floats.EqualApprox(got.SE, want.SE[2:], 1e-9) {
			t.Errorf("got %v ± %v, want %v ± %v", got.Mean, got.SE, want.Mean[2:], want.SE[2:])
		}
	}
}

func TestDrawnPathsHaveTheForecastsMeanAndSpread(t *testing.T) {
	years, k := danish(t, "female")
	const steps, paths, u = 15, 20000, timeseries.ShocksAndDrift
	for name, f := range map[string]timeseries.Forecast{
		"walk":        must(timeseries.FitRandomWalk(years, k)).Forecast(steps, 1, u),
		"arima":       must(timeseries.FitARIMA(k, timeseries.ARIMA111)).Forecast(steps, u),
		"ar":          must(timeseries.FitAR1(timeseries.Changes(k))).Forecast(steps),
		"levels":      must(timeseries.FitVAR(danishPair(t), timeseries.Levels)).Forecast(steps, u)[1],
		"differences": must(timeseries.FitVAR(danishPair(t), timeseries.Differences)).Forecast(steps, u)[1],
	} {
		random, ends := rand.New(rand.NewPCG(1, 2)), make([]float64, paths)
		var path []float64
		for i := range ends {
			path = f.Draw(path, random)
			ends[i] = path[steps-1]
		}
		mean, sd := stat.MeanStdDev(ends, nil)
		near(t, name+" mean", mean, f.Mean[steps-1], 4*sd/math.Sqrt(paths))
		near(t, name+" spread", sd, f.SE[steps-1], 4*sd/math.Sqrt(2*paths))
	}
}

// With no other terms, ARIMA and VAR are random walks, and the drift's error must add the same.
func TestDriftUncertaintyAgreesAmongModels(t *testing.T) {
	const sigma, n, h = 2.0, 25, 10
	drift := timeseries.Coefficient{Estimate: -1, SE: sigma / math.Sqrt(n)}
	want := math.Sqrt(h*sigma*sigma + h*h*drift.SE*drift.SE)
	pair := timeseries.VAR{Covariance: [2][2]float64{{1, 1}, {1, sigma * sigma}},
		Likelihood: timeseries.Likelihood{N: n}}
	near(t, "ARIMA", (&timeseries.ARIMA{Drift: drift, Sigma: sigma}).Forecast(h, timeseries.ShocksAndDrift).SE[h-1],
		want, 1e-12)
	near(t, "VAR", pair.Forecast(h, timeseries.ShocksAndDrift)[1].SE[h-1], want, 1e-12)
}

func TestAR1SettlesAtItsStationaryLaw(t *testing.T) {
	f := (&timeseries.AR1{Last: 9, Constant: timeseries.Coefficient{Estimate: 1},
		Slope: timeseries.Coefficient{Estimate: 0.6}, Sigma: 2}).Forecast(100)
	near(t, "first step", f.Mean[0], 6.4, 1e-12)
	near(t, "mean", f.Mean[99], 1/(1-0.6), 1e-12)
	near(t, "spread", f.SE[99], 2/math.Sqrt(1-0.36), 1e-12)
}

func TestARIMAFindsTheHighestPeak(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 30 {
		y := make([]float64, 15+trial)
		for i := 1; i < len(y); i++ {
			y[i] = y[i-1] - 1 + random.NormFloat64()
		}
		best := must(timeseries.FitARIMA(y, timeseries.ARIMA111))
		for range 500 {
			ar, ma := 1.98*random.Float64()-0.99, 2*random.Float64()-1
			if other := must(timeseries.ARIMAAt(y, ar, ma,
				best.Drift.Estimate)); other.Likelihood.Log > best.Likelihood.Log+1e-6 {
				t.Fatalf("series %d: (%g, %g) is more likely than the fit (%g, %g)",
					trial, ar, ma, best.AR.Estimate, best.MA.Estimate)
			}
		}
	}
}

func TestNoiseAboutALineIsAtTheBoundary(t *testing.T) {
	y := make([]float64, 30)
	for i := range y {
		y[i] = -float64(i) + float64(i%2)
	}
	if m := must(timeseries.FitARIMA(y, timeseries.ARIMA011)); !m.AtBoundary || !math.IsNaN(m.MA.SE) {
		t.Errorf("MA = %v, and the boundary is not reported", m.MA)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestBadSeriesAreRefused(t *testing.T) {
	years, k := danish(t, "male")
	for name, err := range map[string]error{
		"ARIMA":    errorOf(timeseries.FitARIMA(years, timeseries.ARIMA111)),
		"ADF":      errorOf(timeseries.ADFByAIC(years, timeseries.Trend, 2)),
		"VAR":      errorOf(timeseries.FitVAR([2][]float64{k, k}, timeseries.Levels)),
		"Johansen": errorOf(timeseries.Johansen([2][]float64{k, k}, 1)),
		"AR":       errorOf(timeseries.FitAR1(make([]float64, 9))),
	} {
		if !errors.Is(err, timeseries.ErrDegenerate) {
			t.Errorf("%s of a series with no noise: %v", name, err)
		}
	}
	step := timeseries.Intervention{Times: []float64{1990}}
	for name, err := range map[string]error{
		"two values":      errorOf(timeseries.FitRandomWalk(years[:2], k[:2])),
		"falling times":   errorOf(timeseries.FitRandomWalk(k, k)),
		"NaN":             errorOf(timeseries.FitRandomWalk(years, append(slices.Clone(k[1:]), math.NaN()))),
		"one step twice":  errorOf(timeseries.FitRandomWalk(years, k, step, step)),
		"step outside":    errorOf(timeseries.FitRandomWalk(years[:10], k[:10], step)),
		"short ARIMA":     errorOf(timeseries.FitARIMA(k[:5], timeseries.ARIMA011)),
		"unequal lengths": errorOf(timeseries.FitVAR([2][]float64{k, k[1:]}, timeseries.Levels)),
		"too many lags":   errorOf(timeseries.LjungBox(k, 50, 0)),
		"negative lags":   errorOf(timeseries.ADFByAIC(k, timeseries.Constant, -1)),
	} {
		if err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestADriftlessWalkHoldsItsLastValue(t *testing.T) {
	f := must(timeseries.FitDriftless([]float64{0, 1, 8})).Forecast(4, 1, timeseries.Shocks)
	near(t, "the mean", f.Mean[3], 8, 0)
	near(t, "the standard error", f.SE[3], 2*5, 1e-12) // changes of 1 and 7 have a root mean square of 5
}

func TestResumingAPublishedARIMA(t *testing.T) {
	m := &timeseries.ARIMA{Last: 10}
	m.AR.Estimate, m.MA.Estimate, m.Drift.Estimate = 0.5, 0.2, -1
	m.Resume(-3, 1)
	near(t, "the next value", m.Forecast(1, timeseries.Shocks).Mean[0], 10-1+0.5*(-3+1)+0.2, 1e-12)
}
