package timeseries

import "math"

// An AR1 is the model y(t) = Constant + Slope·y(t−1) + e, where e has the
// standard deviation Sigma. It returns to a mean if the slope lies between −1 and 1.
type AR1 struct {
	Last            float64
	Constant, Slope Coefficient
	Sigma           float64

	lastSE float64 // the error of Last, where that is an expectation
}

// FitAR1 fits an evenly spaced series by least squares, with Sigma² = SSR/(n − 3).
func FitAR1(y []float64) (*AR1, error) {
	if err := need(y, 4, "an autoregression"); err != nil {
		return nil, err
	}
	n := len(y) - 1
	return fitAR1(y[1:], y[:n], y[n])
}

func fitAR1(now, before []float64, last float64) (*AR1, error) {
	fit, err := regress(now, ones(len(now)), before)
	if err != nil {
		return nil, err
	}
	variance := fit.variance()
	return &AR1{
		Last: last, Constant: fit.coefficient(0, variance), Slope: fit.coefficient(1, variance),
		Sigma: math.Sqrt(variance),
	}, nil
}

// Forecast looks so many steps ahead, and takes the coefficients as known.
func (m *AR1) Forecast(steps int) Forecast {
	level, slope := m.Last, m.Slope.Estimate
	mean := over(steps, func(int) float64 {
		level = m.Constant.Estimate + slope*level
		return level
	})
	response := over(steps, func(j int) float64 {
		if j == 0 {
			return m.Sigma
		}
		return m.Sigma * (slope - 1) * math.Pow(slope, float64(j-1))
	})
	var offsets [][]float64
	if m.lastSE > 0 {
		offsets = append(offsets, over(steps, func(j int) float64 { return m.lastSE * math.Pow(slope, float64(j+1)) }))
	}
	return newForecast(mean, [][]float64{response}, offsets)
}
