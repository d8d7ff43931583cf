package forecast

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// A LeeCarter is the model ln m(x,t) = A(x) + B(x)·K(t). As fitted, B adds up
// to 1 and K to 0; a second stage moves K and does not centre it again.
type LeeCarter struct {
	A, B, K []float64
	// Singular holds the singular values of the matrix that was decomposed,
	// largest first. It is nil for the Poisson fit.
	Singular []float64
}

var (
	errNoChange = errors.New("the death rates are the same in every year, so there is no trend to fit")
	errNoScale  = errors.New("the death rates rise at some ages as much as they fall at others, " +
		"so b cannot be scaled to add up to 1")
)

// FitSVD takes A as the mean log rate at each age, and B and K from the leading
// singular vectors of what remains (Lee and Carter, 1992). Every rate must be
// above zero: see [Data.Interpolate] and [Data.ReplaceZeros].
func FitSVD(d *Data) (*LeeCarter, error) {
	logs, err := d.logRates()
	if err != nil {
		return nil, err
	}
	a := centre(logs)
	m, err := decompose(logs)
	if err != nil {
		return nil, err
	}
	if err := m.scale(); err != nil {
		return nil, err
	}
	m.A = a
	return m, nil
}

// FitUncentred decomposes the log rates themselves, as Aberathna and others
// (2014) do. A is then a multiple of B, which ties the pace of decline at each
// age to its level: a narrower model than that of [FitSVD].
func FitUncentred(d *Data) (*LeeCarter, error) {
	logs, err := d.logRates()
	if err != nil {
		return nil, err
	}
	m, err := decompose(logs)
	if err != nil {
		return nil, err
	}
	if err := m.scale(); err != nil {
		return nil, err
	}
	m.A = make([]float64, len(m.B))
	if m.centreIndex(); floats.Norm(m.K, math.Inf(1)) < 1e-10 {
		return nil, errNoChange
	}
	return m, nil
}

// centre subtracts the mean of each column from it, and returns the means.
func centre(m [][]float64) []float64 {
	means := make([]float64, len(m[0]))
	for _, row := range m {
		floats.AddScaled(means, 1/float64(len(m)), row)
	}
	for _, row := range m {
		floats.Sub(row, means)
	}
	return means
}

// decompose returns the best approximation B·K to a matrix of years by ages,
// with B of unit length and a sum that is not negative.
func decompose(m [][]float64) (*LeeCarter, error) {
	dense := mat.NewDense(len(m), len(m[0]), nil)
	for t, row := range m {
		dense.SetRow(t, row)
	}
	// Only the vectors of the shorter side are computed; the other follows by one product.
	var tall mat.Matrix = dense
	wide := len(m) < len(m[0])
	if wide {
		tall = dense.T()
	}
	var svd mat.SVD
	if !svd.Factorize(tall, mat.SVDThinV) {
		return nil, errors.New("the log death rates are too extreme to decompose")
	}
	fit := &LeeCarter{Singular: svd.Values(nil)}
	if fit.Singular[0] < 1e-10 {
		return nil, errNoChange
	}
	var vectors mat.Dense
	var long mat.VecDense
	svd.VTo(&vectors)
	long.MulVec(tall, vectors.ColView(0))
	fit.B, fit.K = mat.Col(nil, 0, &vectors), mat.Col(nil, 0, &long)
	if wide {
		fit.B, fit.K = fit.K, fit.B
	}
	fit.divideB(math.Copysign(floats.Norm(fit.B, 2), floats.Sum(fit.B)))
	return fit, nil
}

func (m *LeeCarter) divideB(by float64) {
	floats.Scale(1/by, m.B)
	floats.Scale(by, m.K)
}

// scale makes B add up to 1.
func (m *LeeCarter) scale() error {
	sum := floats.Sum(m.B)
	if !(math.Abs(sum) > 1e-3*floats.Norm(m.B, 1)) {
		return errNoScale
	}
	m.divideB(sum)
	return nil
}

// centreIndex makes K add up to 0, and changes no rate.
func (m *LeeCarter) centreIndex() {
	mean := stat.Mean(m.K, nil)
	floats.AddConst(-mean, m.K)
	floats.AddScaled(m.A, mean, m.B)
}

// LogRates returns A + B·k.
func (m *LeeCarter) LogRates(k float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(m.A)), m.A, k, m.B)
}

// Shares returns the leading singular value's share of their sum, and its
// square's share of the sum of squares. After [FitUncentred] both mostly
// reflect the age profile, and say little of the fit. They are NaN after [FitPoisson].
func (m *LeeCarter) Shares() (singular, squared float64) {
	s := m.Singular
	if len(s) == 0 {
		return math.NaN(), math.NaN()
	}
	return s[0] / floats.Sum(s), s[0] * s[0] / floats.Dot(s, s)
}

// Explained returns the share of the variance of the log rates over time that
// the model accounts for. Unlike [LeeCarter.Shares], it compares one fit with
// another. d must have the ages and years of the fit; rates that are zero or
// unknown are left out.
func (m *LeeCarter) Explained(d *Data) float64 {
	return explained(d, func(t, x int) float64 { return m.A[x] + m.B[x]*m.K[t] })
}

func explained(d *Data, fitted func(t, x int) float64) float64 {
	residual, total := 0.0, 0.0
	for x := range d.Ages {
		n, mean := 0.0, 0.0
		for t := range d.Years {
			if rate := d.Rate(t, x); rate > 0 {
				y := math.Log(rate)
				miss, step := y-fitted(t, x), y-mean
				n++
				mean += step / n
				residual, total = residual+miss*miss, total+step*(y-mean)
			}
		}
	}
	return 1 - residual/total
}
