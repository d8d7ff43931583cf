package penalised

import (
	"fmt"
	"math"

	"github.com/graunt/graunt/compute/lifetable"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// LogDet returns ln det H of a solved fit, with H its penalised information.
func (f *Fit) LogDet() float64 {
	product, exponent := 1.0, 0
	for i := range f.factor.N {
		fraction, power := math.Frexp(product * f.factor.Data[i*f.factor.Stride])
		product, exponent = fraction, exponent+power
	}
	return 2 * (math.Log(product) + float64(exponent)*math.Ln2)
}

// Loadings write several estimates as sums of the same independent errors of
// variance 1, so that the covariance of two is the product of their rows.
type Loadings [][]float64

func newLoadings(rows, errors int) Loadings {
	l, cells := make(Loadings, rows), make([]float64, rows*errors)
	for i := range l {
		l[i] = cells[i*errors : (i+1)*errors]
	}
	return l
}

// Errors returns the standard error of each estimate.
func (l Loadings) Errors() []float64 {
	errors := make([]float64, len(l))
	for i, row := range l {
		errors[i] = math.Sqrt(floats.Dot(row, row))
	}
	return errors
}

// Through returns the loadings of linear combinations of the estimates.
func (l Loadings) Through(rows []Row) Loadings {
	combined := newLoadings(len(rows), len(l[0]))
	for i, r := range rows {
		l.combine(combined[i], r)
	}
	return combined
}

func (l Loadings) combine(sum []float64, r Row) {
	for j, w := range r.Weights {
		floats.AddScaled(sum, w, l[r.First+j])
	}
}

// Loadings returns those of the coefficients of a solved fit, whose covariance is H⁻¹.
func (f *Fit) Loadings() Loadings {
	l := newLoadings(len(f.B), len(f.B))
	for i, row := range l {
		row[i] = 1
		blas64.Tbsv(blas.Trans, f.factor, blas64.Vector{N: len(row), Inc: 1, Data: row})
	}
	return l
}

// EDF returns the effective number of parameters, given the fit's own [Fit.Loadings].
func (f *Fit) EDF(l Loadings) (edf float64) {
	sum := make([]float64, len(f.B))
	for g, rate := range f.CellRates {
		clear(sum)
		l.combine(sum, f.gradient(g))
		edf += f.Exposure[g] * rate * floats.Dot(sum, sum)
	}
	return edf
}

// ExpectancyErrors returns the standard error of e at each age of a table, by
// the delta method from the loadings of its log rates. A rate with no loadings
// is independent of the others, and takes its error from own, where NaN is none.
func (l Loadings) ExpectancyErrors(t *lifetable.Table, opt lifetable.Options, own []float64) ([]float64, error) {
	w := len(t.Ages) - 1
	if len(l) != w+1 || !t.Ages[w].IsOpen() {
		return nil, fmt.Errorf("the table must have the %d age groups of the fit, and end with an open one", len(l))
	}
	errors := make([]float64, w+1)
	var shared []float64
	independent := 0.0
	for i := w; i >= 0; i-- {
		loss, p := t.E[w], 0.0 // loss is −∂e/∂ln m
		if i < w {
			n, q := t.Ages[i].Width, t.Q[i]
			loss, p = (n-t.A[i]+t.E[i+1])*q*(1-(n-t.A[i])*q/n), 1-q
		}
		if i == 0 {
			loss -= infantGain(t, opt)
		}
		if shared == nil && l[i] != nil {
			shared = make([]float64, len(l[i]))
		}
		floats.Scale(p, shared)
		independent *= p * p
		if l[i] != nil {
			floats.AddScaled(shared, loss, l[i])
		} else if own[i] > 0 {
			independent += loss * loss * own[i] * own[i]
		}
		errors[i] = math.Sqrt(independent + floats.Dot(shared, shared))
	}
	return errors, nil
}

// infantGain returns the part of ∂e₀/∂ln m₀ that comes through the separation factor.
func infantGain(t *lifetable.Table, opt lifetable.Options) float64 {
	const step = 1e-4
	above, ruled := opt.Separation.Infant(opt.Sex, t.M[0]*(1+step))
	if !ruled || t.Ages[0].Start != 0 || t.Ages[0].Width != 1 {
		return 0
	}
	below, _ := opt.Separation.Infant(opt.Sex, t.M[0]*(1-step))
	if math.Abs(above-below) > step { // the rule jumps between two of its pieces
		return 0
	}
	q := t.Q[0]
	return (above - below) / (2 * step) * q * (1 - q*(1-t.A[0]+t.E[1]))
}
