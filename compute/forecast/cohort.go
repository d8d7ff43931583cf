package forecast

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"gonum.org/v1/gonum/stat"
)

// A CohortForm names a model of the log death rate at age x in year t of the
// cohort c = t − x. Below, u is x less the mean age and s² the mean of u².
type CohortForm string

// The forms.
const (
	// APC is a(x) + k(t) + g(c).
	APC CohortForm = "apc"
	// RenshawHaberman is a(x) + b(x)·k(t) + g(c) (2006), with no linear trend in g (Hunt and Villegas, 2015).
	RenshawHaberman CohortForm = "rh"
	// M7 is k1(t) + u·k2(t) + (u² − s²)·k3(t) + g(c) (Cairns and others, 2009).
	M7 CohortForm = "m7"
	// M7Logit is M7 as it was published: for the logit of q, with the deaths D binomial on E + D/2 trials.
	M7Logit CohortForm = "m7-logit"
	// Plat is a(x) + k1(t) − u·k2(t) + g(c), the model of Plat (2009) for old ages.
	Plat CohortForm = "plat"
	// Plat3 is Plat plus max(−u, 0)·k3(t).
	Plat3 CohortForm = "plat3"
	// NoCohort is the Lee-Carter model a(x) + b(x)·k(t) on the same cells, to compare the others with.
	NoCohort CohortForm = "lc"
)

// A design says which terms a form has.
type design struct {
	level, bilinear, logit bool                          // a(x); b(x) as the first age factor; binomial deaths
	factors                func(u, s2 float64) []float64 // of the indices at one age
	moments                int                           // Σ cⁱ·g is held at 0 for each i below this
}

func oneFactor(_, _ float64) []float64 { return []float64{1} }

func oneSlope(u, _ float64) []float64 { return []float64{1, -u} }

func twoSlopes(u, _ float64) []float64 { return []float64{1, -u, max(-u, 0)} }

func parabola(u, s2 float64) []float64 { return []float64{1, u, u*u - s2} }

var designs = map[CohortForm]design{
	APC:             {level: true, factors: oneFactor, moments: 2},
	RenshawHaberman: {level: true, bilinear: true, factors: oneFactor, moments: 2},
	NoCohort:        {level: true, bilinear: true, factors: oneFactor},
	M7:              {factors: parabola, moments: 3},
	M7Logit:         {logit: true, factors: parabola, moments: 3},
	Plat:            {level: true, factors: oneSlope, moments: 3},
	Plat3:           {level: true, factors: twoSlopes, moments: 3},
}

// A CohortModel is η(x,t) = A(x) + Σ B[i](x)·K[i](t) + G(t − x), where η is the
// log death rate, or for [M7Logit] the logit of the probability of dying.
type CohortModel struct {
	Form  CohortForm
	Ages  age.Grid
	Years []float64
	A     []float64   // nil for M7
	B, K  [][]float64 // for each index, its factor by age and its values by year
	// Born has the cohorts that were estimated, as the year less the age, and G their effects. G is nil for [NoCohort].
	Born, G []float64

	// The deviance and the log-likelihood are sums over so many Cells.
	Deviance, LogLikelihood float64
	Cells, Parameters       int
	// Converged is false if the fit was still moving at its last step.
	Converged bool
}

// BIC returns Schwarz's criterion. That of [M7Logit] cannot be compared with the others'.
func (m *CohortModel) BIC() float64 {
	return -2*m.LogLikelihood + float64(m.Parameters)*math.Log(float64(m.Cells))
}

// clippedCells is the most cells that a cohort at either end may have and yet be left out.
const clippedCells = 3

// FitCohort fits a model by maximum likelihood to counts by single years of age
// and whole years of time, with no open group. Unknown cells are left out. So are
// the oldest and youngest cohorts with three cells or fewer, which would fit their own noise.
//
// The indices of a model with A add up to 0, and an estimated B to 1. G adds up to
// 0 and has no linear trend, nor in the models of Plat and M7 a quadratic one.
func FitCohort(ctx context.Context, d *Data, form CohortForm) (*CohortModel, error) {
	plan, ok := designs[form]
	if !ok {
		return nil, fmt.Errorf("there is no cohort model %q", form)
	}
	if err := d.cohortReady(); err != nil {
		return nil, err
	}
	m := &CohortModel{Form: form, Ages: d.Ages, Years: d.Years}
	clipped, err := m.clip(d)
	if err != nil {
		return nil, err
	}
	fit := newCohortFit(m, plan, clipped)
	if err := fit.start(clipped); err != nil {
		return nil, err
	}
	if err := fit.maximise(ctx); err != nil {
		return nil, err
	}
	m.Cells, m.Parameters, m.LogLikelihood = len(fit.cells), len(fit.theta)-len(fit.constraints), fit.logLikelihood()
	return m, nil
}

