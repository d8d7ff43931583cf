package timeseries

import (
	"errors"
	"math"
)

// FitARIMA110 fits an evenly spaced series of at least 10 values whose changes
// are an autoregression about a drift, by exact maximum likelihood.
func FitARIMA110(y []float64) (*ARIMA, error) {
	if err := need(y, 10, "ARIMA(1,1,0)"); err != nil {
		return nil, err
	}
	changes := path{changes: Changes(y)}
	ar, err := likeliestSlope(changes, innovations.bestDrift)
	if err != nil {
		return nil, err
	}
	m := changes.model(y[len(y)-1], ar, 0, changes.filter(ar, 0, nil).bestDrift())
	m.Likelihood.Parameters = 3
	return m, nil
}

// FitStationaryAR1 fits an autoregression about zero to an evenly spaced series
// of at least 10 values. Its likelihood is exact, which keeps the slope between −1 and 1.
func FitStationaryAR1(y []float64) (*AR1, Likelihood, error) {
	if err := need(y, 10, "an autoregression"); err != nil {
		return nil, Likelihood{}, err
	}
	values := path{changes: y} // the changes of their running sum
	slope, err := likeliestSlope(values, func(innovations) float64 { return 0 })
	if err != nil {
		return nil, Likelihood{}, err
	}
	f := values.filter(slope, 0, nil)
	m := &AR1{Last: y[len(y)-1], Slope: Coefficient{slope, math.NaN()}, Sigma: math.Sqrt(f.ssr(0) / float64(f.n))}
	return m, Likelihood{f.logLikelihood(0), 2, f.n}, nil
}

// likeliestSlope returns the autoregressive coefficient of changes about some mean.
func likeliestSlope(p path, mean func(innovations) float64) (float64, error) {
	if f := p.filter(0, 0, nil); f.ssr(mean(f)) <= 1e-12*f.ww {
		return 0, ErrDegenerate
	}
	best := minimise(1, func(angle []float64) float64 {
		f := p.filter(slopeAt(angle[0]), 0, nil)
		return -f.logLikelihood(mean(f))
	})
	if best == nil {
		return 0, errors.New("the likelihood of the autoregression has no maximum that can be found")
	}
	return slopeAt(best[0]), nil
}

// slopeAt turns an angle into an autoregressive coefficient that is below 1 in size.
func slopeAt(angle float64) float64 { return 0.9999 * math.Sin(angle) }
