package timeseries

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// A Form says what a [VAR] is fitted to.
type Form int

// The forms.
const (
	// Differences keeps a trend in the series.
	Differences Form = iota
	// Levels either returns to a mean or explodes.
	Levels
)

// A VAR is the model Y(t) = Constant + Lag·Y(t−1) + e, where Y is a pair of
// series or of their changes. To forecast from published coefficients, fill in
// the fields down to LastChange.
type VAR struct {
	Form       Form
	Constant   [2]Coefficient
	Lag        [2][2]Coefficient // by equation, then by lagged series
	Covariance [2][2]float64     // of e, with the divisor T − 3
	Last       [2]float64        // the last levels
	LastChange [2]float64        // needed in differences only

	Residuals  [2][]float64
	Equations  [2]Equation
	Likelihood Likelihood // counts the six coefficients as its parameters
}

// An Equation says how well one equation of a [VAR] fits.
type Equation struct {
	R2, AdjustedR2, SSR, Sigma, F float64
	Likelihood                    Likelihood // counts the three coefficients as its parameters
}

// FitVAR fits two evenly spaced series of at least 10 values by least squares.
func FitVAR(y [2][]float64, form Form) (*VAR, error) {
	if err := needPair(y, 10, "a vector autoregression"); err != nil {
		return nil, err
	}
	return fitVAR(y, 1, form)
}

// fitVAR fits series that may have gaps, and whose last known change spans so many steps.
func fitVAR(y [2][]float64, lastSpan int, form Form) (*VAR, error) {
	m := &VAR{Form: form}
	var now, before [2][]float64
	for i, series := range y {
		last := len(series) - 1
		m.Last[i], m.LastChange[i] = series[last], (series[last]-series[last-lastSpan])/float64(lastSpan)
		if form == Differences {
			series = Changes(series)
		}
		now[i], before[i] = Gapped(series).lagged()
	}
	if err := need(now[0], 6, "a vector autoregression between gaps"); err != nil {
		return nil, err
	}
	n := len(now[0])
	for i, series := range now {
		fit, err := regress(series, ones(n), before[0], before[1])
		if err != nil || fit.exact {
			return nil, ErrDegenerate
		}
		variance := fit.variance()
		m.Constant[i], m.Residuals[i] = fit.coefficient(0, variance), fit.residuals
		m.Lag[i] = [2]Coefficient{fit.coefficient(1, variance), fit.coefficient(2, variance)}
		total := stat.Variance(series, nil)
		r2 := 1 - fit.ssr/(total*float64(n-1))
		m.Equations[i] = Equation{
			R2: r2, AdjustedR2: 1 - variance/total,
			SSR: fit.ssr, Sigma: math.Sqrt(variance), F: r2 / 2 / (1 - r2) * float64(n-3),
			Likelihood: Likelihood{normalLogLikelihood(fit.ssr, n), 3, n},
		}
	}
	if m.Covariance = moments(m.Residuals, m.Residuals, n-3); matrix(m.Covariance).singular() {
		return nil, ErrDegenerate
	}
	logDet := math.Log(moments(m.Residuals, m.Residuals, n).det())
	m.Likelihood = Likelihood{-float64(n) * (1 + math.Log(2*math.Pi) + logDet/2), 6, n}
	return m, nil
}

func (m *VAR) lag() matrix {
	return matrix{{m.Lag[0][0].Estimate, m.Lag[0][1].Estimate}, {m.Lag[1][0].Estimate, m.Lag[1][1].Estimate}}
}

func (m *VAR) constant() [2]float64 {
	return [2]float64{m.Constant[0].Estimate, m.Constant[1].Estimate}
}

// Roots returns the eigenvalues of Lag, the one of greater modulus first. The
// model is stable if that modulus is below 1.
func (m *VAR) Roots() [2]complex128 { return m.lag().eigenvalues() }

// LongRun returns (I − Lag)⁻¹·Constant: the levels, or in differences the
// changes, at which a stable model settles.
func (m *VAR) LongRun() [2]float64 {
	a := m.lag()
	return matrix{{1 - a[0][0], -a[0][1]}, {-a[1][0], 1 - a[1][1]}}.inverse().apply(m.constant())
}

// Forecast returns the levels of each series so many steps ahead. Lag is taken
// as known. [ShocksAndDrift] gives the constants the covariance Covariance/T,
// which needs Likelihood.N.
func (m *VAR) Forecast(steps int, u Uncertainty) (forecasts [2]Forecast) {
	start := m.Last
	if m.Form == Differences {
		start = m.LastChange
	}
	mean := m.iterate(steps, start, m.constant(), m.Last)
	root := matrix(m.Covariance).cholesky().transposed()
	var responses, offsets [2][][]float64
	for _, shock := range root {
		// The answer to a lasting push is the running sum of the answers to a passing one.
		lasting := m.iterate(steps, [2]float64{}, shock, [2]float64{})
		for i, path := range lasting {
			responses[i] = append(responses[i], Changes(Changes(append([]float64{0, 0}, path...))))
			if u == ShocksAndDrift && m.Likelihood.N > 0 {
				offsets[i] = append(offsets[i],
					over(steps, func(h int) float64 { return path[h] / math.Sqrt(float64(m.Likelihood.N)) }))
			}
		}
	}
	for i := range forecasts {
		forecasts[i] = newForecast(mean[i], responses[i], offsets[i])
	}
	return forecasts
}

// iterate runs Y = constant + Lag·Y from a state, and returns the levels.
func (m *VAR) iterate(steps int, state, constant, level [2]float64) (paths [2][]float64) {
	for range steps {
		state = m.lag().apply(state)
		for i := range state {
			state[i] += constant[i]
			if level[i] += state[i]; m.Form == Levels {
				level[i] = state[i]
			}
			paths[i] = append(paths[i], level[i])
		}
	}
	return paths
}
