package timeseries

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// An Order names an ARIMA model.
type Order int

// The orders. The value of each is its number of autoregressive terms.
const (
	ARIMA011 Order = iota
	ARIMA111
)

func (o Order) String() string { return fmt.Sprintf("ARIMA(%d,1,1)", int(o)) }

// An ARIMA is the model w(t) = AR·w(t−1) + e(t) + MA·e(t−1), where w is the
// change of the series less the Drift, and e has the standard deviation Sigma.
// To forecast from published coefficients, fill in the fields down to Next.
type ARIMA struct {
	AR, MA, Drift Coefficient
	Sigma         float64
	Last          float64 // the last value of the series
	Next          float64 // the expected w of the next step

	Residuals  []float64
	Likelihood Likelihood
	// AtBoundary is true when AR or MA is all but 1 in size, where the standard
	// errors and the limits are not to be trusted.
	AtBoundary bool

	nextPerDrift float64 // how far Next falls when the drift rises by 1
}

// innovations holds one pass of the exact filter over the changes and over a
// series of ones. The filter is linear, so these give the likelihood at any drift.
type innovations struct {
	n                   int
	ww, w1, oneOne      float64 // sums of products of the standardised innovations
	logDet              float64
	nextChange, nextOne float64
}

// A path is the changes of a series. Each spans one step, unless spans says otherwise.
type path struct {
	changes []float64
	spans   []int
}

// filter runs the innovations algorithm. If each is not nil, it is given every
// standardised innovation of the changes and of the ones.
func (p path) filter(ar, ma float64, each func(change, one float64)) innovations {
	f := innovations{n: len(p.changes)}
	r, det := (1+2*ar*ma+ma*ma)/(1-ar*ar), 1.0
	for i, w := range p.changes {
		v, one, variance := w-f.nextChange, 1-f.nextOne, r
		weight := 1 / variance
		if p.spans == nil || p.spans[i] == 1 {
			f.nextChange, f.nextOne = ar*w+ma*v*weight, ar+ma*one*weight
			r = 1 + ma*ma*(1-weight)
		} else {
			g := crossGap(p.spans[i], ar, ma, r)
			v, one = w-g.reach*f.nextChange, float64(p.spans[i])-g.reach*f.nextOne
			variance, weight = g.sum, 1/g.sum
			f.nextChange, f.nextOne = g.decay*f.nextChange+g.cross*v*weight, g.decay*f.nextOne+g.cross*one*weight
			r = 1 + g.next - g.cross*g.cross*weight
		}
		if each != nil {
			each(v*math.Sqrt(weight), one*math.Sqrt(weight))
		}
		f.ww, f.w1, f.oneOne, det = f.ww+v*v*weight, f.w1+v*one*weight, f.oneOne+one*one*weight, det*variance
	}
	f.logDet = math.Log(det)
	return f
}

// A gap is the Kalman filter's prediction over several steps with no observation between.
type gap struct {
	// Of the change that was expected next, so much is in the sum of the changes, and in the one expected after them.
	reach, decay float64
	// The relative variances of that sum and of that later expectation, and their covariance.
	sum, next, cross float64
}

// crossGap predicts over some steps, of which the first has the relative variance r.
func crossGap(steps int, ar, ma, r float64) gap {
	g, carried := gap{decay: 1, next: r - 1}, ar+ma
	for range steps {
		g = gap{
			reach: g.reach + g.decay, decay: ar * g.decay, sum: g.sum + 2*g.cross + g.next + 1,
			next: ar*ar*g.next + carried*carried, cross: ar*(g.cross+g.next) + carried,
		}
	}
	return g
}

func (f innovations) bestDrift() float64 { return f.w1 / f.oneOne }

func (f innovations) ssr(drift float64) float64 { return f.ww - 2*drift*f.w1 + drift*drift*f.oneOne }

func (f innovations) logLikelihood(drift float64) float64 {
	return normalLogLikelihood(f.ssr(drift), f.n) - f.logDet/2
}

// ARIMAAt returns the model with the given coefficients, and with the Sigma
// that makes the exact likelihood of y greatest. It needs |ar| < 1 and |ma| ≤ 1.
// Only the drift gets a standard error, which takes ar and ma as known.
func ARIMAAt(y []float64, ar, ma, drift float64) (*ARIMA, error) {
	if err := need(y, 3, "an ARIMA model"); err != nil {
		return nil, err
	}
	if !(math.Abs(ar) < 1 && math.Abs(ma) <= 1) {
		return nil, errors.New("the AR and MA coefficients must lie between -1 and 1")
	}
	return path{changes: Changes(y)}.model(y[len(y)-1], ar, ma, drift), nil
}

// model is [ARIMAAt] for the changes of a series that ends at last.
func (p path) model(last, ar, ma, drift float64) *ARIMA {
	m := &ARIMA{AR: Coefficient{ar, math.NaN()}, MA: Coefficient{ma, math.NaN()}, Last: last}
	f := p.filter(ar, ma, func(change, one float64) { m.Residuals = append(m.Residuals, change-drift*one) })
	m.Sigma = math.Sqrt(f.ssr(drift) / float64(f.n))
	m.Drift = Coefficient{drift, m.Sigma / math.Sqrt(f.oneOne)}
	m.Next, m.nextPerDrift = f.nextChange-drift*f.nextOne, f.nextOne
	m.Likelihood = Likelihood{f.logLikelihood(drift), 1, f.n}
	m.AtBoundary = max(math.Abs(ar), math.Abs(ma)) > 0.99
	return m
}