func (d *Data) cohortReady() error {
	if err := d.fittable(); err != nil {
		return err
	}
	switch {
	case !d.HasCounts():
		return errors.New("a cohort model needs deaths and exposures")
	case slices.ContainsFunc(d.Ages, func(g age.Group) bool { return g.Width != 1 }):
		return errors.New("a cohort model needs single years of age, with no open group")
	case slices.ContainsFunc(d.Years, func(year float64) bool { return math.Mod(year-d.Years[0], 1) != 0 }):
		return errors.New("a cohort model needs years that are a whole number apart")
	case len(d.Ages) < 8 || len(d.Years) < 8:
		return fmt.Errorf("a cohort model needs at least 8 ages and 8 years, and the data have %d and %d",
			len(d.Ages), len(d.Years))
	}
	return nil
}

// cohort returns the place in Born of those of column x in a year. It may lie outside.
func (m *CohortModel) cohort(year float64, x int) int {
	return int(math.Round(year - m.Ages[x].Start - m.Born[0]))
}

// clip settles which cohorts are estimated, and returns the data with the cells of the others unknown.
func (m *CohortModel) clip(d *Data) (*Data, error) {
	oldest := d.Years[0] - d.Ages[len(d.Ages)-1].Start
	m.Born = []float64{oldest}
	cells := make([]int, m.cohort(d.Years[len(d.Years)-1], 0)+1)
	for t, year := range d.Years {
		for x := range d.Ages {
			if !math.IsNaN(d.Rate(t, x)) {
				cells[m.cohort(year, x)]++
			}
		}
	}
	m.Born = nil
	for c, n := range cells {
		if n > clippedCells {
			m.Born = append(m.Born, oldest+float64(c))
		}
	}
	for i := 1; i < len(m.Born); i++ {
		if m.Born[i]-m.Born[i-1] > 1.5 {
			return nil, fmt.Errorf("the cohort of %g is seen in too few years to have an effect", m.Born[i-1]+1)
		}
	}
	if len(m.Born) < 4 {
		return nil, errors.New("too few cohorts are seen in enough years for their effects to be estimated")
	}
	clipped := d.clone()
	for t, year := range d.Years {
		for x := range d.Ages {
			if c := m.cohort(year, x); c < 0 || c >= len(m.Born) {
				clipped.Deaths[t][x] = math.NaN()
			}
		}
	}
	return clipped, nil
}

// ageFactors returns the design's factors of each index, by age.
func (p design) ageFactors(ages age.Grid) [][]float64 {
	starts := ages.Starts()
	mean, s2 := stat.PopMeanVariance(starts, nil)
	factors := newMatrix(len(p.factors(0, 0)), len(ages))
	for x, start := range starts {
		for i, f := range p.factors(start-mean, s2) {
			factors[i][x] = f
		}
	}
	return factors
}

// period returns η in row t and column x, without the cohort's effect.
func (m *CohortModel) period(t, x int) (eta float64) {
	if m.A != nil {
		eta = m.A[x]
	}
	for i, k := range m.K {
		eta += m.B[i][x] * k[t]
	}
	return eta
}

// rate turns η into a death rate.
func (m *CohortModel) rate(eta float64) float64 {
	if m.Form == M7Logit {
		q := logistic(eta)
		return q / (1 - q/2)
	}
	return math.Exp(eta)
}

// Rates returns the fitted death rates of row t, with NaN where they need an effect that was not estimated.
func (m *CohortModel) Rates(t int) []float64 {
	rates := make([]float64, len(m.Ages))
	for x := range rates {
		switch c := m.cohort(m.Years[t], x); {
		case m.G == nil:
			rates[x] = m.rate(m.period(t, x))
		case c < 0 || c >= len(m.G):
			rates[x] = math.NaN()
		default:
			rates[x] = m.rate(m.period(t, x) + m.G[c])
		}
	}
	return rates
}
