package timeseries

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ErrDegenerate is returned when a series follows some rule so exactly that a
// model or a test has no noise to work with.
var ErrDegenerate = errors.New("the series is so regular that the terms of the model cannot be told apart")

// A Coefficient is an estimate with its standard error, which is NaN where there is none.
type Coefficient struct{ Estimate, SE float64 }

// A Likelihood is the greatest log-likelihood of a model with so many
// Parameters on N observations.
type Likelihood struct {
	Log           float64
	Parameters, N int
}

// AIC returns Akaike's criterion, −2 ln L + 2P.
func (l Likelihood) AIC() float64 { return -2*l.Log + 2*float64(l.Parameters) }

// BIC returns Schwarz's criterion, −2 ln L + P ln N.
func (l Likelihood) BIC() float64 { return -2*l.Log + float64(l.Parameters)*math.Log(float64(l.N)) }

// normalLogLikelihood is that of n independent normal errors with the sum of squares ssr.
func normalLogLikelihood(ssr float64, n int) float64 {
	return -float64(n) / 2 * (1 + math.Log(2*math.Pi*ssr/float64(n)))
}

// need returns an error unless y has at least so many values, all finite.
func need(y []float64, least int, what string) error {
	if len(y) < least {
		return fmt.Errorf("%s needs at least %d observations, and has %d", what, least, len(y))
	}
	if i := slices.IndexFunc(y, func(x float64) bool { return math.IsNaN(x - x) }); i >= 0 {
		return fmt.Errorf("observation %d is %g; %s needs a finite value throughout", i+1, y[i], what)
	}
	return nil
}

// A regression is a least-squares fit.
type regression struct {
	beta, residuals []float64
	ssr             float64
	inverse         *mat.SymDense // of X′X
	exact           bool          // whether the residuals are only rounding error
}

// regress fits y on the columns, of which there must be fewer than rows.
func regress(y []float64, columns ...[]float64) (*regression, error) {
	n, p := len(y), len(columns)
	x := mat.NewDense(n, p, nil)
	for j, column := range columns {
		x.SetCol(j, column)
	}
	var qr mat.QR
	var r mat.Dense
	qr.Factorize(x)
	qr.RTo(&r)
	for j, column := range columns {
		if math.Abs(r.At(j, j)) <= 1e-9*floats.Norm(column, 2) {
			return nil, ErrDegenerate
		}
	}
	fit := &regression{beta: make([]float64, p), residuals: slices.Clone(y), inverse: new(mat.SymDense)}
	var root mat.Dense
	err := qr.SolveVecTo(mat.NewVecDense(p, fit.beta), false, mat.NewVecDense(n, y))
	if err != nil || root.Inverse(r.Slice(0, p, 0, p)) != nil {
		return nil, ErrDegenerate
	}
	fit.inverse.SymOuterK(1, &root)
	for j, column := range columns {
		floats.AddScaled(fit.residuals, -fit.beta[j], column)
	}
	fit.ssr = floats.Dot(fit.residuals, fit.residuals)
	fit.exact = fit.ssr <= 1e-18*floats.Dot(y, y)
	return fit, nil
}

// variance returns SSR/(n − p).
func (r *regression) variance() float64 { return r.ssr / float64(len(r.residuals)-len(r.beta)) }

func (r *regression) coefficient(j int, variance float64) Coefficient {
	return Coefficient{r.beta[j], math.Sqrt(variance * r.inverse.At(j, j))}
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }
