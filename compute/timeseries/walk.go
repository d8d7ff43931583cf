package timeseries

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// An Intervention is an event that is no part of the trend or of the usual
// noise. If it has several times, they share one effect.
type Intervention struct {
	Shape Shape
	Times []float64
}

// A Shape says how long an intervention lasts.
type Shape int

// The shapes.
const (
	Step  Shape = iota // shifts the series from its time on
	Spike              // shifts the series at its time only
)

// level returns how many times the effect is in the series at time t.
func (v Intervention) level(t float64) (n float64) {
	for _, at := range v.Times {
		if t == at || v.Shape == Step && t > at {
			n++
		}
	}
	return n
}

// A RandomWalk is the model y(t+g) = y(t) + g·drift + e, where e has the variance g·Sigma².
// To forecast from published coefficients, fill in Start, Drift and Sigma.
type RandomWalk struct {
	Start float64 // the last value, less any spike in it
	Drift Coefficient
	Sigma float64

	Effects    []Coefficient // of the interventions, in their order
	Residuals  []float64     // of the changes, scaled to one unit of time
	Likelihood Likelihood

	// With a spike in the last value, Start is an estimate. Its error is lead
	// times that of the drift, plus an independent one of the size startSE.
	lead, startSE float64
}

// FitRandomWalk regresses the changes of y on the time that they span and on
// the interventions. The times must rise, but need not be evenly spaced.
//
// With gaps g over a span S and no interventions, the drift is the whole change
// over S, and Sigma² = Σ(Δy − g·drift)² / (S − Σg²/S) (Li, Lee and Tuljapurkar, 2004).
func FitRandomWalk(times, y []float64, interventions ...Intervention) (*RandomWalk, error) {
	if err := need(y, 3+len(interventions), "this random walk"); err != nil {
		return nil, err
	}
	gaps := Changes(times)
	if len(times) != len(y) || slices.ContainsFunc(gaps, func(g float64) bool { return !(g > 0) || math.IsInf(g, 0) }) {
		return nil, errors.New("a random walk needs one time for each value, in rising order")
	}
	weighted := func(series []float64) []float64 {
		return over(len(gaps), func(i int) float64 { return (series[i+1] - series[i]) / math.Sqrt(gaps[i]) })
	}
	columns := [][]float64{weighted(times)}
	for _, v := range interventions {
		for _, t := range v.Times {
			if i := slices.Index(times, t); i < 0 || i == 0 && v.Shape == Step {
				return nil, fmt.Errorf("no change of the series shows the intervention at %g", t)
			}
		}
		columns = append(columns, weighted(over(len(times), func(i int) float64 { return v.level(times[i]) })))
	}
	fit, err := regress(weighted(y), columns...)
	if err != nil {
		return nil, errors.New("the interventions cannot be told apart from one another")
	}
	variance := walkVariance(fit, columns, gaps)
	w := &RandomWalk{Start: y[len(y)-1], Drift: fit.coefficient(0, variance), Sigma: math.Sqrt(variance),
		Residuals: fit.residuals}
	w.Likelihood = Likelihood{normalLogLikelihood(fit.ssr, len(gaps)), len(columns) + 1, len(gaps)}
	for _, g := range gaps {
		w.Likelihood.Log -= math.Log(g) / 2
	}
	lastSpikes := mat.NewVecDense(len(columns), nil)
	for j, v := range interventions {
		w.Effects = append(w.Effects, fit.coefficient(j+1, variance))
		if v.Shape == Spike {
			lastSpikes.SetVec(j+1, v.level(times[len(times)-1]))
		}
	}
	w.removeSpikes(fit, lastSpikes)
	return w, nil
}

// FitDriftless returns the random walk with no drift of an evenly spaced series:
// it holds the last value, and Sigma is the root mean square of the changes.
func FitDriftless(y []float64) (*RandomWalk, error) {
	if err := need(y, 2, "a random walk"); err != nil {
		return nil, err
	}
	return Gapped(y).FitDriftless()
}

// walkVariance divides the squared residuals of the changes by what their sum
// is expected to be at a variance of 1. With even gaps this is SSR/(n − p).
func walkVariance(fit *regression, columns [][]float64, gaps []float64) float64 {
	if fit.exact {
		return 0
	}
	squares, expected := 0.0, 0.0
	for i, g := range gaps {
		row := mat.NewVecDense(len(columns), over(len(columns), func(j int) float64 { return columns[j][i] }))
		squares += g * fit.residuals[i] * fit.residuals[i]
		expected += g * (1 - mat.Inner(row, fit.inverse, row))
	}
	return squares / expected
}

// removeSpikes takes the effects that spikes picks out from the start of the forecast.
func (w *RandomWalk) removeSpikes(fit *regression, spikes *mat.VecDense) {
	withDrift := 0.0
	for j, effect := range fit.beta {
		w.Start -= spikes.AtVec(j) * effect
		withDrift += spikes.AtVec(j) * fit.inverse.At(0, j)
	}
	w.lead = -withDrift / fit.inverse.At(0, 0)
	w.startSE = w.Sigma * math.Sqrt(max(mat.Inner(spikes, fit.inverse, spikes)+w.lead*withDrift, 0))
}

// Forecast looks so many steps ahead, each of the given length of time. After
// a time h, counted from the last observation, the mean is Start + h·drift and
// the variance h·Sigma², to which the drift's error adds h²·SE².
func (w *RandomWalk) Forecast(steps int, length float64, u Uncertainty) Forecast {
	ahead := func(i int) float64 { return float64(i+1) * length }
	var offsets [][]float64
	if u == ShocksAndDrift {
		offsets = append(offsets, over(steps, func(i int) float64 { return (ahead(i) + w.lead) * w.Drift.SE }))
	}
	if w.startSE > 0 {
		offsets = append(offsets, over(steps, func(int) float64 { return w.startSE }))
	}
	mean := over(steps, func(i int) float64 { return w.Start + ahead(i)*w.Drift.Estimate })
	return newForecast(mean, [][]float64{{w.Sigma * math.Sqrt(length)}}, offsets)
}
