package timeseries

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Gapped is an evenly spaced series with NaN at the times that are left out.
// Without any, its methods give what the functions of the same names give.
type Gapped []float64

// known returns the values that are not left out, and the steps from each to the next.
func (y Gapped) known() (values []float64, spans []int) {
	previous := -1
	for t, value := range y {
		if math.IsNaN(value) {
			continue
		}
		if previous >= 0 {
			spans = append(spans, t-previous)
		}
		values, previous = append(values, value), t
	}
	return values, spans
}

// trailing returns how many values are left out at the end.
func (y Gapped) trailing() (n int) {
	for n < len(y) && math.IsNaN(y[len(y)-1-n]) {
		n++
	}
	return n
}

// lagged returns the values that follow a known value, and those that they follow.
func (y Gapped) lagged() (now, before []float64) {
	for t := 1; t < len(y); t++ {
		if !math.IsNaN(y[t] + y[t-1]) {
			now, before = append(now, y[t]), append(before, y[t-1])
		}
	}
	return now, before
}

var errOpenEnd = errors.New("the last value of the series must be known")

// FitARIMA is [FitARIMA] by the exact likelihood of the values that are known,
// of which the last must be one.
func (y Gapped) FitARIMA(order Order) (*ARIMA, error) {
	if y.trailing() > 0 {
		return nil, errOpenEnd
	}
	values, spans := y.known()
	return fitARIMA(values, spans, order)
}

// FitAR1 is [FitAR1] on the pairs of neighbours that are both known. If the
// last values are left out, the forecast starts from what is expected of them.
func (y Gapped) FitAR1() (*AR1, error) {
	values, _ := y.known()
	now, before := y.lagged()
	if err := errors.Join(need(values, 4, "an autoregression"), need(now, 3, "an autoregression")); err != nil {
		return nil, err
	}
	m, err := fitAR1(now, before, values[len(values)-1])
	if err != nil {
		return nil, err
	}
	if n := y.trailing(); n > 0 {
		end := m.Forecast(n)
		m.Last, m.lastSE = end.Mean[n-1], end.SE[n-1]
	}
	return m, nil
}

// FitDriftless is [FitDriftless] with each change scaled to one step. It holds the last value that is known.
func (y Gapped) FitDriftless() (*RandomWalk, error) {
	values, spans := y.known()
	if err := need(values, 2, "a random walk"); err != nil {
		return nil, err
	}
	changes := over(len(spans), func(i int) float64 { return (values[i+1] - values[i]) / math.Sqrt(float64(spans[i])) })
	sigma := floats.Norm(changes, 2) / math.Sqrt(float64(len(changes)))
	startSE := sigma * math.Sqrt(float64(y.trailing()))
	return &RandomWalk{Start: values[len(values)-1], Sigma: sigma, startSE: startSE}, nil
}

// FitVAR is [FitVAR] of this series and a second with the same gaps, on the
// times whose values and lags are all known. The last value must be known. If
// a gap comes just before it, the last change is the mean one across the gap.
func (y Gapped) FitVAR(second Gapped, form Form) (*VAR, error) {
	if !slices.EqualFunc(y, second, func(a, b float64) bool { return math.IsNaN(a) == math.IsNaN(b) }) {
		return nil, errors.New("the two series must have the same length and the same gaps")
	}
	if y.trailing() > 0 {
		return nil, errOpenEnd
	}
	first, spans := y.known()
	other, _ := second.known()
	if err := needPair([2][]float64{first, other}, 10, "a vector autoregression"); err != nil {
		return nil, err
	}
	return fitVAR([2][]float64{y, second}, spans[len(spans)-1], form)
}
