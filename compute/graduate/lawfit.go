package graduate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/internal/penalised"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Fit fits the law to the counts at some ages by Poisson likelihood, with each
// parameter kept within bounds. The zero AgeRange stands for the law's usual ages.
func (law Law) Fit(c Counts, ages AgeRange) (*Curve, error) {
	form, known := lawForms[law]
	if !known {
		return nil, fmt.Errorf("unknown law %q", law)
	}
	if err := c.Validate(); err != nil {
		return nil, err
	}
	part, first := c.within(cmp.Or(ages, form.ages))
	fit, err := form.fit(c, part)
	if err != nil {
		return nil, err
	}
	curve := observedCurve(c)
	return curve, fit.overlay(curve, first, part.Ages)
}

// A lawFit is a law at some parameters, with its score and information there by their logs.
type lawFit struct {
	lawForm
	counts      Counts
	logs        []float64
	rates       []float64
	deviance    float64
	score       []float64
	information *mat.SymDense
}

// fit returns the best fit to a part of the counts, from the starts that all of them suggest.
func (form lawForm) fit(all, part Counts) (*lawFit, error) {
	if err := part.need(len(form.parameters)+1, len(form.parameters)); err != nil {
		return nil, err
	}
	var best *lawFit
	for _, start := range form.starts(all) {
		for j, value := range start {
			start[j] = math.Log(value)
		}
		if fit := form.at(part, start).climb(); fit != nil && (best == nil || fit.deviance < best.deviance) {
			best = fit
		}
	}
	if best == nil {
		return nil, ErrNoConvergence
	}
	return best, nil
}

// at evaluates the law at the logs of its parameters, brought within their bounds.
func (form lawForm) at(c Counts, logs []float64) *lawFit {
	k := len(logs)
	f := &lawFit{lawForm: form, counts: c, logs: logs, score: make([]float64, k), information: mat.NewSymDense(k, nil)}
	for j, p := range form.parameters {
		logs[j] = min(max(logs[j], math.Log(p.low)), math.Log(p.high))
	}
	values, slopes, expected := f.values(), mat.NewVecDense(k, nil), make([]float64, len(c.Ages))
	f.rates = make([]float64, len(c.Ages))
	for i, group := range c.Ages {
		m := form.rate(values, group.Start+group.Width/2, slopes.RawVector().Data)
		f.rates[i], expected[i] = m, m*c.Exposure[i]
		floats.AddScaled(f.score, c.Deaths[i]/m-c.Exposure[i], slopes.RawVector().Data)
		f.information.SymRankOne(f.information, c.Exposure[i]/m, slopes)
	}
	f.deviance = poissonDeviance(c.Deaths, expected)
	return f
}

func (f *lawFit) values() []float64 {
	values := make([]float64, len(f.logs))
	for j, log := range f.logs {
		values[j] = math.Exp(log)
	}
	return values
}

// held reports whether a parameter presses on one of its bounds.
func (f *lawFit) held(j int) bool {
	p := f.parameters[j]
	return f.logs[j] <= math.Log(p.low) && f.score[j] <= 0 || f.logs[j] >= math.Log(p.high) && f.score[j] >= 0
}

// factor returns the Cholesky factor of the information plus a damping, with the held parameters set apart.
func (f *lawFit) factor(damping float64) (*mat.Cholesky, bool) {
	k := len(f.logs)
	h := mat.NewSymDense(k, nil)
	for i := range k {
		for j := i; j < k; j++ {
			if !f.held(i) && !f.held(j) {
				h.SetSym(i, j, f.information.At(i, j))
			}
		}
		h.SetSym(i, i, h.At(i, i)+damping)
	}
	factor := new(mat.Cholesky)
	return factor, factor.Factorize(h)
}

// next returns the fit after one damped step of Fisher scoring, or nil.
func (f *lawFit) next(damping float64) *lawFit {
	step := mat.NewVecDense(len(f.logs), slices.Clone(f.score))
	for j := range f.logs {
		if f.held(j) {
			step.SetVec(j, 0)
		}
	}
	if factor, ok := f.factor(damping); !ok || factor.SolveVecTo(step, step) != nil {
		return nil
	}
	floats.Add(step.RawVector().Data, f.logs)
	return f.at(f.counts, step.RawVector().Data)
}

// climb maximises the likelihood by Levenberg's method. It returns nil if that does not converge.
func (f *lawFit) climb() *lawFit {
	const mostSteps, leastDamping, mostDamping = 5000, 1e-6, 1e16
	damping, gain := floats.Sum(f.counts.Deaths), math.Inf(1)
	for range mostSteps {
		next := f.next(damping)
		if next == nil || !(next.deviance < f.deviance) {
			damping *= 4
			if damping > mostDamping {
				gain = 0 // no step, however short, does better
				break
			}
			continue
		}
		f, gain, damping = next, f.deviance-next.deviance, max(damping/5, leastDamping)
		if gain < 1e-11 && damping < 1 {
			break
		}
	}
	if gain > 1e-6 || math.IsNaN(f.deviance) || math.IsInf(f.deviance, 0) {
		return nil
	}
	return f
}

// overlay puts the law's rates at some ages into a curve from a place on, with all that describes the fit.
func (f *lawFit) overlay(curve *Curve, first int, ages age.Grid) error {
	// A parameter that the data cannot tell, as the width of a hump that is not
	// there, gets the variance of a value anywhere within about five orders of magnitude.
	const vague = 0.01
	factor, ok := f.factor(vague)
	var u, inverse mat.TriDense
	if !ok {
		return ErrNoConvergence
	}
	factor.UTo(&u)
	if inverse.InverseTri(&u) != nil {
		return ErrNoConvergence
	}
	values, ofLogs := f.values(), make(penalised.Loadings, len(f.logs))
	for j, p := range f.parameters {
		ofLogs[j] = mat.Row(nil, j, &inverse)
		parameter := Parameter{p.name, values[j], values[j] * floats.Norm(ofLogs[j], 2), f.held(j)}
		if parameter.AtBound {
			parameter.Error = math.NaN()
			clear(ofLogs[j])
		}
		curve.Parameters = append(curve.Parameters, parameter)
	}
	rates, slopes := make([]float64, len(ages)), make([]penalised.Row, len(ages))
	for i, group := range ages {
		slopes[i].Weights = make([]float64, len(values))
		rates[i] = f.rate(values, group.Start+group.Width/2, slopes[i].Weights)
		floats.Scale(1/rates[i], slopes[i].Weights)
	}
	curve.overlay(first, rates, ofLogs.Through(slopes))
	curve.restOn(f.counts, f.rates)
	curve.EDF = float64(len(values))
	return nil
}