// FitARIMA fits an evenly spaced series of at least 10 values by exact maximum
// likelihood. The likelihood often has several peaks, so it is scanned on a
// grid and climbed from each peak found there. Standard errors come from the
// numerical Hessian.
func FitARIMA(y []float64, order Order) (*ARIMA, error) { return fitARIMA(y, nil, order) }

func fitARIMA(y []float64, spans []int, order Order) (*ARIMA, error) {
	if order != ARIMA011 && order != ARIMA111 {
		return nil, fmt.Errorf("%v is not available", order)
	}
	if err := need(y, 10, order.String()); err != nil {
		return nil, err
	}
	changes := path{Changes(y), spans}
	if f := changes.filter(0, 0, nil); f.ssr(f.bestDrift()) <= 1e-12*f.ww {
		return nil, ErrDegenerate
	}
	// Angles keep the coefficients within their bounds, and crowd the grid near them.
	coefficients := func(angles []float64) (ar, ma float64) {
		if order == ARIMA111 {
			ar = slopeAt(angles[1])
		}
		return ar, math.Sin(angles[0])
	}
	best := minimise(int(order)+1, func(angles []float64) float64 {
		ar, ma := coefficients(angles)
		f := changes.filter(ar, ma, nil)
		return -f.logLikelihood(f.bestDrift())
	})
	if best == nil {
		return nil, fmt.Errorf("the likelihood of %v has no maximum that can be found", order)
	}
	ar, ma := coefficients(best)
	m := changes.model(y[len(y)-1], ar, ma, changes.filter(ar, ma, nil).bestDrift())
	m.Likelihood.Parameters = 3 + int(order)
	m.standardErrors(changes, order)
	return m, nil
}

// minimise returns where a function of one or two angles from −π/2 to π/2 is least, or nil.
func minimise(dimensions int, cost func([]float64) float64) (best []float64) {
	const side = 25
	const spacing = math.Pi / (side - 1)
	rows := 1 + (side-1)*(dimensions-1)
	point := func(i, j int) []float64 {
		return []float64{float64(j)*spacing - math.Pi/2, float64(i)*spacing - math.Pi/2}[:dimensions]
	}
	grid := over(rows*side, func(k int) float64 { return cost(point(k/side, k%side)) })
	least := math.Inf(1)
	for k, value := range grid {
		i, j, lowest := k/side, k%side, true
		for a := max(i-1, 0); a <= min(i+1, rows-1); a++ {
			for b := max(j-1, 0); b <= min(j+1, side-1); b++ {
				lowest = lowest && value <= grid[a*side+b]
			}
		}
		if !lowest {
			continue
		}
		settings := &optimize.Settings{Converger: &optimize.FunctionConverge{Absolute: 1e-11, Iterations: 15},
			MajorIterations: 2000}
		found, err := optimize.Minimize(optimize.Problem{Func: cost}, point(i, j), settings,
			&optimize.NelderMead{SimplexSize: spacing / 2})
		if err == nil && found.F < least {
			best, least = found.X, found.F
		}
	}
	return best
}

func (m *ARIMA) standardErrors(changes path, order Order) {
	if m.AtBoundary {
		return
	}
	free := []*Coefficient{&m.Drift, &m.MA, &m.AR}[:2+order]
	units := []float64{m.Sigma, 1, 1}
	var hessian, inverse mat.SymDense
	fd.Hessian(&hessian, func(x []float64) float64 {
		var shift [3]float64
		copy(shift[:], x)
		shifted := changes.filter(m.AR.Estimate+shift[2], m.MA.Estimate+shift[1], nil)
		return -shifted.logLikelihood(m.Drift.Estimate + shift[0]*units[0])
	}, make([]float64, len(free)), &fd.Settings{Formula: fd.Central, Step: 1e-4})
	var root mat.Cholesky
	if root.Factorize(&hessian) && root.InverseTo(&inverse) == nil {
		for i, c := range free {
			c.SE = units[i] * math.Sqrt(inverse.At(i, i))
		}
	}
}

// Forecast looks so many steps ahead. The change at step j is Drift + AR^(j−1)·Next,
// and a shock moves the changes by 1, AR + MA, (AR + MA)·AR and so on.
func (m *ARIMA) Forecast(steps int, u Uncertainty) Forecast {
	decay := func(j int) float64 { return math.Pow(m.AR.Estimate, float64(j)) }
	level, drifts := m.Last, 0.0
	mean := over(steps, func(j int) float64 {
		level += m.Drift.Estimate + decay(j)*m.Next
		return level
	})
	response := over(steps, func(j int) float64 {
		if j == 0 {
			return m.Sigma
		}
		return m.Sigma * (m.AR.Estimate + m.MA.Estimate) * decay(j-1)
	})
	var offsets [][]float64
	if u == ShocksAndDrift {
		offsets = append(offsets, over(steps, func(j int) float64 {
			drifts += 1 - decay(j)*m.nextPerDrift
			return drifts * m.Drift.SE
		}))
	}
	return newForecast(mean, [][]float64{response}, offsets)
}

// Resume sets Next from the last change of the series and its residual, to
// forecast from published coefficients. AR, MA and Drift must be filled in.
func (m *ARIMA) Resume(change, residual float64) {
	m.Next = m.AR.Estimate*(change-m.Drift.Estimate) + m.MA.Estimate*residual
}
